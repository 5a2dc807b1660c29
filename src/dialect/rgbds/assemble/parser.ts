import { limits } from "../../../model/limits.ts";
import { NONE, Part } from "../../../model/program.ts";
import type { Assembler } from "./assembler.ts";
import { binary, constantOf, type Numeric, reference, unary, type Value } from "./expression.ts";
import { Fault } from "./fault.ts";
import { callFunction } from "./functions.ts";
import type { Lexer } from "./lexer.ts";
import { UNARY_PRECEDENCE } from "./operators.ts";
import type { Sym } from "./symbol.ts";
import type { Word } from "./words.ts";

const CLOSING_BRACKET = /[ \t]*\]/y;

/** A value for the image, and how it is written. */
export class Operand {
  value: Value = 0;
  /** The greatest of the constants in it. */
  named: Sym | undefined = undefined;
  /** The part that HIGH, LOW or BANK takes where that is all of the operand, and of what. */
  part = Part.Whole;
  whole: Value = 0;
  /** As the columns of a field. */
  spanStart = NONE;
  spanEnd = NONE;
  spanIsWhole = false;
}

/** Reads expressions, and works out at once whatever does not depend on the layout. */
export class Parser {
  private readonly lexer: Lexer;
  private depth = 0;
  private named: Sym | undefined;
  /** The last brackets that closed: their extent, and what they come down to. */
  private readonly group = { start: 0, end: 0, innerStart: 0, innerEnd: 0, part: Part.Whole };
  private whole: Value = 0;

  constructor(private readonly assembler: Assembler) {
    this.lexer = assembler.lexer;
  }

  /** `first` is a leading value that has been read already. */
  operand(first?: () => Value, start = this.lexer.start): Operand {
    const { lexer, group } = this;
    const { sourceOf } = this.assembler.paster;
    const operand = new Operand();
    this.named = undefined;
    group.end = NONE;
    operand.whole = operand.value = this.rest(first ? first() : this.primary(), 0);
    operand.named = this.named;
    const end = lexer.previousEnd;
    const isGroup = group.start === start && group.end === end && !lexer.isSpliced;
    if (isGroup && group.part !== Part.Whole) {
      operand.part = group.part;
      operand.whole = this.whole;
    }
    let source = sourceOf(start, end);
    let length = end - start;
    if (source === NONE && isGroup) {
      source = sourceOf(group.innerStart, group.innerEnd);
      length = group.innerEnd - group.innerStart;
      operand.spanIsWhole = source !== NONE && group.part !== Part.Whole;
    }
    operand.spanStart = source;
    operand.spanEnd = source === NONE ? NONE : source + length;
    return operand;
  }

  value(least = 0): Value {
    return this.rest(this.primary(), least);
  }

  numeric(): Numeric {
    return this.toNumeric(this.value());
  }

  constant(): number {
    return constantOf(this.numeric());
  }

  /** A constant within bounds. */
  bounded(what: string, least: number, most = 2 ** 31 - 1): number {
    const value = this.constant();
    if (value >= least && value <= most) return value;
    const range = most === 2 ** 31 - 1 ? `at least ${least}` : `from ${least} to ${most}`;
    throw new Fault(`${what} must be ${range}, and this is ${value}`);
  }

  string(): string {
    return toText(this.value());
  }

  /** The name that is the current token. */
  name(expandsNext = true): Word {
    const { lexer } = this;
    const { word } = lexer;
    if (lexer.kind !== "name") throw lexer.unexpected("a name");
    lexer.next(expandsNext);
    return word;
  }

  /** A string of one character counts as its value. */
  toNumeric(value: Value): Numeric {
    return typeof value === "string" ? this.assembler.charmap.single(value) : value;
  }

  /** Reads what follows an opening bracket at `start`, which takes `part` of it, and the closing one. */
  bracketed(start: number, part: Part): Value {
    const { lexer, group } = this;
    const innerStart = lexer.start;
    const value = this.value();
    const innerEnd = lexer.previousEnd;
    lexer.expect(")");
    const isNested = group.start === innerStart && group.end === innerEnd;
    if (!isNested || (part !== Part.Whole && group.part !== Part.Whole)) {
      group.innerStart = innerStart;
      group.innerEnd = innerEnd;
      group.part = Part.Whole;
    }
    if (part !== Part.Whole) {
      group.part = part;
      this.whole = value;
    }
    group.start = start;
    group.end = lexer.previousEnd;
    return value;
  }

  private rest(left: Value, least: number): Value {
    const { lexer } = this;
    for (;;) {
      const { operator, kind } = lexer;
      if (operator) {
        const { precedence } = operator;
        if (precedence < least) return left;
        lexer.next();
        // The end of `[$ff00 + c]` is the instruction's to read.
        if (kind === "+" && lexer.is("c") && lexer.sees(CLOSING_BRACKET)) return left;
        const right = this.nested(precedence > UNARY_PRECEDENCE ? precedence : precedence + 1);
        left = binary(operator, this.toNumeric(left), this.toNumeric(right));
      } else if (typeof left === "string" && (kind === "++" || kind === "===" || kind === "!==")) {
        let right = "";
        do {
          lexer.next();
          right += toText(this.primary());
        } while (lexer.kind === "++");
        left = kind === "++" ? left + right : +((left === right) === (kind === "==="));
        if (typeof left === "string") this.assembler.workspace.checkLength(left);
      } else return left;
    }
  }

  private nested(least: number): Value {
    if (++this.depth > limits.equateDepth) throw new Fault("this expression is nested too deeply");
    const value = this.value(least);
    this.depth--;
    return value;
  }

  private primary(): Value {
    const { lexer, assembler } = this;
    const { kind, value, word } = lexer;
    if (kind === "number") {
      lexer.next();
      return value;
    }
    if (kind === "name") {
      const meant = assembler.symbols.valueOf(word);
      const { symbol } = word;
      if (typeof meant === "number" && symbol && !(this.named && this.named.value >= symbol.value))
        this.named = symbol;
      lexer.next();
      return meant;
    }
    if (++this.depth > limits.equateDepth) throw new Fault("this expression is nested too deeply");
    const result = this.compound();
    this.depth--;
    return result;
  }

  private compound(): Value {
    const { lexer, assembler } = this;
    const { kind, value, content, start } = lexer;
    switch (kind) {
      case "string":
        lexer.next();
        return content;
      case "character":
        lexer.next();
        return assembler.charmap.single(content);
      case "keyword":
        return callFunction(assembler);
      case "(": {
        lexer.next();
        return this.toNumeric(this.bracketed(start, Part.Whole));
      }
      case "+":
      case "-":
      case "~":
      case "!": {
        lexer.next();
        const operand = this.toNumeric(this.value(UNARY_PRECEDENCE));
        return kind === "+" ? operand : unary(kind, operand);
      }
      case "anonymous":
        lexer.next();
        return reference(assembler.symbols.want(assembler.symbols.anonymous(value)));
      case "[[":
        return assembler.fragmentLiteral();
      default:
        throw lexer.unexpected("a value");
    }
  }
}

export function toText(value: Value): string {
  if (typeof value === "string") return value;
  const name = typeof value === "object" && value.op === "symbol" && value.symbol.name;
  throw new Fault(
    name ? `"${name}" is no string constant` : "expected a string, and found a number",
  );
}
