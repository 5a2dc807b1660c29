import { formatColumns, hexAddress } from "../../commands/inspect/columns.ts";
import { where, type Place, type Whereabouts } from "../../commands/where.ts";
import { printable } from "../../report/formats/printable.ts";
import { defineCommand, ExitStatus, treeOptions } from "../command.ts";
import { valued } from "../flags.ts";
import { showPath, showSourceLine } from "../places.ts";

function cells({ address, bank, label, source, blob }: Place, cwd: string): string[] {
  const inBlob = blob ? ` (at 0x${blob.offset.toString(16)} in ${showPath(blob.file, cwd)})` : "";
  const origin = source ? showSourceLine(source, cwd) + inBlob : "(no source line)";
  const inBank = bank === undefined ? "" : ` (bank 0x${bank.toString(16).padStart(2, "0")})`;
  return [`0x${hexAddress(address)}${inBank}`, label ?? "??", origin];
}

function rows(place: Whereabouts, other: string, cwd: string): string[][] {
  const { counterpart } = place;
  if (counterpart === undefined) return [cells(place, cwd)];
  const first = [place.tree, ...cells(place, cwd)];
  if (counterpart === null)
    return [first, [other, "??", "??", "(nothing shows where this address is)"]];
  const second = [counterpart.tree, ...cells(counterpart, cwd)];
  const remark = ["", "", "", "(this byte was changed or removed; the change starts here)"];
  return counterpart.changed ? [first, second, remark] : [first, second];
}

export const whereCommand = defineCommand({
  command: "where <tree> <place>",
  describe: "Find an address or a name in the sources, as addr2line does",
  builder: (yargs) =>
    yargs
      .positional("tree", { type: "string", demandOption: true, describe: "The tree" })
      .positional("place", {
        type: "string",
        demandOption: true,
        describe: "A hexadecimal address, BANK:ADDRESS, NAME or NAME+OFFSET",
      })
      .option("in", { ...valued, describe: "Also find the same place in this version" })
      .example("$0 where v9 0xe01234", "Which line made this byte?")
      .example("$0 where v9 Voice_Load+12 --in v10", "Where did it go?"),

  run(argv, terminal) {
    const places = where(argv.tree, argv.place, { ...treeOptions(argv, terminal), in: argv.in });
    const table = places.flatMap((place) => rows(place, argv.in ?? "", terminal.cwd));
    terminal.out(
      formatColumns(
        "llll",
        table.map((row) => row.map(printable)),
      ),
    );
    return ExitStatus.Done;
  },
});
