import { DiffminError } from "../../source/diagnostic.ts";
import type { SourceFile } from "../../source/source-file.ts";

interface Token {
  /** Keywords are in capitals, and a string keeps its opening quote. */
  readonly text: string;
  readonly at: number;
}

const TOKEN = /(?:#|\/\/).*|\/\*[^]*?\*\/|"(?:[^"\\\n]|\\.)*"|'.'|[$%+]?\w+|\S/g;
const NUMBER = /^\+?(?:\$([\dA-F]+)|%([01]+)|(\d+))$/;

/** One `NAME { ATTRIBUTE value; … };` of a da65 info file. */
export class Group {
  constructor(
    private readonly file: SourceFile,
    private readonly head: Token,
    private readonly values: ReadonlyMap<string, Token>,
  ) {}

  get name(): string {
    return this.head.text;
  }

  has(attribute: string): boolean {
    return this.values.has(attribute);
  }

  /** As written: a keyword, or a number. */
  word(attribute: string): string {
    const value = this.values.get(attribute);
    if (!value) throw this.error(`this ${this.name} has no ${attribute}`);
    return value.text;
  }

  number(attribute: string): number {
    const [, hex, binary, decimal] = (NUMBER.exec(this.word(attribute)) ?? []) as (
      string | undefined
    )[];
    const digits = hex ?? binary ?? decimal;
    if (digits === undefined) throw this.error(`${attribute} takes a number`, attribute);
    return parseInt(digits, hex ? 16 : binary ? 2 : 10);
  }

  string(attribute: string): string | undefined {
    if (!this.has(attribute)) return undefined;
    const text = this.word(attribute);
    if (!/^".*"$/.test(text)) throw this.error(`${attribute} takes a string`, attribute);
    return text
      .slice(1, -1)
      .replace(/\\(.)/g, (_, escaped: string) => (escaped === "n" ? "\n" : escaped));
  }

  error(message: string, attribute = "", hint?: string): DiffminError {
    const { at } = this.values.get(attribute) ?? this.head;
    return new DiffminError({ message, location: this.file.locate(at), hint });
  }
}

export function readGroups(file: SourceFile): Group[] {
  const tokens = Array.from(file.text.matchAll(TOKEN), ({ 0: text, index: at }) => ({
    text: text.startsWith('"') ? text : text.toUpperCase(),
    at,
  })).filter(({ text }) => !/^(#|\/[/*])/.test(text));
  let next = 0;
  const take = (pattern: RegExp, what: string): Token => {
    const token = tokens.at(next++) ?? { text: "", at: file.text.trimEnd().length };
    if (pattern.test(token.text)) return token;
    throw new DiffminError({
      message: `expected ${what} in this da65 info file`,
      location: file.locate(token.at),
    });
  };
  const skip = (text: string): boolean => tokens.at(next)?.text === text && ++next > 0;

  const groups: Group[] = [];
  while (next < tokens.length) {
    const head = take(
      /^(GLOBAL|RANGE|LABEL|SEGMENT|ASMINC)$/,
      "GLOBAL, RANGE, LABEL, SEGMENT or ASMINC",
    );
    const values = new Map<string, Token>();
    take(/^\{$/, '"{"');
    while (!skip("}")) {
      const attribute = take(/^[A-Z]+$/, 'an attribute or "}"');
      skip("=");
      values.set(attribute.text, take(/^[^;{}]/, "a value"));
      take(/^;$/, '";"');
    }
    skip(";");
    groups.push(new Group(file, head, values));
  }
  return groups;
}
