import { needsMaster } from "../release.ts";
import type { Dialect } from "./features.ts";
import { keywords } from "./keywords.ts";
import { punctuationByCodes } from "./punctuation.ts";
import { readEscape } from "./strings.ts";
import { NOWHERE, Token, TokenKind } from "./token.ts";

const code = (character: string): number => character.charCodeAt(0);
const [TAB, LINE_FEED, RETURN, SPACE, UNDERLINE, AT, DOLLAR, COLON] = [..."\t\n\r _@$:"].map(code);
const [QUOTE, APOSTROPHE, BACKSLASH, SEMICOLON, PERCENT, DOT] = [...`"'\\;%.`].map(code);
const [PLUS, MINUS, SLASH, STAR, LESS, GREATER] = [..."+-/*<>"].map(code);
const LOWER_CASE_BIT = 0x20;
const NO_DIGIT = 99;

/** Letters count on from 10, so that one table also tells which characters make up names. */
const digitValues = Uint8Array.from({ length: 256 }, (_, character) => {
  const value = parseInt(String.fromCharCode(character), 36);
  return Number.isNaN(value) ? NO_DIGIT : value;
});

const sizeOverrides: Readonly<Record<string, number | undefined>> = { z: 1, a: 2, f: 3 };
const directions: Readonly<Record<number, number | undefined>> = {
  [PLUS]: 1,
  [GREATER]: 1,
  [MINUS]: -1,
  [LESS]: -1,
};

function isDigit(character: number, base: number): boolean {
  return digitValues[character] < base;
}

function startsName(character: number): boolean {
  return character === UNDERLINE || (isDigit(character, 36) && !isDigit(character, 10));
}

/** Reads one token at a time, because a directive can change how the very next line is read. */
export class Lexer {
  private position = 0;
  private after = 0;
  private start = 0;
  private line = NOWHERE;
  private lineEnd = 0;
  private atLineStart = true;

  constructor(
    private readonly text: string,
    private readonly dialect: Dialect,
    /** Told the offsets of each line as it is entered; gives the number that its tokens carry. */
    private readonly enterLine: (start: number, end: number) => number = () => NOWHERE,
  ) {}

  /** Never throws. The last line ends in EndOfLine even where the text has no final line end. */
  next(): Token {
    const { text } = this;
    for (;;) {
      if (this.atLineStart) {
        if (this.position >= text.length) return this.token(TokenKind.EndOfFile, text.length);
        this.atLineStart = false;
        this.after = this.position;
        this.enter(this.position);
      }
      const start = (this.start = this.skipBlanks(this.position));
      const first = start < text.length ? text.charCodeAt(start) : LINE_FEED;

      if (startsName(first)) return this.name();
      if (first === LINE_FEED || first === SEMICOLON) return this.endOfLine();
      if (first === DOLLAR) return this.prefixedNumber(16);
      if (isDigit(first, 10)) return this.plainNumber();
      if (first === PERCENT) return this.prefixedNumber(2);
      if (first === this.dialect.cheapPrefix) return this.cheapName();
      if (first === QUOTE) return this.string(QUOTE);
      if (first === APOSTROPHE) return this.character();

      const second = start + 1 < text.length ? text.charCodeAt(start + 1) : LINE_FEED;
      if (first === DOT && startsName(second)) return this.keyword();
      if (first === COLON && this.isDirection(second)) return this.unnamed();
      if (first === SLASH && second === STAR && this.dialect.c_comments) {
        if (!this.skipBlockComment()) return this.invalid(this.lineEnd, "this comment never ends");
      } else if (first !== BACKSLASH || !this.skipContinuation()) {
        return this.punctuation(first, second);
      }
    }
  }

  private token(kind: TokenKind, end: number, text = "", value = 0): Token {
    const token = new Token(kind, text, value, this.line, this.after, this.start, end);
    this.position = this.after = end;
    return token;
  }

  private invalid(end: number, reason: string): Token {
    return this.token(TokenKind.Invalid, end, reason);
  }

