import type { Release } from "../release.ts";
import { apply, Op, type Value } from "./arithmetic.ts";
import { checkDepth, type Expr } from "./expression.ts";
import { AddressSize, type Scope, type Sym } from "./scope.ts";
import type { Section } from "./section.ts";

/** A multiple of the address of a section or an import. */
interface Term {
  readonly base: Section | Sym;
  readonly factor: Value;
}

/** What is known of an expression before linking. */
export interface Estimate {
  /** With the terms, the whole value. Undefined where the expression is no such sum, or not yet. */
  readonly offset: Value | undefined;
  readonly terms: readonly Term[];
  readonly size: AddressSize;
}

/** From where an expression is seen. The linker stands in no scope. */
export interface Viewpoint {
  readonly release: Release;
  readonly scope?: Scope;
}

const NO_TERMS: readonly Term[] = [];

const unknown = (size: AddressSize): Estimate => ({ offset: undefined, terms: NO_TERMS, size });
const known = (offset: Value, size: AddressSize): Estimate => ({ offset, terms: NO_TERMS, size });

/** Tells one call of `estimate` from the next, since a symbol may be defined in between. */
let visit = 0;

function sizeOfNumber(value: Value): AddressSize {
  if (value < 0 || value > 0xffffff) return AddressSize.Long;
  if (value > 0xffff) return AddressSize.Far;
  return value > 0xff ? AddressSize.Absolute : AddressSize.ZeroPage;
}

function valueOf({ offset, terms }: Estimate): Value | undefined {
  return terms.length === 0 ? offset : undefined;
}

/** The value of an expression, if it is known before linking. */
export const constantOf = (expr: Expr, from: Viewpoint): Value | undefined =>
  valueOf(estimate(expr, from));

/** The size of `estimate`, without its cost for the usual number, label or constant. */
export function addressSizeOf(expr: Expr, from: Viewpoint): AddressSize {
  const { symbol } = expr;
  const own = expr.op === Op.Symbol ? symbol?.value : expr;
  if (own?.folded !== undefined) {
    const size = sizeOfNumber(own.folded);
    if (own === expr) return size;
    return from.release.pick("declaredSize", Math.max(size, symbol?.addressSize ?? 0), size);
  }
  return own?.place ? own.place.section.addressSize : estimate(expr, from).size;
}

export function estimate(expr: Expr, from: Viewpoint): Estimate {
  visit++;
  const result = study(expr, from, 0);
  const { offset, terms } = result;
  if (offset === undefined) return result;
  let size = terms.length === 0 ? Math.max(result.size, sizeOfNumber(offset)) : 0;
  // Of several sections, ca65 looks only at the first.
  let sawSection = false;
  for (const { base } of terms) {
    const isSection = "segment" in base;
    if (!isSection || !sawSection) size = Math.max(size, base.addressSize);
    sawSection ||= isSection;
  }
  return size === result.size ? result : { offset, terms, size };
}

function study(expr: Expr, from: Viewpoint, depth: number): Estimate {
  const { op, folded, left, right, symbol, place } = expr;
  if (folded !== undefined) return known(folded, sizeOfNumber(folded));
  checkDepth(depth);
  if (symbol) return studySymbol(symbol.outer ?? symbol, from, depth);
  if (place) {
    const { section, offset } = place;
    const size = Math.max(section.addressSize, sizeOfNumber(offset));
    return { offset, terms: [{ base: section, factor: 1 }], size };
  }
  if (!left) throw new Error("an operator has no operand");
  const first = study(left, from, depth + 1);
  if (!right) return studyUnary(op, first);
  if (op === Op.And || op === Op.Or) {
    const value = valueOf(first);
    if (value === undefined) return unknown(AddressSize.ZeroPage);
    if ((value !== 0) === (op === Op.Or)) return known(Number(value !== 0), AddressSize.ZeroPage);
  }
  const second = study(right, from, depth + 1);
  const result = studyBinary(op, first, second);
  if (op !== Op.BitAnd || result.offset !== undefined) return result;
  return unknown(from.release.pick("maskedAddress", result.size, maskedSize(first, second)));
}

