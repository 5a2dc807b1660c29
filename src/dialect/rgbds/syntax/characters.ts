export enum Char {
  Tab = 9,
  Newline = 10,
  Return = 13,
  Space = 32,
  Quote = 34,
  Hash = 35,
  Dollar = 36,
  Percent = 37,
  Ampersand = 38,
  Apostrophe = 39,
  OpenParen = 40,
  CloseParen = 41,
  Star = 42,
  Plus = 43,
  Comma = 44,
  Minus = 45,
  Dot = 46,
  Slash = 47,
  Zero = 48,
  Colon = 58,
  Semicolon = 59,
  Question = 63,
  At = 64,
  Backslash = 92,
  Underscore = 95,
  Backtick = 96,
}

function setOf(pattern: RegExp): Uint8Array {
  return Uint8Array.from({ length: 256 }, (_, code) => +pattern.test(String.fromCharCode(code)));
}

/** By character code. */
export const STARTS_NAME = setOf(/[A-Za-z_.]/);
export const CONTINUES_NAME = setOf(/[\w.#$@]/);

const ESCAPES: Readonly<Record<string, string>> = { n: "\n", r: "\r", t: "\t", "0": "\0" };
const LETTERS = Object.fromEntries(Object.entries(ESCAPES).map(([letter, is]) => [is, letter]));

/** What a backslash makes of the next character, in a string or among `others`. */
export function unescaped(character: string, others = ""): string | undefined {
  if (Object.hasOwn(ESCAPES, character)) return ESCAPES[character];
  return character !== "" && `\\"'{}${others}`.includes(character) ? character : undefined;
}

/** The text that reads as `text` between quotes. */
export function escaped(text: string, special = /[\\"'{\n\r\t\0]/g): string {
  return text.replace(special, (character) => `\\${LETTERS[character] ?? character}`);
}

/** The quotes that open a string at `at`, which are also those that close it. */
export function quotesAt(text: string, at: number): string {
  return text.startsWith('"""', at) ? '"""' : text[at];
}

/** The offset after the string that opens at `at`, or -1 where it is still open at `end`. */
export function stringEnd(text: string, at: number, end: number, isRaw: boolean): number {
  const quotes = quotesAt(text, at);
  const quote = text.charCodeAt(at);
  for (at += quotes.length; at < end; at++) {
    const code: Char = text.charCodeAt(at);
    if (code === Char.Backslash && !isRaw) at++;
    else if (code === Char.Newline && quotes.length === 1) break;
    else if (text.charCodeAt(at) === quote && text.startsWith(quotes, at))
      return at + quotes.length;
  }
  return -1;
}

/** A `#` before a quote makes a raw string, unless it ends a name. */
export function opensRawString(text: string, at: number): boolean {
  return text.startsWith('#"', at) && !(at > 0 && CONTINUES_NAME[text.charCodeAt(at - 1)]);
}
