import { SourceFile } from "../source/source-file.ts";

/* eslint-disable no-control-regex -- Control characters are what tells a ROM from a text. */
const BINARY = /[\0-\x08\x0e-\x19\x1c-\x1f]|\x1b(?!\[)|\xff{4}/;
const PADDING = /[\0\x1a]/;
/* eslint-enable no-control-regex */

const SHORTEST_TEXT = 16;
const LONGEST_STRING = 256;
const LEAST_ASCII = 0.75;

/** A file as text, were it one. Windows tools also write UTF-16 without its mark. */
export function asText(path: string, bytes: Uint8Array): SourceFile {
  const isWide = (half: number): boolean =>
    bytes.length >= 32 && bytes.every((byte, at) => (byte === 0) === (at % 2 === half));
  const mark = isWide(1) ? [0xff, 0xfe] : isWide(0) ? [0xfe, 0xff] : undefined;
  const file = SourceFile.decode(path, mark ? Buffer.concat([Buffer.from(mark), bytes]) : bytes);
  // Paper tape had zeros at both ends, and DOS and XMODEM fill the last block with Ctrl-Z.
  let [start, end] = [0, file.text.length];
  while (end > 0 && PADDING.test(file.text[end - 1])) end--;
  while (start < end && PADDING.test(file.text[start])) start++;
  return file.withText(file.text.slice(start, end));
}

/** Whether a file is made of these records. A ROM may well hold one among its strings. */
export function consistsOf({ text }: SourceFile, record: RegExp): boolean {
  let length = 0;
  for (const match of text.matchAll(new RegExp(`^[ \\t]*${record.source}(?!\\S)`, "gim"))) {
    if (length === 0 && !BINARY.test(text.slice(0, match.index))) return true;
    length += match[0].length;
  }
  return 2 * length > text.length;
}

/** Lines of text, a row of digits, or one line that is too long to be a program's string. */
export function isPlainText({ text, form }: SourceFile, stored: Uint8Array): boolean {
  // A ROM may be little more than a string among zeros.
  const isAmongZeros = form === "bytes" && (stored[0] === 0 || stored.at(-1) === 0);
  if (isAmongZeros || text.length < SHORTEST_TEXT || BINARY.test(text)) return false;
  const ascii = text.replace(/[\x80-\xff]+/g, "").length;
  if (ascii < LEAST_ASCII * text.length) return false;
  return text.includes("\n") || text.length > LONGEST_STRING || !/[^\da-fsx$:,\s]/i.test(text);
}
