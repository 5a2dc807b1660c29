import { toDisplay } from "../../../source/display.ts";
import type { SourceFile } from "../../../source/source-file.ts";
import { withoutMarks } from "../syntax/strings.ts";
import { NOWHERE, type Token, TokenKind } from "../syntax/token.ts";
import { limits } from "../../../model/limits.ts";
import { NONE } from "../../../model/program.ts";
import type { Assembler } from "./assembler.ts";
import type { Expr } from "./expression.ts";
import { Fault, type Origin, tokenLimits } from "./fault.ts";
import { OpenFiles } from "./files.ts";
import { expandDefine, type Macro } from "./macro.ts";
import type { Replay } from "./replay.ts";
import { applyTokenFunction } from "./token-functions.ts";
import { type Call, UNWRITTEN } from "./workspace.ts";

/** Replayed tokens are charged to the build in batches of this size. */
const BATCH = 1 << 16;
/** Beyond this length, each character of a token is charged as a token. */
const LONG_TOKEN = 1024;
/** Copying a token is charged as an eighth of reading it. */
const COPY_DISCOUNT = 3;

/** The tokens of a module after `.define` and the token functions, with one token of lookahead. */
export class Input {
  readonly files: OpenFiles;
  readonly defines = new Map<string, Macro>();
  token = UNWRITTEN.token;
  previous = UNWRITTEN.token;
  /** The line that the statement belongs to. */
  line = NONE;
  /** Set while tokens are stored or skipped, when token functions are left as they are. */
  isRaw = false;
  /** How often a token was not the one written after its predecessor. */
  breaks = 0;
  private breaksBeforePrevious = 0;

  private replays: Replay[] = [];
  private replay: Replay | undefined;
  private expandsDefines = true;
  private callDepth = 0;
  private nesting = 0;
  private uncharged = 0;

  constructor(private readonly assembler: Assembler) {
    this.files = new OpenFiles(assembler);
  }

  get origin(): Origin {
    return { token: this.token, line: this.line };
  }

  get isExpanding(): boolean {
    return this.callDepth > 0;
  }

  /** Innermost first. */
  get calls(): Call[] {
    return this.replays.flatMap(({ call }) => call ?? []).reverse();
  }

  get innermostMacro(): Replay | undefined {
    return this.replays.findLast(({ openConditionals }) => openConditionals !== undefined);
  }

  /** Moves on, and gives the token that was current. */
  advance(): Token {
    const { token: previous, breaks } = this;
    let token = this.read();
    if (token.kind === TokenKind.Name || token.kind === TokenKind.TokenFunction) {
      token = this.expand(token);
    }
    if (token.kind === TokenKind.Invalid && (!this.isRaw || token.value)) {
      throw new Fault(token.text, token);
    }
    const follows =
      token.after === previous.end && (token.line === previous.line || token.after === NOWHERE);
    this.breaksBeforePrevious = breaks;
    this.breaks = follows ? breaks : breaks + 1;
    this.token = token;
    return (this.previous = previous);
  }

  /** Moves on without expanding a name given by `.define`. */
  advanceLiterally(): void {
    this.expandsDefines = false;
    this.advance();
    this.expandsDefines = true;
  }

  /** Notes the text of an expression that began at `first`, when `breaks` was as given. */
  noteSpan(expr: Expr, first: Token, breaks: number): Expr {
    const { previous: last, line } = this;
    const isWhole = breaks === this.breaksBeforePrevious && first.start >= 0 && last.end >= 0;
    if (isWhole && first.line === line && last.line === line) {
      expr.start = first.start;
      expr.end = last.end;
    }
    return expr;
  }

  /** Its tokens come after the current one. */
  push(replay: Replay): void {
    // Defines and token functions have replays of their own, between those of the calls.
    if (this.callDepth > limits.macroDepth || this.replays.length > 2 * limits.macroDepth) {
      const message = `macros and repeat blocks may be nested at most ${limits.macroDepth} deep`;
      throw new Fault(message, replay.call?.token, "Look for a macro that calls itself.");
    }
    this.replays.push((this.replay = replay));
    if (replay.call) this.callDepth++;
  }

  /** 2.19 reads the file when all that is being expanded has ended. Master reads it at once. */
  include(file: SourceFile): void {
    const { files, line, replays, callDepth } = this;
    const interrupts = replays.some(({ isFinished }) => !isFinished);
    if (!interrupts || !this.assembler.dialect.release.isMaster("includeInMacro")) {
      return files.open(file, line);
    }
    files.moveLinesAfter(line);
    this.setReplays([], 0);
    files.open(file, line, () => {
      this.setReplays(replays, callDepth);
      this.line = files.reenter(line);
    });
  }

