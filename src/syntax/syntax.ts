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

/** What the later stages need of an assembly language. All text is binary strings. */
export interface Syntax {
  readonly name: "gas" | "ca65";
  /** The location counter, as an expression. */
  readonly here: string;
  /** Never throws, whatever the text. */
  splitLine(text: string): LineParts;
  /** Never throws. Every character but white space is in one token. */
  tokenize(text: string): Token[];
  /** The value of a number token. */
  numberValue(token: string): number | undefined;
  /** Whether a new symbol could have this name. */
  isSymbolName(name: string): boolean;

  /** Lower-case in GNU syntax and upper-case in ca65, padded to at least `digits`. */
  hex(value: number, digits: number): string;
  /** `name`, or `name` plus or minus a decimal offset. */
  offset(name: string, by: number): string;
  /** One half of an address expression, with parentheses where precedence needs them. */
  half(part: "low" | "high", expression: string): string;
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
  /** A whole unindented line that gives a name to a number or an address. */
  equate(name: string, expression: string, holds: "number" | "address"): string;
}
