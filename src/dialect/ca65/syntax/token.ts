export enum TokenKind {
  EndOfFile,
  /** Spans the comment, if the line has one. */
  EndOfLine,
  /** Text that is no token; `text` says why. With `value` 1 it is an error even in skipped text. */
  Invalid,
  Name,
  CheapName,
  Number,
  Character,
  /** `text` has the marks of strings.ts. */
  String,
  /** `:+`, `:--` and so on; `value` is the signed count. A lone `@` has 0. */
  UnnamedLabel,
  /** `text` is the register's lower-case name. */
  Register,
  /** `z:`, `a:` or `f:`; `value` is the operand's width in bytes. */
  SizeOverride,
  /** Stands for an argument in a stored macro body; `value` is its index. */
  Parameter,

  /** For these four kinds `text` is the keyword's full lower-case spelling. */
  Directive,
  Conditional,
  Function,
  /** A function such as `.left` or `.concat`, whose result is tokens. */
  TokenFunction,

  Plus,
  Minus,
  Star,
  Slash,
  Modulo,
  Ampersand,
  Bar,
  Caret,
  Tilde,
  ShiftLeft,
  ShiftRight,
  Equal,
  NotEqual,
  Less,
  Greater,
  LessOrEqual,
  GreaterOrEqual,
  And,
  Or,
  Xor,
  Not,

  Assign,
  Dollar,
  Dot,
  Comma,
  Colon,
  DoubleColon,
  Hash,
  OpenParen,
  CloseParen,
  OpenBracket,
  CloseBracket,
  OpenBrace,
  CloseBrace,
}

/** Stands for the line or offset of a token that is not written anywhere. */
export const NOWHERE = -1;

/** Tokens are never changed, so macro bodies and arguments share them. */
export class Token {
  constructor(
    readonly kind: TokenKind,
    readonly text: string,
    readonly value: number,
    /** Whatever number the reader gave to the line. */
    readonly line: number,
    /** Where the token before it ended. */
    readonly after: number,
    readonly start: number,
    readonly end: number,
  ) {}

  get endsLine(): boolean {
    return this.kind <= TokenKind.EndOfLine;
  }

  /** Another token in this one's place. */
  replacedBy(kind: TokenKind, text: string, value: number, end = this.end): Token {
    return new Token(kind, text, value, this.line, this.after, this.start, end);
  }
}
