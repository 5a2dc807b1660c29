import type { LinkerSymbols } from "../link/symbols.ts";
import { apply, Op, type Value } from "./arithmetic.ts";
import { estimate, type Viewpoint } from "./estimate.ts";
import { checkDepth, type Expr, type Place } from "./expression.ts";
import { Fault } from "./fault.ts";
import type { Sym } from "./scope.ts";

/** Thrown for an address that is asked for before its segment has one. */
export class Unplaced extends Fault {}

export function addressOf({ section, offset }: Place): number {
  if (section.placement) return section.placement.address + offset;
  if (section.isOmitted) return offset;
  throw new Unplaced(`the segment "${section.segment}" is not yet placed`);
}

/** The values of expressions, once their segments have addresses. */
export class Evaluator {
  private readonly values = new Map<Sym, Value>();

  constructor(
    private readonly viewpoint: Viewpoint,
    private readonly linker: LinkerSymbols,
    /** The symbol that a module or the linker exports under a name. */
    private readonly findExport: (name: string) => Sym | undefined,
  ) {}

  value(expr: Expr): Value {
    if (expr.op === Op.Symbol || expr.place) return this.linked(expr, 0);
    return expr.folded ?? this.estimated(expr, 0);
  }

  symbol(mentioned: Sym, depth = 0): Value {
    const own = mentioned.outer ?? mentioned;
    const symbol = own.isImport ? (own.exporter ??= this.findExport(own.name)) : own;
    if (!symbol) throw new Unplaced(`no module exports "${own.name}"`);
    const expr = symbol.value;
    if (!expr) return this.linker.valueOf(symbol.name);
    if (expr.place) return expr.folded ?? addressOf(expr.place);
    let value = expr.folded ?? this.values.get(symbol);
    if (value === undefined) {
      value = this.estimated(expr, depth + 1);
      this.values.set(symbol, value);
    }
    return value;
  }

  /** The assembler's arithmetic holds for whatever it could work out alone. */
  private estimated(expr: Expr, depth: number): Value {
    const { offset, terms } = estimate(expr, this.viewpoint);
    if (offset === undefined) return this.linked(expr, depth);
    checkDepth(depth);
    let sum = offset;
    for (const { base, factor } of terms) {
      const address =
        "segment" in base ? addressOf({ section: base, offset: 0 }) : this.symbol(base, depth);
      sum = apply(Op.Add, sum, apply(Op.Multiply, address, factor));
    }
    return sum;
  }

  private linked(expr: Expr, depth: number): Value {
    const { op, folded, left, right, symbol, place } = expr;
    if (folded !== undefined) return folded;
    checkDepth(depth);
    if (symbol) return this.symbol(symbol, depth);
    if (place) return addressOf(place);
    if (!left) throw new Error("an operator has no operand");
    if (op === Op.Bank) return this.bank(left, depth);

    const first = this.linked(left, depth + 1);
    if ((op === Op.And && first === 0) || (op === Op.Or && first !== 0)) return Number(first !== 0);
    const second = right ? this.linked(right, depth + 1) : 0;
    // Unlike the assembler, the linker keeps the sign in a shift to the right.
    if (op !== Op.ShiftRight || first >= 0) return apply(op, first, second);
    return apply(Op.Complement, apply(op, apply(Op.Complement, first, 0), second), 0);
  }

  private bank(address: Expr, depth: number): number {
    checkDepth(depth);
    const [term, ...others] = estimate(address, this.viewpoint).terms;
    if (!term || others.length > 0) throw new Fault(".bank needs an address in one segment");
    const { base } = term;
    if (!("segment" in base)) {
      const exported = this.findExport(base.name)?.value;
      if (!exported) throw new Fault(".bank needs an address in one segment");
      return this.bank(exported, depth + 1);
    }
    const bank = base.placement?.segment.rule.run.bank;
    if (!bank) throw new Fault(`the memory area of "${base.segment}" has no bank attribute`);
    return this.linker.evaluate(bank);
  }
}
