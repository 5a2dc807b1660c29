import { LineError } from "../../../source/diagnostic.ts";
import { type Cursor, quoted } from "./cursor.ts";
import {
  applyBinary,
  applyUnary,
  type BinaryOperator,
  type Integer,
  type UnaryOperator,
} from "./integer.ts";
import { numberValue } from "./literal.ts";
import { Name } from "./name.ts";
import { Char, isDigit, quotedEnd, tokenEnd, wordEnd } from "./scan.ts";

/** Arithmetic on numbers is already done. */
export type Expression = Integer | Name | Unary | Binary;

export interface Unary {
  readonly operator: UnaryOperator;
  readonly left: undefined;
  readonly right: Expression;
}

export interface Binary {
  readonly operator: BinaryOperator;
  readonly left: Expression;
  readonly right: Expression;
}

export type Half = "low" | "high";

export const MAX_NESTING = 256;

export function isInteger(value: unknown): value is Integer {
  return typeof value === "number" || typeof value === "bigint";
}

/** The names in an expression, from left to right. */
export function namesIn(expression: Expression | undefined): Name[] {
  if (expression instanceof Name) return [expression];
  if (typeof expression !== "object") return [];
  return [...namesIn(expression.left), ...namesIn(expression.right)];
}

export function usesLocationCounter(expression: Expression): boolean {
  if (expression instanceof Name) return expression.kind === "location counter";
  return namesIn(expression).some(usesLocationCounter);
}

const PRECEDENCE = new Map(
  [
    ["||"],
    ["&&"],
    ["==", "!=", "<>", "<", "<=", ">", ">="],
    ["+", "-"],
    ["|", "&", "^", "!"],
    ["*", "/", "%", "<<", ">>"],
  ].flatMap((operators, level) => operators.map((operator) => [operator, level + 1] as const)),
);

const HALVES: Partial<Record<string, Half>> = { "@lo16": "low", "@hi16": "high" };

export function parseExpression(cursor: Cursor): Expression {
  return new ExpressionParser(cursor, false).parse();
}

export class ExpressionParser {
  /** Wherever `@hi16` or `@lo16` stands, it applies to the whole expression. */
  half: Half | undefined;
  private nesting = 0;
  private operators = 0;

  constructor(
    private readonly cursor: Cursor,
    private readonly allowsHalf: boolean,
  ) {}

  parse(weakest = 1): Expression {
    const { cursor } = this;
    let left = this.operand();
    while (!cursor.atEnd && cursor.peek() !== Char.Comma) {
      const { at } = cursor;
      const end = tokenEnd(cursor.text, at, cursor.end);
      const operator = cursor.text.slice(at, end) as BinaryOperator;
      const precedence = PRECEDENCE.get(operator) ?? 0;
      if (precedence < weakest) break;
      cursor.advanceTo(end);
      left = this.combine(operator, left, this.parse(precedence + 1), at);
    }
    return left;
  }

  private combine(
    operator: BinaryOperator,
    left: Expression,
    right: Expression,
    at: number,
  ): Expression {
    if (!isInteger(left) || !isInteger(right)) {
      // A chain of operators makes as deep a tree as brackets do.
      if (++this.operators > MAX_NESTING) {
        throw new LineError(`the expression has more than ${MAX_NESTING} operators on names`, at);
      }
      return { operator, left, right };
    }
    const value = applyBinary(operator, left, right);
    if (value === undefined) throw new LineError("division by zero", at);
    return value;
  }

  private operand(): Expression {
    const { cursor } = this;
    const { text, at } = cursor;
    const first = cursor.peek();
    const end =
      first === Char.Apostrophe ? quotedEnd(text, at, cursor.end) : wordEnd(text, at, cursor.end);
    const operand = end > at ? this.atom(first, end) : this.nested();
    if (cursor.peek() === Char.At) this.takeHalf();
    return operand;
  }

  private atom(first: number, end: number): Expression {
    const { text, at } = this.cursor;
    this.cursor.advanceTo(end);
    if (!isDigit(first) && first !== Char.Apostrophe) return this.cursor.names.name(text, at, end);
    const value = numberValue(text, at, end);
    if (value !== undefined) return value;
    const token = text.slice(at, end);
    if (/^\d+[bf]$/.test(token)) return this.cursor.names.name(text, at, end);
    const hint = "Write a number of up to 64 bits as 31, 0x1f, 0b11111, 037 or 'A'.";
    throw new LineError(`invalid number ${quoted(token)}`, at, hint);
  }

  private nested(): Expression {
    const { cursor } = this;
    const sign = cursor.atEnd ? undefined : cursor.text[cursor.at];
    if (sign === undefined || !"([-+~!".includes(sign)) throw cursor.expected("an expression");
    if (++this.nesting > MAX_NESTING) {
      throw new LineError(`the expression is nested more than ${MAX_NESTING} deep`, cursor.at);
    }
    cursor.advanceTo(cursor.at + 1);
    let result: Expression;
    if (sign === "(" || sign === "[") {
      const close = sign === "(" ? ")" : "]";
      result = this.parse();
      if (!cursor.accept(close.charCodeAt(0))) throw cursor.expected(`"${close}"`);
    } else {
      const operator = sign as UnaryOperator;
      const right = this.operand();
      result = isInteger(right)
        ? applyUnary(operator, right)
        : { operator, left: undefined, right };
    }
    this.nesting--;
    return result;
  }

  private takeHalf(): void {
    const { text, at } = this.cursor;
    const end = wordEnd(text, at + 1, this.cursor.end);
    const written = text.slice(at, end);
    const half = HALVES[written.toLowerCase()];
    if (!half) throw new LineError(`the modifier ${quoted(written)} is not supported`, at);
    if (this.half) throw new LineError("an expression can take only one half", at);
    if (!this.allowsHalf) throw new LineError(`${written} is valid only in a 16-bit immediate`, at);
    this.half = half;
    this.cursor.advanceTo(end);
  }
}
