import { cached } from "../source/collections.ts";
import type { SourceFile, Span } from "../source/source-file.ts";
import type { LineParts, Syntax } from "../model/syntax.ts";
import type { Tree } from "./tree.ts";

export type LetterCase = "lower" | "upper";

/**
 * The directives that emit data, in either syntax, as a regular expression without the dot. `.res`
 * is not among them: it mostly declares variables, in lists that have a layout of their own.
 */
export const DATA_DIRECTIVES =
  "byte?|[248]byte|short|[hd]?word|long|int|quad|dbyt|(?:far)?addr|(?:lo|hi|bank)bytes|" +
  "asci[iz]|asciiz|string|fill|zero|space|skip|incbin";

const DATA_WORD = new RegExp(`^\\.(?:${DATA_DIRECTIVES})$`, "i");
const MNEMONIC = /^(?:[a-z][a-z\d_]*|[A-Z][A-Z\d_]*)$/;
const MACRO_DEFINITION = /\.(?:mac|macro|define)[ \t]+([\w.$]+)/gi;
const HEX_PREFIX = /^(?:0x|\$)/i;
const HEX_WITH_LETTER = /(?:0x|\$)\d*[a-f]/i;

/** A line that holds a statement. */
export interface StyledLine extends LineParts {
  /** "other" is any other directive, or an assignment. */
  readonly kind: "instruction" | "data" | "macro" | "other";
  readonly word: Span;
}

/** `macros` holds names in lower case. Undefined for a line without a statement. */
export function readLine(
  text: string,
  syntax: Syntax,
  macros: ReadonlySet<string>,
): StyledLine | undefined {
  const { labels, word, operands, comment } = syntax.splitLine(text);
  if (!word) return undefined;
  // A bare name before a directive is a struct member or a label without its colon.
  const namesDirective =
    syntax.namesDirectives && text[word.start] !== "." && text[operands[0]?.start] === ".";
  const kind = namesDirective
    ? "other"
    : kindOfWord(text.slice(word.start, word.end), macros, syntax);
  return { kind, labels, word, operands, comment };
}

export function kindOfWord(
  word: string,
  macros: ReadonlySet<string>,
  syntax?: Syntax,
): StyledLine["kind"] {
  if (syntax?.keywordKind) {
    const kind = syntax.keywordKind(word) ?? "macro";
    return kind === "instruction" || kind === "data" || kind === "macro" ? kind : "other";
  }
  if (macros.has(word.toLowerCase())) return "macro";
  if (word[0] === ".") return DATA_WORD.test(word) ? "data" : "other";
  if (MNEMONIC.test(word)) return "instruction";
  return word.endsWith("=") ? "other" : "macro";
}

const macrosByFile = new WeakMap<SourceFile, string[]>();

function macrosWrittenIn(file: SourceFile): string[] {
  return cached(macrosByFile, file, () =>
    Array.from(file.text.matchAll(MACRO_DEFINITION), ([, name]) => name),
  );
}

/** The names of a tree's macros in lower case, with those of the branches that it does not take. */
export function macroNames({ program, files }: Tree): Set<string> {
  const names = [...(program?.macros.keys() ?? []), ...files.flatMap(macrosWrittenIn)];
  return new Set(names.map((name) => name.toLowerCase()));
}

/** Most lines have none of the signs that start a comment, and need not be split. */
export function commentIn(text: string, syntax: Syntax): Span | undefined {
  return /[;#/]/.test(text) ? syntax.splitLine(text).comment : undefined;
}

/** The commas between operands, with the white space around them. */
export function separators(text: string, { operands }: LineParts): Span[] {
  const spans: Span[] = [];
  for (let index = 1; index < operands.length; index++) {
    const [left, right] = [operands[index - 1], operands[index]];
    const bothWritten = left.start < left.end && right.start < right.end;
    if (bothWritten && text.slice(left.end, right.start).trim() === ",") {
      spans.push({ start: left.end, end: right.start });
    }
  }
  return spans;
}

/** The digits of each hex number that has a letter among them. */
export function hexDigits(text: string, syntax: Syntax): Span[] {
  if (!HEX_WITH_LETTER.test(text)) return [];
  const spans: Span[] = [];
  for (const { kind, start, end } of syntax.tokenize(text)) {
    const token = kind === "number" ? text.slice(start, end) : "";
    const prefix = HEX_PREFIX.exec(token);
    if (prefix && HEX_WITH_LETTER.test(token)) spans.push({ start: start + prefix[0].length, end });
  }
  return spans;
}

export function inCase(text: string, letterCase: LetterCase): string {
  return letterCase === "lower" ? text.toLowerCase() : text.toUpperCase();
}
