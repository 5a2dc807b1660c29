import { limits } from "../../../model/limits.ts";
import { Kind, NONE } from "../../../model/program.ts";
import { DiffminError } from "../../../source/diagnostic.ts";
import { findInclude } from "../../../source/find-include.ts";
import type { SourceFile } from "../../../source/source-file.ts";
import { Char } from "../syntax/characters.ts";
import { Charmap } from "./charmap.ts";
import { blockDirectives, callMacro } from "./directives/blocks.ts";
import { dataDirectives } from "./directives/data.ts";
import { directives } from "./directives/index.ts";
import { readOldLabel, readOldStatement } from "./directives/old.ts";
import type { Place } from "./expression.ts";
import { diagnose, Fault } from "./fault.ts";
import { Input } from "./input.ts";
import { Instructions } from "./instructions.ts";
import { Lexer } from "./lexer.ts";
import { Output } from "./output.ts";
import { Parser } from "./parser.ts";
import { Paster } from "./paster.ts";
import { Prelude } from "./prelude.ts";
import { Sections } from "./sections.ts";
import type { Options, Settings } from "./settings.ts";
import { Symbols } from "./symbols.ts";
import type { Workspace } from "./workspace.ts";

const LABEL_END = /:(?![-+:])/y;

/** Assembles one module, in one pass, as rgbasm does. */
export class Assembler {
  readonly paster = new Paster(this);
  readonly output = new Output(this);
  readonly sections = new Sections(this);
  readonly lexer: Lexer;
  readonly input: Input;
  readonly parser: Parser;
  readonly symbols: Symbols;
  readonly instructions: Instructions;
  charmap = new Charmap();
  readonly charmaps = new Map([["main", this.charmap]]);
  readonly charmapStack: Charmap[] = [];
  readonly optionStack: Options[] = [];

  constructor(
    readonly workspace: Workspace,
    readonly settings: Settings,
    file: SourceFile,
  ) {
    this.lexer = new Lexer(workspace.words, this.paster.expand);
    this.input = new Input(this, file);
    this.parser = new Parser(this);
    this.symbols = new Symbols(this);
    this.instructions = new Instructions(this);
    this.options = settings.options;
  }

  get options(): Options {
    return this.lexer.numbers.style as Options;
  }

  set options(options: Options) {
    this.lexer.numbers.style = options;
  }

  get isAtStatementEnd(): boolean {
    const { kind } = this.lexer;
    return kind === "end" || kind === "::" || kind === "]]";
  }

  /** Throws DiffminError. */
  assemble(): void {
    const { input, lexer, symbols } = this;
    try {
      this.begin();
      while (input.advance()) {
        lexer.next();
        if (lexer.kind !== "end") this.statement();
        this.endLine();
      }
      this.sections.close();
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      const offset = this.paster.sourceOf(lexer.start, lexer.at);
      const isInLine = input.isVerbatim && offset !== NONE && error.isAtToken;
      throw new DiffminError(diagnose(error, input.origin, isInLine ? offset : undefined));
    }
    symbols.release();
  }

  /** Says what the current line of the file is, unless that is known. */
  mark(kind: Kind): void {
    const { lines } = this.workspace.recorder;
    const { row } = this.input;
    if ((lines.kind[row] as Kind) === Kind.Empty) lines.kind[row] = kind;
  }

  /** Must come before a directive reads on, or opens another text. */
  endLine(): void {
    if (this.lexer.kind !== "end") throw this.lexer.unexpected("the end of the line");
    this.input.finishLine();
  }

  checkDepth(depth: number): void {
    const most = Math.min(this.options.deepest, limits.macroDepth);
    if (depth > most)
      throw new Fault(`includes, macros or string constants are nested more than ${most} deep`);
  }

  readText(written: string): SourceFile {
    return this.workspace.sources.text(this.find(written)) as SourceFile;
  }

  readBytes(written: string): Uint8Array {
    return this.workspace.sources.bytes(this.find(written)) as Uint8Array;
  }

