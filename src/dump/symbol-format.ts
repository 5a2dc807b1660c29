import type { Program } from "../model/program.ts";
import { DiffminError } from "../source/diagnostic.ts";
import type { SourceFile } from "../source/source-file.ts";

export interface NamedAddress {
  readonly name: string;
  readonly address: number;
}

export interface ListedSymbol extends NamedAddress {
  /** Counted from 1. */
  readonly line: number;
  /**
   * Set where `address` is not the CPU's, but an offset: in the program's ROM, after any header, or
   * in a RAM that the CPU sees through a window of this size.
   */
  readonly within?: "rom" | number;
  /** Where the file gives one beside the address. */
  readonly bank?: number;
}

export interface SymbolUpdate {
  /** Applied all at once, so two names may swap. */
  readonly renamed: ReadonlyMap<string, string>;
  /** Names as the file has them now. */
  readonly removed: ReadonlySet<string>;
  readonly added: readonly NamedAddress[];
  /** The program that has the added labels. Without it, none is added to a file that goes by banks. */
  readonly program?: Program;
}

export interface SymbolFormat {
  recognises(file: SourceFile): boolean;
  read(file: SourceFile): ListedSymbol[];
  update(file: SourceFile, update: SymbolUpdate): SourceFile;
}

export function unreadableLine(file: SourceFile, line: number, hint: string): DiffminError {
  const text = file.line(line);
  const hasUnseen = text.includes("\x1b[") || text.includes("\xc2\xa0");
  return new DiffminError({
    message: "this line of the symbol file is not a name with a hexadecimal address",
    location: { file: file.path, line, column: 1, text: text.slice(0, 200) },
    hint: hasUnseen ? "It holds colour codes or no-break spaces. Save it as plain text." : hint,
  });
}

/** The file with other lines. `rewrite` gets each with its end, even a last one that has none. */
export function withLines(file: SourceFile, rewrite: (lines: string[]) => string[]): SourceFile {
  const isOpenEnded = file.text !== "" && !file.text.endsWith("\n");
  const lines = (isOpenEnded ? file.text + file.lineEnd : file.text).match(/[^\n]*\n/g) ?? [];
  const text = rewrite(lines).join("");
  return file.withText(isOpenEnded ? text.replace(/\r?\n$/, "") : text);
}
