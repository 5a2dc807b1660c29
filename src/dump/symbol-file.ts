import { DiffminError } from "../source/diagnostic.ts";
import type { SourceFile } from "../source/source-file.ts";
import { RowPrinter } from "./symbol-row-printer.ts";
import { NOT_A_SYMBOL, symbolLayouts, type SymbolLayout } from "./symbol-layouts.ts";

export interface NamedAddress {
  readonly name: string;
  readonly address: number;
}

export interface ListedSymbol extends NamedAddress {
  /** Counted from 1. */
  readonly line: number;
}

export interface SymbolUpdate {
  /** Applied all at once, so two names may swap. */
  readonly renamed: ReadonlyMap<string, string>;
  /** Names as the file has them now. */
  readonly removed: ReadonlySet<string>;
  readonly added: readonly NamedAddress[];
}

/** The symbols of a list of names and addresses, of nm's output, or of a VICE label file. */
export function parseSymbolFile(file: SourceFile): ListedSymbol[] {
  return read(file).symbols;
}

function read(file: SourceFile): { layout: SymbolLayout; symbols: ListedSymbol[] } {
  const lines = file.lineStarts
    .map((_, index) => index + 1)
    .filter((line) => !NOT_A_SYMBOL.test(file.line(line)));
  let best = { layout: symbolLayouts[0], symbols: [] as ListedSymbol[] };
  for (const layout of symbolLayouts) {
    const symbols: ListedSymbol[] = [];
    for (const line of lines) {
      const groups = layout.pattern.exec(file.line(line))?.groups;
      if (groups) symbols.push({ name: groups.name, address: parseInt(groups.address, 16), line });
    }
    if (symbols.length === lines.length) return { layout, symbols };
    if (symbols.length > best.symbols.length) best = { layout, symbols };
  }

  const line = lines.find((each, index) => best.symbols[index]?.line !== each) ?? 1;
  const likely = best.symbols.length > 0 ? [best.layout] : symbolLayouts;
  throw new DiffminError({
    message: "this line of the symbol file is not a name with a hexadecimal address",
    location: { file: file.path, line, column: 1, text: file.line(line).slice(0, 200) },
    hint: `Write it as ${likely.map(({ example }) => `"${example}"`).join(" or ")}, or start it with "#".`,
  });
}

type Order = (a: NamedAddress, b: NamedAddress) => number;

const compareText = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0);
const byAddress: Order = (a, b) => a.address - b.address;
const byName: Order = (a, b) => compareText(a.name, b.name);
const orders: readonly Order[] = [
  (a, b) => byAddress(a, b) || byName(a, b),
  byAddress,
  byName,
  (a, b) => compareText(a.name.toLowerCase(), b.name.toLowerCase()),
];

interface Row extends NamedAddress {
  readonly text: string;
}

/** Keeps the file's layout, order, comments and line ends. In an unordered file new symbols go last. */
export function updateSymbolFile(file: SourceFile, update: SymbolUpdate): SourceFile {
  const { layout, symbols } = read(file);
  const printer = new RowPrinter(file, layout, symbols);
  const order = orders.find((each) =>
    symbols.every((symbol, index) => index === 0 || each(symbols[index - 1], symbol) <= 0),
  );

  const keyOf = ({ name, address }: NamedAddress): string => `${name} ${address}`;
  const isUntouched = ({ name }: NamedAddress): boolean =>
    !update.removed.has(name) && !update.renamed.has(name);
  const listed = new Set(symbols.filter(isUntouched).map(keyOf));
  const claim = (symbol: NamedAddress): boolean =>
    !listed.has(keyOf(symbol)) && Boolean(listed.add(keyOf(symbol)));

  const rows: Row[] = [];
  const slots = new Set<number>();
  for (const symbol of symbols) {
    if (update.removed.has(symbol.name)) continue;
    const name = update.renamed.get(symbol.name) ?? symbol.name;
    if (!isUntouched(symbol) && !claim({ ...symbol, name })) continue;
    rows.push({ name, address: symbol.address, text: printer.renamed(symbol, name) });
    slots.add(symbol.line);
  }
  const added = update.added.filter(claim).map((each) => ({ ...each, text: printer.added(each) }));
  if (order) {
    rows.sort(order);
    added.sort(order);
  }

  // The surviving rows fill the old rows' lines, so that comments and line ends stay where they are.
  const symbolLines = new Set(symbols.map(({ line }) => line));
  const lastLine = symbols.at(-1)?.line;
  const output: string[] = [];
  let nextRow = 0;
  let nextAdded = 0;
  const addWhile = (isDue: (row: Row) => boolean, end: string): void => {
    while (nextAdded < added.length && isDue(added[nextAdded]))
      output.push(added[nextAdded++].text + end);
  };
  const isOpenEnded = file.text !== "" && !file.text.endsWith("\n");
  const lines = (isOpenEnded ? file.text + file.lineEnd : file.text).match(/[^\n]*\n/g) ?? [];
  for (const [index, text] of lines.entries()) {
    const end = text.endsWith("\r\n") ? "\r\n" : "\n";
    if (slots.has(index + 1)) {
      const row = rows[nextRow++];
      if (order) addWhile((each) => order(each, row) < 0, end);
      output.push(row.text + end);
    } else if (!symbolLines.has(index + 1)) output.push(text);
    if (index + 1 === lastLine) addWhile(() => true, end);
  }
  addWhile(() => true, file.lineEnd);
  const text = output.join("");
  return file.withText(isOpenEnded ? text.replace(/\r?\n$/, "") : text);
}