  /** Assembles what stands between `[[` and `]]`. Its bytes belong to the line on which it opens. */
  fragmentLiteral(): Place {
    const { lexer, input, sections, output } = this;
    const { host, origin } = input;
    this.mark(Kind.Directive);
    sections.pushFragment();
    const start = output.here();
    input.host = input.row;
    for (lexer.next(); lexer.kind !== "]]"; lexer.next()) {
      if (lexer.kind !== "end") this.statement();
      if (lexer.kind === "]]") break;
      this.endLine();
      if (!input.advance()) throw this.workspace.error({ message: "this [[ has no ]]" }, origin);
    }
    input.host = host;
    input.isVerbatim = false;
    this.paster.clear();
    sections.pop();
    lexer.next();
    return start;
  }

  /** Gives the module what its settings define. */
  private begin(): void {
    const { input, symbols, settings, workspace } = this;
    const key = JSON.stringify([settings, ...settings.defines]);
    const prelude = workspace.preludes.get(key);
    if (prelude) return prelude.restore(this);
    for (const [name, text] of settings.defines)
      symbols.define(workspace.words.of(name), "string").text = text;
    const frames = settings.preincludes
      .toReversed()
      .map((name) => input.include(this.readText(name)));
    const { weight } = workspace;
    if (frames.length > 0 && workspace.spec.entries.length > 1)
      frames[0].onEnd = () => workspace.preludes.set(key, Prelude.of(this, weight));
  }

  private find(written: string): string {
    const result = findInclude(this.workspace.sources, written, this.settings.folders);
    if (!result.found) throw new Fault(result.message, result.hint);
    return result.path;
  }

  private statement(): void {
    const { lexer } = this;
    const hasLabel = this.label();
    if (lexer.kind === "end" || lexer.kind === "]]") return;
    const { word } = lexer;
    if (lexer.kind === "name" && word.symbol?.body) return callMacro(this, word.symbol);
    if (lexer.kind !== "keyword") return readOldStatement(this);
    const keyword = word.keyword ?? "";
    const directive = word.forms ? undefined : directives.get(keyword);
    if (directive) {
      if (hasLabel && blockDirectives.has(keyword))
        throw new Fault(`no label may stand before ${keyword.toUpperCase()}`);
      directive(this);
      this.mark(Kind.Directive);
      return;
    }
    let kind = this.emitting();
    for (; lexer.accept("::"); this.emitting()) kind = Kind.Directive;
    this.mark(kind);
  }

  /** An instruction or a row of data, of which a line may have several. */
  private emitting(): Kind {
    const { lexer } = this;
    const keyword = lexer.kind === "keyword" ? (lexer.word.keyword ?? "") : "";
    if (keyword && lexer.word.forms) {
      this.instructions.assemble(keyword);
      return Kind.Instruction;
    }
    const data = dataDirectives.get(keyword);
    if (!data) throw lexer.unexpected("an instruction or a directive");
    lexer.next();
    return data(this);
  }

  private label(): boolean {
    const { lexer, symbols } = this;
    const { word, kind } = lexer;
    if (kind === ":") {
      symbols.defineAnonymous();
      lexer.next();
      return true;
    }
    if (kind === "keyword" && lexer.isBefore(Char.Colon) && lexer.sees(LABEL_END))
      throw new Fault(
        `"${word.text}" is a keyword`,
        `Write #${word.text} for a label of that name.`,
      );
    if (kind !== "name") return false;
    if (word.isLocal) while (lexer.isBefore(Char.Space) || lexer.isBefore(Char.Tab)) lexer.at++;
    const hasColon = lexer.isBefore(Char.Colon);
    if (!hasColon && !word.isLocal) return false;
    if (hasColon) lexer.at++;
    const isExported = hasColon && lexer.isBefore(Char.Colon);
    if (isExported) lexer.at++;
    if (!readOldLabel(this, word)) {
      symbols.defineLabel(word, isExported);
      lexer.next();
    }
    return true;
  }
}
