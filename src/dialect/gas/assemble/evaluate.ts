import { LineError } from "../../../source/diagnostic.ts";
import { quoted } from "../syntax/cursor.ts";
import { type Binary, type Expression, isInteger } from "../syntax/expression.ts";
import { add, applyBinary, applyUnary, type Integer, subtract } from "../syntax/integer.ts";
import { Name } from "../syntax/name.ts";
import { limits } from "../../../model/limits.ts";
import { NONE } from "../../../model/program.ts";
import { Fragment, Section } from "./section.ts";
import { Defined, Definition, type Site } from "./symbols.ts";

/** A symbol that no source defines: it comes from the link script or from the symbol file. */
export interface External {
  readonly name: string;
  readonly address: number;
  /** Whether it is a place in the program, as opposed to a mere number. */
  readonly dependsOnLabel: boolean;
  /** The section that it is known to lie in. */
  readonly section?: Section;
  index: number;
}

/** What an offset counts from: a fragment while the source is read, and later its section. */
export type Base = Fragment | Section | External;

/** What an object file can express: `plus - minus + offset`, with at least one base. */
export interface Relative {
  readonly offset: Integer;
  readonly plus: Base | undefined;
  readonly minus: Base | undefined;
  /** In a mergeable section, the part of `offset` that is an addend, and so does not pick the entry. */
  readonly addend?: Integer;
}

export type Value = Integer | Relative;

export class UndefinedSymbolError extends LineError {
  constructor(readonly symbol: Name) {
    const { text, kind } = symbol;
    const direction = text.endsWith("b") ? "before" : "after";
    super(
      kind === "numeric"
        ? `there is no label "${text.slice(0, -1)}:" ${direction} this line`
        : `undefined symbol ${quoted(text)}`,
      NONE,
    );
  }
}

/**
 * Evaluates expressions as far as the phase of the build allows. Until the program is linked,
 * whatever cannot be known yet is undefined; from then on it is an error.
 */
export class Evaluator {
  /** The symbols that other files, the link script and the symbol file give to every file. */
  readonly shared = new Map<string, Definition | External>();
  /** Goes up with each use of a label, which tells a caller whether a value depends on one. */
  labelUses = 0;
  private phase: "reading" | "layout" | "linked" = "reading";
  private folding = false;
  private generation = 1;
  private depth = 0;

  /** Forgets the values of equates, because labels have moved or names have changed. */
  invalidate(phase = this.phase): void {
    this.phase = phase;
    this.generation++;
  }

  /** The value, if the expression is constant in LLVM's narrow sense: without any label. */
  fold(expression: Expression, site: Site): Integer | undefined {
    this.folding = true;
    this.depth = 0;
    const value = this.visit(expression, site);
    return isInteger(value) ? value : undefined;
  }

  evaluate(expression: Expression, site: Site): Value | undefined {
    this.folding = false;
    this.depth = 0;
    return afterMerging(this.visit(expression, site));
  }

  valueOf(symbol: Definition | External): Value | undefined {
    this.folding = false;
    this.depth = 0;
    return afterMerging(this.symbolValue(symbol, undefined));
  }

  resolve(name: Name, site: Site): Definition | External | undefined {
    const { symbols } = site;
    const own = symbols.find(name, site);
    if (own && !(this.phase === "linked" && symbols.isWeak(name))) return own;
    return this.shared.size === 0 ? own : (this.shared.get(name.text) ?? own);
  }

  private visit(expression: Expression, site: Site): Value | undefined {
    if (typeof expression !== "object") return expression;
    if (expression instanceof Name) return this.nameValue(expression, site);
    this.depth++;
    let value: Value | undefined;
    if (expression.left === undefined) {
      value = this.visit(expression.right, site);
      if (isInteger(value)) value = applyUnary(expression.operator, value);
      else if (value && expression.operator !== "+") value = this.refuse(expression.operator);
    } else value = this.binary(expression, site);
    this.depth--;
    return value;
  }

  private binary({ operator, left, right }: Binary, site: Site): Value | undefined {
    const a = this.visit(left, site);
    const b = a === undefined ? undefined : this.visit(right, site);
    if (a === undefined || b === undefined) return undefined;
    if (isInteger(a) && isInteger(b)) {
      return applyBinary(operator, a, b) ?? this.fail("division by zero");
    }
    if (operator !== "+" && operator !== "-") return this.refuse(operator);
    return sum(asRelative(a), asRelative(b), operator === "-") ?? this.refuse(operator);
  }

  private nameValue(name: Name, site: Site): Value | undefined {
    if (name.kind === "location counter") return this.position(site);
    const symbol = this.resolve(name, site);
    if (symbol) return this.symbolValue(symbol, site);
    if (this.phase !== "linked") return undefined;
    const isWeakref = site instanceof Definition && site.defined === Defined.Weakly;
    if (isWeakref ? site.symbols.bindings.get(name) !== "global" : site.symbols.isWeak(name))
      return 0;
    throw new UndefinedSymbolError(name);
  }

