import { Fault } from "./fault.ts";

/** ca65 computes with 64 bits. A value is a bigint only where a number would be inexact. */
export type Value = number | bigint;

export enum Op {
  Number,
  /** A number that came from `.define`, `.set` or a function such as `.sizeof`. */
  Named,
  Symbol,
  /** The location counter. */
  Here,

  Negate,
  Complement,
  Not,
  LowByte,
  HighByte,
  BankByte,
  LowWord,
  HighWord,
  /** The `bank` attribute of a memory area, which only the linker knows. */
  Bank,

  Add,
  Subtract,
  Multiply,
  Divide,
  Modulo,
  BitAnd,
  BitOr,
  BitXor,
  ShiftLeft,
  ShiftRight,
  Min,
  Max,

  Equal,
  NotEqual,
  Less,
  Greater,
  LessOrEqual,
  GreaterOrEqual,
  And,
  Or,
  Xor,
}

/** Applies an operator; `right` is ignored by those that take one operand. */
export function apply(op: Op, left: Value, right: Value): Value {
  if (op >= Op.Equal) return Number(compare(op, left, right));
  if (op === Op.Not) return Number(left === 0);
  if (op === Op.Min) return left < right ? left : right;
  if (op === Op.Max) return left > right ? left : right;
  if ((op === Op.Divide || op === Op.Modulo) && right === 0) throw new Fault("division by zero");
  const small = isSmall(left) && isSmall(right) ? applySmall(op, left, right) : undefined;
  if (small !== undefined) return small;
  const wide = BigInt.asIntN(64, applyWide(op, BigInt(left), BigInt(right)));
  return Number.isSafeInteger(Number(wide)) ? Number(wide) : wide;
}

/** The largest unsigned number of `width` bytes, up to four. */
export const largest = (width: number): number => -1 >>> (32 - 8 * width);

/** The lowest `width` bytes, unsigned. */
export function truncate(value: Value, width: number): number {
  const low = typeof value === "number" ? value >>> 0 : Number(BigInt.asUintN(32, value));
  return (low & largest(width)) >>> 0;
}

function isSmall(value: Value): value is number {
  return typeof value === "number" && (value | 0) === value;
}

function compare(op: Op, left: Value, right: Value): boolean {
  switch (op) {
    case Op.Equal:
      return left === right;
    case Op.NotEqual:
      return left !== right;
    case Op.Less:
      return left < right;
    case Op.Greater:
      return left > right;
    case Op.LessOrEqual:
      return left <= right;
    case Op.GreaterOrEqual:
      return left >= right;
    case Op.And:
      return left !== 0 && right !== 0;
    case Op.Or:
      return left !== 0 || right !== 0;
    default:
      return (left !== 0) !== (right !== 0);
  }
}

/** The common cases, without the cost of bigints. */
function applySmall(op: Op, left: number, right: number): number | undefined {
  switch (op) {
    case Op.Add:
      return left + right;
    case Op.Subtract:
      return left - right;
    case Op.Multiply:
      return isSmall(left * right) ? (left * right) | 0 : undefined;
    case Op.BitAnd:
      return left & right;
    case Op.BitOr:
      return left | right;
    case Op.LowByte:
      return left & 0xff;
    case Op.HighByte:
      return (left >> 8) & 0xff;
    case Op.ShiftLeft:
      return right >= 0 && right <= 20 ? left * (1 << right) : undefined;
    case Op.ShiftRight:
      return left >= 0 && right >= 0 && right < 32 ? left >> right : undefined;
    default:
      return undefined;
  }
}

function applyWide(op: Op, left: bigint, right: bigint): bigint {
  const shift = BigInt.asUintN(32, right);
  switch (op) {
    case Op.Negate:
      return -left;
    case Op.Complement:
      return ~left;
    case Op.LowByte:
      return left & 0xffn;
    case Op.HighByte:
      return (left >> 8n) & 0xffn;
    case Op.BankByte:
      return (left >> 16n) & 0xffn;
    case Op.LowWord:
      return left & 0xffffn;
    case Op.HighWord:
      return (left >> 16n) & 0xffffn;
    case Op.Add:
      return left + right;
    case Op.Subtract:
      return left - right;
    case Op.Multiply:
      return left * right;
    case Op.Divide:
      return left / right;
    case Op.Modulo:
      return left % right;
    case Op.BitAnd:
      return left & right;
    case Op.BitOr:
      return left | right;
    case Op.BitXor:
      return left ^ right;
    case Op.ShiftLeft:
      return shift < 64n ? left << shift : 0n;
    case Op.ShiftRight:
      return shift < 64n ? BigInt.asUintN(64, left) >> shift : 0n;
    default:
      throw new Error(`${Op[op]} is no arithmetic operator`);
  }
}
