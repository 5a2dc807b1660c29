import { LineError } from "../../../source/diagnostic.ts";
import { fromBigInt, type Integer } from "./integer.ts";
import { Char, isDigit } from "./scan.ts";

/** The value of a number or character constant; undefined where it is malformed or too large. */
export function numberValue(text: string, start: number, end: number): Integer | undefined {
  if (text.charCodeAt(start) === Char.Apostrophe) return characterValue(text, start, end);
  let radix = 10;
  let at = start;
  if (text.charCodeAt(at) === Char.Zero && end > at + 1) {
    const letter = text[at + 1];
    radix = letter === "x" || letter === "X" ? 16 : letter === "b" || letter === "B" ? 2 : 8;
    if (radix !== 8) at += 2;
  }
  const first = at;
  let value = 0;
  for (; at < end; at++) {
    const digit = digitValue(text.charCodeAt(at));
    if (digit >= radix) break;
    value = value * radix + digit;
  }
  if (at === first) return undefined;
  if (at < end && !/^u?l{0,2}$/i.test(text.slice(at, end))) return undefined;
  if (value <= Number.MAX_SAFE_INTEGER) return value;
  const exact = value <= 2 ** 64 ? wideValue(text.slice(start, at)) : undefined;
  return exact !== undefined && exact < 2n ** 64n ? fromBigInt(exact) : undefined;
}

/** The value of a number of any size. */
export function wideValue(token: string): bigint | undefined {
  if (/^0[0-7]+$/.test(token)) return BigInt(`0o${token}`);
  return /^(0|[1-9]\d*|0x[\da-f]+|0b[01]+)$/i.test(token) ? BigInt(token) : undefined;
}

const NO_DIGIT = 99;

function digitValue(code: number): number {
  if (isDigit(code)) return code - Char.Zero;
  const letter = (code | 0x20) - 0x61;
  return letter >= 0 ? letter + 10 : NO_DIGIT;
}

const ESCAPES: Partial<Record<string, string>> = { b: "\b", f: "\f", n: "\n", r: "\r", t: "\t" };

function characterValue(text: string, start: number, end: number): number | undefined {
  if (end - start < 3) return undefined;
  const character = text[end - 2];
  const code = (end - start === 4 ? (ESCAPES[character] ?? character) : character).charCodeAt(0);
  // LLVM reads the character as a signed byte.
  return code < 128 ? code : code - 256;
}

/** The bytes that the text between a string's quotes stands for, as a binary string. */
export function stringValue(text: string, start: number, end: number): string {
  const content = text.slice(start, end);
  if (!content.includes("\\")) return content;
  return content.replace(/\\([0-7]{1,3}|[xX][\da-fA-F]+|[^])/g, (_, body: string, at: number) => {
    if (body === "\\" || body === '"') return body;
    if (/^[xX]./.test(body)) return String.fromCharCode(parseInt(body.slice(1).slice(-2), 16));
    const octal = parseInt(body, 8);
    const value = octal < 256 ? String.fromCharCode(octal) : ESCAPES[body];
    if (value === undefined) throw new LineError(`invalid escape \\${body}`, start + at);
    return value;
  });
}

/** A string constant for these bytes. Octal escapes have a fixed length, unlike hexadecimal ones. */
export function quote(bytes: string): string {
  const escaped = bytes.replace(/["\\]|[^ -~]/g, (character) => {
    if (character === '"' || character === "\\") return `\\${character}`;
    const letter = Object.keys(ESCAPES).find((key) => ESCAPES[key] === character);
    return `\\${letter ?? character.charCodeAt(0).toString(8).padStart(3, "0")}`;
  });
  return `"${escaped}"`;
}
