import { formatColumns, hexAddress } from "../../commands/inspect/columns.ts";
import {
  sizes,
  symbols,
  type SizeEntry,
  type Sizes,
  type SymbolEntry,
} from "../../commands/symbols.ts";
import { DiffminError } from "../../source/diagnostic.ts";
import { printable } from "../../report/formats/printable.ts";
import { defineCommand, ExitStatus, treeOptions } from "../command.ts";
import { refuseTogether } from "../flags.ts";
import { showPath } from "../places.ts";

const LETTERS = { code: "T", data: "D", variable: "B", constant: "A" };
const COLUMNS = ["code", "data", "blobs", "fill", "dump", "total"] as const;

function symbolLine({ name, value, type, local, size }: SymbolEntry, withSize: boolean): string {
  const sized = withSize && size !== undefined ? ` ${hexAddress(size)}` : "";
  return `${hexAddress(value)}${sized} ${local ? LETTERS[type].toLowerCase() : LETTERS[type]} ${printable(name)}\n`;
}

function bankedLine({ name, value, bank = 0 }: SymbolEntry): string {
  const hex = (number: number, digits: number): string => number.toString(16).padStart(digits, "0");
  return `${hex(bank, 2)}:${hex(value, 4)} ${printable(name)}\n`;
}

function sizeTable({ regions, files, image }: Sizes, cwd: string): string {
  const row = (entry: SizeEntry, name: string): string[] => [
    ...COLUMNS.map((each) => String(entry[each])),
    printable(name),
  ];
  return formatColumns("rrrrrrl", [
    [...COLUMNS, "name"],
    ...files.map((file) => row(file, showPath(file.name, cwd))),
    ...regions.map((region) => row(region, `(${region.name} at 0x${region.address.toString(16)})`)),
    row(image, "(total)"),
  ]);
}

export const symbolsCommand = defineCommand({
  command: "symbols <tree>",
  describe: "List a tree's symbols, as nm does",
  builder: (yargs) =>
    yargs
      .positional("tree", { type: "string", demandOption: true, describe: "The tree" })
      .options({
        "numeric-sort": {
          type: "boolean",
          alias: "n",
          describe: "Sort by address instead of name",
        },
        "print-size": {
          type: "boolean",
          alias: "S",
          describe: "Also print the bytes up to the next label",
        },
        banks: {
          type: "boolean",
          describe: "List the labels as BANK:ADDRESS NAME, as Game Boy emulators read them",
        },
        sizes: {
          type: "boolean",
          describe: "Count code and data by file and region, as size does",
        },
      })
      .example("$0 symbols v10 -n > v10.sym", "Write a symbol file")
      .example("$0 symbols v10 --sizes", "See what the image is made of"),

  run(argv, terminal) {
    refuseTogether(argv, "sizes", "numeric-sort", "print-size", "banks");
    refuseTogether(argv, "banks", "print-size");
    const options = treeOptions(argv, terminal);
    if (argv.sizes) {
      terminal.out(sizeTable(sizes(argv.tree, options), terminal.cwd));
    } else if (argv.banks) {
      const labels = symbols(argv.tree, options).filter(({ bank }) => bank !== undefined);
      if (labels.length === 0)
        throw new DiffminError({ message: `the linker of ${argv.tree} gives no label a bank` });
      const order = ({ bank = 0, value, type }: SymbolEntry): number =>
        (Number(type === "variable") * 0x10000 + bank) * 2 ** 32 + value;
      terminal.out(
        labels
          .sort((a, b) => order(a) - order(b))
          .map(bankedLine)
          .join(""),
      );
    } else {
      const entries = symbols(argv.tree, options);
      if (argv.numericSort) entries.sort((a, b) => a.value - b.value);
      terminal.out(entries.map((entry) => symbolLine(entry, argv.printSize ?? false)).join(""));
    }
    return ExitStatus.Done;
  },
});
