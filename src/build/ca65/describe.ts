import { Form, NONE, Part, type ProgramSymbol, SymbolKind } from "../program.ts";
import { Op, truncate, type Value } from "./arithmetic.ts";
import type { Assembler } from "./assembler.ts";
import { Unplaced } from "./evaluate.ts";
import { type Spelling, Spellings, splitPart } from "./forms.ts";
import type { Linkage } from "./link.ts";
import { writtenName } from "./macro.ts";
import { Fit, type Operand } from "./output.ts";
import type { Sym } from "./scope.ts";
import type { Workspace } from "./workspace.ts";

const isAddress = (value: Value): value is number => value >= 0 && value <= 0xffffffff;

/** Fills in what the linked modules say of a program's symbols and fields. */
export class Description {
  readonly symbols: ProgramSymbol[] = [];
  private readonly spellings: Spellings;

  constructor(
    private readonly workspace: Workspace,
    private readonly linkage: Linkage,
    /** Each section's image offset, or NONE. */
    private readonly starts: ArrayLike<number>,
  ) {
    const addresses = linkage.symbols.list().filter(({ isAddress }) => isAddress);
    this.spellings = new Spellings(new Set(addresses.map(({ name }) => name)));
  }

  describeSymbols(modules: readonly Assembler[]): void {
    const { linkage, workspace } = this;
    const written = modules
      .flatMap(({ symbols }) => symbols.all.filter(({ value }) => value))
      .sort((a, b) => a.origin.line - b.origin.line);
    const linkers = [...linkage.exports.values()].filter(({ value }) => !value);
    const isLocal: boolean[] = [];
    const firstByName = new Map<string, Sym>();
    const entries: Omit<ProgramSymbol, "local">[] = [];

    for (const symbol of [...written, ...linkers]) {
      let entry: (typeof entries)[number] | undefined;
      try {
        entry = this.entryFor(symbol);
      } catch (error) {
        // A symbol that nothing uses may name an import or a segment that the link lacks.
        if (error instanceof Unplaced) continue;
        throw workspace.located(error, symbol.origin);
      }
      const namesake = firstByName.get(entry.name);
      if (namesake && this.isRepetition(symbol, entry, namesake, entries[namesake.row])) {
        symbol.row = namesake.row;
        continue;
      }
      symbol.row = entries.push(entry) - 1;
      const isPlain = symbol.scope ? !symbol.scope.parent : !symbol.value;
      isLocal.push(
        !isPlain || symbol.isFromMacro || symbol.definition === "variable" || !!namesake,
      );
      if (namesake) isLocal[namesake.row] = true;
      else firstByName.set(entry.name, symbol);
    }
    entries.forEach(({ name, kind, value, offset, line }, row) => {
      this.symbols.push({ name, kind, value, offset, line, local: isLocal[row] });
    });
  }

  describeFields(): void {
    const { workspace, linkage } = this;
    workspace.operands.forEach((operand, index) => {
      try {
        if (operand.field !== NONE) this.describeField(operand, linkage.values[index]);
      } catch (error) {
        throw workspace.located(error, operand);
      }
    });
  }

  private entryFor(symbol: Sym): Omit<ProgramSymbol, "local"> {
    const value = Number(this.linkage.evaluator.symbol(symbol));
    const spelling = this.spellings.ofSymbol(symbol);
    let kind = spelling.form === Form.Constant ? SymbolKind.Constant : SymbolKind.Alias;
    if (symbol.definition === "label") kind = SymbolKind.Label;
    const offset = this.offsetOf(spelling, value);
    return { name: writtenName(symbol.name), kind, value, offset, line: symbol.origin.line };
  }

  private offsetOf({ base }: Spelling, value: number): number {
    if (!base?.place) return NONE;
    const { section } = base.place;
    const offset = base.place.offset + value - Number(this.linkage.evaluator.value(base));
    const start = this.starts[section.chunk];
    return start === NONE || offset < 0 || offset > section.size ? NONE : start + offset;
  }

  /** A constant that several modules take from one header or one define is one symbol. */
  private isRepetition(
    symbol: Sym,
    entry: Omit<ProgramSymbol, "local">,
    namesake: Sym,
    known: Omit<ProgramSymbol, "local">,
  ): boolean {
    const { file, start } = this.workspace.recorder.lines;
    if (entry.kind !== SymbolKind.Constant || known.kind !== entry.kind) return false;
    if (entry.value !== known.value || symbol.scope?.root === namesake.scope?.root) return false;
    if (entry.line === NONE || known.line === NONE) return entry.line === known.line;
    const isSamePlace =
      file[entry.line] === file[known.line] && start[entry.line] === start[known.line];
    return isSamePlace && symbol.scope?.name === namesake.scope?.name && !symbol.isFromMacro;
  }

  private describeField({ expr, field, width, fit }: Operand, value: Value): void {
    const { fields } = this.workspace.recorder;
    const { evaluator } = this.linkage;
    let spelling = this.spellings.of(expr);
    let span = expr;
    const keepsBank = fit === Fit.Relative || (spelling.form === Form.Label && width > 1);
    fields.value[field] = keepsBank && isAddress(value) ? value : truncate(value, width);

    const split = fit === Fit.Relative ? undefined : splitPart(expr);
    const isLowWord = expr.op === Op.LowWord && width === 2;
    const whole = isLowWord ? expr.left : split?.whole;
    if (whole) {
      const inner = this.spellings.of(whole);
      const address = evaluator.value(whole);
      // Arithmetic on a constant is no sign of an address.
      const isMeant =
        expr.right || isLowWord ? inner.form === Form.Label && width === (isLowWord ? 2 : 1) : true;
      if (isMeant && isAddress(address)) {
        spelling = inner;
        fields.value[field] = address;
        fields.part[field] = split?.part ?? Part.Whole;
        if (isLowWord || expr.start === NONE) span = whole;
        fields.spanIsWhole[field] = Number(!isLowWord && span === whole && whole.start !== NONE);
      }
    }
    fields.form[field] = spelling.form;
    fields.symbol[field] = spelling.symbol?.row ?? NONE;
    fields.spanStart[field] = span.start;
    fields.spanEnd[field] = span.end;
  }
}
