import { afterLabel } from "../../timeline.ts";
import type { Assembler } from "./assembler.ts";
import { constantOf, kept, type Numeric, reference, type Value } from "./expression.ts";
import { Fault } from "./fault.ts";
import { Sym, type SymKind } from "./symbol.ts";
import type { Word } from "./words.ts";

const VERSION = { __RGBDS_MAJOR__: 1, __RGBDS_MINOR__: 0, __RGBDS_PATCH__: 3 };

const CLOCK = /^__(UTC_(YEAR|MONTH|DAY|HOUR|MINUTE|SECOND)|ISO_8601_(LOCAL|UTC)|DATE|TIME)__$/;

/** The labels that short names count from. */
export interface Scope {
  readonly global: Sym | undefined;
  readonly local: Sym | undefined;
}

export const NO_SCOPE: Scope = { global: undefined, local: undefined };

/** The symbols of one module. */
export class Symbols {
  /** Also those that were purged. */
  readonly all: Sym[] = [];
  readonly counter: Sym;
  private current = NO_SCOPE;
  private anonymousCount = 0;
  private readonly scopeLevel: Sym;

  constructor(private readonly assembler: Assembler) {
    const builtIn = (name: string, kind: SymKind): Sym =>
      Object.assign(this.want(assembler.workspace.words.of(name)), { kind, isBuiltIn: true });
    for (const [name, value] of Object.entries(VERSION)) builtIn(name, "constant").value = value;
    builtIn("__RGBDS_VERSION__", "string").text = `v${Object.values(VERSION).join(".")}`;
    for (const name of ["@", "_NARG", ".", ".."]) builtIn(name, "constant");
    this.counter = builtIn("_RS", "variable");
    this.scopeLevel = builtIn("__SCOPE__", "string");
    this.scopeLevel.text = "";
  }

  get scope(): Scope {
    return this.current;
  }

  set scope(scope: Scope) {
    const { input, workspace } = this.assembler;
    this.current = scope;
    this.scopeLevel.text = scope.local ? ".." : scope.global ? "." : "";
    workspace.scopes.note(afterLabel(input.row), scope.global);
  }

  /** Takes copies of another module's symbols, before any is defined. */
  adopt(symbols: readonly Sym[]): void {
    for (const symbol of symbols) {
      if (!symbol.isBuiltIn) this.all.push((symbol.word.symbol = symbol.copy()));
      else if (symbol.word === this.counter.word) this.counter.value = symbol.value;
    }
  }

  /** Frees the words for the next module. */
  release(): void {
    for (const { word } of this.all) word.symbol = undefined;
  }

  /** The symbol of a name as it is written, whether or not it is defined. */
  want(written: Word): Sym {
    const word = written.isLocal ? this.fullName(written) : written;
    let { symbol } = word;
    if (!symbol) this.all.push((symbol = word.symbol = new Sym(word)));
    if (word !== written) symbol.lastLine = this.assembler.input.row;
    return symbol;
  }

  find(written: Word): Sym | undefined {
    const isUnscoped = /^\.[^.]/.test(written.text) && !this.current.global;
    if (isUnscoped) return undefined;
    const { symbol } = written.isLocal ? this.fullName(written) : written;
    return symbol?.kind === "wanted" ? undefined : symbol;
  }

  isDefined(word: Word): boolean {
    const { input, output } = this.assembler;
    if (word.text === "@" || word.text === "__SCOPE__") return output.section !== undefined;
    if (word.text === "_NARG") return input.frame.call !== undefined;
    if (word.text === ".") return this.current.global !== undefined;
    if (word.text === "..") return this.current.local !== undefined;
    return this.find(word) !== undefined || CLOCK.test(word.text);
  }

  valueOf(word: Word): Value {
    const symbol = this.want(word);
    const { kind, value } = symbol;
    if (symbol.isBuiltIn) return this.builtInValue(symbol);
    if (kind === "constant" || kind === "variable")
      return typeof value === "number" ? value : reference(symbol);
    if (kind === "macro") throw new Fault(`"${symbol.name}" is a macro, and has no value`);
    if (kind === "wanted" && word.text.startsWith("__") && CLOCK.test(word.text)) {
      throw new Fault(
        `${word.text} is not supported: it makes each build differ`,
        `Give it a value in "defines".`,
      );
    }
    return symbol.text ?? reference(symbol);
  }

  /** A symbol that was not defined, or with `replaces` one of the same kind. Throws Fault. */
  define(word: Word, kind: SymKind, replaces = false): Sym {
    if (word.isLocal && kind !== "label")
      throw new Fault("only the name of a label may hold a dot");
    const symbol = this.want(word);
    if (symbol.kind === kind && replaces && (!symbol.isBuiltIn || symbol === this.counter)) {
      symbol.isRedefined = true;
      return symbol;
    }
    if (symbol.kind !== "wanted") throw this.assembler.workspace.redefinition(symbol);
    symbol.kind = kind;
    symbol.line = this.assembler.input.row;
    return symbol;
  }

  setNumber(word: Word, kind: "constant" | "variable", value: Numeric, replaces: boolean): Sym {
    const known = constantOf(value);
    const symbol = this.define(word, kind, replaces);
    symbol.value = kept(value, known);
    return symbol;
  }

  defineLabel(word: Word, isExported: boolean): void {
    const symbol = this.place(word);
    if (isExported || this.assembler.settings.exportsAll) symbol.isExported = true;
    const { global } = this.current;
    if (word.isLocal && global && symbol.name.startsWith(`${global.name}.`)) symbol.parent = global;
    this.scope = word.isLocal ? { global, local: symbol } : { global: symbol, local: undefined };
  }

  defineAnonymous(): void {
    this.place(this.anonymous(1));
    this.anonymousCount++;
  }

  /** The name of the anonymous label so many on, or back. */
  anonymous(distance: number): Word {
    const number = this.anonymousCount + distance - +(distance > 0);
    if (number < 0) throw new Fault("there are not so many anonymous labels above");
    return this.assembler.workspace.words.of(`:${number}`);
  }

  purge(word: Word): void {
    const symbol = this.find(word);
    if (!symbol) throw new Fault(`"${word.text}" is not defined`);
    if (symbol.isBuiltIn) throw new Fault(`"${word.text}" is built in, and cannot be purged`);
    symbol.isPurged = true;
    symbol.word.symbol = undefined;
  }

  private place(word: Word): Sym {
    const { output } = this.assembler;
    const { section, offset } = output.here();
    const symbol = this.define(word, "label");
    symbol.section = section;
    symbol.value = offset;
    symbol.chunk = output.chunk;
    symbol.offset = output.offset;
    return symbol;
  }

  private fullName(word: Word): Word {
    const { text } = word;
    if (text === "." || text === "..") return word;
    if (text.includes(".", text.indexOf(".") + 1) || text.endsWith("."))
      throw new Fault(`"${text}" is no name: a label has at most one dot, and a name after it`);
    if (!text.startsWith(".")) return word;
    const { global } = this.current;
    if (!global) throw new Fault(`the local label "${text}" has no global label above it`);
    return this.assembler.workspace.words.of(global.name + text);
  }

  private builtInValue({ name, text, value }: Sym): Value {
    const { input, output } = this.assembler;
    if (name === "@") return output.here();
    let found: Value | undefined = text ?? value;
    if (name === "_NARG") found = input.frame.call?.count;
    else if (name === ".") found = this.current.global?.name;
    else if (name === "..") found = this.current.local?.name;
    if (found === undefined) throw new Fault(`"${name}" has no value here`);
    return found;
  }
}
