import type { SourceFile } from "../source/source-file.ts";
import {
  type ListedSymbol,
  type NamedAddress,
  type SymbolFormat,
  type SymbolUpdate,
  unreadableLine,
  withLines,
} from "./symbol-format.ts";
import { NOT_A_SYMBOL, symbolLayouts, type SymbolLayout } from "./symbol-layouts.ts";
import { RowPrinter } from "./symbol-row-printer.ts";

/** A name and its address on each line, in one of the layouts. */
export const symbolTable: SymbolFormat = {
  recognises: () => true,
  read: (file) => read(file).symbols,
  update,
};

function read(file: SourceFile): { layout: SymbolLayout; symbols: ListedSymbol[] } {
  const lines = file.lineStarts
    .map((_, index) => index + 1)
    .filter((line) => !NOT_A_SYMBOL.test(file.line(line)));
  let best = { layout: symbolLayouts[0], symbols: [] as ListedSymbol[], misfit: lines.at(0) };
  for (const layout of symbolLayouts) {
    const symbols: ListedSymbol[] = [];
    let misfit: number | undefined;
    for (const line of lines) {
      const text = file.line(line);
      if (layout.others?.test(text)) continue;
      const groups = layout.pattern.exec(text)?.groups;
      if (groups) symbols.push({ name: groups.name, address: parseInt(groups.address, 16), line });
      else misfit ??= line;
    }
    if (misfit === undefined && symbols.length > 0) return { layout, symbols };
    if (symbols.length > best.symbols.length) best = { layout, symbols, misfit };
  }
  if (best.misfit === undefined) return best;

  const likely = best.symbols.length > 0 ? [best.layout] : symbolLayouts;
  const examples = likely.map(({ example }) => `"${example}"`).join(" or ");
  throw unreadableLine(file, best.misfit, `Write it as ${examples}, or start it with "#".`);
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

function update(file: SourceFile, update: SymbolUpdate): SourceFile {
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
  return withLines(file, (lines) => {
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
    return output;
  });
}
