import type { Expression, Place } from "./script.ts";

/** Unsigned, in 64 bits. */
export interface Value {
  readonly number: bigint;
  readonly isAddress: boolean;
}

export interface Environment {
  /** Also of `.`. */
  symbol(name: string, place: Place): Value;
  query(query: string, name: string, place: Place): Value;
  /** Notes an error, which may be gone once the addresses have settled. */
  fault(place: Place, message: string): void;
}

export function plain(number: bigint | number | boolean): Value {
  return { number: BigInt(number), isAddress: false };
}

export function address(number: number): Value {
  return { number: BigInt(number), isAddress: true };
}

const UNARY: Record<string, (a: bigint) => bigint | boolean> = {
  "+": (a) => a,
  "-": (a) => -a,
  "~": (a) => ~a,
  "!": (a) => a === 0n,
  ABSOLUTE: (a) => a,
  LOG2CEIL: (a) => (a <= 1n ? 0n : BigInt((a - 1n).toString(2).length)),
};

const BINARY: Record<string, (a: bigint, b: bigint) => bigint | boolean> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "%": (a, b) => a % b,
  "<<": (a, b) => a << (b & 63n),
  ">>": (a, b) => a >> (b & 63n),
  "&": (a, b) => a & b,
  "|": (a, b) => a | b,
  "^": (a, b) => a ^ b,
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
  "==": (a, b) => a === b,
  "!=": (a, b) => a !== b,
  "&&": (a, b) => a !== 0n && b !== 0n,
  "||": (a, b) => a !== 0n || b !== 0n,
  MAX: (a, b) => (a > b ? a : b),
  MIN: (a, b) => (a < b ? a : b),
  ALIGN: (a, b) => (b > 1n ? ((a + b - 1n) / b) * b : a),
};

const KEEPS_ADDRESS = new Set(["+", "-", "&", "|", "ABSOLUTE", "ALIGN", "MAX", "MIN"]);

export function evaluate(expression: Expression, environment: Environment): Value {
  const { place } = expression;
  switch (expression.kind) {
    case "number":
      return plain(expression.value);
    case "name":
      return environment.symbol(expression.name, place);
    case "query":
      return environment.query(expression.query, expression.name, place);
    case "assert":
      if (!evaluate(expression.condition, environment).number)
        environment.fault(place, expression.message);
      return environment.symbol(".", place);
    case "apply": {
      const { operator, operands } = expression;
      if (operator === "?") {
        return evaluate(operands[evaluate(operands[0], environment).number ? 1 : 2], environment);
      }
      const values = operands.map((operand) => evaluate(operand, environment));
      if (operator === "ALIGN" && values.length === 1)
        values.unshift(environment.symbol(".", place));
      if ((operator === "/" || operator === "%") && values[1].number === 0n) {
        environment.fault(place, "division by zero");
        return plain(0);
      }
      return apply(operator, values[0], values.at(1));
    }
  }
}

function apply(operator: string, a: Value, b: Value | undefined): Value {
  const result = b ? BINARY[operator](a.number, b.number) : UNARY[operator](a.number);
  const isAddress =
    operator === "-" ? a.isAddress && b?.isAddress === false : a.isAddress || !!b?.isAddress;
  return {
    number: BigInt.asUintN(64, BigInt(result)),
    isAddress: isAddress && KEEPS_ADDRESS.has(operator),
  };
}