  private symbolValue(symbol: Definition | External, use: Site | undefined): Value | undefined {
    if (!(symbol instanceof Definition)) {
      if (symbol.dependsOnLabel) this.labelUses++;
      const { section, address } = symbol;
      return section
        ? { offset: address - (section.address ?? 0), plus: section, minus: undefined }
        : { offset: 0, plus: symbol, minus: undefined };
    }
    const { expression } = symbol;
    if (expression === undefined) return this.position(symbol);
    if (isInteger(expression)) return expression;
    if (symbol.dependsOnLabel) {
      this.labelUses++;
      if (this.folding) return undefined;
    }
    const site = symbol.siteFor(use ?? symbol);
    const isKnown =
      symbol.generation === this.generation &&
      (site === symbol || isSamePoint(site, symbol.usedAt));
    return isKnown ? symbol.value : this.expand(symbol, expression, site);
  }

  private expand(equate: Definition, expression: Expression, site: Site): Value | undefined {
    if (equate.evaluating)
      return this.fail(`${quoted(equate.name.text)} is defined through itself`);
    if (++this.depth > limits.equateDepth) {
      const message = `equates are defined through one another more than ${limits.equateDepth} deep`;
      throw new LineError(message, NONE);
    }
    const usesBefore = this.labelUses;
    equate.evaluating = true;
    try {
      const value = this.visit(expression, site);
      // An equate is a symbol of its own, at the place that its addend leads to.
      equate.value = typeof value === "object" && value.addend ? { ...value, addend: 0 } : value;
      equate.usedAt = site;
    } finally {
      equate.evaluating = false;
    }
    this.depth--;
    equate.generation = equate.value === undefined ? 0 : this.generation;
    if (this.labelUses !== usesBefore) equate.dependsOnLabel = true;
    return equate.value;
  }

  private position({ fragment, offset }: Site): Value | undefined {
    if (fragment.section.isAbsolute) return fragment.offset + offset;
    this.labelUses++;
    if (this.folding) return undefined;
    return this.phase === "reading"
      ? { offset, plus: fragment, minus: undefined }
      : { offset: fragment.offset + offset, plus: fragment.section, minus: undefined };
  }

  private refuse(operator: string): undefined {
    return this.fail(
      `"${operator}" cannot be applied to these addresses, which only the linker knows`,
      "An address may be moved by a constant, or subtracted from another in its section.",
    );
  }

  private fail(message: string, hint?: string): undefined {
    if (this.phase === "linked") throw new LineError(message, NONE, hint);
    return undefined;
  }
}

function isSamePoint(a: Site, b: Site | undefined): boolean {
  return a.epoch === b?.epoch && a.fragment === b.fragment && a.offset === b.offset;
}

function asRelative(value: Value): Relative {
  return isInteger(value) ? { offset: value, plus: undefined, minus: undefined } : value;
}

function sum(a: Relative, b: Relative, negate: boolean): Value | undefined {
  const offset = negate ? subtract(a.offset, b.offset) : add(a.offset, b.offset);
  let { plus, minus } = a;
  let otherPlus = negate ? b.minus : b.plus;
  let otherMinus = negate ? b.plus : b.minus;
  if (plus === otherMinus) plus = otherMinus = undefined;
  if (minus === otherPlus) minus = otherPlus = undefined;
  if ((plus && otherPlus) || (minus && otherMinus)) return undefined;
  plus ??= otherPlus;
  minus ??= otherMinus;
  if (plus instanceof Section && plus.merged) {
    const holder = plus === otherPlus && !negate ? b : a;
    const addend = add(holder.addend ?? 0, subtract(offset, holder.offset));
    return { offset, plus, minus, addend };
  }
  return plus || minus ? { offset, plus, minus } : offset;
}

function afterMerging(value: Value | undefined): Value | undefined {
  if (typeof value !== "object") return value;
  const { plus, minus, addend = 0 } = value;
  if (!(plus instanceof Section && plus.merged)) return value;
  const { section, offset } = plus.merged(Number(subtract(value.offset, addend)));
  return { offset: add(offset, addend), plus: section, minus };
}

/** The number that a value stands for in the linked program. */
export function linkedValue(value: Value): Integer {
  if (isInteger(value)) return value;
  return add(value.offset, addressOf(value.plus) - addressOf(value.minus));
}

function addressOf(base: Base | undefined): number {
  if (!base || base instanceof Fragment) return 0;
  if (base.address !== undefined) return base.address;
  throw new LineError(`the link script discards the target's section ${quoted(base.name)}`, NONE);
}

/** The section offset that a value stands for, if it is a place in that section. */
export function offsetIn(section: Section, value: Value | undefined): number | undefined {
  if (typeof value !== "object" || value.plus !== section || value.minus) return undefined;
  return Number(value.offset);
}
