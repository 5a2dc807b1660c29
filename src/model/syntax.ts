import type { Span } from "../source/source-file.ts";

/** The parts of one line, as spans of its text. What lies between them is spacing and punctuation. */
export interface LineParts {
  /** Label names, without their colons. */
  readonly labels: readonly Span[];
  /** The mnemonic, directive or macro name; in `NAME = value`, the assignment operator. */
  readonly word: Span | undefined;
  /** Split at top-level commas, trimmed. In `NAME = value`, the name and the value. */
  readonly operands: readonly Span[];
  /** From the comment sign to the end of the line. */
  readonly comment: Span | undefined;
}

export interface Token extends Span {
  readonly kind: "name" | "number" | "string" | "comment" | "punctuation";
}

/** A statement without its layout: indentation and spacing follow the habit of the file. */
export interface Statement {
  readonly word: string;
  readonly operands: readonly string[];
}

/** What follows a word. A number pads the word with spaces to that width, and adds at least one. */
export type Gap = "tab" | "space" | number;

export interface Spacing {
  readonly indent: string;
  readonly gap: Gap;
  readonly comma: "," | ", ";
}

/** A way to format statements. */
export interface Style {
  readonly instruction: Spacing;
  readonly directive: Spacing;
  readonly hexCase: "lower" | "upper";
  readonly mnemonicCase: "lower" | "upper";
}

/** The lines around text that is assembled only with, or only without, a define. */
export interface Conditional {
  readonly ifDefined: string;
  readonly ifUndefined: string;
  readonly otherwise: string;
  readonly end: string;
}

/** What the word that starts a statement is. Blocks are conditions and loops. */
export type KeywordKind =
  "instruction" | "data" | "opens-macro" | "opens-block" | "closes-block" | "other";

/** How a language writes values, which is all that a CPU needs of it. */
export interface Notation {
  /** The location counter, as an expression. */
  readonly here: string;
  /** The value of a number token. */
  numberValue(token: string): number | undefined;
  /** In the language's usual case, padded to at least `digits`. */
  hex(value: number, digits: number): string;
  /** `name`, or `name` plus or minus a decimal offset. */
  offset(name: string, by: number): string;
}

/** What the later stages need of an assembly language. All text is binary strings. */
export interface Syntax extends Notation {
  readonly name: string;
  /** For a tree that shows no habit of its own. */
  readonly usualStyle: Style;
  /** Whether a string's bytes may be other than its characters. */
  readonly mapsCharacters: boolean;
  /** Whether a bare name may stand before a directive, as a struct's member or a label without its colon. */
  readonly namesDirectives: boolean;
  /** For a language whose directives have no dot. A word that is no keyword calls a macro. */
  keywordKind?(word: string): KeywordKind | undefined;
  /** Set where an equate cannot stand for a label, since it must be known before the link. */
  readonly hasOnlyConstantEquates?: true;
  /** The boundary in bytes that an alignment directive, given without its dot, asks for. */
  alignment(directive: string, argument: number): number;
  /** Never throws, whatever the text. */
  splitLine(text: string): LineParts;
  /** Never throws. Every character but white space is in one token. */
  tokenize(text: string): Token[];
  /** Whether a new symbol could have this name. */
  isSymbolName(name: string): boolean;

  /** One half of an address expression, with parentheses where precedence needs them. */
  half(part: "low" | "high", expression: string): string;
  /** The third byte of a long address, or the word below it. Absent where no CPU of the language splits one so. */
  ofLongAddress?(part: "upper" | "word", expression: string): string;
  /** The number of a label's bank, as one byte. Absent where the language knows no banks. */
  bank?(label: string): string;
  /** Undefined where the language has no directive for values of this width. */
  data(
    width: number,
    values: readonly string[],
    holds: "numbers" | "addresses",
  ): Statement | undefined;
  /** A statement that emits exactly these bytes, as text where the language can. */
  string(bytes: Uint8Array): Statement;
  fill(count: number, value: number): Statement;
  include(path: string): Statement;
  blob(path: string, slice?: { readonly offset: number; readonly size: number }): Statement;
  /** Absent where the language cannot test for a define. */
  conditional?(name: string): Conditional;
  /** A whole unindented line that gives a name to a number or an address. */
  equate(name: string, expression: string, holds: "number" | "address"): string;
}
