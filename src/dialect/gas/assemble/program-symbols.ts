import { lastAtOrBefore } from "../../../source/search.ts";
import { unboxed } from "../../../source/unboxed.ts";
import { gasSyntax } from "../syntax/index.ts";
import { isInteger } from "../syntax/expression.ts";
import {
  NONE,
  type ProgramSymbol,
  type Region,
  type Scoping,
  SymbolKind,
} from "../../../model/program.ts";
import type { Assembly } from "./assembly.ts";
import { type External, linkedValue, UndefinedSymbolError, type Value } from "./evaluate.ts";
import { Section } from "./section.ts";
import { Defined, Definition } from "./symbols.ts";
import type { Unit } from "./unit.ts";

/** Evaluates and numbers the symbols of a linked program, and answers where each can be named. */
export class ProgramSymbols implements Scoping {
  readonly list: ProgramSymbol[] = [];
  /** For each symbol, the unit that alone can name it; EVERYWHERE; or NONE where none safely can. */
  private readonly owners: number[] = [];
  private readonly firstLines: readonly number[];

  constructor(assembly: Assembly, units: readonly Unit[], regions: readonly Region[]) {
    const { evaluator } = assembly;
    this.firstLines = units.map((unit) => unit.firstLine);
    for (const [number, { symbols }] of units.entries()) {
      for (const definition of symbols.definitions) {
        const { versions, line, expression } = definition;
        const name = definition.name.text;
        const value = definedValue(assembly, definition);
        const isNumeric = definition.name.kind === "numeric";
        if (value === undefined || (versions && versions.at(-1) !== definition)) continue;
        const isShared = units.length === 1 || evaluator.shared.get(name) === definition;
        const isUnique = !versions && !isNumeric && !isChangeable(definition);
        const isAlias = definition.dependsOnLabel && expression !== undefined;
        const kind = isAlias
          ? SymbolKind.Alias
          : expression === undefined
            ? SymbolKind.Label
            : SymbolKind.Constant;
        definition.index = this.list.length;
        if (versions) for (const version of versions) version.index = definition.index;
        this.owners.push(isUnique ? (isShared ? EVERYWHERE : number) : NONE);
        const address = unboxed(Number(linkedValue(value)));
        this.list.push({
          name,
          kind,
          value: address,
          offset: unboxed(imageOffset(value, regions)),
          line,
          local: !isUnique || !isShared || definition.expansion !== undefined,
        });
      }
    }
    for (const symbol of evaluator.shared.values()) {
      if (!(symbol instanceof Definition))
        this.addExternal(symbol, evaluator.valueOf(symbol) ?? 0, regions);
    }
  }

  spell(symbol: number, fromLine: number): string | undefined {
    const owner = this.owners[symbol];
    return owner === EVERYWHERE || owner === this.unitOf(fromLine)
      ? this.list[symbol].name
      : undefined;
  }

  newLabel(
    name: string,
    atLine: number,
    fromLine: number,
  ): { definition: string; use: string } | undefined {
    const isUsable = gasSyntax.isSymbolName(name) && this.unitOf(atLine) === this.unitOf(fromLine);
    return isUsable ? { definition: name, use: name } : undefined;
  }

  private unitOf(line: number): number {
    return Math.max(0, lastAtOrBefore(this.firstLines, this.firstLines.length, line));
  }

  private addExternal(symbol: External, value: Value, regions: readonly Region[]): void {
    const { name, address, dependsOnLabel } = symbol;
    symbol.index = this.list.length;
    this.owners.push(EVERYWHERE);
    this.list.push({
      name,
      kind: dependsOnLabel ? SymbolKind.Label : SymbolKind.Constant,
      value: unboxed(address),
      offset: dependsOnLabel ? unboxed(imageOffset(value, regions)) : NONE,
      line: NONE,
      local: false,
    });
  }
}

const EVERYWHERE = -2;

/** Whether a use of the name means more than the one value that the symbol table shows. */
function isChangeable({ defined, expression }: Definition): boolean {
  return defined === Defined.Weakly || (defined === Defined.AtEachUse && !isInteger(expression));
}

/** Undefined for a symbol that has none: in a discarded section, or an alias of nothing. */
function definedValue(
  { evaluator, problems }: Assembly,
  definition: Definition,
): Value | undefined {
  try {
    const value = evaluator.valueOf(definition);
    const isDiscarded =
      typeof value === "object" &&
      (isDiscardedSection(value.plus) || isDiscardedSection(value.minus));
    return isDiscarded ? undefined : value;
  } catch (error) {
    // Such an equate is an error only where it is used.
    if (!(error instanceof UndefinedSymbolError)) problems.report(error, definition);
    return undefined;
  }
}

function isDiscardedSection(base: unknown): boolean {
  return base instanceof Section && base.address === undefined;
}

function imageOffset(value: Value, regions: readonly Region[]): number {
  if (isInteger(value) || !value.plus || value.minus) return NONE;
  const { plus } = value;
  const offset = Number(value.offset);
  if (plus instanceof Section) {
    if (plus.imageOffset === NONE) return NONE;
    if (offset >= 0 && offset <= plus.size) return plus.imageOffset + offset;
  } else if ("dependsOnLabel" in plus && !plus.dependsOnLabel) return NONE;
  const address = Number(linkedValue(value));
  const holders = regions.filter(
    (each) => address >= each.address && address <= each.address + each.size,
  );
  return holders.length === 1 ? holders[0].offset + address - holders[0].address : NONE;
}
