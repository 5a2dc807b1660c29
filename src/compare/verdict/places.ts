import { Role } from "../../model/cpu.ts";
import { NONE, type Program, SymbolKind } from "../../model/program.ts";
import type { Correspondence } from "../correspondence.ts";
import { quotesValue } from "../match/namesakes.ts";
import { NEIGHBOURHOOD } from "../match/ram-map.ts";

/** Up to here, an equate that no instruction uses as an address is most likely none. */
const LARGEST_COUNT = 0xff;

export enum Sort {
  Place,
  /** A label that is named after its address. */
  QuotedAddress,
  Constant,
}

/** Which of the old version's names can be believed when they say that a place has moved. */
export class Places {
  /** By symbol, so that it is not worked out for each use. */
  readonly sorts: { readonly old: Uint8Array; readonly new: Uint8Array };
  private readonly standsForPlace: Uint8Array;
  private readonly isBelieved: Uint8Array;

  constructor(private readonly pair: Correspondence) {
    const { from, to, names } = pair;
    const { symbols } = from.program;
    this.sorts = { old: sortsOf(from.program), new: sortsOf(to.program) };
    this.standsForPlace = placeSymbols(from.program, this.sorts.old);
    const isPlaceThere = placeSymbols(to.program, this.sorts.new);

    this.isBelieved = new Uint8Array(symbols.length);
    const outside: number[] = [];
    for (let symbol = 0; symbol < symbols.length; symbol++) {
      const twin = names.of(symbol);
      if (twin === NONE) continue;
      this.standsForPlace[symbol] |= isPlaceThere[twin];
      if (!this.standsForPlace[symbol]) continue;
      const offset = from.labels.offsets[symbol];
      const twinOffset = to.labels.offsets[twin];
      if (offset !== NONE && twinOffset !== NONE)
        this.isBelieved[symbol] = Number(pair.samePlace(offset, twinOffset));
      else if (
        offset === twinOffset &&
        (this.sorts.old[symbol] !== Sort.Constant || !from.memory.isInImage(symbols[symbol].value))
      )
        outside.push(symbol);
    }
    this.believeVariables(outside.sort((a, b) => symbols[a].value - symbols[b].value));
  }

  /** A label is a place, and so is an equate that some instruction uses as an address. */
  isPlace(symbol: number): boolean {
    return this.standsForPlace[symbol] === 1;
  }

  /** Whether a symbol and its namesake are the same place. */
  isOnePlace(symbol: number): boolean {
    return this.isBelieved[symbol] === 1;
  }

  /** How far a symbol's namesake lies from it. */
  shiftOf(symbol: number): number {
    const { from, to, names } = this.pair;
    return to.labels.values[names.of(symbol)] - from.labels.values[symbol];
  }

  /**
   * The linker places a label. An equate states its own address, and one that changes alone was
   * edited: it may as well name another register as the same variable.
   */
  private believeVariables(sorted: readonly number[]): void {
    const { symbols } = this.pair.from.program;
    const landsOnOther = this.collisions(sorted);
    const lastShiftedBy = new Map<number, number[]>();
    for (const symbol of sorted) {
      const { kind, value } = symbols[symbol];
      const shift = this.shiftOf(symbol);
      const isEdited = (): boolean =>
        this.pair.from.memory.isRegister(value) || landsOnOther(value, value + shift);
      if (shift !== 0 && kind !== SymbolKind.Label && isEdited()) continue;
      const isInRun = this.pair.ram.toNew(value) === value + shift;
      if (shift === 0 || kind === SymbolKind.Label || isInRun) this.isBelieved[symbol] = 1;
      const earlier = lastShiftedBy.get(shift) ?? [];
      const distance = earlier.length > 0 ? value - symbols[earlier[0]].value : Infinity;
      const hasCompany = distance === 0 ? this.isOnePlace(earlier[0]) : distance <= NEIGHBOURHOOD;
      if (hasCompany)
        for (const each of distance === 0 ? [symbol] : [...earlier, symbol])
          this.isBelieved[each] = 1;
      if (distance === 0) earlier.push(symbol);
      else lastShiftedBy.set(shift, [symbol]);
    }
  }

  /** Whether an equate now means a variable that stayed, or went from one name that stayed to another. */
  private collisions(places: readonly number[]): (old: number, next: number) => boolean {
    const { from, names } = this.pair;
    const { symbols } = from.program;
    const stayed = (symbol: number): boolean =>
      names.of(symbol) !== NONE && this.shiftOf(symbol) === 0;
    const variables = new Set(places.filter(stayed).map((symbol) => symbols[symbol].value));
    const named = new Set<number>();
    symbols.forEach(({ value, offset }, symbol) => {
      if (offset === NONE && value > LARGEST_COUNT && stayed(symbol)) named.add(value);
    });
    return (old, next) => variables.has(next) || (named.has(old) && named.has(next));
  }
}

function sortsOf({ symbols }: Program): Uint8Array {
  const sorts = new Uint8Array(symbols.length);
  for (let row = 0; row < symbols.length; row++) {
    const symbol = symbols[row];
    if (symbol.kind === SymbolKind.Constant) sorts[row] = Sort.Constant;
    else if (symbol.offset !== NONE && quotesValue(symbol)) sorts[row] = Sort.QuotedAddress;
  }
  return sorts;
}

function placeSymbols({ fields }: Program, sorts: Uint8Array): Uint8Array {
  const isPlace = sorts.map((sort) => Number(sort !== Sort.Constant));
  for (let field = 0; field < fields.count; field++) {
    const isAddress = fields.role[field] === Role.Jump || fields.role[field] === Role.Memory;
    if (isAddress && fields.symbol[field] !== NONE) isPlace[fields.symbol[field]] = 1;
  }
  return isPlace;
}
