import type { Span } from "../../../source/source-file.ts";
import type { LineParts, Token as LineToken } from "../../../model/syntax.ts";
import { spanOf, splitAtCommas } from "../../operands.ts";
import { Release } from "../release.ts";
import { defaultDialect, type Dialect } from "./features.ts";
import { Lexer } from "./lexer.ts";
import { type Token, TokenKind } from "./token.ts";

/** A lone line does not say which features are on, so take those that spoil no other reading. */
const anyDialect: Dialect = {
  ...defaultDialect(new Release("master")),
  dollar_is_pc: true,
  leading_dot_in_identifiers: true,
  missing_char_term: true,
  underline_in_numbers: true,
};

function readAll(text: string): Token[] {
  const lexer = new Lexer(text, anyDialect);
  const tokens: Token[] = [];
  for (let token = lexer.next(); token.kind !== TokenKind.EndOfFile; token = lexer.next()) {
    if (token.end > token.start) tokens.push(token);
  }
  return tokens;
}

function classify(token: Token, first: string): LineToken["kind"] {
  if (token.kind === TokenKind.EndOfLine) return "comment";
  if (token.kind === TokenKind.Number || /\d/.test(first)) return "number";
  if (token.kind === TokenKind.Character || first === '"') return "string";
  if (token.kind === TokenKind.UnnamedLabel) return "punctuation";
  const isWord = /[\w@.]/.test(first) && token.kind !== TokenKind.Dot;
  return isWord && token.kind !== TokenKind.SizeOverride ? "name" : "punctuation";
}

export function tokenize(text: string): LineToken[] {
  return readAll(text).map((token) => {
    const { start, end } = token;
    return { kind: classify(token, text[start]), start, end };
  });
}

export function numberValue(text: string): number | undefined {
  const { kind, start, end, value } = new Lexer(text, anyDialect).next();
  return kind === TokenKind.Number && end - start === text.length ? value : undefined;
}

function isAssignment({ kind, text }: Token): boolean {
  if (kind === TokenKind.Directive) return text === ".set";
  return kind === TokenKind.Equal || kind === TokenKind.Assign;
}

/** The index after the symbol, with any scopes, that starts at `from`. */
function symbolEnd(tokens: readonly Token[], from: number): number {
  if (tokens.at(from)?.kind === TokenKind.CheapName) return from + 1;
  let end = tokens.at(from)?.kind === TokenKind.Name ? from + 1 : from;
  while (
    tokens.at(end)?.kind === TokenKind.DoubleColon &&
    tokens.at(end + 1)?.kind === TokenKind.Name
  ) {
    end += 2;
  }
  return end;
}

const nesting: Partial<Record<TokenKind, number>> = {
  [TokenKind.OpenParen]: 1,
  [TokenKind.OpenBracket]: 1,
  [TokenKind.OpenBrace]: 1,
  [TokenKind.CloseParen]: -1,
  [TokenKind.CloseBracket]: -1,
  [TokenKind.CloseBrace]: -1,
};

function splitOperands(tokens: readonly Token[]): Span[] {
  return splitAtCommas(
    tokens,
    ({ kind }) => kind === TokenKind.Comma,
    ({ kind }) => nesting[kind],
  );
}

/**
 * A label without a colon is recognised in the first column, where a directive or a mnemonic
 * follows it. An unnamed label, also `@:`, is an empty span before its colon.
 */
export function splitLine(text: string, isMnemonic: (name: string) => boolean): LineParts {
  const tokens = readAll(text);
  const last = tokens.at(-1);
  const comment = last?.kind === TokenKind.EndOfLine ? spanOf(last) : undefined;
  if (comment) tokens.pop();

  const labels: Span[] = [];
  let at = 0;
  const colon = tokens.at(0)?.kind === TokenKind.UnnamedLabel ? 1 : 0;
  if (tokens.at(colon)?.kind === TokenKind.Colon) {
    labels.push({ start: tokens[colon].start, end: tokens[colon].start });
    at = colon + 1;
  }

  const end = tokens.at(at)?.kind === TokenKind.Star ? at + 1 : symbolEnd(tokens, at);
  const next = tokens.at(end);
  if (end > at && next) {
    const symbol = spanOf(tokens[at], tokens[end - 1]);
    if (isAssignment(next)) {
      const operands = [symbol, ...splitOperands(tokens.slice(end + 1))];
      return { labels, word: spanOf(next), operands, comment };
    }
    const startsStatement =
      next.kind === TokenKind.Directive || (next.kind === TokenKind.Name && isMnemonic(next.text));
    const lacksColon = symbol.start === 0 && startsStatement && !isMnemonic(tokens[at].text);
    if (next.kind === TokenKind.Colon || lacksColon) {
      labels.push(symbol);
      at = lacksColon ? end : end + 1;
    }
  }

  const word = tokens.at(at);
  const operands = splitOperands(tokens.slice(at + 1));
  return { labels, word: word && spanOf(word), operands, comment };
}
