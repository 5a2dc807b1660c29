import { Char } from "./characters.ts";

/** The options that decide how numbers read. */
export interface NumberStyle {
  /** What may stand for 0 and 1, and for the shades 0 to 3. */
  readonly binaryDigits: string;
  readonly shades: string;
  /** The fractional bits of a fixed-point number. */
  readonly precision: number;
}

export const USUAL_NUMBERS: NumberStyle = { binaryDigits: "01", shades: "0123", precision: 16 };

const NO_DIGIT = 99;
const DIGITS = Uint8Array.from({ length: 256 }, (_, code) => {
  const digit = parseInt(String.fromCharCode(code), 16);
  return Number.isNaN(digit) ? NO_DIGIT : digit;
});
const RADIXES: Readonly<Record<string, number | undefined>> = { x: 16, o: 8, b: 2 };
const FRACTION = /\.((?:\d(?:_?\d)*)?)(?:_?[qQ]\.?(\d+))?/y;
const ROW_PIXELS = 8;

export const roundAway = (value: number): number => Math.sign(value) * Math.round(Math.abs(value));

/** Reads numeric literals. It keeps its results in fields, since most tokens of a listing are numbers. */
export class NumberReader {
  /** Unsigned. */
  value = 0;
  end = 0;

  constructor(public style: NumberStyle) {}

  /** Whether a number starts at `at`. */
  read(text: string, at: number): boolean {
    const code: Char = text.charCodeAt(at);
    if (code === Char.Dollar) return this.digits(text, at + 1, 16);
    if (code === Char.Percent) return this.digits(text, at + 1, 2);
    if (code === Char.Ampersand) return this.digits(text, at + 1, 8);
    if (code === Char.Backtick) return this.pixels(text, at + 1);
    if (!(DIGITS[code] < 10)) return false;
    this.digits(text, at, 10);
    if (this.end === text.length) return true;
    if (text[this.end] === ".") return this.fraction(text);
    const isPrefix = code === Char.Zero && this.end === at + 1 && text[this.end] > "A";
    const radix = isPrefix ? RADIXES[text[this.end].toLowerCase()] : undefined;
    return radix === undefined || this.digits(text, at + 2, radix);
  }

  private digitAt(text: string, at: number, radix: number): number {
    if (at >= text.length) return NO_DIGIT;
    const digit = DIGITS[text.charCodeAt(at)];
    if (digit < radix || radix > 4) return digit;
    const custom = (radix === 2 ? this.style.binaryDigits : this.style.shades).indexOf(text[at]);
    return custom < 0 ? NO_DIGIT : custom;
  }

  private digits(text: string, start: number, radix: number): boolean {
    let value = 0;
    let end = start;
    for (let at = start; ; at++) {
      const digit = this.digitAt(text, at, radix);
      if (digit < radix) {
        value = (value * radix + digit) >>> 0;
        end = at + 1;
      } else if (at >= text.length || text[at] !== "_") break;
    }
    this.value = value;
    this.end = end;
    return end > start;
  }

  /** The low bits of a row's pixels make one byte, and the high bits the other. */
  private pixels(text: string, start: number): boolean {
    if (!this.digits(text, start, 4)) return false;
    const row = text.slice(start, this.end).replaceAll("_", "").slice(0, ROW_PIXELS);
    this.value = 0;
    for (let at = 0; at < row.length; at++) {
      const shade = this.digitAt(row, at, 4);
      this.value = (this.value << 1) | (shade & 1) | ((shade & 2) << 7);
    }
    return true;
  }

  private fraction(text: string): boolean {
    FRACTION.lastIndex = this.end;
    const [, digits = "", stated] = FRACTION.exec(text) ?? [];
    const precision = stated ? Number(stated) : this.style.precision;
    const fraction = Number(`0.${digits.replaceAll("_", "")}`);
    const unit = 2 ** precision;
    // One that is too large counts as zero.
    this.value =
      this.value * unit < 2 ** 32 ? (this.value * unit + roundAway(fraction * unit)) >>> 0 : 0;
    this.end = FRACTION.lastIndex;
    return precision >= 1 && precision <= 31;
  }
}

const usualReader = new NumberReader(USUAL_NUMBERS);

/** Where the number that starts at `at` ends, or -1. */
export function numberEnd(text: string, at: number): number {
  return usualReader.read(text, at) ? usualReader.end : -1;
}

/** The value of a text that is one integer. Other literals depend on options. */
export function wholeNumber(text: string): number | undefined {
  const isInteger = !/[.`]/.test(text) && numberEnd(text, 0) === text.length;
  return isInteger ? usualReader.value : undefined;
}