/** To master, the result of `&` is no wider than either side. */
function maskedSize(left: Estimate, right: Estimate): AddressSize {
  const narrower = Math.min(left.size, right.size);
  const mask = valueOf(right) ?? valueOf(left);
  if (mask === undefined) return narrower;
  const other = valueOf(right) === undefined ? right.size : narrower;
  return Math.min(sizeOfNumber(mask), other || AddressSize.Long);
}

function studySymbol(symbol: Sym, from: Viewpoint, depth: number): Estimate {
  if (!symbol.value) {
    const size = symbol.addressSize;
    if (symbol.isImport) return { offset: 0, terms: [{ base: symbol, factor: 1 }], size };
    // The name may yet turn out to mean a symbol of an enclosing scope.
    const guess = size || (symbol.scope?.parent?.find(symbol.name)?.addressSize ?? size);
    return unknown(
      from.release.pick("scopedSize", guess, symbol.scope === from.scope ? guess : size),
    );
  }
  const cached = symbol.estimate;
  if (cached && (cached.offset !== undefined || symbol.estimatedIn === visit)) return cached;
  const inner = study(symbol.value, from, depth + 1);
  const declared = symbol.addressSize || inner.size;
  const size = from.release.pick("declaredSize", declared, Math.min(declared, inner.size));
  symbol.estimatedIn = visit;
  return (symbol.estimate = size === inner.size ? inner : { ...inner, size });
}

const resultSizes: Partial<Record<Op, AddressSize>> = {
  [Op.Not]: AddressSize.ZeroPage,
  [Op.LowByte]: AddressSize.ZeroPage,
  [Op.HighByte]: AddressSize.ZeroPage,
  [Op.BankByte]: AddressSize.ZeroPage,
  [Op.LowWord]: AddressSize.Absolute,
  [Op.HighWord]: AddressSize.Absolute,
};

function studyUnary(op: Op, operand: Estimate): Estimate {
  const size = resultSizes[op] ?? operand.size;
  if (op === Op.Negate) return scaled(operand, -1, size);
  const value = op === Op.Bank ? undefined : valueOf(operand);
  return value === undefined ? unknown(size) : known(apply(op, value, 0), size);
}

function studyBinary(op: Op, left: Estimate, right: Estimate): Estimate {
  const size = left.size && right.size && Math.max(left.size, right.size);
  if (op === Op.Add) return sum(left, right, size);
  if (op === Op.Subtract) return sum(left, scaled(right, -1, size), size);
  const a = valueOf(left);
  const b = valueOf(right);
  if (op === Op.Multiply && a !== undefined) return scaled(right, a, size);
  if (op === Op.Multiply && b !== undefined) return scaled(left, b, size);
  const isTruthValue = op >= Op.Equal;
  if (a === undefined || b === undefined)
    return unknown(isTruthValue ? AddressSize.ZeroPage : size);
  return known(apply(op, a, b), isTruthValue ? AddressSize.ZeroPage : left.size);
}

function scaled({ offset, terms }: Estimate, by: Value, size: AddressSize): Estimate {
  if (offset === undefined) return unknown(size);
  if (terms.length === 0) return known(apply(Op.Multiply, offset, by), size);
  const products = terms.map(({ base, factor }) => ({
    base,
    factor: apply(Op.Multiply, factor, by),
  }));
  return { offset: apply(Op.Multiply, offset, by), terms: by === 0 ? NO_TERMS : products, size };
}

function sum(left: Estimate, right: Estimate, size: AddressSize): Estimate {
  if (left.offset === undefined || right.offset === undefined) return unknown(size);
  const offset = apply(Op.Add, left.offset, right.offset);
  if (right.terms.length === 0) return { offset, terms: left.terms, size };
  const factors = new Map<Term["base"], Value>();
  for (const { base, factor } of [...left.terms, ...right.terms]) {
    factors.set(base, apply(Op.Add, factors.get(base) ?? 0, factor));
  }
  const terms = Array.from(factors, ([base, factor]) => ({ base, factor }));
  return { offset, terms: terms.filter(({ factor }) => factor !== 0), size };
}
