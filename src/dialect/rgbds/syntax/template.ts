import { opensRawString, quotesAt, stringEnd } from "./characters.ts";

/** Text with places into which something is pasted before it is read. */
export type Pieces = readonly (string | Paste)[];

export interface Paste {
  /** `\1` or `\<…>`; `\#`; `\@`; or `{…}`. */
  readonly kind: "argument" | "arguments" | "unique" | "symbol";
  /** The number of an argument, or what stands between the brackets. */
  readonly inner: number | Pieces;
  readonly isInString: boolean;
}

/** A statement's text, which may go on over several lines, without its comments. */
export interface Template {
  readonly pieces: Pieces;
  /** The offset of the line end at which it stops. */
  readonly end: number;
  /** Why it cannot be read. That is no fault in a line that is skipped. */
  readonly fault: string | undefined;
}

/** A line without any of these can be read as it stands. */
export const SPECIAL = /[\\{]|\/\*|"""/g;

/** Stands for a comment or a line break: it parts tokens, and adds nothing to a macro's argument. */
const SEAM = "/**/";
const CONTINUATION = /\\[ \t]*(?:;[^\n]*)?\r?(?:\n|$)/y;
const DEEPEST = 64;

class Scanner {
  fault: string | undefined;

  constructor(
    private readonly text: string,
    public at: number,
  ) {}

  line(): Pieces {
    const { text } = this;
    const pieces: (string | Paste)[] = [];
    let quotes = "";
    while (this.at < text.length) {
      const { at } = this;
      const character = text[at];
      if (character === "\n" && quotes.length < 3) break;
      if (this.continues()) add(pieces, quotes ? "" : SEAM);
      else if (this.paste(pieces, quotes !== "", 0)) continue;
      else if (character === "\\") add(pieces, this.take(2));
      else if (quotes) {
        const closes = text.startsWith(quotes, at);
        if (text.startsWith("\r\n", at)) this.at++;
        else add(pieces, this.take(closes ? quotes.length : 1));
        if (closes) quotes = "";
      } else if (character === ";") this.skipTo("\n");
      else if (text.startsWith("/*", at)) add(pieces, this.comment());
      else if (opensRawString(text, at)) add(pieces, this.rawString());
      else if (character === '"' || character === "'") {
        add(pieces, this.take((quotes = quotesAt(text, at)).length));
      } else add(pieces, this.take(1).replace("\r", ""));
    }
    return pieces;
  }

  private take(count: number): string {
    return this.text.slice(this.at, (this.at = Math.min(this.at + count, this.text.length)));
  }

  private skipTo(mark: string): boolean {
    const found = this.text.indexOf(mark, this.at);
    this.at = found < 0 ? this.text.length : found;
    return found >= 0;
  }

  private continues(): boolean {
    CONTINUATION.lastIndex = this.at;
    if (this.text[this.at] !== "\\" || !CONTINUATION.test(this.text)) return false;
    this.at = CONTINUATION.lastIndex;
    return true;
  }

  private comment(): string {
    this.take(2);
    if (!this.skipTo("*/")) this.fault ??= "this comment has no */";
    this.take(2);
    return SEAM;
  }

  private rawString(): string {
    const end = stringEnd(this.text, this.at + 1, this.text.length, true);
    if (end < 0) this.fault ??= "this string has no closing quote";
    return this.take(Math.max(2, end - this.at)).replaceAll("\r\n", "\n");
  }

  private paste(pieces: (string | Paste)[], isInString: boolean, depth: number): boolean {
    const first = this.text[this.at];
    const second = this.text.charAt(this.at + 1);
    if (first === "{") {
      this.take(1);
      pieces.push({ kind: "symbol", inner: this.upTo("}", depth), isInString });
      return true;
    }
    if (first !== "\\" || !/[1-9<#@]/.test(second)) return false;
    this.take(2);
    const kind = second === "#" ? "arguments" : second === "@" ? "unique" : "argument";
    const inner = second === "<" ? this.upTo(">", depth) : Number(second) || 0;
    pieces.push({ kind, inner, isInString });
    return true;
  }

  private upTo(close: string, depth: number): Pieces {
    const pieces: (string | Paste)[] = [];
    while (this.text[this.at] !== close) {
      if (depth > DEEPEST || /^[\r\n"]?$/.test(this.text.charAt(this.at))) {
        this.fault ??= `a closing ${close} is missing`;
        return pieces;
      }
      if (!this.paste(pieces, false, depth + 1)) add(pieces, this.take(1));
    }
    this.take(1);
    return pieces;
  }
}

function add(pieces: (string | Paste)[], text: string): void {
  const last = pieces.at(-1);
  if (typeof last === "string") pieces[pieces.length - 1] = last + text;
  else pieces.push(text);
}

export function readTemplate(text: string, start: number): Template {
  const scanner = new Scanner(text, start);
  const pieces = scanner.line();
  return { pieces, end: scanner.at, fault: scanner.fault };
}
