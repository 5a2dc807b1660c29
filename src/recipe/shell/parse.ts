import type { Passage, Place } from "../command.ts";
import { type Token, tokenize } from "./tokens.ts";

export interface Redirection {
  readonly operator: string;
  readonly word: string;
  readonly document?: string;
}

export type Form =
  | { readonly kind: "simple"; readonly words: readonly string[] }
  | { readonly kind: "group"; readonly body: Script; readonly isSubshell: boolean }
  | { readonly kind: "if"; readonly test: Script; readonly then: Script; readonly else: Script }
  | { readonly kind: "while"; readonly test: Script; readonly body: Script }
  | { readonly kind: "for"; readonly name: string; readonly words: string[]; readonly body: Script }
  | { readonly kind: "case"; readonly word: string; readonly arms: readonly Arm[] }
  | { readonly kind: "function"; readonly name: string; readonly body: Script };

export interface Arm {
  readonly patterns: readonly string[];
  readonly body: Script;
}

export type Statement = Form & {
  readonly place: Place;
  readonly redirections: readonly Redirection[];
};

export interface Pipeline {
  /** What joins it to the one before: `&&`, `||`, or anything else for a plain sequence. */
  readonly joint: string;
  readonly isNegated: boolean;
  readonly statements: readonly Statement[];
}

export type Script = readonly Pipeline[];

const DEEPEST_NESTING = 60;
const BLOCK_ENDS = new Set("then elif else fi do done esac } ) ;;".split(" "));

/** Text that no shell would take gives what sense can be made of it. */
export function parseShell(passage: Passage): Script {
  return new Parser(passage).whole();
}

class Parser {
  private readonly tokens: readonly Token[];
  private index = 0;
  private depth = 0;

  constructor(private readonly passage: Passage) {
    this.tokens = tokenize(passage.text);
  }

  whole(): Script {
    const parts: Script[] = [];
    for (; this.token.kind !== "end"; this.next()) parts.push(this.script());
    return parts.flat();
  }

  private get token(): Token {
    return this.tokens[this.index];
  }

  private next(): string {
    const { text, kind } = this.token;
    if (kind !== "end") this.index++;
    return text;
  }

  private accept(...texts: string[]): string | undefined {
    return texts.includes(this.token.text) ? this.next() : undefined;
  }

  private skipSeparators(): void {
    while (this.accept("\n", ";", "&"));
  }

  private script(end?: string): Script {
    const pipelines: Pipeline[] = [];
    for (this.depth++; this.depth < DEEPEST_NESTING;) {
      const joint = this.accept("&&", "||") ?? ";";
      this.skipSeparators();
      if (this.token.kind === "end" || BLOCK_ENDS.has(this.token.text)) break;
      const isNegated = this.accept("!") !== undefined;
      const statements = [this.statement()];
      while (this.accept("|")) {
        this.skipSeparators();
        statements.push(this.statement());
      }
      pipelines.push({ joint, isNegated, statements });
    }
    this.depth--;
    if (end) this.accept(end);
    return pipelines;
  }

  private statement(): Statement {
    const place = this.passage.placeOf(this.token.at);
    const redirections: Redirection[] = [];
    const compound = this.compound();
    const words: string[] = [];
    for (;;) {
      const { kind, text, document } = this.token;
      const isInTest = words[0] === "[[" && words.at(-1) !== "]]" && kind !== "end";
      if (isInTest || (kind === "word" && !compound)) words.push(this.next());
      else if (kind === "redirection") {
        this.next();
        redirections.push({
          operator: text,
          word: /[<>]&/.test(text) ? "" : this.next(),
          document,
        });
      } else break;
    }
    return { ...(compound ?? { kind: "simple", words }), place, redirections };
  }

  private compound(): Form | undefined {
    if (this.accept("(")) return { kind: "group", body: this.script(")"), isSubshell: true };
    if (this.accept("{")) return { kind: "group", body: this.script("}"), isSubshell: false };
    if (this.accept("if")) return this.conditional();
    if (this.accept("while", "until"))
      return { kind: "while", test: this.script("do"), body: this.script("done") };
    if (this.accept("for")) return this.loop();
    if (this.accept("case")) return this.choice();
    const [second, third] = this.tokens.slice(this.index + 1, this.index + 3) as (
      Token | undefined
    )[];
    if (!this.accept("function") && !(second?.text === "(" && third?.text === ")"))
      return undefined;
    const name = this.next();
    if (this.accept("(")) this.accept(")");
    this.skipSeparators();
    const end = this.next() === "(" ? ")" : "}";
    return { kind: "function", name, body: this.script(end) };
  }

  private conditional(): Form {
    const [test, then] = [this.script("then"), this.script()];
    if (this.token.text !== "elif") {
      this.accept("else");
      return { kind: "if", test, then, else: this.script("fi") };
    }
    const place = this.passage.placeOf(this.token.at);
    this.next();
    this.depth++;
    const statements = [{ ...this.conditional(), place, redirections: [] }];
    this.depth--;
    return { kind: "if", test, then, else: [{ joint: ";", isNegated: false, statements }] };
  }

  private loop(): Form {
    const name = this.next();
    const words = this.accept("in") ? [] : [name === "(" ? "$?" : '"$@"'];
    for (; this.token.kind !== "end" && !this.accept("do"); this.next())
      if (this.token.kind === "word" && name !== "(") words.push(this.token.text);
    return { kind: "for", name, words, body: this.script("done") };
  }

  private choice(): Form {
    const word = this.next();
    this.skipSeparators();
    this.accept("in");
    const arms: Arm[] = [];
    for (this.skipSeparators(); this.token.kind !== "end" && !this.accept("esac");) {
      const patterns: string[] = [];
      this.accept("(");
      do patterns.push(this.next());
      while (this.accept("|"));
      this.accept(")");
      arms.push({ patterns, body: this.script(";;") });
      this.skipSeparators();
    }
    return { kind: "case", word, arms };
  }
}