  private skipBlanks(from: number): number {
    const { text } = this;
    let at = from;
    for (; at < text.length; at++) {
      const character = text.charCodeAt(at);
      const isControlSpace = character >= TAB && character <= RETURN && character !== LINE_FEED;
      if (character !== SPACE && !isControlSpace) break;
    }
    return at;
  }

  private enter(start: number): void {
    const end = this.text.indexOf("\n", start);
    this.lineEnd = end < 0 ? this.text.length : end;
    this.line = this.enterLine(start, this.lineEnd);
  }

  private endOfLine(): Token {
    const token = this.token(TokenKind.EndOfLine, this.lineEnd);
    this.position++;
    this.atLineStart = true;
    return token;
  }

  private skipContinuation(): boolean {
    const end = this.skipBlanks(this.start + 1);
    if (!this.dialect.line_continuations || this.text.charCodeAt(end) !== LINE_FEED) return false;
    this.atLineStart = end + 1 < this.text.length;
    this.position = this.atLineStart ? end + 1 : end;
    return true;
  }

  private skipBlockComment(): boolean {
    const close = this.text.indexOf("*/", this.start + 2);
    if (close < 0) return false;
    while (this.lineEnd < close) this.enter(this.lineEnd + 1);
    this.position = this.after = close + 2;
    return true;
  }

  private nameEnd(): number {
    const { text, dialect } = this;
    let end = this.start + 1;
    for (; end < text.length; end++) {
      const character = text.charCodeAt(end);
      if (isDigit(character, 36) || character === UNDERLINE) continue;
      if (character === AT && dialect.at_in_identifiers) continue;
      if (character !== DOLLAR || !dialect.dollar_in_identifiers) break;
    }
    return end;
  }

  private named(kind: TokenKind, end: number): Token {
    const name = this.text.slice(this.start, end);
    return this.token(kind, end, this.dialect.ignoreCase ? name.toUpperCase() : name);
  }

  private name(): Token {
    const end = this.nameEnd();
    if (end === this.start + 1) {
      const letter = String.fromCharCode(this.text.charCodeAt(this.start) | LOWER_CASE_BIT);
      const width = this.text.charCodeAt(end) === COLON ? sizeOverrides[letter] : undefined;
      if (width) return this.token(TokenKind.SizeOverride, end + 1, letter, width);
      if ("axy".includes(letter) || (letter === "s" && this.dialect.stackRegister)) {
        return this.token(TokenKind.Register, end, letter);
      }
    }
    return this.named(TokenKind.Name, end);
  }

  private cheapName(): Token {
    const end = this.nameEnd();
    if (end > this.start + 1) return this.named(TokenKind.CheapName, end);
    if (this.dialect.release.isMaster()) return this.unnamed();
    return this.invalid(end, `a name must follow "${this.text[this.start]}"`);
  }

  private keyword(): Token {
    const end = this.nameEnd();
    const written = this.text.slice(this.start, end);
    const keyword = keywords.get(written) ?? keywords.get(written.toLowerCase());
    const { addrsize, leading_dot_in_identifiers: mayBeName, release } = this.dialect;
    const isNew = keyword?.isNew || (keyword?.name === ".addrsize" && !addrsize);
    if (keyword && (!isNew || release.isMaster(mayBeName ? "keyword" : undefined))) {
      return this.token(keyword.kind, end, keyword.name);
    }
    if (!mayBeName) {
      return keyword?.isNew
        ? this.token(TokenKind.Invalid, end, needsMaster(`"${written}"`), 1)
        : this.invalid(end, `unknown directive "${written}"`);
    }
    return this.token(TokenKind.Name, end, written.toUpperCase());
  }

  private digitsEnd(from: number, base: number): number {
    let end = from;
    for (; end < this.text.length; end++) {
      const character = this.text.charCodeAt(end);
      if (isDigit(character, base)) continue;
      if (character !== UNDERLINE || !this.dialect.underline_in_numbers) break;
    }
    return end;
  }

  private number(from: number, to: number, base: number, end: number): Token {
    let value = 0;
    for (let at = from; at < to; at++) {
      const character = this.text.charCodeAt(at);
      if (character === UNDERLINE && at < to - 1) continue;
      if (!isDigit(character, base)) return this.invalid(end, "this is not a valid number");
      value = value * base + digitValues[character];
    }
    if (value > 0xffffffff) return this.invalid(end, "this number needs more than 32 bits");
    return this.token(TokenKind.Number, end, "", value);
  }

