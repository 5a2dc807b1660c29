import { NONE } from "../../../model/program.ts";
import { Char, opensRawString, stringEnd, unescaped } from "../syntax/characters.ts";
import { Fault } from "./fault.ts";
import type { Lexer } from "./lexer.ts";

/** The arguments of a call. */
export class MacroCall {
  readonly texts: string[] = [];
  /** Where each is written in the file of `row`, or NONE. */
  readonly sources: number[] = [];
  row = NONE;
  shifted = 0;

  get count(): number {
    return this.texts.length - this.shifted;
  }

  /** The index of an argument. Numbers start at 1, and negative ones count from the end. */
  indexOf(number: number): number {
    const index = number < 0 ? this.texts.length + number : this.shifted + number - 1;
    if (number !== 0 && index >= this.shifted && index < this.texts.length) return index;
    throw new Fault(`the macro has no argument ${number}: it was given ${this.count}`);
  }

  /** A last argument that is empty needs a comma after it to count. */
  all(): string {
    const texts = this.texts.slice(this.shifted);
    return texts.join() + (texts.at(-1) === "" ? "," : "");
  }
}

const isBlank = (code: Char): boolean =>
  code === Char.Space || code === Char.Tab || code === Char.Return;

/** Reads the rest of the line as arguments. `sourceOf` tells where a stretch of it is written. */
export function readCall(
  lexer: Lexer,
  sourceOf: (start: number, end: number) => number,
): MacroCall {
  const { text, end } = lexer;
  const call = new MacroCall();
  let { at } = lexer;
  for (let isLast = false; !isLast; at++) {
    while (at < end && isBlank(text.charCodeAt(at))) at++;
    /** What comes before `start`, where the argument is not as it is written. */
    let head: string | undefined;
    let start = at;
    let depth = 0;
    isLast = true;
    for (; at < end; at++) {
      const code: Char = text.charCodeAt(at);
      if (code > Char.Semicolon && code !== Char.Backslash) continue;
      if (code === Char.Semicolon || code === Char.Newline) break;
      if (code === Char.Comma && depth === 0) {
        isLast = false;
        break;
      }
      if (code === Char.OpenParen) depth++;
      else if (code === Char.CloseParen) depth = Math.max(0, depth - 1);
      else if (code === Char.Quote || code === Char.Apostrophe) {
        at = stringEnd(text, at, end, at > 0 && opensRawString(text, at - 1)) - 1;
        if (at < 0) throw new Fault("this string has no closing quote");
      } else if (code === Char.Backslash) {
        const meant = unescaped(text.charAt(at + 1), ",()");
        if (meant === undefined) throw new Fault(`\\${text.charAt(at + 1)} is no escape sequence`);
        head = (head ?? "") + text.slice(start, at) + meant;
        start = ++at + 1;
      } else if (code === Char.Slash && text[at + 1] === "*") {
        head = (head ?? "") + text.slice(start, at);
        const close = text.indexOf("*/", at + 2);
        start = close < 0 ? end : Math.min(end, close + 2);
        at = start - 1;
      }
    }
    let stop = at;
    while (stop > start && isBlank(text.charCodeAt(stop - 1))) stop--;
    const written = text.slice(start, stop);
    const argument =
      head === undefined ? written : (head + written).replace(/^[ \t]+|[ \t]+$/g, "");
    if (isLast && argument === "") break;
    call.texts.push(argument);
    call.sources.push(head === undefined ? sourceOf(start, stop) : NONE);
    if (isLast) break;
  }
  lexer.at = at;
  lexer.next();
  return call;
}
