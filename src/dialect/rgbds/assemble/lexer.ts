import { toDisplay } from "../../../source/display.ts";
import * as characters from "../syntax/characters.ts";
import { Char, CONTINUES_NAME, STARTS_NAME } from "../syntax/characters.ts";
import { NumberReader, USUAL_NUMBERS } from "../syntax/numbers.ts";
import { Fault } from "./fault.ts";
import { type BinaryOperator, binaryOperators } from "./operators.ts";
import { mix, type Word, type Words } from "./words.ts";

interface Sign {
  readonly text: string;
  readonly operator: BinaryOperator | undefined;
}

/** By first character, longest first. */
const SIGNS: Sign[][] = Array.from({ length: 256 }, () => []);
for (const text of [
  ...Object.keys(binaryOperators),
  ...["===", "!==", "++", "[[", "]]", "::", ...Array.from("()[]:~!=?")],
  ...["+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=", "<<=", ">>="],
].sort((a, b) => b.length - a.length)) {
  SIGNS[text.charCodeAt(0)].push({ text, operator: binaryOperators[text] });
}

/** The tokens of one statement's text, into which all but string constants is pasted already. */
export class Lexer {
  /** The current token: a sign's own text, or end, name, keyword, number, string, character, anonymous. */
  kind = "end";
  /** Of a name or a keyword. */
  word: Word;
  /** Of a number. For an anonymous label, how many on or back. */
  value = 0;
  /** Of a string or a character. */
  content = "";
  operator: BinaryOperator | undefined = undefined;
  /** Where the current token starts, and where the one before it ends. */
  start = 0;
  previousEnd = 0;
  /** A string constant was expanded, so that offsets no longer count in the text that was given. */
  isSpliced = false;

  text = "";
  at = 0;
  end = 0;
  readonly numbers = new NumberReader(USUAL_NUMBERS);
  /** How much text is left where each open expansion of a string constant ends. */
  private expansions: number[] = [];

  constructor(
    private readonly words: Words,
    /** Pastes into the text of a string constant, which stands within `depth` others. */
    private readonly expand: (text: string, depth: number) => string,
  ) {
    this.word = words.of("");
  }

  reset(text: string, start: number, end: number): void {
    this.text = text;
    this.at = this.start = start;
    this.end = end;
    this.isSpliced = false;
    if (this.expansions.length > 0) this.expansions = [];
  }

  /** Whether this character follows the current token at once. */
  isBefore(code: Char): boolean {
    return this.at < this.end && this.text.charCodeAt(this.at) === (code as number);
  }

  /** Whether a sticky pattern matches after the current token. */
  sees(pattern: RegExp): boolean {
    pattern.lastIndex = this.at;
    return pattern.test(this.text);
  }

  is(keyword: string): boolean {
    return this.kind === "keyword" && this.word.keyword === keyword;
  }

  accept(kind: string): boolean {
    if (this.kind !== kind) return false;
    this.next();
    return true;
  }

  expect(kind: string): void {
    if (!this.accept(kind)) throw this.unexpected(`"${kind}"`);
  }

  skipLine(): void {
    while (this.at < this.end && !this.isBefore(Char.Newline)) this.at++;
    this.kind = "end";
  }

  unexpected(wanted: string): Fault {
    const text = toDisplay(this.text.slice(this.start, this.at));
    const found = this.kind === "end" ? "the end of the line" : `"${text}"`;
    return new Fault(`expected ${wanted}, and found ${found}`, undefined, true);
  }

  next(expandsStrings = true): void {
    this.previousEnd = this.at;
    this.operator = undefined;
    for (;;) {
      const { text, end } = this;
      let { at } = this;
      let code = Char.Newline;
      for (; at < end; at++) {
        code = text.charCodeAt(at);
        if (code !== Char.Space && code !== Char.Tab && code !== Char.Return) break;
      }
      this.start = this.at = at;
      if (at === end || code === Char.Newline || code === Char.Semicolon) {
        this.kind = "end";
        return;
      }
      if (code === Char.Comma) {
        this.kind = ",";
        this.at++;
      } else if (STARTS_NAME[code]) {
        const { keyword, symbol } = this.name(at);
        if (keyword !== undefined) this.kind = "keyword";
        else if (symbol?.text !== undefined && expandsStrings && !this.word.isLocal) {
          this.splice(symbol.text);
          continue;
        }
      } else if (code === Char.Slash && text.startsWith("/*", at)) {
        const close = text.indexOf("*/", at + 2);
        this.at = close < 0 ? end : Math.min(end, close + 2);
        continue;
      } else this.other(code);
      return;
    }
  }

  private name(start: number): Word {
    const { text, end } = this;
    let hash = 0;
    let at = start;
    for (let code; at < end && CONTINUES_NAME[(code = text.charCodeAt(at))]; at++)
      hash = mix(hash, code);
    this.at = at;
    this.kind = "name";
    return (this.word = this.words.at(text, start, at, hash));
  }

  private splice(value: string): void {
    const { expansions } = this;
    const rest = this.text.slice(this.at, this.end);
    while (expansions.length > 0 && expansions[expansions.length - 1] > rest.length)
      expansions.pop();
    const pasted = this.expand(value, expansions.push(rest.length));
    this.isSpliced = true;
    this.text = pasted + rest;
    this.at = 0;
    this.end = this.text.length;
  }

  private other(code: Char): void {
    const { text, at, numbers } = this;
    if (numbers.read(text, at)) {
      this.kind = "number";
      this.value = numbers.value | 0;
      this.at = numbers.end;
    } else if (code === Char.Quote || code === Char.Apostrophe) this.string(at);
    else if (code === Char.Hash && text[at + 1] === '"') this.string(at + 1);
    else if (code === Char.Hash && STARTS_NAME[text.charCodeAt(at + 1)]) this.name(at + 1);
    else if (code === Char.At) {
      this.kind = "name";
      this.word = this.words.of("@");
      this.at++;
    } else if (code === Char.Colon && (text[at + 1] === "+" || text[at + 1] === "-")) {
      for (this.at++; text[this.at] === text[at + 1];) this.at++;
      this.kind = "anonymous";
      this.value = (this.at - at - 1) * (text[at + 1] === "+" ? 1 : -1);
    } else this.sign(code);
  }

  private sign(code: Char): void {
    const second = this.at + 1 < this.end ? this.text.charCodeAt(this.at + 1) : 0;
    for (const { text, operator } of SIGNS[code]) {
      if (
        text.length > 1 &&
        (text.charCodeAt(1) !== second || !this.text.startsWith(text, this.at))
      )
        continue;
      this.kind = text;
      this.operator = operator;
      this.at += text.length;
      return;
    }
    const [character] = toDisplay(this.text.slice(this.at, this.at + 4));
    throw new Fault(
      /[\d$`]/.test(character) ? "this is no valid number" : `unexpected character "${character}"`,
      undefined,
      true,
    );
  }

  private string(open: number): void {
    const { text } = this;
    const isRaw = open > this.at;
    const end = characters.stringEnd(text, open, this.end, isRaw);
    if (end < 0) throw new Fault("this string has no closing quote", undefined, true);
    const { length } = characters.quotesAt(text, open);
    const content = text.slice(open + length, end - length);
    this.content =
      isRaw || !content.includes("\\") ? content : content.replace(/\\([^])/g, unescape);
    this.kind = text[open] === '"' ? "string" : "character";
    this.at = end;
  }
}

function unescape(_: string, character: string): string {
  const meant = characters.unescaped(character);
  if (meant === undefined) throw new Fault(`\\${character} is no escape sequence`);
  return meant;
}
