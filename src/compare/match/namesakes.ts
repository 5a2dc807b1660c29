import { NONE, type Program, type ProgramSymbol, SymbolKind } from "../../model/program.ts";
import { lastAtOrBefore } from "../../source/search.ts";
import { Mark, type Framing } from "../framing.ts";

const AMBIGUOUS = -2;

/** Pairs the symbols of two versions by name. */
export class Namesakes {
  /** The image offsets of the paired labels, in the order of the first version. */
  readonly offsets: { readonly from: number[]; readonly to: number[] } = { from: [], to: [] };
  readonly reversed: Namesakes;

  private constructor(
    private readonly from: Framing,
    private readonly to: Framing,
    private readonly partners: Int32Array,
    reversed?: Namesakes,
  ) {
    const back = new Int32Array(to.program.symbols.length).fill(NONE);
    if (!reversed)
      partners.forEach((partner, symbol) => partner !== NONE && (back[partner] = symbol));
    this.reversed = reversed ?? new Namesakes(to, from, back, this);
    for (const symbol of from.labels.placed) {
      const twinOffset = this.offsetOf(symbol);
      if (twinOffset === NONE) continue;
      this.offsets.from.push(from.labels.offsets[symbol]);
      this.offsets.to.push(twinOffset);
    }
  }

  static between(from: Framing, to: Framing): Namesakes {
    const [olds, news] = [from.program.symbols, to.program.symbols];
    const partners = new Int32Array(olds.length).fill(NONE);
    for (let symbol = 0, expected = 0; symbol < olds.length; symbol++) {
      const { name, local } = olds[symbol];
      if (local) continue;
      // Versions mostly define their names in one order.
      const isNext = news[expected]?.name === name && !news[expected].local;
      const partner = isNext ? expected : to.labels.named(name);
      if (partner === NONE || news[partner].local) continue;
      partners[symbol] = partner;
      expected = partner + 1;
    }
    const newLocals = localsByKey(to.program);
    for (const [key, symbol] of localsByKey(from.program)) {
      const partner = newLocals.get(key) ?? NONE;
      if (symbol >= 0 && partner >= 0) partners[symbol] = partner;
    }
    partners.forEach((partner, symbol) => {
      const isChance =
        partner !== NONE && olds[symbol].value === news[partner].value && quotesValue(olds[symbol]);
      if (isChance) partners[symbol] = NONE;
    });
    return new Namesakes(from, to, partners);
  }

  /** The other version's symbol of that name, or NONE. */
  of(symbol: number): number {
    return this.partners[symbol];
  }

  /** Where the other version has a label that stands at `offset` in this one, or NONE. */
  offsetFor(offset: number): number {
    if (!(this.from.marks[offset] & Mark.Labelled)) return NONE;
    const { from, to } = this.offsets;
    const index = lastAtOrBefore(from, from.length, offset);
    return from[index] === offset ? to[index] : NONE;
  }

  /** A label that stands at `offset` here and at `twinOffset` there, or NONE. */
  labelAt(offset: number, twinOffset: number): number {
    if (!(this.from.marks[offset] & Mark.Labelled && this.to.marks[twinOffset] & Mark.Labelled))
      return NONE;
    return this.from.labels.at(offset).find((each) => this.offsetOf(each) === twinOffset) ?? NONE;
  }

  private offsetOf(symbol: number): number {
    const partner = this.partners[symbol];
    return partner === NONE ? NONE : this.to.labels.offsets[partner];
  }
}

/** A disassembler gives `L8123` to whatever lies at $8123, so two of that name need not be one thing. */
export function quotesValue({ name, value }: ProgramSymbol): boolean {
  // It is asked for every field, and the last digit spares most names the strings.
  if (parseInt(name[name.length - 1], 16) !== value % 16) return false;
  const digits = value.toString(16);
  const tail = name.slice(-Math.max(4, digits.length)).toLowerCase();
  return (
    tail === digits.padStart(4, "0") ||
    (value < 0x100 && tail.endsWith(`_${digits.padStart(2, "0")}`))
  );
}

/** A local name is known by its scope, and where that leaves several, by the name before it too. */
function localsByKey({ symbols }: Program): Map<string, number> {
  const byKey = new Map<string, number>();
  const add = (key: string, symbol: number): unknown =>
    byKey.set(key, byKey.has(key) ? AMBIGUOUS : symbol);
  if (!symbols.some(({ local }) => local)) return byKey;
  let owner = "";
  symbols.forEach(({ name, scope = "", local, kind }, symbol) => {
    const isCheap = /^[@.?]/.test(name);
    if (local && /[a-z_]/i.test(name))
      add(`${scope} ${isCheap || !scope ? owner : ""} ${name}`, symbol);
    if (kind === SymbolKind.Label && /^[a-z_]/i.test(name) && (!local || scope)) owner = name;
  });
  return byKey;
}
