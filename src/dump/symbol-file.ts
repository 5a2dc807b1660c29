import type { SourceFile } from "../source/source-file.ts";
import { debugFile } from "./debug-file.ts";
import { fceuxLabels, mesenLabels } from "./emulator-labels.ts";
import { rgblinkSymbols } from "./rgblink-symbols.ts";
import type { ListedSymbol, SymbolFormat, SymbolUpdate } from "./symbol-format.ts";
import { symbolTable } from "./symbol-table.ts";

export type { ListedSymbol, NamedAddress, SymbolUpdate } from "./symbol-format.ts";

function formatOf(file: SourceFile): SymbolFormat {
  return (
    [debugFile, rgblinkSymbols, fceuxLabels, mesenLabels].find((each) => each.recognises(file)) ??
    symbolTable
  );
}

/** The file's content says which tool wrote it. A name may be listed several times, as for each scope. */
export function parseSymbolFile(file: SourceFile): ListedSymbol[] {
  return formatOf(file).read(file);
}

/** Keeps the file's layout, order, comments and line ends. In an unordered file new symbols go last. */
export function updateSymbolFile(file: SourceFile, update: SymbolUpdate): SourceFile {
  return formatOf(file).update(file, update);
}
