import { TokenKind } from "./token.ts";

const punctuation: Readonly<Record<string, TokenKind>> = {
  "+": TokenKind.Plus,
  "-": TokenKind.Minus,
  "*": TokenKind.Star,
  "/": TokenKind.Slash,
  "&": TokenKind.Ampersand,
  "|": TokenKind.Bar,
  "^": TokenKind.Caret,
  "~": TokenKind.Tilde,
  "=": TokenKind.Equal,
  "<": TokenKind.Less,
  ">": TokenKind.Greater,
  "!": TokenKind.Not,
  ".": TokenKind.Dot,
  ",": TokenKind.Comma,
  ":": TokenKind.Colon,
  "#": TokenKind.Hash,
  "(": TokenKind.OpenParen,
  ")": TokenKind.CloseParen,
  "[": TokenKind.OpenBracket,
  "]": TokenKind.CloseBracket,
  "{": TokenKind.OpenBrace,
  "}": TokenKind.CloseBrace,
  "<<": TokenKind.ShiftLeft,
  ">>": TokenKind.ShiftRight,
  "<>": TokenKind.NotEqual,
  "<=": TokenKind.LessOrEqual,
  ">=": TokenKind.GreaterOrEqual,
  "&&": TokenKind.And,
  "||": TokenKind.Or,
  ":=": TokenKind.Assign,
  "::": TokenKind.DoubleColon,
};

/** Keyed by the first character's code, plus 256 times the second's. */
export const punctuationByCodes = new Map(
  Object.entries(punctuation).map(([text, kind]) => [
    text.charCodeAt(0) + (text.length > 1 ? text.charCodeAt(1) << 8 : 0),
    kind,
  ]),
);