  private prefixedNumber(base: number): Token {
    const from = this.start + 1;
    if (isDigit(this.text.charCodeAt(from), base)) {
      const end = this.digitsEnd(from, base);
      return this.number(from, end, base, end);
    }
    if (base === 16 && this.dialect.dollar_is_pc) return this.token(TokenKind.Dollar, from);
    return this.invalid(from, `expected a ${base === 16 ? "hexadecimal" : "binary"} digit`);
  }

  private plainNumber(): Token {
    const end = this.digitsEnd(this.start, 16);
    const hasSuffix = (this.text.charCodeAt(end) | LOWER_CASE_BIT) === code("h");
    return this.number(this.start, end, hasSuffix ? 16 : 10, hasSuffix ? end + 1 : end);
  }

  private string(quote: number): Token {
    const { text } = this;
    let content = "";
    let from = this.start + 1;
    let at = from;
    while (text.charCodeAt(at) !== quote) {
      if (at >= text.length || text.charCodeAt(at) === LINE_FEED) {
        return this.invalid(at, "this string has no closing quote");
      }
      if (text.charCodeAt(at++) !== BACKSLASH || !this.dialect.string_escapes) continue;
      const escape = readEscape(text, at, this.dialect);
      if (typeof escape === "string") return this.invalid(this.lineEnd, escape);
      content += text.slice(from, at - 1) + escape.character;
      from = at = escape.end;
    }
    content += text.slice(from, at);
    return quote === APOSTROPHE && content.length === 1
      ? this.token(TokenKind.Character, at + 1, "", code(content) & 0xff)
      : this.token(TokenKind.String, at + 1, content);
  }

  private character(): Token {
    const { text, dialect } = this;
    if (dialect.loose_string_term) return this.string(APOSTROPHE);
    let value = text.charCodeAt(this.start + 1);
    let end = this.start + 2;
    const isEscape = value === BACKSLASH && dialect.string_escapes;
    if (isEscape && dialect.release.isMaster("characterEscape")) {
      if (text.charCodeAt(end) === APOSTROPHE)
        return this.invalid(end, "cc65's master branch takes neither '\\' nor '\\''");
      const escape = readEscape(text, end, dialect);
      if (typeof escape === "string") return this.invalid(end, escape);
      [value, end] = [code(escape.character) & 0xff, escape.end];
    } else if (value < SPACE || value === 0x7f) {
      const endsLine = value === LINE_FEED || value === RETURN;
      if (endsLine || value === 0 || !dialect.release.isMaster()) value = NaN;
    }
    const closed = text.charCodeAt(end) === APOSTROPHE;
    if (value >= 0 && (closed || dialect.missing_char_term)) {
      return this.token(TokenKind.Character, closed ? end + 1 : end, "", value);
    }
    return this.invalid(this.start + 1, "expected one character between apostrophes");
  }

  private isDirection(sign: number): boolean {
    if (sign === LESS || sign === GREATER) return this.dialect.release.isMaster("unnamedLabel");
    return sign === PLUS || sign === MINUS;
  }

  private unnamed(): Token {
    const sign = this.text.charCodeAt(this.start + 1);
    const direction = directions[sign] ?? 0;
    let end = this.start + 1;
    while (direction !== 0 && this.text.charCodeAt(end) === sign) end++;
    return this.token(TokenKind.UnnamedLabel, end, "", direction * (end - this.start - 1));
  }

  private punctuation(first: number, second: number): Token {
    const pair = second === 0 ? undefined : punctuationByCodes.get(first + (second << 8));
    if (pair !== undefined) return this.token(pair, this.start + 2);
    const single = punctuationByCodes.get(first);
    if (single !== undefined) return this.token(single, this.start + 1);
    const hex = first.toString(16).toUpperCase().padStart(2, "0");
    const shown = first > SPACE && first < 0x7f ? `"${this.text[this.start]}"` : `$${hex}`;
    return this.invalid(this.start + 1, `unexpected character ${shown}`);
  }
}