  /** Leaves the rest of the module unread. */
  finish(): void {
    while (this.files.next()?.kind !== TokenKind.EndOfFile);
    this.setReplays([], 0);
  }

  enter(): void {
    if (++this.nesting <= tokenLimits.nesting) return;
    throw new Fault(`this may be nested at most ${tokenLimits.nesting} deep`);
  }

  leave(): void {
    this.nesting--;
  }

  at(kind: TokenKind): boolean {
    return this.token.kind === kind;
  }

  atDirective(name: string): boolean {
    return this.token.kind === TokenKind.Directive && this.token.text === name;
  }

  accept(kind: TokenKind): boolean {
    if (this.token.kind !== kind) return false;
    this.advance();
    return true;
  }

  expect(kind: TokenKind, what: string): Token {
    if (this.token.kind !== kind) throw this.expected(what);
    return this.advance();
  }

  expectComma(): void {
    this.expect(TokenKind.Comma, '","');
  }

  string(): string {
    return withoutMarks(this.markedString());
  }

  markedString(): string {
    return this.expect(TokenKind.String, "a string").text;
  }

  /** One of these lower-case words, written in any case. */
  choice<Word extends string>(words: readonly Word[]): Word {
    const written = this.at(TokenKind.Name) ? this.token.text.toLowerCase() : "";
    const word = words.find((each) => each === written);
    if (word === undefined) throw this.expected(`one of ${words.join(", ")}`);
    this.advance();
    return word;
  }

  expectLineEnd(): void {
    if (!this.token.endsLine) throw this.expected("the end of the line");
  }

  skipLine(): void {
    while (!this.token.endsLine) this.advance();
  }

  expected(what: string): Fault {
    const { token } = this;
    if (token.kind === TokenKind.Invalid) return new Fault(token.text, token);
    const text = token.endsLine ? "" : this.assembler.workspace.textOf(token);
    const found = token.endsLine ? "the line ends" : `found "${toDisplay(text)}"`;
    return new Fault(`expected ${what}${text || token.endsLine ? `, but ${found}` : ""}`, token);
  }

  /** The tokens in braces, or else those up to `terminator` or the end of the line. */
  list(terminator: TokenKind): Token[] {
    const isBraced = this.accept(TokenKind.OpenBrace);
    const end = isBraced ? TokenKind.CloseBrace : terminator;
    const tokens: Token[] = [];
    while (this.token.kind !== end && !this.token.endsLine) {
      tokens.push(this.token);
      // Macros that walk a list spend nearly all their time here.
      this.uncharged += (this.replay?.copyPlain(tokens, end, this.defines) ?? 0) >> COPY_DISCOUNT;
      this.advance();
      if (tokens.length > tokenLimits.listLength) {
        throw new Fault(`an argument may have at most ${tokenLimits.listLength} tokens`);
      }
    }
    if (isBraced) this.expect(TokenKind.CloseBrace, '"}"');
    return tokens;
  }

  private read(): Token {
    for (;;) {
      const token = this.replay ? this.readReplayed(this.replay) : this.files.next();
      if (token) return token;
    }
  }

  private readReplayed(replay: Replay): Token | undefined {
    const token = replay.next();
    this.uncharged += token && token.text.length > LONG_TOKEN ? token.text.length : 1;
    if (this.uncharged >= BATCH) {
      this.assembler.workspace.spend("tokens", this.uncharged);
      this.uncharged = 0;
    }
    if (!token) this.pop();
    return token;
  }

  private setReplays(replays: Replay[], callDepth: number): void {
    this.replays = replays;
    this.replay = replays.at(-1);
    this.callDepth = callDepth;
  }

  private pop(): void {
    if (this.replays.pop()?.call) this.callDepth--;
    this.replay = this.replays.at(-1);
  }

  private expand(first: Token): Token {
    for (let token = first; ; token = this.read()) {
      const isFunction = token.kind === TokenKind.TokenFunction && !this.isRaw;
      const mayBeDefine = token.kind === TokenKind.Name && this.defines.size > 0;
      const define = mayBeDefine && this.expandsDefines ? this.defines.get(token.text) : undefined;
      if (!define && !isFunction) return token;
      this.token = token;
      this.enter();
      const result = define ? expandDefine(this, define) : applyTokenFunction(this.assembler);
      this.leave();
      if ("kind" in result) return result;
      this.push(result);
    }
  }
}
