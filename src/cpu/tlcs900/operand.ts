import { conditions, type Register } from "./registers.ts";

/** Chooses among encodings that do the same: `4:i3`. */
export type Selector = "i3" | "opc" | "io";

/**
 * One operand, as the parser finds it in text and the printer finds it in bytes. An `expression`
 * is an index into the instruction's expressions, and a `width` is in bits.
 */
export type Operand =
  | { readonly kind: "register"; readonly register: Register }
  | { readonly kind: "condition"; readonly condition: number }
  | ValueOperand
  /** `(A + B) * 2` where a parenthesis opens a memory operand. */
  | { readonly kind: "grouped"; readonly expression: number }
  | MemoryOperand;

export interface ValueOperand {
  readonly kind: "value";
  readonly expression: number;
  readonly selector?: Selector;
  /** Wholly within parentheses, which are no part of the expression. */
  readonly parenthesised?: boolean;
}

export type MemoryOperand =
  | { readonly kind: "direct"; readonly expression: number; readonly width?: number }
  | BasedOperand
  | { readonly kind: "indexed"; readonly base: Register; readonly index: Register }
  | {
      readonly kind: "stepping";
      readonly base: Register;
      readonly decrement: boolean;
      readonly step?: number;
    };

export interface BasedOperand {
  readonly kind: "based";
  readonly base: Register;
  readonly expression?: number;
  readonly width?: number;
}

const suffix = (text: string | number | undefined): string =>
  text === undefined ? "" : `:${text}`;

/** `texts` holds the text of each expression. */
export function printOperand(operand: Operand, texts: readonly string[]): string {
  switch (operand.kind) {
    case "register":
      return operand.register.name;
    case "condition":
      return conditions[operand.condition];
    case "value": {
      const text = texts[operand.expression];
      if (operand.parenthesised) return `(${text})`;
      // A leading parenthesis would be read as a memory operand.
      return (text.startsWith("(") ? `0 + ${text}` : text) + suffix(operand.selector);
    }
    case "grouped":
      return texts[operand.expression];
    case "direct":
      return `(${texts[operand.expression]}${suffix(operand.width)})`;
    case "based": {
      if (operand.expression === undefined) return `(${operand.base.name})`;
      const text = texts[operand.expression];
      const signed = text.startsWith("-") ? `- ${text.slice(1).trimStart()}` : `+ ${text}`;
      return `(${operand.base.name} ${signed}${suffix(operand.width)})`;
    }
    case "indexed":
      return `(${operand.base.name} + ${operand.index.name})`;
    case "stepping": {
      const { name } = operand.base;
      return `(${operand.decrement ? `-${name}` : `${name}+`}${suffix(operand.step)})`;
    }
  }
}

/** What kind of operand this is, for an error message. */
export function describeOperand(operand: Operand): string {
  switch (operand.kind) {
    case "register":
      return `register ${operand.register.name}`;
    case "condition":
      return `condition ${conditions[operand.condition]}`;
    case "value":
      return operand.selector ? `a value with :${operand.selector}` : "a value";
    case "grouped":
      return "a memory operand followed by an operator";
    case "direct":
      return operand.width ? `a direct address with :${operand.width}` : "a direct address";
    case "based":
      return `(${operand.base.name}${operand.expression === undefined ? "" : " + d"})`;
    case "indexed":
    case "stepping":
      return printOperand(operand, []);
  }
}
