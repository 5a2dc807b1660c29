import { LineError } from "../../source/diagnostic.ts";
import type { Span } from "../../source/source-file.ts";
import type { MemoryOperand, Operand, Selector } from "./operand.ts";
import { conditionByName, registerByName, type Register } from "./registers.ts";

/** For one mnemonic, the operand positions (as bit masks) that change how text is read. */
export interface Positions {
  /** A leading parenthesis opens a memory operand instead of an expression. */
  readonly memory: number;
  /** A name such as `z` or `c` is a condition instead of a symbol or a register. */
  readonly condition: number;
}

export interface ParsedOperands {
  readonly operands: readonly Operand[];
  readonly expressions: readonly Span[];
}

const SELECTORS: readonly Selector[] = ["i3", "opc", "io"];
const LONGEST_RESERVED_NAME = 4;
const FIRST_LETTER = 0x41;

/** A short word in lower case as one number, which is far quicker to look up than a new string. */
function keyOf(text: string, start: number, end: number): number {
  let key = 0;
  for (let at = start; at < end; at++) {
    const code = text.charCodeAt(at);
    key = 128 * key + (code >= 0x80 ? 0x7f : code >= 0x41 && code <= 0x5a ? code + 0x20 : code);
  }
  return key;
}

function byKey<T>(names: ReadonlyMap<string, T>): ReadonlyMap<number, T> {
  return new Map([...names].map(([name, value]) => [keyOf(name, 0, name.length), value]));
}

const REGISTERS = byKey(registerByName);
const CONDITIONS = byKey(conditionByName);
const OPERATORS = "-+*/%&|^<>=!@";

// A backslash counts as a letter so that lines of a macro's body can be read too.
const IS_WORD_CHARACTER = Uint8Array.from({ length: 256 }, (_, code) =>
  Number(code >= 0x80 || /[\w.$\\]/.test(String.fromCharCode(code))),
);

export function parseOperands(
  line: string,
  start: number,
  end: number,
  positions: Positions,
): ParsedOperands {
  return new OperandParser(line, start, end).all(positions);
}

/** Finds where expressions start and end. What they mean is the assembler's business. */
class OperandParser {
  private readonly expressions: Span[] = [];

  constructor(
    private readonly line: string,
    private at: number,
    private readonly end: number,
  ) {}

  all({ memory, condition }: Positions): ParsedOperands {
    const operands: Operand[] = [];
    while (this.peek() !== "") {
      const position = 1 << operands.length;
      operands.push(this.operand((memory & position) !== 0, (condition & position) !== 0));
      // The fork tolerates both a missing and a trailing comma.
      this.take(",");
    }
    return { operands, expressions: this.expressions };
  }

  private operand(admitsMemory: boolean, admitsCondition: boolean): Operand {
    if (this.peek() === "(") return this.parenthesised(admitsMemory);
    const condition = admitsCondition ? this.takeNamed(CONDITIONS) : undefined;
    if (condition !== undefined) return { kind: "condition", condition };
    const register = this.takeNamed(REGISTERS);
    if (register) return { kind: "register", register };
    return { kind: "value", expression: this.expression(), selector: this.selector() };
  }

  private parenthesised(admitsMemory: boolean): Operand {
    const open = this.at++;
    const indirect = this.registerIndirect();
    if (indirect) {
      this.close();
      return indirect;
    }
    const expression = this.expression();
    const width = this.numericSuffix("An address's width", [8, 16, 24]);
    this.close();
    if (width === undefined && this.peek() !== "" && OPERATORS.includes(this.peek())) {
      this.expressions.pop();
      this.at = open;
      const whole = this.expression();
      if (admitsMemory) return { kind: "grouped", expression: whole };
      return { kind: "value", expression: whole, selector: this.selector() };
    }
    if (admitsMemory || width !== undefined) return { kind: "direct", expression, width };
    return { kind: "value", expression, selector: this.selector(), parenthesised: true };
  }

  /** The inside of a memory operand that starts with a register, if this is one. */
  private registerIndirect(): MemoryOperand | undefined {
    const start = this.at;
    const before = this.take("-") ? "-" : this.take("+") ? "+" : "";
    const base = this.takeNamed(REGISTERS);
    if (!base) {
      this.at = start;
      return undefined;
    }
    if (base.class !== "long" && base.class !== "banked") {
      throw new LineError(`The base must be a 32-bit register, not ${base.name}`, start);
    }
    if (before === "+") throw new LineError("The CPU has no pre-increment", start);
    if (before === "-") return this.stepping(base, true);

    this.skipSpace();
    const signAt = this.at;
    const sign = this.take("-") ? "-" : this.take("+") ? "+" : "";
    if (sign !== "" && (this.peek() === ")" || this.peek() === ":")) {
      if (sign === "-") throw new LineError("The CPU has no post-decrement", signAt);
      return this.stepping(base, false);
    }
    if (base.class === "banked") {
      throw new LineError(`${base.name} works only as (${base.name}+) or (-${base.name})`, start);
    }
    if (sign === "") return { kind: "based", base };
    if (sign === "-") this.at = signAt;
    const index = this.takeNamed(REGISTERS);
    if (index) return { kind: "indexed", base, index };
    const expression = this.expression();
    const width = this.numericSuffix("A displacement's width", [8, 16]);
    return { kind: "based", base, expression, width };
  }

