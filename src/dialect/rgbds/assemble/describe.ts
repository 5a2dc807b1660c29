import { Role } from "../../../model/cpu.ts";
import { Form, NONE, Part, type ProgramSymbol, SymbolKind } from "../../../model/program.ts";
import { hasValue } from "../link/evaluator.ts";
import type { Linkage } from "../link/index.ts";
import { wholeNumber } from "../syntax/numbers.ts";
import type { Expr, Numeric } from "./expression.ts";
import { Fault } from "./fault.ts";
import { truncated } from "./output.ts";
import { type Spelling, Spellings } from "./spelling.ts";
import { Sym } from "./symbol.ts";
import type { Workspace } from "./workspace.ts";

/** What `\@` leaves in a name. */
const UNIQUE = /_u\d+/;

/** Fills in what the linked modules say of a program's symbols and fields. */
export class Description {
  readonly symbols: (ProgramSymbol & { local: boolean })[] = [];
  /** The definition behind each of `symbols`. */
  readonly definitions: Sym[] = [];
  private readonly spellings: Spellings;

  constructor(
    private readonly workspace: Workspace,
    private readonly linkage: Linkage,
  ) {
    this.spellings = new Spellings(linkage.evaluator);
  }

  describeSymbols(modules: readonly (readonly Sym[])[]): void {
    for (const symbols of modules) {
      const defined = symbols.filter((symbol) => this.isNew(symbol));
      for (const symbol of defined.sort((a, b) => a.line - b.line)) this.describeSymbol(symbol);
    }
  }

  describeFields(): void {
    const { recorder, openFields } = this.workspace;
    for (let at = 0; at < openFields.length; at += 2) {
      const field = openFields[at] as number;
      const value = openFields[at + 1] as Sym | Expr;
      if (value instanceof Sym) recorder.fields.symbol[field] = value.row;
      else this.describeField(field, value);
    }
  }

  /** A constant that several modules take from one header or one define is one symbol. */
  private isNew(symbol: Sym): boolean {
    if (symbol.isBuiltIn || this.numberOf(symbol) === undefined) return false;
    const { first } = symbol.word;
    if (!first || symbol.section || first.value !== symbol.value || first.kind !== symbol.kind)
      return true;
    const { file, start } = this.workspace.recorder.lines;
    const [a, b] = [first.line, symbol.line];
    if (a === NONE || b === NONE ? a !== b : file[a] !== file[b] || start[a] !== start[b])
      return true;
    symbol.row = first.row;
    return false;
  }

  /** A define is a string constant, and counts as a symbol where it spells a number. */
  private numberOf(symbol: Sym): number | undefined {
    if (hasValue(symbol)) return this.linkage.evaluator.ofSymbol(symbol);
    return symbol.line === NONE && symbol.text !== undefined ? wholeNumber(symbol.text) : undefined;
  }

  private describeSymbol(symbol: Sym): void {
    const { word, line, section } = symbol;
    const value = this.numberOf(symbol) ?? 0;
    const spelling = section ? undefined : this.spellingOf(symbol.value);
    const isAlias = spelling && spelling.form >= Form.Label;
    const kind = section ? SymbolKind.Label : isAlias ? SymbolKind.Alias : SymbolKind.Constant;
    const isUnnamed = word.text.startsWith(":");
    const dot = word.isLocal && !isUnnamed ? word.text.indexOf(".") : 0;
    const name = isUnnamed ? ":" : word.text.slice(dot);
    const scope = dot > 0 ? word.text.slice(0, dot) : undefined;
    const changes = symbol.kind === "variable" || symbol.isRedefined || symbol.isPurged;
    const local = dot > 0 || isUnnamed || changes || word.first !== undefined || UNIQUE.test(name);
    if (word.first) this.symbols[word.first.row].local = true;
    else word.first = symbol;
    const offset = this.offsetOf(spelling ? spelling.base : symbol, value);
    const fullName = dot > 0 ? word.text : undefined;
    const bank = section?.linkedBank;
    symbol.row =
      this.symbols.push({ name, scope, fullName, bank, kind, value, offset, line, local }) - 1;
    this.definitions.push(symbol);
  }

  /** A constant may be known although a name in it is defined nowhere, as in `0 && Missing`. */
  private spellingOf(value: Numeric): Spelling {
    try {
      return this.spellings.of(value);
    } catch (error) {
      if (error instanceof Fault)
        return { form: Form.Constant, symbol: undefined, base: undefined };
      throw error;
    }
  }

  private offsetOf(base: Spelling["base"], value: number): number {
    if (!base) return NONE;
    const { evaluator, starts } = this.linkage;
    const isLabel = base instanceof Sym;
    const chunk = isLabel ? base.chunk : base.section.chunk;
    const offset =
      base.offset + value - (isLabel ? evaluator.ofSymbol(base) : evaluator.value(base));
    const isInside = offset >= 0 && offset <= this.workspace.sections[chunk].size;
    return isInside && starts[chunk] !== NONE ? starts[chunk] + offset : NONE;
  }

  private describeField(field: number, value: Expr): void {
    const { recorder } = this.workspace;
    const { fields } = recorder;
    const { evaluator } = this.linkage;
    const width = fields.width[field];
    const role: Role = fields.role[field];
    const isAddress = role === Role.Memory || role === Role.Relative;
    const written = this.spellingOf(value);
    let taken = isAddress || written.form < Form.Label ? undefined : this.spellings.split(value);
    if (taken && (width > 1 || evaluator.value(taken.whole) >>> 16 !== 0)) taken = undefined;
    const whole = taken?.whole ?? value;
    const { form, symbol } = taken ? this.spellings.of(whole) : written;
    fields.form[field] = form;
    fields.part[field] = taken?.part ?? Part.Whole;
    fields.value[field] = truncated(evaluator.value(whole), taken || isAddress ? 2 : width);
    if (symbol) fields.symbol[field] = symbol.row;
    if (form === Form.Derived && role !== Role.Relative)
      recorder.setFormula(field, this.spellings.formula(whole));
    // The span of a part that is not recorded as one is no expression for the field's value.
    if (!taken && fields.spanIsWhole[field]) {
      fields.spanStart[field] = fields.spanEnd[field] = NONE;
      fields.spanIsWhole[field] = 0;
    }
  }
}
