import type { DiffminError } from "../../../source/diagnostic.ts";
import { toDisplay } from "../../../source/display.ts";
import type { SourceFile } from "../../../source/source-file.ts";
import { type Place, scriptError } from "./script.ts";

const SPACE = /[ \t-\r]*/y;
const NAME = /"[^"]*"|[A-Za-z_.$][\w.$]*/y;
/** File names, section names and their wildcards. */
const WORD = /"[^"]*"|(?:[\w.$\\~+[\]*?!^-]|\/(?!\*)){1,4096}/y;
const ANY_TOKEN = /[\w.$\x80-\xff]{1,40}|[^]/y;

/** What makes a token depends on where it stands, so the parser asks for the kind it expects. */
export class Scanner {
  private at = 0;

  constructor(readonly file: SourceFile) {
    this.skipSpace();
  }

  get place(): Place {
    return { file: this.file, at: this.at };
  }

  get atEnd(): boolean {
    return this.at >= this.file.text.length;
  }

  /** `pattern` must be sticky. */
  peek(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    return pattern.exec(this.file.text)?.[0];
  }

  take(pattern: RegExp): string | undefined {
    const token = this.peek(pattern);
    if (token !== undefined) this.advance(token.length);
    return token;
  }

  /** Takes a sign, or a keyword that is not the start of a longer name. */
  accept(token: string): boolean {
    const found = /^\w/.test(token) ? this.peek(NAME) === token : this.sees(token);
    if (found) this.advance(token.length);
    return found;
  }

  sees(text: string): boolean {
    return this.file.text.startsWith(text, this.at);
  }

  expect(token: string): void {
    if (!this.accept(token)) throw this.expected(`"${token}"`);
  }

  name(what = "a name"): string {
    return this.required(NAME, what);
  }

  word(what: string): string {
    return this.required(WORD, what);
  }

  /** Reads ahead, and goes back if `read` gives nothing. */
  attempt<T>(read: () => T | undefined): T | undefined {
    const start = this.at;
    const result = read();
    if (result === undefined) this.at = start;
    return result;
  }

  takeName(): string | undefined {
    return this.peek(NAME) === undefined ? undefined : this.name();
  }

  parenthesized<T>(read: () => T): T {
    this.expect("(");
    const result = read();
    this.expect(")");
    return result;
  }

  expected(what: string): DiffminError {
    const token = this.peek(ANY_TOKEN);
    const found = token === undefined ? "the end of the file" : `"${toDisplay(token)}"`;
    return scriptError(this.place, `expected ${what}, found ${found}`);
  }

  private required(pattern: RegExp, what: string): string {
    const token = this.take(pattern);
    if (token === undefined) throw this.expected(what);
    return token.startsWith('"') ? token.slice(1, -1) : token;
  }

  private advance(length: number): void {
    this.at += length;
    this.skipSpace();
  }

  private skipSpace(): void {
    const { text } = this.file;
    for (;;) {
      this.at += this.peek(SPACE)?.length ?? 0;
      if (this.sees("#")) {
        const end = text.indexOf("\n", this.at);
        this.at = end < 0 ? text.length : end;
      } else if (this.sees("/*")) {
        const end = text.indexOf("*/", this.at + 2);
        if (end < 0) throw scriptError(this.place, "the comment is not closed");
        this.at = end + 2;
      } else return;
    }
  }
}
