import { LineError } from "../../../source/diagnostic.ts";
import { toDisplay } from "../../../source/display.ts";
import { stringValue } from "./literal.ts";
import type { Name, Names } from "./name.ts";
import { Char, isDigit, skipSpace, stringEnd, tokenEnd, wordEnd } from "./scan.ts";

/** Reads the operands of one statement. It always rests on a token or at the end. */
export class Cursor {
  /** Where the last token that was taken ends. */
  previousEnd: number;

  constructor(
    readonly text: string,
    public at: number,
    readonly end: number,
    readonly names: Names,
  ) {
    this.previousEnd = at;
    this.at = skipSpace(text, at, end);
  }

  get atEnd(): boolean {
    return this.at >= this.end;
  }

  /** The code of the next character, or 0 at the end. */
  peek(): number {
    return this.at < this.end ? this.text.charCodeAt(this.at) : 0;
  }

  /** Takes the text up to `end`. */
  advanceTo(end: number): void {
    this.previousEnd = end;
    this.at = skipSpace(this.text, end, this.end);
  }

  accept(code: number): boolean {
    if (this.peek() !== code) return false;
    this.advanceTo(this.at + 1);
    return true;
  }

  acceptComma(): boolean {
    return this.accept(Char.Comma);
  }

  comma(): void {
    if (!this.acceptComma()) throw this.expected("a comma");
  }

  finish(): void {
    if (!this.atEnd) throw this.expected("the end of the statement");
  }

  /** Calls `item` for each element of a possibly empty list that fills the rest of the statement. */
  list(item: () => void): void {
    if (this.atEnd) return;
    do item();
    while (this.acceptComma());
    if (!this.atEnd) throw this.expected("a comma or the end of the statement");
  }

  name(): string {
    if (isDigit(this.peek())) throw this.expected("a name");
    return this.word("a name");
  }

  symbol(): Name {
    const { text, at } = this;
    return this.names.name(text, at, at + this.name().length);
  }

  /** A name or a number. */
  word(what: string): string {
    const start = this.at;
    const end = wordEnd(this.text, start, this.end);
    if (end === start) throw this.expected(what);
    this.advanceTo(end);
    return this.text.slice(start, end);
  }

  /** The bytes that a string constant stands for. */
  string(): string {
    const start = this.at + 1;
    return stringValue(this.text, start, start + this.rawString().length);
  }

  /** The text between the quotes, with its escapes as written. */
  rawString(): string {
    if (this.peek() !== Char.Quote) throw this.expected("a string in double quotes");
    const start = this.at;
    const end = stringEnd(this.text, start, this.end);
    if (end < 0) throw new LineError("the string is not closed", start);
    this.advanceTo(end);
    return this.text.slice(start + 1, end - 1);
  }

  rest(): string {
    const start = this.at;
    this.advanceTo(this.end);
    return this.text.slice(start, this.end);
  }

  expected(what: string): LineError {
    const { text, at, end } = this;
    const found = this.atEnd ? "" : `, found ${quoted(text.slice(at, tokenEnd(text, at, end)))}`;
    return new LineError(`expected ${what}${found}`, at);
  }
}

/** Source text as a message shows it. */
export function quoted(text: string): string {
  return `"${toDisplay(text.length > 80 ? `${text.slice(0, 77)}...` : text)}"`;
}
