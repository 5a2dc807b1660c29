import { NONE, SymbolKind, type Program, type ProgramSymbol } from "../build/program.ts";
import { lastAtOrBefore } from "../source/search.ts";

const NO_SYMBOLS: readonly number[] = [];

/** Finds a program's symbols by name and by place. */
export class Labels {
  private readonly byName = new Map<string, number>();
  private readonly byOffset = new Map<number, number[]>();
  private sortedOffsets: Int32Array | undefined;

  constructor(private readonly program: Program) {
    program.symbols.forEach(({ name, offset, local }, symbol) => {
      if (!local || !this.byName.has(name)) this.byName.set(name, symbol);
      if (offset === NONE) return;
      const others = this.byOffset.get(offset);
      if (others) others.push(symbol);
      else this.byOffset.set(offset, [symbol]);
    });
  }

  /** The symbol of that name, or NONE. Of several, the one that is not local. */
  named(name: string): number {
    return this.byName.get(name) ?? NONE;
  }

  /** The labels and aliases that stand at an image offset. */
  at(offset: number): readonly number[] {
    return this.byOffset.get(offset) ?? NO_SYMBOLS;
  }

  /** The nearest label at or before `offset` that is accepted, or NONE. */
  enclosing(offset: number, accept: (symbol: ProgramSymbol) => boolean = () => true): number {
    const offsets = (this.sortedOffsets ??= Int32Array.from(this.byOffset.keys()).sort());
    for (let index = lastAtOrBefore(offsets, offsets.length, offset); index >= 0; index--) {
      const found = this.at(offsets[index]).findLast((symbol) => {
        const each = this.program.symbols[symbol];
        return each.kind === SymbolKind.Label && accept(each);
      });
      if (found !== undefined) return found;
    }
    return NONE;
  }
}
