import { combine, type Formula, isOperator, MOST_TERMS } from "../../../model/formula.ts";
import { type Mention, NONE } from "../../../model/program.ts";
import { type Expression, isInteger } from "../syntax/expression.ts";
import { Name } from "../syntax/name.ts";
import { type Evaluator, linkedValue } from "./evaluate.ts";
import { Definition, type Site } from "./symbols.ts";

/** A linked expression as a function of labels, through its equates. Undefined for a comparison or the like. */
export function formulaOf(
  whole: Expression,
  at: Site,
  evaluator: Evaluator,
): Formula<Mention> | undefined {
  let terms = 0;
  const visit = (expression: Expression, site: Site): Formula<Mention> | undefined => {
    if (++terms > MOST_TERMS) return undefined;
    const usesBefore = evaluator.labelUses;
    const value = Number(linkedValue(evaluator.evaluate(expression, site) ?? 0));
    if (isInteger(expression) || evaluator.labelUses === usesBefore) return value;
    if (expression instanceof Name) {
      const symbol =
        expression.kind === "location counter" ? undefined : evaluator.resolve(expression, site);
      return symbol instanceof Definition && symbol.expression !== undefined
        ? visit(symbol.expression, symbol.siteFor(site))
        : { leaf: { symbol: symbol?.index ?? NONE, address: value } };
    }
    const { operator } = expression;
    const right = visit(expression.right, site);
    if (right === undefined) return undefined;
    if (operator === "~") return combine("^", right, -1);
    const left = expression.left === undefined ? 0 : visit(expression.left, site);
    return left !== undefined && isOperator(operator) ? combine(operator, left, right) : undefined;
  };
  return visit(whole, at);
}
