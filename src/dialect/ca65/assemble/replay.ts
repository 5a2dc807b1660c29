import { type Token, TokenKind } from "../syntax/token.ts";
import type { Call } from "./workspace.ts";

export type TokenList = readonly Token[];

const NO_TOKENS: TokenList = [];

/** Stored tokens that are read again, with an argument in place of each parameter. */
export class Replay {
  /** For a macro or a repeat block, whose statements all belong to the line that started it. */
  call: Call | undefined;
  /** For a macro: how many conditionals were open at its call. */
  openConditionals: number | undefined;
  /** Called at the end of the body. Gives the arguments for another round, if there is to be one. */
  atEnd: (() => readonly TokenList[] | undefined) | undefined;
  private index = 0;
  private argument = NO_TOKENS;
  private argumentIndex = 0;

  constructor(
    readonly body: TokenList,
    private args: readonly TokenList[] = [],
  ) {}

  get isFinished(): boolean {
    const hasTokens = this.index < this.body.length || this.argumentIndex < this.argument.length;
    return !hasTokens && !this.atEnd;
  }

  next(): Token | undefined {
    for (;;) {
      if (this.argumentIndex < this.argument.length) return this.argument[this.argumentIndex++];
      if (this.index < this.body.length) {
        const token = this.body[this.index++];
        if (token.kind !== TokenKind.Parameter) return token;
        this.argument = this.args[token.value];
        this.argumentIndex = 0;
      } else {
        const args = this.atEnd?.();
        if (!args) return undefined;
        this.args = args;
        this.index = 0;
      }
    }
  }

  /** Moves tokens to a list, up to the first that needs attention. Gives their number. */
  copyPlain(list: Token[], terminator: TokenKind, defines: ReadonlyMap<string, unknown>): number {
    const isInArgument = this.argumentIndex < this.argument.length;
    const source = isInArgument ? this.argument : this.body;
    const from = isInArgument ? this.argumentIndex : this.index;
    let index = from;
    for (; index < source.length; index++) {
      const token = source[index];
      const { kind } = token;
      if (kind === terminator || kind <= TokenKind.Invalid) break;
      if (kind === TokenKind.Parameter || kind === TokenKind.TokenFunction) break;
      if (kind === TokenKind.Name && defines.has(token.text)) break;
      list.push(token);
    }
    if (isInArgument) this.argumentIndex = index;
    else this.index = index;
    return index - from;
  }

  stop(): void {
    this.index = this.body.length;
    this.argument = NO_TOKENS;
  }
}
