import type { SourceFile, Span } from "../../../src/rule-api.ts";

/** A piece of a line. Its span is in the file's text. */
export interface Word extends Span {
  readonly text: string;
}

export type BlockKind = "proc" | "scope" | "macro" | "repeat" | "if" | "struct" | "union" | "enum";

export interface Block {
  readonly kind: BlockKind;
  readonly name: Word | undefined;
  readonly opening: Line;
  /** Undefined where the file does not close it. */
  closing: Line | undefined;
}

export type LineKind =
  | "blank"
  | "comment"
  /** Nothing but labels and perhaps a comment. */
  | "label"
  | "instruction"
  | "directive"
  | "assignment"
  | "call"
  /** Of an enum, a struct or a union. */
  | "member"
  /** Part of a block comment or of a continued line, or after `.end`. */
  | "unread";

export interface Line extends Word {
  readonly file: SourceFile;
  /** Its place in the file, counted from 0. */
  readonly index: number;
  readonly kind: LineKind;
  readonly indentation: Word;
  readonly labels: readonly Word[];
  readonly word: Word | undefined;
  /** For a directive its full name, and for an instruction its mnemonic; in lower case. */
  readonly keyword: string;
  readonly operands: readonly Word[];
  readonly comment: Word | undefined;
  /** The names, numbers, strings and signs before the comment. */
  readonly tokens: readonly (Word & { readonly kind: string })[];
  /** The blocks around it, outermost first, also those around the include that led here. */
  readonly blocks: readonly Block[];
  /** How many blocks of its own file it is indented for. */
  readonly depth: number;
  readonly segment: string;
}

const DATA_WIDTHS: ReadonlyMap<string, number> = new Map([
  ...[".byte", ".lobytes", ".hibytes", ".bankbytes"].map((name) => [name, 1] as const),
  ...[".word", ".addr", ".dbyt"].map((name) => [name, 2] as const),
  [".faraddr", 3],
  [".dword", 4],
]);

/** The size of each value that a data directive lists. */
export function dataWidth({ keyword }: Line): number | undefined {
  return DATA_WIDTHS.get(keyword);
}

export function isData(line: Line): boolean {
  return (
    DATA_WIDTHS.has(line.keyword) || [".res", ".asciiz", ".incbin", ".tag"].includes(line.keyword)
  );
}

export function isInside({ blocks }: Line, ...kinds: BlockKind[]): boolean {
  return blocks.some(({ kind }) => kinds.includes(kind));
}

export function hasStatement({ kind }: Line): boolean {
  return kind !== "blank" && kind !== "comment" && kind !== "label";
}

export function isBranch({ kind, keyword }: Line): boolean {
  return kind === "instruction" && /^b(?:cc|cs|eq|ne|mi|pl|vc|vs|b[rs]\d)$/.test(keyword);
}

export function unquoted({ text }: Word): string | undefined {
  return /^"([^"]*)"/.exec(text)?.[1];
}

/** Where the next line starts, or the file ends. */
export function afterLine({ file, index }: Line): number {
  return file.lineStarts.at(index + 1) ?? file.text.length;
}

/** The leading name of each operand, as `.export` and `.local` list them. */
export function listedNames({ operands, tokens }: Line): Word[] {
  return tokens.filter(
    ({ kind, start }) => kind === "name" && operands.some((each) => each.start === start),
  );
}
