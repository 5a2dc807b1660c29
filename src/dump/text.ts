import { SourceFile } from "../source/source-file.ts";

/* eslint-disable no-control-regex -- Control characters are what tells a ROM from a text. */
const BINARY = /[\0-\x08\x0e-\x19\x1b-\x1f]|\xff{4}/;
const PADDING = /[\0\x1a]/;
/* eslint-enable no-control-regex */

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

/** Lines of text, or one long row of hexadecimal digits. `size` is that of the file as stored. */
export function isPlainText({ text, form }: SourceFile, size: number): boolean {
  // A ROM may be little more than a string among zeros.
  const isPadded = form === "bytes" && text.length < size - 1;
  if (isPadded || BINARY.test(text)) return false;
  const ascii = text.replace(/[\x80-\xff]+/g, "").length;
  if (ascii < 0.75 * text.length) return false;
  return text.length >= 16 && (text.includes("\n") || !/[^\da-fx$,\s]/i.test(text));
}
