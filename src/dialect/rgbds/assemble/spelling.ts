import * as formulas from "../../../model/formula.ts";
import { Form, type Mention, NONE, Part } from "../../../model/program.ts";
import type { Evaluator } from "../link/evaluator.ts";
import type { Expr, Numeric, Place, Reference } from "./expression.ts";
import type { Sym } from "./symbol.ts";

type Formula = formulas.Formula<Mention>;

/** How a value is written. */
export interface Spelling {
  readonly form: Form;
  /** The first name that depends on a label, else the first. */
  readonly symbol: Sym | undefined;
  /** For `Form.Label`, the label or location counter behind it. */
  readonly base: Sym | Place | undefined;
}

const NUMBER: Spelling = { form: Form.Number, symbol: undefined, base: undefined };

/** Each operator of one operand, as steps that take two. */
const UNARY: Readonly<
  Record<string, readonly (readonly [formulas.Operator, number])[] | undefined>
> = {
  "-": [["*", -1]],
  "~": [["^", -1]],
  low: [["&", 0xff]],
  high: [
    [">>", 8],
    ["&", 0xff],
  ],
};

const BY_ARITHMETIC: Readonly<Record<string, Part | undefined>> = {
  "&255": Part.Low,
  "%256": Part.Low,
  ">>8": Part.High,
  "/256": Part.High,
};

/** Tells what the values of a linked program follow. */
export class Spellings {
  constructor(private readonly evaluator: Evaluator) {}

  of(value: Numeric): Spelling {
    if (typeof value === "number") return NUMBER;
    switch (value.op) {
      case "place":
        return { form: Form.Label, symbol: undefined, base: value };
      case "measure":
        return { ...NUMBER, form: value.isType ? Form.Constant : Form.Derived };
      case "symbol": {
        const symbol = this.evaluator.definitionOf(value.symbol);
        if (symbol.section) return { form: Form.Label, symbol, base: symbol };
        const { form, base } = this.of(this.meaningOf(value));
        return { form: Math.max(form, Form.Constant), symbol, base };
      }
      case "binary":
        return joined(value.operator.text, this.of(value.left), this.of(value.right));
      default:
        return joined("", this.of(value.op === "bank" ? value.of : value.operand), NUMBER);
    }
  }

  /** The address of which a byte holds a part. Mere arithmetic counts only on a label. */
  split(value: Expr): { part: Part; whole: Numeric } | undefined {
    if (value.op === "bank") return { part: Part.Bank, whole: value.of };
    if (value.op === "unary" && (value.operator === "high" || value.operator === "low"))
      return { part: value.operator === "high" ? Part.High : Part.Low, whole: value.operand };
    if (value.op !== "binary" || typeof value.right !== "number") return undefined;
    const part = BY_ARITHMETIC[value.operator.text + String(value.right)];
    return part && this.of(value.left).form === Form.Label
      ? { part, whole: value.left }
      : undefined;
  }

  /** A value as a function of labels. Undefined where the model's arithmetic cannot state it. */
  formula(value: Numeric): Formula | undefined {
    if (typeof value === "number" || value.terms > formulas.MOST_TERMS) return undefined;
    const formula = this.translate(value);
    if (formula === undefined) return undefined;
    const result = formulas.evaluate(formula, ({ address }) => address);
    return (result | 0) === this.evaluator.value(value) ? formula : undefined;
  }

  private translate(value: Numeric): Formula | undefined {
    const { evaluator } = this;
    if (typeof value === "number") return value;
    if (value.op === "bank" || value.op === "measure" || this.of(value).form < Form.Label)
      return evaluator.value(value);
    if (value.op === "place") return { leaf: { symbol: NONE, address: evaluator.value(value) } };
    if (value.op === "symbol") {
      const { section, row } = evaluator.definitionOf(value.symbol);
      if (section) return { leaf: { symbol: row, address: evaluator.value(value) } };
      return this.translate(this.meaningOf(value));
    }
    const left = this.translate(value.op === "unary" ? value.operand : value.left);
    if (left === undefined) return undefined;
    if (value.op === "unary")
      return UNARY[value.operator]?.reduce(
        (sum, [sign, by]) => formulas.combine(sign, sum, by),
        left,
      );
    const { text } = value.operator;
    const right = this.translate(value.right);
    return right !== undefined && formulas.isOperator(text)
      ? formulas.combine(text, left, right)
      : undefined;
  }

  private meaningOf({ meaning, symbol }: Reference): Numeric {
    return meaning ?? this.evaluator.definitionOf(symbol).value;
  }
}

function joined(operator: string, first: Spelling, second: Spelling): Spelling {
  const label = first.form >= Form.Label ? first : second;
  const other = label === first ? second : first;
  if (label.form < Form.Label)
    return {
      ...NUMBER,
      form: Math.max(first.form, second.form),
      symbol: first.symbol ?? second.symbol,
    };
  const symbol = label.symbol ?? other.symbol;
  const isOffset = operator === "+" || (operator === "-" && label === first);
  return isOffset && other.form < Form.Label
    ? { form: label.form, symbol, base: label.base }
    : { form: Form.Derived, symbol, base: undefined };
}
