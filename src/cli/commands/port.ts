import { port, type PortResult } from "../../commands/port.ts";
import { printable } from "../../report/formats/printable.ts";
import { count } from "../../report/formats/wording.ts";
import { defineCommand, ExitStatus, treeOptions } from "../command.ts";
import { valued } from "../flags.ts";

function describe(result: PortResult, folder: string): string[] {
  const column = (bytes: number): string => bytes.toLocaleString("en").padStart(11);
  const hex = (address: number): string => `0x${address.toString(16).padStart(4, "0")}`;
  const section = (title: string, lines: readonly string[]): string[] =>
    lines.length === 0 ? [] : ["", title, ...lines.map((line) => `  ${line}`)];
  return [
    `Wrote ${folder}, which builds to exactly the dump.${result.configured ? ` Added ${result.name} to diffmin.json.` : ""}`,
    `${column(result.carriedBytes)} bytes carried over`,
    `${column(result.decodedBytes)} bytes decoded`,
    `${column(result.unclassifiedBytes)} bytes left unclassified`,
    ...section(
      "Unclassified, and written as bytes",
      result.unclassified.map(
        ({ address, size, file, line }) =>
          `${hex(address)}  ${count(size, "byte")}  ${file}:${line}`,
      ),
    ),
    ...section(
      "Doubtful names",
      result.doubtfulNames.map(
        ({ name, address, reason }) => `${hex(address)}  ${name}: ${reason}`,
      ),
    ),
    ...section("Names without a place in this version", result.droppedNames),
    ...section(
      "Link scripts of C parts: build them again, and verify",
      result.scriptAddresses.map(
        ({ file, line, name, address }) =>
          `${file}:${line}  ${name} ${address === undefined ? "has no place here, and keeps the parent's address" : `is now ${hex(address)}`}`,
      ),
    ),
  ];
}

export const portCommand = defineCommand({
  command: "port <tree>",
  describe: "Make a new version's source from a finished version and the new dump",
  builder: (yargs) =>
    yargs
      .positional("tree", { type: "string", demandOption: true, describe: "The finished version" })
      .options({
        rom: { ...valued, demandOption: true, describe: "The new version's dump" },
        output: {
          ...valued,
          alias: "o",
          demandOption: true,
          describe: "A new or empty folder for its source",
        },
        force: { type: "boolean", describe: "Go on where the two have less than half in common" },
      })
      .example("$0 port v10 --rom v8.rom -o v8", "Write the tree of v8")
      .example("$0 report v10 v8.rom", "Only compare, without writing a tree"),

  run(argv, terminal) {
    const result = port(argv.tree, {
      ...treeOptions(argv, terminal),
      rom: argv.rom,
      output: argv.output,
      force: argv.force,
    });
    terminal.onWritten?.(`the tree ${argv.output}`);
    terminal.out(
      describe(result, argv.output)
        .map((line) => `${printable(line)}\n`)
        .join(""),
    );
    return ExitStatus.Done;
  },
});
