import type { SourceFile } from "../source/source-file.ts";
import { type ListedSymbol, type SymbolFormat, unreadableLine } from "./symbol-format.ts";

const RECORD = /^\s*([a-z]+)\s+[a-z]+=/;

function read(file: SourceFile): ListedSymbol[] {
  const symbols: ListedSymbol[] = [];
  for (let line = 1; line <= file.lineStarts.length; line++) {
    const text = file.line(line);
    const kind = RECORD.exec(text)?.[1];
    const isImport = /,type=imp\b/.test(text);
    if (text.trim() === "" || (kind !== undefined && kind !== "sym") || isImport) continue;
    const name = /,name="([^"]+)"/.exec(text)?.[1];
    const value = /,val=(0x[\da-f]{1,16}|\d{1,16})\b/i.exec(text)?.[1];
    if (name === undefined || value === undefined) {
      throw unreadableLine(file, line, "Write the file again with `ld65 --dbgfile`.");
    }
    symbols.push({ name, address: Number(value), line });
  }
  return symbols;
}

/** What `ld65 --dbgfile` writes. */
export const debugFile: SymbolFormat = {
  recognises: ({ text }) => /^\s*version\s+major=\d/.test(text) && !/^al\s/m.test(text),
  read,
  // Its records count one another and the lines of the sources, so only the linker can renew it.
  update: (file) => file,
};
