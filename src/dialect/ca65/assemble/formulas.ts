import { combine, type Formula, MOST_TERMS, type Operator } from "../../../model/formula.ts";
import { Form, type Mention, NONE } from "../../../model/program.ts";
import { Op } from "./arithmetic.ts";
import type { Evaluator } from "./evaluate.ts";
import type { Expr } from "./expression.ts";
import type { Spellings } from "./forms.ts";

const BINARY: Partial<Record<Op, Operator>> = {
  [Op.Add]: "+",
  [Op.Subtract]: "-",
  [Op.Multiply]: "*",
  [Op.Divide]: "/",
  [Op.Modulo]: "%",
  [Op.BitAnd]: "&",
  [Op.BitOr]: "|",
  [Op.BitXor]: "^",
  [Op.ShiftLeft]: "<<",
  [Op.ShiftRight]: ">>",
};

/** Each operator of one operand, as steps that take two. */
const UNARY: Partial<Record<Op, Partial<Record<Operator, number>>>> = {
  [Op.Negate]: { "*": -1 },
  [Op.Complement]: { "^": -1 },
  [Op.LowByte]: { "&": 0xff },
  [Op.HighByte]: { ">>": 8, "&": 0xff },
  [Op.BankByte]: { ">>": 16, "&": 0xff },
  [Op.LowWord]: { "&": 0xffff },
  [Op.HighWord]: { ">>": 16, "&": 0xffff },
};

/** An expression as a function of labels, through its equates. Undefined for a comparison or the like. */
export function formulaOf(
  whole: Expr,
  spellings: Spellings,
  evaluator: Evaluator,
): Formula<Mention> | undefined {
  let terms = 0;
  const visit = (expr: Expr): Formula<Mention> | undefined => {
    if (++terms > MOST_TERMS) return undefined;
    const value = (): number => Number(evaluator.value(expr));
    if (spellings.of(expr).form < Form.Label || expr.op === Op.Bank) return value();
    const symbol = expr.symbol?.target;
    if (symbol?.value && symbol.definition !== "label") return visit(symbol.value);
    if (!expr.left) return { leaf: { symbol: symbol?.row ?? NONE, address: value() } };

    const left = visit(expr.left);
    if (left === undefined) return undefined;
    const steps = UNARY[expr.op];
    if (steps) {
      return (Object.entries(steps) as [Operator, number][]).reduce(
        (result, [operator, operand]) => combine(operator, result, operand),
        left,
      );
    }
    const operator = BINARY[expr.op];
    const right = expr.right && visit(expr.right);
    return operator && right !== undefined ? combine(operator, left, right) : undefined;
  };
  return visit(whole);
}
