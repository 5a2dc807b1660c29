import { Form, NONE, Part, type ProgramSymbol, SymbolKind } from "../../../model/program.ts";
import { truncate, type Value } from "./arithmetic.ts";
import type { Assembler } from "./assembler.ts";
import type { Expr } from "./expression.ts";
import { Fault } from "./fault.ts";
import { type Spelling, Spellings, type Split, splitPart } from "./forms.ts";
import { formulaOf } from "./formulas.ts";
import type { Linkage } from "./link.ts";
import { writtenName } from "./macro.ts";
import { Fit, type Operand } from "./operand-list.ts";
import type { Scope, Sym } from "./scope.ts";
import type { Workspace } from "./workspace.ts";

const isAddress = (value: Value): value is number => value >= 0 && value <= 0xffffffff;

function pathOf(scope: Scope | undefined): string | undefined {
  if (!scope?.parent) return undefined;
  const outer = pathOf(scope.parent);
  return outer === undefined ? scope.name : `${outer}::${scope.name ?? ""}`;
}

/** Fills in what the linked modules say of a program's symbols and fields. */
export class Description {
  readonly symbols: (ProgramSymbol & { local: boolean })[] = [];
  private readonly firstByName = new Map<string, Sym>();
  private readonly spellings: Spellings;

  constructor(
    private readonly workspace: Workspace,
    private readonly linkage: Linkage,
    /** Each section's image offset, or NONE. */
    private readonly starts: ArrayLike<number>,
  ) {
    const addresses = linkage.symbols.list().filter(({ isAddress }) => isAddress);
    this.spellings = new Spellings(new Set(addresses.map(({ name }) => name)), (symbol) =>
      Number(linkage.evaluator.symbol(symbol)),
    );
  }

  describeSymbols(modules: readonly Assembler[]): void {
    const linkers = [...this.linkage.exports.values()].filter(({ value }) => !value);
    for (const list of [...modules.map(({ symbols }) => symbols.defined), linkers]) {
      for (const symbol of list) {
        try {
          this.describeSymbol(symbol);
        } catch (error) {
          // The linker never works out a symbol that nothing uses, so it need not have a value.
          if (!(error instanceof Fault)) throw error;
        }
      }
    }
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

  private describeSymbol(symbol: Sym): void {
    const { definition, scope, origin } = symbol;
    const name = writtenName(symbol.name);
    const value = Number(this.linkage.evaluator.symbol(symbol));
    const spelling = this.spellings.ofSymbol(symbol);
    let kind = spelling.form === Form.Constant ? SymbolKind.Constant : SymbolKind.Alias;
    if (definition === "label") kind = SymbolKind.Label;

    const namesake = this.firstByName.get(name);
    if (namesake && kind === SymbolKind.Constant && this.repeats(symbol, value, namesake)) {
      symbol.row = namesake.row;
      return;
    }
    if (namesake) this.symbols[namesake.row].local = true;
    else this.firstByName.set(name, symbol);

    const isOutermost = scope ? !scope.parent : definition === undefined;
    const local = !isOutermost || symbol.isFromMacro || definition === "variable" || !!namesake;
    const offset = this.offsetOf(spelling, value);
    symbol.row =
      this.symbols.push({
        name,
        scope: pathOf(scope),
        kind,
        value,
        offset,
        line: origin.line,
        local,
      }) - 1;
  }

  private offsetOf({ base }: Spelling, value: number): number {
    if (!base?.place) return NONE;
    const { section } = base.place;
    const offset = base.place.offset + value - Number(this.linkage.evaluator.value(base));
    const start = this.starts[section.chunk];
    return start === NONE || offset < 0 || offset > section.size ? NONE : start + offset;
  }

  /** A constant that several modules take from one header or one define is one symbol. */
  private repeats(constant: Sym, value: number, namesake: Sym): boolean {
    const { file, start } = this.workspace.recorder.lines;
    const known = this.symbols[namesake.row];
    const { scope, origin, isFromMacro } = constant;
    if (known.kind !== SymbolKind.Constant || known.value !== value || isFromMacro) return false;
    if (scope?.root === namesake.scope?.root || scope?.name !== namesake.scope?.name) return false;
    if (origin.line === NONE || known.line === NONE) return origin.line === known.line;
    return file[origin.line] === file[known.line] && start[origin.line] === start[known.line];
  }

  private describeField({ expr, field, width, fit }: Operand, value: Value): void {
    const { recorder } = this.workspace;
    const { fields } = recorder;
    const taken = fit === Fit.Relative ? undefined : this.takenFrom(expr, width);
    const { form, symbol } = this.spellings.of(taken?.whole ?? expr);
    fields.form[field] = form;
    fields.symbol[field] = symbol?.row ?? NONE;
    if (form === Form.Derived && fit !== Fit.Relative) {
      const formula = formulaOf(taken?.whole ?? expr, this.spellings, this.linkage.evaluator);
      recorder.setFormula(field, formula);
    }
    fields.part[field] = taken?.part ?? Part.Whole;
    const keepsBank = fit === Fit.Relative || (form === Form.Label && width > 1);
    const own = keepsBank && isAddress(value) ? value : truncate(value, width);
    fields.value[field] = taken?.address ?? own;

    const isInner = taken && (expr.start === NONE || taken.part === Part.Whole);
    const { start, end } = isInner ? taken.whole : expr;
    fields.spanStart[field] = start;
    fields.spanEnd[field] = end;
    if (isInner && taken.part !== Part.Whole && start !== NONE) fields.spanIsWhole[field] = 1;
  }

  /** The address of which an operand takes a part. Mere arithmetic counts only on a label. */
  private takenFrom(expr: Expr, width: number): (Split & { address: number }) | undefined {
    const split = splitPart(expr);
    if (!split) return undefined;
    const { part, whole } = split;
    if (expr.right || part === Part.Whole) {
      const isLabel = this.spellings.of(whole).form === Form.Label;
      if (!isLabel || width !== (part === Part.Whole ? 2 : 1)) return undefined;
    }
    const address = this.linkage.evaluator.value(whole);
    return isAddress(address) ? { part, whole, address } : undefined;
  }
}
