import type { Bits } from "../../../model/bits.ts";
import { LineError } from "../../../source/diagnostic.ts";

/** A signed 64-bit value: a number wherever that is exact, and a bigint only beyond. */
export type Integer = number | bigint;

export type UnaryOperator = "-" | "+" | "~" | "!";
// prettier-ignore
export type BinaryOperator =
  | "*" | "/" | "%" | "<<" | ">>" | "|" | "&" | "^" | "!" | "+" | "-"
  | "==" | "!=" | "<>" | "<" | "<=" | ">" | ">=" | "&&" | "||";

/** Wraps to 64 bits. */
export function fromBigInt(value: bigint): Integer {
  const wrapped = BigInt.asIntN(64, value);
  const small = Number(wrapped);
  return Number.isSafeInteger(small) ? small : wrapped;
}

export function applyUnary(operator: UnaryOperator, value: Integer): Integer {
  if (operator === "!") return value === 0 ? 1 : 0;
  return operator === "+" ? value : subtract(operator === "-" ? 0 : -1, value);
}

export function add(a: Integer, b: Integer): Integer {
  if (typeof a === "number" && typeof b === "number" && Number.isSafeInteger(a + b)) return a + b;
  return fromBigInt(BigInt(a) + BigInt(b));
}

export function subtract(a: Integer, b: Integer): Integer {
  if (typeof a === "number" && typeof b === "number" && Number.isSafeInteger(a - b)) return a - b;
  return fromBigInt(BigInt(a) - BigInt(b));
}

/** Undefined for a division by zero. */
export function applyBinary(operator: BinaryOperator, a: Integer, b: Integer): Integer | undefined {
  switch (operator) {
    case "+":
      return add(a, b);
    case "-":
      return subtract(a, b);
    case "==":
      return a === b ? -1 : 0;
    case "!=":
    case "<>":
      return a !== b ? -1 : 0;
    case "<":
      return a < b ? -1 : 0;
    case "<=":
      return a <= b ? -1 : 0;
    case ">":
      return a > b ? -1 : 0;
    case ">=":
      return a >= b ? -1 : 0;
    case "&&":
      return a !== 0 && b !== 0 ? 1 : 0;
    case "||":
      return a !== 0 || b !== 0 ? 1 : 0;
    default:
      if (b === 0 && (operator === "/" || operator === "%")) return undefined;
      return fromBigInt(WIDE_OPERATIONS[operator](BigInt(a), BigInt(b)));
  }
}

// Shift counts wrap, as they do on the machines that LLVM runs on.
const WIDE_OPERATIONS = {
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "%": (a, b) => a % b,
  "<<": (a, b) => a << (b & 63n),
  ">>": (a, b) => BigInt.asUintN(64, a) >> (b & 63n),
  "|": (a, b) => a | b,
  "&": (a, b) => a & b,
  "^": (a, b) => a ^ b,
  "!": (a, b) => a | ~b,
} satisfies Record<string, (a: bigint, b: bigint) => bigint>;

const MODULI = [1, 2 ** 8, 2 ** 16, 2 ** 24, 2 ** 32];

/** Whether `width` bytes hold the value, as either signed or unsigned. */
export function fits(value: Integer, width: number): boolean {
  return width > 4 || (value >= -MODULI[width] / 2 && value < MODULI[width]);
}

export function tooWide(value: Integer, width: number, position: number): LineError {
  return new LineError(`${value} does not fit in ${8 * width} bits`, position);
}

export function fitsSigned(value: Integer, width: number): boolean {
  return value >= -MODULI[width] / 2 && value < MODULI[width] / 2;
}

/** The low `width` bytes, read as unsigned. Rounded where they are more than 53 bits. */
export function unsigned(value: Integer, width: number): number {
  if (typeof value === "bigint" || width > 4) {
    return Number(BigInt.asUintN(8 * width, BigInt(value)));
  }
  return width === 4 ? value >>> 0 : value & (MODULI[width] - 1);
}

/** The low `width` bytes, at most 4, read as signed. */
export function signed(value: Integer, width: number): number {
  const unused = 32 - 8 * width;
  return (unsigned(value, width) << unused) >> unused;
}

/** Stores the low bits of a value. */
export function store(bytes: Uint8Array, at: number, bits: Bits, value: Integer): void {
  if (typeof value === "number") bits.write(bytes, at, value);
  else bits.writeWide(bytes, at, value);
}
