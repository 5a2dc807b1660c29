import { needsMaster, type Release } from "../release.ts";
import type { Token } from "../syntax/token.ts";

/** Where a token is written. */
export type Position = Pick<Token, "line" | "start">;

/** Where something was written, and the line whose statement or expansion it is part of. */
export interface Origin<At = Token> {
  readonly token: At;
  readonly line: number;
}

/** An error in the source, thrown by code that does not know the place. Its caller locates it. */
export class Fault extends Error {
  constructor(
    message: string,
    /** What is at fault, if not the token being read. */
    readonly token?: Token,
    readonly hint?: string,
  ) {
    super(message);
  }
}

export function requireMaster(release: Release, what: string, token?: Token): void {
  if (!release.isMaster()) throw new Fault(needsMaster(what), token);
}

/** Beside those of model/limits.ts: the bounds of an assembler that works on tokens. */
export const tokenLimits = {
  /** Brackets, operators, functions and structures within one another. */
  nesting: 256,
  /** Operators and equates on the way from an expression to one of its numbers. */
  evaluationDepth: 1000,
  /** Tokens in one macro argument or token list. */
  listLength: 2 ** 16,
  /** Tokens in one macro or repeat block. */
  bodyLength: 2 ** 19,
  /** Tokens that macros and repeat blocks produce in one build. */
  expandedTokens: 200_000_000,
  /** Terms of the expressions that are kept for the linker. */
  terms: 2_000_000,
} as const;
