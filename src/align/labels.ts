import { NONE, SymbolKind, type Program, type ProgramSymbol } from "../build/program.ts";
import { lastAtOrBefore } from "../source/search.ts";

/** Finds a program's symbols by name and by place. */
export class Labels {
  private readonly byName = new Map<string, number>();
  private readonly lastAt = new Map<number, number>();
  /** For each symbol, the one before it at the same offset, or NONE. */
  private readonly previous: Int32Array;
  private sortedOffsets: Int32Array | undefined;

  constructor(private readonly program: Program) {
    this.previous = new Int32Array(program.symbols.length);
    program.symbols.forEach(({ name, offset, local }, symbol) => {
      if (!local || !this.byName.has(name)) this.byName.set(name, symbol);
      if (offset === NONE) return;
      this.previous[symbol] = this.lastAt.get(offset) ?? NONE;
      this.lastAt.set(offset, symbol);
    });
  }

  /** The symbol of that name, or NONE. Of several, the one that is not local. */
  named(name: string): number {
    return this.byName.get(name) ?? NONE;
  }

  /** The labels and aliases that stand at an image offset. */
  at(offset: number): readonly number[] {
    const symbols: number[] = [];
    for (let each = this.lastAt.get(offset) ?? NONE; each !== NONE; each = this.previous[each])
      symbols.push(each);
    return symbols.reverse();
  }

  /** The nearest label at or before `offset`, or NONE. */
  readonly enclosing = this.enclosingAmong(() => true);

  /** As `enclosing`, among the accepted labels. It remembers its answers, since they may lie far back. */
  enclosingAmong(accept: (symbol: ProgramSymbol) => boolean): (offset: number) => number {
    const answers = new Map<number, number>();
    const isWanted = (symbol: number): boolean => {
      const each = this.program.symbols[symbol];
      return each.kind === SymbolKind.Label && accept(each);
    };
    return (offset) => {
      const offsets = (this.sortedOffsets ??= Int32Array.from(this.lastAt.keys()).sort());
      const start = lastAtOrBefore(offsets, offsets.length, offset);
      let index = start;
      let found: number | undefined;
      for (; index >= 0 && found === undefined; index--) {
        found = answers.get(index) ?? this.at(offsets[index]).findLast(isWanted);
      }
      while (index < start) answers.set(++index, found ?? NONE);
      return found ?? NONE;
    };
  }
}
