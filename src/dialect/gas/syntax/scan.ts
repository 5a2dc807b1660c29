import type { Token } from "../../../model/syntax.ts";

export enum Char {
  Tab = 9,
  Return = 13,
  Space = 32,
  Quote = 34,
  Hash = 35,
  Percent = 37,
  Apostrophe = 39,
  Open = 40,
  Close = 41,
  Star = 42,
  Comma = 44,
  Dot = 46,
  Slash = 47,
  Zero = 48,
  Nine = 57,
  Colon = 58,
  Semicolon = 59,
  Equals = 61,
  At = 64,
  Backslash = 92,
}

const NAME_CHARACTERS = Uint8Array.from({ length: 128 }, (_, code) =>
  Number(/[\w.$?]/.test(String.fromCharCode(code))),
);

export function isDigit(code: number): boolean {
  return code >= Char.Zero && code <= Char.Nine;
}

export function isSpace(code: number): boolean {
  return code === Char.Space || (code >= Char.Tab && code <= Char.Return);
}

export function skipSpace(text: string, at: number, end: number): number {
  while (at < end && isSpace(text.charCodeAt(at))) at++;
  return at;
}

/** Where the text from `start` to `end` ends without its trailing white space. */
export function trimEnd(text: string, start: number, end: number): number {
  while (end > start && isSpace(text.charCodeAt(end - 1))) end--;
  return end;
}

/** The end of the name or number at `at`; `at` itself where there is none. */
export function wordEnd(text: string, at: number, end: number): number {
  for (; at < end; at++) {
    const code = text.charCodeAt(at);
    if (code >= 128 || NAME_CHARACTERS[code] === 0) break;
  }
  return at;
}

/** The end of the string that opens at `at`, or -1 where it is not closed. */
export function stringEnd(text: string, at: number, end: number): number {
  for (at++; at < end; at++) {
    const code = text.charCodeAt(at);
    if (code === Char.Quote) return at + 1;
    if (code === Char.Backslash) at++;
  }
  return -1;
}

/** The end of the string or character constant at `at`. An unclosed string runs to `end`. */
export function quotedEnd(text: string, at: number, end: number): number {
  if (text.charCodeAt(at) === Char.Quote) {
    const closed = stringEnd(text, at, end);
    return closed < 0 ? end : closed;
  }
  const close = at + (text.charCodeAt(at + 1) === Char.Backslash ? 3 : 2);
  return close < end && text.charCodeAt(close) === Char.Apostrophe ? close + 1 : at + 1;
}

export function isQuote(code: number): boolean {
  return code === Char.Quote || code === Char.Apostrophe;
}

/** The characters that could start a comment, or hide one. */
const BEARS_ON_COMMENTS = Uint8Array.from({ length: 256 }, (_, code) =>
  Number(`;"'/#`.includes(String.fromCharCode(code))),
);

/** Where the next comment of any kind starts, or the length of the line. */
export function commentStart(text: string, from: number): number {
  const end = text.length;
  for (let at = from; at < end; at++) {
    const code = text.charCodeAt(at);
    if (BEARS_ON_COMMENTS[code] !== 1) continue;
    if (code === Char.Semicolon) return at;
    if (isQuote(code)) at = quotedEnd(text, at, end) - 1;
    else if (code === Char.Slash) {
      const next = text.charCodeAt(at + 1);
      if (next === Char.Slash || next === Char.Star) return at;
    } else if (startsStatement(text, at)) return at;
  }
  return end;
}

function startsStatement(text: string, at: number): boolean {
  const before = trimEnd(text, 0, at);
  return before === 0 || text.charCodeAt(before - 1) === Char.Colon;
}

/**
 * Replaces block comments by spaces, so that the rest of the line keeps its columns. `inComment`
 * says whether the line starts inside one, and `open` whether the next line does.
 */
export function blankBlockComments(
  line: string,
  inComment: boolean,
): { text: string; open: boolean } {
  let text = "";
  for (let at = 0; ; inComment = false) {
    const start = inComment ? at : commentStart(line, at);
    if (!inComment && !line.startsWith("/*", start)) {
      return { text: text + line.slice(at), open: false };
    }
    const close = line.indexOf("*/", inComment ? start : start + 2);
    const end = close < 0 ? line.length : close + 2;
    text += line.slice(at, start) + " ".repeat(end - start);
    if (close < 0) return { text, open: true };
    at = end;
  }
}

const DOUBLE_OPERATORS = new Set(["<<", ">>", "<=", ">=", "==", "!=", "<>", "&&", "||"]);

/** The end of the token at `at`, in text without comments. */
export function tokenEnd(text: string, at: number, end: number): number {
  if (isQuote(text.charCodeAt(at))) return quotedEnd(text, at, end);
  const word = wordEnd(text, at, end);
  if (word > at) return word;
  return at + 2 <= end && DOUBLE_OPERATORS.has(text.slice(at, at + 2)) ? at + 2 : at + 1;
}

export function tokenize(text: string): Token[] {
  const tokens: Token[] = [];
  let comment = commentStart(text, 0);
  for (let start = skipSpace(text, 0, text.length); start < text.length;) {
    let end: number;
    if (start === comment) {
      const close = text.startsWith("/*", start) ? text.indexOf("*/", start + 2) : -1;
      end = close < 0 ? text.length : close + 2;
      tokens.push({ kind: "comment", start, end });
      comment = commentStart(text, end);
    } else {
      end = tokenEnd(text, start, comment);
      tokens.push({ kind: tokenKind(text, start, end), start, end });
    }
    start = skipSpace(text, end, text.length);
  }
  return tokens;
}

function tokenKind(text: string, start: number, end: number): Token["kind"] {
  const first = text.charCodeAt(start);
  if (first === Char.Quote) return "string";
  if (first === Char.Apostrophe) return end > start + 1 ? "number" : "punctuation";
  if (isDigit(first)) return /^\d+[bf]$/.test(text.slice(start, end)) ? "name" : "number";
  return wordEnd(text, start, end) > start ? "name" : "punctuation";
}
