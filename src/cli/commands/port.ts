import { port, type PortResult } from "../../commands/port.ts";
import type { Stretch } from "../../port/finish/summary.ts";
import { printable } from "../../report/formats/printable.ts";
import { count } from "../../report/formats/wording.ts";
import { defineCommand, ExitStatus, treeOptions } from "../command.ts";
import { valued } from "../flags.ts";

const hex = (address: number): string => `0x${address.toString(16).padStart(4, "0")}`;

function section(title: string, lines: readonly string[]): string[] {
  return lines.length === 0 ? [] : ["", title, ...lines.map((line) => `  ${line}`)];
}

function stretch({ address, size, file, line }: Stretch): string {
  return `${hex(address)}  ${count(size, "byte")}  ${file}:${line}`;
}

function headline(
  { name, configured, unchanged, symbols }: PortResult,
  folder: string | undefined,
): string {
  const sentences =
    folder === undefined
      ? [
          `Added conditionals, which build to exactly the dump with ${name} defined.`,
          `Proven unchanged: ${unchanged.join(", ")}.`,
        ]
      : [`Wrote ${folder}, which builds to exactly the dump.`];
  if (symbols !== undefined) sentences.push(`Its symbols are in ${symbols}.`);
  if (configured) sentences.push(`Added ${name} to diffmin.json.`);
  return sentences.join(" ");
}

function describe(result: PortResult, folder: string | undefined): string[] {
  const column = (bytes: number): string => bytes.toLocaleString("en").padStart(11);
  const scripts =
    folder === undefined
      ? "Link scripts of C parts: they are shared and unchanged, but this version needs these addresses"
      : "Link scripts of C parts: build them again, and verify";
  return [
    headline(result, folder),
    `${column(result.carriedBytes)} bytes carried over`,
    `${column(result.decodedBytes)} bytes decoded`,
    `${column(result.unclassifiedBytes)} bytes left unclassified`,
    ...section("Notes", result.notes),
    ...section(
      "Switches of the parent's conditionals",
      result.switches.map(({ name, value, isDefine }) =>
        isDefine
          ? `build ${value === undefined ? `without the define ${name}` : `with the define ${name}=${value}`}`
          : `${name} is ${value ?? "not defined"} now`,
      ),
    ),
    ...section(
      "Taken from other versions",
      result.borrowed.map((each) => `${stretch(each)}  from ${each.version}`),
    ),
    ...section("Decoded", result.decoded.map(stretch)),
    ...section("Unclassified, and written as bytes", result.unclassified.map(stretch)),
    ...section(
      "Doubtful names",
      result.doubtfulNames.map(
        ({ name, address, reason }) => `${hex(address)}  ${name}: ${reason}`,
      ),
    ),
    ...section("Names without a place in this version", result.droppedNames),
    ...section(
      scripts,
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
        output: { ...valued, alias: "o", describe: "A new or empty folder for its source" },
        "as-define": {
          ...valued,
          describe: "Instead: add it to the tree's folder, as conditionals on this define",
        },
        force: { type: "boolean", describe: "Go on where the two have less than half in common" },
      })
      .example("$0 port v10 --rom v8.rom -o v8", "Write the tree of v8")
      .example("$0 port ntsc --rom pal.nes --as-define PAL", "Add a version to the same files")
      .example("$0 report v10 v8.rom", "Only compare, without writing a tree"),

  run(argv, terminal) {
    const result = port(argv.tree, {
      ...treeOptions(argv, terminal),
      rom: argv.rom,
      output: argv.output,
      asDefine: argv["as-define"],
      force: argv.force,
    });
    terminal.onWritten?.(
      argv.output === undefined ? `the version ${result.name}` : `the tree ${argv.output}`,
    );
    terminal.out(
      describe(result, argv.output)
        .map((line) => `${printable(line)}\n`)
        .join(""),
    );
    return ExitStatus.Done;
  },
});
