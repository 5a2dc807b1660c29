import { disasm, strings, type ListingLine } from "../../commands/disasm.ts";
import { hexAddress, hexBytes } from "../../commands/inspect/columns.ts";
import { printable } from "../../report/formats/printable.ts";
import { defineCommand, ExitStatus, treeOptions } from "../command.ts";
import { refuseTogether } from "../flags.ts";
import { dumpFlags } from "./import.ts";

const SHOWN_BYTES = 8;
const BYTES_WIDTH = 3 * SHOWN_BYTES - 1;
const BATCH = 1 << 16;

function listingLine({ address, labels, bytes, word, operands, target }: ListingLine): string {
  const at = hexAddress(address);
  const headings = labels.map((label) => `${at} <${printable(label)}>:\n`).join("");
  const shown =
    bytes.length > SHOWN_BYTES
      ? `${hexBytes(bytes.subarray(0, SHOWN_BYTES - 1))} ..`
      : hexBytes(bytes);
  const remark = target ? `  ; ${hexAddress(target.address)} <${target.label ?? "??"}>` : "";
  const statement = printable(`${word.padEnd(7)} ${operands.join(", ")}`.trimEnd() + remark);
  return `${headings && `\n${headings}`}${at}:  ${shown.padEnd(BYTES_WIDTH)}  ${statement}\n`;
}

export const disasmCommand = defineCommand({
  command: "disasm <tree> [range]",
  describe: "List a tree's image with its labels, as objdump -d does",
  builder: (yargs) =>
    yargs
      .positional("tree", {
        type: "string",
        demandOption: true,
        describe: "The tree, or a bare dump",
      })
      .positional("range", {
        type: "string",
        describe: "START..END, or a name or address for the rest of its routine",
      })
      .options({
        all: { type: "boolean", describe: "Decode data and included files as instructions too" },
        strings: {
          type: "boolean",
          describe: "List the text in the image instead, as strings does",
        },
        ...dumpFlags,
      })
      .example("$0 disasm v10 Voice_Load", "One routine")
      .example("$0 disasm v10 e01200..e01280 --all", "Read a stretch of data as code")
      .example("$0 disasm game.nes Reset", "A routine of a dump that has no source")
      .example("$0 disasm v10 --strings", "All text, with addresses and labels"),

  run(argv, terminal) {
    refuseTogether(argv, "strings", "all");
    const { range, all, cpu, startAddr: startAddress } = argv;
    const options = { ...treeOptions(argv, terminal), range, all, cpu, startAddress };
    let pending = "";
    if (argv.strings) {
      for (const { address, label = "??", text } of strings(argv.tree, options)) {
        pending += `${hexAddress(address)} <${printable(label)}> ${text}\n`;
      }
    } else {
      let isFirst = true;
      for (const line of disasm(argv.tree, options)) {
        pending += isFirst ? listingLine(line).trimStart() : listingLine(line);
        isFirst = false;
        if (pending.length < BATCH) continue;
        terminal.out(pending);
        pending = "";
      }
    }
    terminal.out(pending);
    return ExitStatus.Done;
  },
});
