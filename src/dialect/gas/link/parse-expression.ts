import { MAX_NESTING } from "../syntax/expression.ts";
import type { Scanner } from "./scanner.ts";
import { type Expression, type Place, scriptError } from "./script.ts";

const OPERATOR = /<<|>>|<=|>=|==|!=|&&|\|\||[-+*%<>&|^]|\/(?!DISCARD\/)/y;
const UNARY_OPERATOR = /[-+~!]/y;
const NUMBER = /\d\w{0,80}/y;

const PRECEDENCE = new Map(
  ["||", "&&", "|", "^", "&", "== !=", "< <= > >=", "<< >>", "+ -", "* / %"].flatMap(
    (operators, level) => operators.split(" ").map((operator) => [operator, level + 1] as const),
  ),
);

/** The least and the most operands of each function of values. */
const FUNCTIONS = new Map([
  ["ABSOLUTE", [1, 1]],
  ["ALIGN", [1, 2]],
  ["LOG2CEIL", [1, 1]],
  ["MAX", [2, 2]],
  ["MIN", [2, 2]],
]);

const QUERIES = new Set(["ADDR", "ALIGNOF", "DEFINED", "LENGTH", "LOADADDR", "ORIGIN", "SIZEOF"]);

export function parseExpression(scanner: Scanner): Expression {
  return new ExpressionParser(scanner).conditional();
}

/** One operand alone, for places where an operator would be the start of something else. */
export function parseOperand(scanner: Scanner): Expression {
  return new ExpressionParser(scanner).operand();
}

/** The expression of `KEYWORD(...)`, if that comes next. */
export function parseOption(scanner: Scanner, keyword: string): Expression | undefined {
  return scanner.accept(keyword)
    ? scanner.parenthesized(() => parseExpression(scanner))
    : undefined;
}

class ExpressionParser {
  /** Bounds the depth of the tree, and of the parser's own recursion. */
  private terms = 0;

  constructor(private readonly scanner: Scanner) {}

  conditional(): Expression {
    const { scanner } = this;
    const condition = this.binary(1);
    const { place } = scanner;
    if (!scanner.accept("?")) return condition;
    const chosen = this.conditional();
    scanner.expect(":");
    const operands = [condition, chosen, this.conditional()];
    return { kind: "apply", place, operator: "?", operands };
  }

  operand(): Expression {
    const { scanner } = this;
    const { place } = scanner;
    if (++this.terms > 2 * MAX_NESTING) {
      throw scriptError(place, `the expression has more than ${2 * MAX_NESTING} terms`);
    }
    if (scanner.sees("(")) return scanner.parenthesized(() => this.conditional());
    const operator = scanner.take(UNARY_OPERATOR);
    if (operator) return { kind: "apply", place, operator, operands: [this.operand()] };
    const number = scanner.take(NUMBER);
    if (number)
      return { kind: "number", place, value: numberValue(number, place), written: number };
    const name = scanner.name("an expression");
    if (name === "SIZEOF_HEADERS") throw scriptError(place, `${name} is not supported`);
    const isCall =
      /^[A-Z][A-Z\d_]+$/.test(name) && scanner.sees("(") && !scanner.peek(SECTION_TYPE);
    return isCall
      ? scanner.parenthesized(() => this.call(name, place))
      : { kind: "name", place, name };
  }

  private binary(weakest: number): Expression {
    const { scanner } = this;
    let left = this.operand();
    for (;;) {
      const { place } = scanner;
      const operator = scanner.peek(OPERATOR) ?? "";
      const precedence = PRECEDENCE.get(operator) ?? 0;
      if (precedence < weakest) return left;
      scanner.expect(operator);
      left = { kind: "apply", place, operator, operands: [left, this.binary(precedence + 1)] };
    }
  }

  private call(name: string, place: Place): Expression {
    const { scanner } = this;
    if (QUERIES.has(name))
      return { kind: "query", place, query: name, name: scanner.word("a name") };
    if (name === "ASSERT") {
      const condition = this.conditional();
      scanner.expect(",");
      return { kind: "assert", place, condition, message: scanner.word("a message") };
    }
    if (name === "SEGMENT_START") {
      // Without a -T option for the segment, it is the default.
      scanner.word("a segment name");
      scanner.expect(",");
      return this.conditional();
    }
    const [least, most] = FUNCTIONS.get(name) ?? [];
    if (least === undefined) throw scriptError(place, `the function ${name} is not supported`);
    const operands = [this.conditional()];
    while (operands.length < most && scanner.accept(",")) operands.push(this.conditional());
    if (operands.length < least) throw scanner.expected('","');
    return { kind: "apply", place, operator: name, operands };
  }
}

export const SECTION_TYPE = /\(\s*(NOLOAD|COPY|INFO|OVERLAY|DSECT|READONLY)\s*\)/y;

const SUFFIX_SCALES: Partial<Record<string, bigint>> = { k: 1024n, m: 1024n * 1024n };

/** Unlike GNU ld, LLD reads a number with a leading zero as decimal. */
function numberValue(token: string, place: Place): bigint {
  const text = token.toLowerCase().replace(/^([\da-f]+)h$/, "0x$1");
  const [, digits, suffix] = /^(0x[\da-f]+|\d+)([km]?)$/.exec(text) ?? [];
  const value = digits === undefined ? undefined : BigInt(digits) * (SUFFIX_SCALES[suffix] ?? 1n);
  if (value === undefined || value >> 64n) throw scriptError(place, `invalid number "${token}"`);
  return value;
}
