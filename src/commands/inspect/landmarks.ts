import { Labels } from "../../model/labels.ts";
import { regionAt } from "../../model/lookup.ts";
import { NONE, SymbolKind, type Program, type ProgramSymbol } from "../../model/program.ts";
import { toDisplay } from "../../source/display.ts";
import { lastAtOrBefore } from "../../source/search.ts";

/** Numeric and unnamed labels have no name to show. */
export function hasName({ name }: ProgramSymbol): boolean {
  return /^[^\d:]/.test(name);
}

/** GNU tools treat a name that starts with ".L" as local too. */
export function isLocal({ name, local }: ProgramSymbol): boolean {
  return local || name.startsWith(".L");
}

function rank(symbol: ProgramSymbol): number {
  return 2 * Number(isLocal(symbol)) + Number(symbol.kind !== SymbolKind.Label);
}

/** The labels by which a reader finds the way in an image. */
export class Landmarks {
  /** The offsets of all named labels, ascending. */
  readonly offsets: Int32Array;
  /** Where a routine or table starts: at each label that is neither local nor an alias. */
  private readonly starts: Int32Array;
  private readonly labels: Labels;

  constructor(private readonly program: Program) {
    const named = program.symbols.filter((symbol) => symbol.offset !== NONE && hasName(symbol));
    const offsetsOf = (symbols: readonly ProgramSymbol[]): Int32Array =>
      Int32Array.from(new Set(symbols.map(({ offset }) => offset))).sort();
    this.offsets = offsetsOf(named);
    this.starts = offsetsOf(named.filter((symbol) => rank(symbol) === 0));
    this.labels = new Labels(program);
  }

  /** The best name first. */
  at(offset: number): ProgramSymbol[] {
    const symbols = this.labels.at(offset).map((symbol) => this.program.symbols[symbol]);
    return symbols.filter(hasName).sort((a, b) => rank(a) - rank(b));
  }

  /** As in "Voice_Load+0x12"; undefined before the first label of the region. */
  describe(offset: number): string | undefined {
    const start = this.starts[lastAtOrBefore(this.starts, this.starts.length, offset)] as
      number | undefined;
    if (start === undefined || start < (regionAt(this.program, offset)?.offset ?? 0))
      return undefined;
    return withOffset(this.at(start)[0].name, offset - start);
  }

  /** Where the routine or table around the offset ends. */
  endOf(offset: number): number {
    const region = regionAt(this.program, offset);
    const limit = Math.max(offset, region ? region.offset + region.size : 0);
    const next = this.starts.at(lastAtOrBefore(this.starts, this.starts.length, offset) + 1);
    return Math.min(next ?? limit, limit);
  }
}

export function withOffset(name: string, by: number): string {
  return toDisplay(name) + (by === 0 ? "" : `+0x${by.toString(16)}`);
}
