import { DiffminError } from "../../../source/diagnostic.ts";
import { toDisplay } from "../../../source/display.ts";
import type { SourceFile } from "../../../source/source-file.ts";

/** A value that may depend on symbols, which are known only while the segments are placed. */
export type Formula = (valueOf: (name: string, at: number) => number) => number;

/** In a formula, the name under which `%S` is asked for. */
export const START_ADDRESS = "%S";
/** In a file name, the name of the main output. */
export const MAIN_OUTPUT = "%O";

const MAX_NESTING = 256;
const TOO_LARGE = 2 ** 64;
const TOKEN = /[A-Za-z_]\w*|\$[\dA-Fa-f]+|\d+|"[^"\n]*"|%[OS]|[^]|$/y;
const NUMBER = /^(\$.|\d)/;
const GAP = /\s+|#.*/y;

/** The tokens and the expressions of an ld65 config. */
export class Scanner {
  /** Empty at the end of the file. */
  token = "";
  at = 0;
  private nesting = 0;

  constructor(private readonly file: SourceFile) {
    this.take();
  }

  error(message: string, at = this.at, hint?: string): DiffminError {
    return new DiffminError({ message, location: this.file.locate(at), hint });
  }

  expected(what: string): DiffminError {
    const found = this.token ? `"${toDisplay(this.token)}"` : "the end of the file";
    return this.error(`expected ${what}, but found ${found}`);
  }

  take(): string {
    const { token } = this;
    const { text } = this.file;
    GAP.lastIndex = this.at += token.length;
    while (GAP.test(text)) this.at = GAP.lastIndex;
    TOKEN.lastIndex = this.at;
    this.token = TOKEN.exec(text)?.[0] ?? "";
    return token;
  }

  accept(token: string): boolean {
    if (this.token !== token) return false;
    this.take();
    return true;
  }

  expect(token: string): void {
    if (!this.accept(token)) throw this.expected(`"${token}"`);
  }

  get atName(): boolean {
    return /^[A-Za-z_]/.test(this.token);
  }

  name(): string {
    if (!this.atName) throw this.expected("a name");
    return this.take();
  }

  /** One of these lower-case words, written in any case. */
  choice<Word extends string>(words: readonly Word[]): Word {
    const word = words.find((each) => each === this.token.toLowerCase());
    if (word === undefined) throw this.expected(`one of ${words.join(", ")}`);
    this.take();
    return word;
  }

  flag(): boolean {
    if (NUMBER.test(this.token)) return this.number() !== 0;
    return ["yes", "true"].includes(this.choice(["yes", "no", "true", "false"]));
  }

  fileName(): string {
    if (this.token === MAIN_OUTPUT) return this.take();
    if (!/^".*"$/s.test(this.token)) throw this.expected("a file name in quotes, or %O");
    return toDisplay(this.take().slice(1, -1)).replaceAll("%%", "%");
  }

  formula(): Formula {
    return this.chain(["+", "-"], () => this.chain(["*", "/"], () => this.factor()));
  }

  private number(): number {
    const value = Number(this.token.replace("$", "0x"));
    if (value >= TOO_LARGE) throw this.error("the number is too large");
    this.take();
    return value;
  }

  private chain(operators: readonly string[], operand: () => Formula): Formula {
    const first = operand();
    const steps: { at: number; operator: string; right: Formula }[] = [];
    while (operators.includes(this.token)) {
      steps.push({ at: this.at, operator: this.take(), right: operand() });
    }
    if (steps.length === 0) return first;
    return (valueOf) =>
      steps.reduce((left, { at, operator, right }) => {
        const value = right(valueOf);
        if (operator === "+") return left + value;
        if (operator === "-") return left - value;
        if (operator === "*") {
          if (Math.abs(left * value) < TOO_LARGE) return left * value;
          throw this.error("the product is too large", at);
        }
        if (value === 0) throw this.error("division by zero", at);
        return Math.trunc(left / value);
      }, first(valueOf));
  }

  private factor(): Formula {
    const { token, at } = this;
    if (this.atName || token === START_ADDRESS) {
      this.take();
      return (valueOf) => valueOf(token, at);
    }
    if (NUMBER.test(token)) {
      const value = this.number();
      return () => value;
    }
    if (!["+", "-", "("].includes(token)) throw this.expected("a number or a symbol");
    if (++this.nesting > MAX_NESTING) {
      throw this.error(`expressions may be nested at most ${MAX_NESTING} deep`);
    }
    this.take();
    const inner = token === "(" ? this.formula() : this.factor();
    if (token === "(") this.expect(")");
    this.nesting--;
    return token === "-" ? (valueOf) => -inner(valueOf) : inner;
  }
}