  private stepping(base: Register, decrement: boolean): MemoryOperand {
    return { kind: "stepping", base, decrement, step: this.numericSuffix("A step", [1, 2, 4]) };
  }

  private numericSuffix(what: string, allowed: readonly number[]): number | undefined {
    if (!this.take(":")) return undefined;
    this.skipSpace();
    const start = this.at;
    const value = Number(this.takeWord());
    if (allowed.includes(value)) return value;
    throw new LineError(`${what} must be one of ${allowed.join(", ")}`, start);
  }

  private selector(): Selector | undefined {
    if (!this.take(":")) return undefined;
    const start = this.at;
    const word = this.takeWord();
    const selector = SELECTORS.find((each) => each === word);
    if (selector) return selector;
    throw new LineError(
      "Expected i3, opc or io directly after the colon",
      start,
      "A width goes inside the parentheses: (Name:16).",
    );
  }

  /** Passes over an expression and gives its index. It ends where no operator follows a term. */
  private expression(): number {
    this.skipSpace();
    const start = this.at;
    let end = start;
    let depth = 0;
    let afterTerm = false;
    for (let next = this.peek(); next !== ""; next = this.peek()) {
      const startsWord = this.isWordCharacter(this.at);
      const startsTerm = startsWord || next === "(" || next === "'" || next === '"';
      const isSeparator = next === "," || next === ":" || next === ")";
      if (depth === 0 && (isSeparator || (afterTerm && startsTerm))) break;

      if (startsWord) this.passSymbolOrNumber();
      else if (next === "'" || next === '"') this.passQuoted(next);
      else this.at++;
      if (next === "(") depth++;
      else if (next === ")") depth--;
      afterTerm = next === ")" || (startsTerm && next !== "(");
      end = this.at;
    }
    if (end === start) throw new LineError("Expected an operand", start);
    return this.expressions.push({ start, end }) - 1;
  }

  private passSymbolOrNumber(): void {
    const start = this.at;
    const register = this.takeNamed(REGISTERS);
    if (register) {
      throw new LineError(
        `Register ${register.name} cannot be part of an expression`,
        start,
        "In a memory operand the base comes first: (xsp + 4).",
      );
    }
    this.at = this.wordEnd();
  }

  private passQuoted(quote: string): void {
    // The first character of a character constant may itself be a quote.
    let at = this.at + (quote === "'" && this.line[this.at + 1] !== "\\" ? 2 : 1);
    while (at < this.end && this.line[at] !== quote) at += this.line[at] === "\\" ? 2 : 1;
    this.at = Math.min(at + 1, this.end);
  }

  private close(): void {
    if (!this.take(")")) throw new LineError('Expected ")"', this.at);
  }

  private skipSpace(): void {
    while (this.at < this.end && this.line.charCodeAt(this.at) <= 0x20) this.at++;
  }

  /** Skips white space and gives the next character, or "" at the end. */
  private peek(): string {
    this.skipSpace();
    return this.at < this.end ? this.line[this.at] : "";
  }

  private take(character: string): boolean {
    if (this.peek() !== character) return false;
    this.at++;
    return true;
  }

  private takeWord(): string {
    const start = this.at;
    this.at = this.wordEnd();
    return this.line.slice(start, this.at);
  }

  private takeNamed<T>(names: ReadonlyMap<number, T>): T | undefined {
    this.skipSpace();
    const { at } = this;
    if (this.line.charCodeAt(at) < FIRST_LETTER) return undefined;
    let end = at;
    while (this.isWordCharacter(end)) if (++end - at > LONGEST_RESERVED_NAME) return undefined;
    const found = names.get(keyOf(this.line, at, end));
    if (found !== undefined) this.at = end;
    return found;
  }

  private wordEnd(): number {
    let end = this.at;
    while (this.isWordCharacter(end)) end++;
    return end;
  }

  private isWordCharacter(at: number): boolean {
    return at < this.end && IS_WORD_CHARACTER[this.line.charCodeAt(at)] === 1;
  }
}
