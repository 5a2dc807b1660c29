import { Fault } from "./fault.ts";

export interface BinaryOperator {
  readonly text: string;
  readonly precedence: number;
  /** On signed 32-bit values. Throws Fault. */
  readonly apply: (a: number, b: number) => number;
}

/** Of `+`, `-`, `~` and `!` before a value. */
export const UNARY_PRECEDENCE = 8;

function divide(a: number, b: number): number {
  if (b === 0) throw new Fault("division by zero");
  return Math.floor(a / b) | 0;
}

function power(base: number, exponent: number): number {
  if (exponent < 0) throw new Fault("the exponent is negative");
  let result = 1;
  for (; exponent > 0; exponent >>= 1, base = Math.imul(base, base))
    if (exponent & 1) result = Math.imul(result, base);
  return result;
}

const shiftLeft = (a: number, b: number): number =>
  b < 0 ? a >> Math.min(-b, 31) : b > 31 ? 0 : a << b;

/** Loosest first. */
const LEVELS: Record<string, BinaryOperator["apply"]>[] = [
  { "||": (a, b) => +(a !== 0 || b !== 0) },
  { "&&": (a, b) => +(a !== 0 && b !== 0) },
  {
    "==": (a, b) => +(a === b),
    "!=": (a, b) => +(a !== b),
    "<": (a, b) => +(a < b),
    ">": (a, b) => +(a > b),
    "<=": (a, b) => +(a <= b),
    ">=": (a, b) => +(a >= b),
  },
  { "+": (a, b) => (a + b) | 0, "-": (a, b) => (a - b) | 0 },
  { "&": (a, b) => a & b, "|": (a, b) => a | b, "^": (a, b) => a ^ b },
  {
    "<<": shiftLeft,
    ">>": (a, b) => shiftLeft(a, -b),
    ">>>": (a, b) => (b < 0 ? shiftLeft(a, -b) : b > 31 ? 0 : (a >>> b) | 0),
  },
  { "*": Math.imul, "/": divide, "%": (a, b) => (a - Math.imul(divide(a, b), b)) | 0 },
  {},
  { "**": power },
];

export const binaryOperators: Readonly<Record<string, BinaryOperator>> = Object.fromEntries(
  LEVELS.flatMap((level, index) =>
    Object.entries(level).map(([text, apply]) => [text, { text, precedence: index + 1, apply }]),
  ),
);

export const unaryOperators = {
  "-": (a) => -a | 0,
  "~": (a) => ~a,
  "!": (a) => +(a === 0),
  high: (a) => (a >> 8) & 0xff,
  low: (a) => a & 0xff,
  bitwidth: (a) => 32 - Math.clz32(a),
  tzcount: (a) => (a === 0 ? 32 : 31 - Math.clz32(a & -a)),
} satisfies Record<string, (a: number) => number>;

export type UnaryOperator = keyof typeof unaryOperators;
