import { rowAtOrBefore } from "./offset-index.ts";
import { NONE, SymbolKind, type Program, type ProgramSymbol } from "./program.ts";

const UNKNOWN = -2;
/** So many labels at one offset are listed once, and not again for each of them. */
const CROWD = 16;

/** Finds a program's symbols by name and by place. */
export class Labels {
  private readonly byName = new Map<string, number>();
  private readonly crowds = new Map<number, readonly number[]>();
  /** The symbols that stand in the image, by offset and then by number; and their offsets. */
  readonly placed: Int32Array;
  /** Two columns of the symbols, for loops over all fields: most of reading a symbol is the wait for memory. */
  readonly offsets: Int32Array;
  readonly values: Float64Array;
  private readonly table: { readonly count: number; readonly offset: Int32Array };

  constructor(private readonly program: Program) {
    const { symbols } = program;
    const placed: number[] = [];
    const offsets = (this.offsets = new Int32Array(symbols.length));
    this.values = new Float64Array(symbols.length);
    for (let symbol = 0; symbol < symbols.length; symbol++) {
      const { name, offset, value, local } = symbols[symbol];
      offsets[symbol] = offset;
      this.values[symbol] = value;
      if (!local || !this.byName.has(name)) this.byName.set(name, symbol);
      if (offset !== NONE) placed.push(symbol);
    }
    this.placed = new Int32Array(placed.sort((a, b) => offsets[a] - offsets[b]));
    this.table = {
      count: placed.length,
      offset: this.placed.map((symbol) => offsets[symbol]),
    };
  }

  /** The symbol of that name, or NONE. Of several, the one that is not local. */
  named(name: string): number {
    return this.byName.get(name) ?? NONE;
  }

  /** The labels and aliases that stand at an image offset. */
  at(offset: number): readonly number[] {
    const { placed, table } = this;
    const crowd = this.crowds.get(offset);
    if (crowd) return crowd;
    const symbols: number[] = [];
    let index = rowAtOrBefore(table, offset - 1) + 1;
    for (; index < table.count && table.offset[index] === offset; index++)
      symbols.push(placed[index]);
    if (symbols.length >= CROWD) this.crowds.set(offset, symbols);
    return symbols;
  }

  /** The nearest label at or before `offset`, or NONE. */
  readonly enclosing = this.enclosingAmong(() => true);

  /** As `enclosing`, among the accepted labels. It remembers its answers, since they may lie far back. */
  enclosingAmong(accept: (symbol: ProgramSymbol) => boolean): (offset: number) => number {
    let answers: Int32Array | undefined;
    return (offset) => {
      const { placed, program } = this;
      answers ??= new Int32Array(placed.length).fill(UNKNOWN);
      const start = rowAtOrBefore(this.table, offset);
      let index = start;
      for (; index >= 0 && answers[index] === UNKNOWN; index--) {
        const symbol = program.symbols[placed[index]];
        if (symbol.kind !== SymbolKind.Label || !accept(symbol)) continue;
        answers[index] = placed[index];
        break;
      }
      const found = index < 0 ? NONE : answers[index];
      answers.fill(found, index + 1, start + 1);
      return found;
    };
  }
}
