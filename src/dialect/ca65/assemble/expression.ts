import { NONE } from "../../../model/program.ts";
import { apply, Op, type Value } from "./arithmetic.ts";
import { Fault, tokenLimits } from "./fault.ts";
import type { Section } from "./section.ts";
import type { Sym } from "./scope.ts";

/** A place in a section. */
export interface Place {
  readonly section: Section;
  readonly offset: number;
}

/**
 * A node of an expression. Its operands are kept even where its value is known, because how a
 * value is written matters as much as what it is.
 */
export class Expr {
  /** Its text on the line that is being assembled; NONE where it is not written there whole. */
  start = NONE;
  end = NONE;
  readonly terms: number;

  constructor(
    readonly op: Op,
    /** Set where ca65 folds the node to a number as it reads it. That decides its address size. */
    readonly folded: Value | undefined,
    readonly left?: Expr,
    readonly right?: Expr,
    readonly symbol?: Sym,
    readonly place?: Place,
  ) {
    this.terms = 1 + (left?.terms ?? 0) + (right?.terms ?? 0);
  }
}

export const number = (value: Value): Expr => new Expr(Op.Number, value);

export const namedNumber = (value: Value, symbol?: Sym): Expr =>
  new Expr(Op.Named, value, undefined, undefined, symbol);

export const reference = (symbol: Sym): Expr =>
  new Expr(Op.Symbol, undefined, undefined, undefined, symbol);

/** `address` is known after `.org`. */
export const here = (place: Place, address: number | undefined): Expr =>
  new Expr(Op.Here, address, undefined, undefined, undefined, place);

export function checkDepth(depth: number): void {
  if (depth <= tokenLimits.evaluationDepth) return;
  const limit = tokenLimits.evaluationDepth;
  throw new Fault(`this value is defined through itself, or through over ${limit} steps`);
}

/** The folded value of a node, or of the symbol that it names. */
export function foldedValue(expr: Expr): Value | undefined {
  let node: Expr | undefined = expr;
  for (let depth = 0; node?.op === Op.Symbol; depth++) {
    checkDepth(depth);
    node = node.symbol?.value;
  }
  return node?.folded;
}

export function unary(op: Op, operand: Expr): Expr {
  const value = op === Op.Bank ? undefined : foldedValue(operand);
  return new Expr(op, value === undefined ? value : apply(op, value, 0), operand);
}

export function binary(op: Op, left: Expr, right: Expr): Expr {
  const a = foldedValue(left);
  const b = a === undefined ? a : foldedValue(right);
  return new Expr(
    op,
    a === undefined || b === undefined ? undefined : apply(op, a, b),
    left,
    right,
  );
}
