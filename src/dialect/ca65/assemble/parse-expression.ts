import { TokenKind } from "../syntax/token.ts";
import { Op, type Value } from "./arithmetic.ts";
import type { Assembler } from "./assembler.ts";
import { constantOf } from "./estimate.ts";
import { binary, type Expr, namedNumber, number, reference, unary } from "./expression.ts";
import { Fault, requireMaster } from "./fault.ts";
import { parseFunction } from "./functions.ts";
import { mentionSymbol } from "./names.ts";

/** From the loosest to the tightest. Unlike in C, `&` and `^` bind as `*` does, and `|` as `+`. */
const levels: readonly (readonly (readonly [TokenKind, Op])[])[] = [
  [[TokenKind.Or, Op.Or]],
  [
    [TokenKind.And, Op.And],
    [TokenKind.Xor, Op.Xor],
  ],
  [
    [TokenKind.Equal, Op.Equal],
    [TokenKind.NotEqual, Op.NotEqual],
    [TokenKind.Less, Op.Less],
    [TokenKind.Greater, Op.Greater],
    [TokenKind.LessOrEqual, Op.LessOrEqual],
    [TokenKind.GreaterOrEqual, Op.GreaterOrEqual],
  ],
  [
    [TokenKind.Plus, Op.Add],
    [TokenKind.Minus, Op.Subtract],
    [TokenKind.Bar, Op.BitOr],
  ],
  [
    [TokenKind.Star, Op.Multiply],
    [TokenKind.Slash, Op.Divide],
    [TokenKind.Modulo, Op.Modulo],
    [TokenKind.Ampersand, Op.BitAnd],
    [TokenKind.Caret, Op.BitXor],
    [TokenKind.ShiftLeft, Op.ShiftLeft],
    [TokenKind.ShiftRight, Op.ShiftRight],
  ],
];

const infixOperators = new Map(
  levels.flatMap((operators, level) => operators.map(([kind, op]) => [kind, { op, level }])),
);

const prefixOperators = new Map([
  [TokenKind.Minus, Op.Negate],
  [TokenKind.Tilde, Op.Complement],
  [TokenKind.Less, Op.LowByte],
  [TokenKind.Greater, Op.HighByte],
  [TokenKind.Caret, Op.BankByte],
]);

export function parseExpression(assembler: Assembler): Expr {
  const { input } = assembler;
  const { token, breaks } = input;
  input.enter();
  // `.not` binds loosest of all, so in 2.19 it can only start an expression.
  const expr = input.accept(TokenKind.Not)
    ? unary(Op.Not, parseExpression(assembler))
    : parseInfix(assembler, 0);
  input.leave();
  return input.noteSpan(expr, token, breaks);
}

function parseInfix(assembler: Assembler, loosest: number): Expr {
  const { input } = assembler;
  let left = parseFactor(assembler);
  for (;;) {
    const operator = infixOperators.get(input.token.kind);
    if (!operator || operator.level < loosest) return left;
    input.advance();
    left = binary(operator.op, left, parseInfix(assembler, operator.level + 1));
  }
}

function parseFactor(assembler: Assembler): Expr {
  const { input, symbols } = assembler;
  const { token } = input;
  switch (token.kind) {
    case TokenKind.Number:
      input.advance();
      return token.text ? namedNumber(token.value) : number(token.value);
    case TokenKind.Character:
      input.advance();
      return number(assembler.characterMap[token.value]);
    case TokenKind.Name:
    case TokenKind.CheapName:
    case TokenKind.DoubleColon: {
      const symbol = mentionSymbol(assembler);
      symbol.isReferenced = true;
      const current = symbol.definition === "variable" ? symbol.value?.folded : undefined;
      return current === undefined ? reference(symbol) : namedNumber(current, symbol);
    }
    case TokenKind.UnnamedLabel: {
      if (token.value === 0) break;
      const symbol = symbols.mentionUnnamed(token.value, input.origin);
      symbol.isReferenced = true;
      input.advance();
      return reference(symbol);
    }
    case TokenKind.Star:
    case TokenKind.Dollar:
      input.advance();
      return assembler.output.here();
    case TokenKind.OpenParen: {
      input.advance();
      const inner = parseExpression(assembler);
      input.expect(TokenKind.CloseParen, '")"');
      return inner;
    }
    case TokenKind.Not:
      requireMaster(assembler.dialect.release, "a boolean not after an operator");
      return parseExpression(assembler);
    case TokenKind.Function:
      return parseFunction(assembler);
    case TokenKind.String:
      if (!assembler.dialect.loose_char_term || token.text.length !== 1) break;
      input.advance();
      return number(assembler.characterMap[token.text.charCodeAt(0) & 0xff]);
  }
  return parsePrefixed(assembler);
}

function parsePrefixed(assembler: Assembler): Expr {
  const { input } = assembler;
  const op = prefixOperators.get(input.token.kind);
  if (op === undefined && !input.at(TokenKind.Plus)) throw input.expected("an expression");
  input.advance();
  const { token, breaks } = input;
  input.enter();
  const operand = input.noteSpan(parseFactor(assembler), token, breaks);
  input.leave();
  return op === undefined ? operand : unary(op, operand);
}

/** An expression whose value is needed at once. */
export function parseValue(assembler: Assembler): Value {
  const { token } = assembler.input;
  const expr = parseExpression(assembler);
  const value = expr.folded ?? constantOf(expr, assembler.symbols);
  if (value !== undefined) return value;
  const hint =
    "It may use only symbols that are defined above, in this scope. Write ::NAME for a global one.";
  throw new Fault("expected a constant", token, hint);
}

export function parseConstant(assembler: Assembler): number {
  return Number(parseValue(assembler));
}

export function parseBounded(
  assembler: Assembler,
  what: string,
  least: number,
  most: number,
): number {
  const { token } = assembler.input;
  const value = parseValue(assembler);
  if (value >= least && value <= most) return Number(value);
  throw new Fault(`${what} must be from ${least} to ${most}, but is ${value}`, token);
}
