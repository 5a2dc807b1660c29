import { TokenKind } from "../syntax/token.ts";
import { Kind } from "../../../model/program.ts";
import type { Assembler } from "./assembler.ts";
import { Fault, type Origin, tokenLimits } from "./fault.ts";
import { isConstant, isDefined, isReferenced } from "./functions.ts";
import { parseValue } from "./parse-expression.ts";

type Test = (assembler: Assembler) => boolean;

const isTrue: Test = (assembler) => parseValue(assembler) !== 0;

const isBlank: Test = ({ input }) => {
  const { endsLine } = input.token;
  input.skipLine();
  return endsLine;
};

const not =
  (test: Test): Test =>
  (assembler) =>
    !test(assembler);

const cpuIs =
  (name: string): Test =>
  ({ instructions }) =>
    instructions.name === name;

const tests: Readonly<Record<string, Test>> = {
  ".if": isTrue,
  ".ifblank": isBlank,
  ".ifnblank": not(isBlank),
  ".ifconst": isConstant,
  ".ifnconst": not(isConstant),
  ".ifdef": isDefined,
  ".ifndef": not(isDefined),
  ".ifref": isReferenced,
  ".ifnref": not(isReferenced),
  ".ifp02": cpuIs("6502"),
  ".ifpsc02": cpuIs("65sc02"),
  ".ifpc02": cpuIs("65c02"),
  ".ifp816": cpuIs("65816"),
  ".ifp02x": cpuIs("6502x"),
  ".ifpdtv": cpuIs("6502dtv"),
  ".ifpwc02": cpuIs("w65c02"),
  ".ifp4510": cpuIs("4510"),
  ".ifp45gs02": cpuIs("45gs02"),
  ".ifp6280": cpuIs("huc6280"),
  ".ifpce02": cpuIs("65ce02"),
  ".ifpm740": cpuIs("m740"),
  ".ifpsweet16": cpuIs("sweet16"),
};

interface Conditional {
  readonly origin: Origin;
  /** Whether one of its branches has been chosen. */
  isSettled: boolean;
  hasElse: boolean;
}

export class Conditionals {
  private readonly open: Conditional[] = [];

  constructor(private readonly assembler: Assembler) {}

  get depth(): number {
    return this.open.length;
  }

  closeDownTo(depth: number): void {
    this.open.length = Math.min(this.open.length, depth);
  }

  checkClosed(): void {
    const unclosed = this.open.at(-1);
    if (!unclosed) return;
    throw this.assembler.workspace.error("this conditional has no .endif", unclosed.origin);
  }

  /** Reads the conditional directive at the current token, and any branches that are not taken. */
  run(): void {
    while (!this.readDirective()) {
      this.skipBranch();
      this.assembler.beginStatement();
      this.assembler.describeLine(Kind.Directive);
    }
  }

  /** Gives whether the text that follows is assembled. */
  private readDirective(): boolean {
    const { assembler, open } = this;
    const { input } = assembler;
    const { origin } = input;
    const { token } = origin;
    const name = token.text;
    if (name.startsWith(".if")) {
      if (open.length === tokenLimits.nesting) {
        throw new Fault(`conditionals may be nested at most ${tokenLimits.nesting} deep`);
      }
      input.advance();
      const isSettled = tests[name](assembler);
      // ca65 skips whatever follows the name of a false .ifdef.
      if (isSettled || name !== ".ifdef") input.expectLineEnd();
      open.push({ origin, isSettled, hasElse: false });
      return isSettled;
    }

    const current = open.at(-1);
    if (!current) throw new Fault(`${name} has no .if`);
    if (name !== ".endif" && current.hasElse) throw new Fault(`${name} follows .else`);
    current.hasElse = name === ".else";
    if (name !== ".endif" && current.isSettled) return false;
    input.advance();
    if (name === ".endif") open.pop();
    current.isSettled = name !== ".elseif" || isTrue(assembler);
    input.expectLineEnd();
    return current.isSettled;
  }

  /** Stops at the next directive of this conditional, wherever in a line it stands. */
  private skipBranch(): void {
    const { input } = this.assembler;
    input.isRaw = true;
    for (let nested = 0; ;) {
      input.advance();
      const { kind, text } = input.token;
      if (kind === TokenKind.EndOfFile) this.checkClosed();
      if (kind === TokenKind.EndOfFile) throw new Fault("a conditional has no .endif");
      if (kind !== TokenKind.Conditional) continue;
      if (text.startsWith(".if")) nested++;
      else if (nested === 0) break;
      else if (text === ".endif") nested--;
    }
    input.isRaw = false;
  }
}
