import { needsMaster } from "../release.ts";
import type { Dialect } from "./features.ts";

// Text has one character for each byte, so the higher bits are free to mark where one came from.
/** Written as `\x41`. */
export const HEX_ESCAPED = 0x100;
/** Made by `.string` or by a conversion of `.sprintf`. */
export const FORMATTED = 0x200;

export const markFormatted = (text: string): string =>
  text.replace(/./gs, (plain) => String.fromCharCode(plain.charCodeAt(0) | FORMATTED));

export const withoutMarks = (text: string): string =>
  text.replace(/[\u0100-\u02ff]/g, (marked) => String.fromCharCode(marked.charCodeAt(0) & 0xff));

type Escapes = Readonly<Record<string, string | undefined>>;

const escapes: Escapes = { "\\": "\\", "'": "'", '"': '"', t: "\t", r: "\r", n: "\n" };
const masterEscapes: Escapes = { "?": "?", a: "\x07", b: "\b", e: "\x1b", f: "\f", v: "\v" };

/** Reads what follows a backslash. Gives its character and its end, or else why it is no escape. */
export function readEscape(
  text: string,
  at: number,
  { release }: Dialect,
): { character: string; end: number } | string {
  const letter = text.charAt(at);
  const digits = /^x([\da-f]{2})/i.exec(text.slice(at, at + 3))?.[1];
  const character = digits
    ? String.fromCharCode(HEX_ESCAPED | parseInt(digits, 16))
    : (escapes[letter] ?? masterEscapes[letter]);
  // 2.19 has none, and master gives the character after the digits in place of their value.
  if (/[0-7]/.test(letter)) return "octal escapes are not supported";
  if (!character) return "this string has an unknown escape";
  const isNew = letter === "X" || letter in masterEscapes;
  if (isNew && !release.isMaster()) return needsMaster(`the escape \\${letter}`);
  return { character, end: at + (digits ? 3 : 1) };
}
