import type { Correspondence } from "../compare/correspondence.ts";
import { isCode, Mark, Unit } from "../compare/framing.ts";
import { Flow } from "../model/cpu.ts";
import { Form, NONE, SymbolKind } from "../model/program.ts";
import { runEnd } from "./elastic.ts";
import type { Use } from "./uses.ts";

/** So many matched bytes after a label show its place, whatever its uses say. */
const SOLID_CODE = 12;
const SOLID_DATA = 256;

export const Doubt = {
  unconfirmed: "it stands in changed code or data, and no use confirms its place",
  atEdge: "it stands beside a change, and no use tells on which side",
  disputed: "its uses do not agree with its place",
  byNeighbours: "its data changed, and its neighbours give its place",
  inDisputed: "it lies in a routine whose uses do not agree with its place",
  gone: "its place is gone, but it is still used",
} as const;

/** Where a label of the parent belongs in the dump. */
export interface Place {
  readonly offset: number;
  /** How many of its uses lead there. */
  readonly votes: number;
  readonly doubt: string | undefined;
}

/** Places each label by its own bytes and by its uses, since the map leaves a choice at the edge of a change. */
export class Places {
  private readonly places = new Map<number, Place>();

  private readonly labelled = new Set<number>();

  constructor(
    private readonly addresses: Correspondence,
    uses: ReadonlyMap<number, readonly Use[]>,
  ) {
    addresses.from.program.symbols.forEach(({ kind, offset }, symbol) => {
      if (kind !== SymbolKind.Label || offset === NONE) return;
      const place = this.find(symbol, uses.get(symbol) ?? []);
      if (place) this.places.set(symbol, place);
    });
    this.keepAmongNeighbours(uses);
    this.spreadDoubts();
    for (const { offset } of this.places.values()) this.labelled.add(offset);
  }

  /** Undefined where the place is gone. */
  of(symbol: number): Place | undefined {
    return this.places.get(symbol);
  }

  /** Whether some label belongs at this offset of the dump. */
  isLabelled(offset: number): boolean {
    return this.labelled.has(offset);
  }

  private find(symbol: number, uses: readonly Use[]): Place | undefined {
    const { from, to, map } = this.addresses;
    const { offset, value } = from.program.symbols[symbol];
    // The end of a segment goes with the byte before it.
    const endsRegion = value !== from.addressOf(offset) || offset === from.image.length;
    const matched = map.toNew(offset - Number(endsRegion));
    const projected = endsRegion && matched !== NONE ? matched + 1 : map.project(offset);
    const piece = map.pieces[map.pieceBefore(offset - Number(endsRegion))];
    const near = matched === NONE ? piece.new + Math.min(offset - piece.old, piece.size) : matched;
    const offsetOf = (address: number): number => {
      const before = endsRegion ? to.offsetOf(address - 1, near) : NONE;
      return before === NONE ? to.offsetOf(address, near) : before + 1;
    };

    const direct = uses.filter(({ field }) => from.formOf(field) === Form.Label);
    const exact = direct.filter(({ field }) => from.addendOf(field) === 0);
    const tally = new Map<number, number>();
    for (const { change } of exact.length > 0 ? exact : direct) {
      const target = offsetOf(value + change);
      tally.set(target, (tally.get(target) ?? 0) + 1);
    }
    const [best] = [...tally]
      .filter(
        ([target]) =>
          target === projected ||
          (target !== NONE && this.couldBe(offset, target, exact.length > 0)),
      )
      .sort(([a, x], [b, y]) => y - x || Number(b === matched) - Number(a === matched)) as
      [number, number][] | [undefined];
    if (best) {
      const others = [...tally.values()].reduce((sum, count) => sum + count, -best[1]);
      const isShaky = others > 0 && (best[0] !== matched || this.isAtEdge(offset));
      return { offset: best[0], votes: best[1], doubt: isShaky ? Doubt.disputed : undefined };
    }
    return this.byBytes(offset, endsRegion ? NONE : matched, projected, exact.length > 0);
  }

  /** For a label that no use places. */
  private byBytes(
    offset: number,
    matched: number,
    projected: number,
    isUsed: boolean,
  ): Place | undefined {
    const { from, to, map } = this.addresses;
    if (projected === NONE) return undefined;
    const place = (doubt: string | undefined): Place => ({ offset: projected, votes: 0, doubt });
    const isAlike = (by: number): boolean =>
      map.toNew(offset + by) === projected + by &&
      (from.image[offset + by] === to.image[projected + by] ||
        from.fieldOver(offset + by) !== NONE);
    // Fill matches anywhere, so its label goes where the line goes.
    if (
      from.units[offset] === Unit.Fill &&
      offset > 0 &&
      offset < from.image.length &&
      from.image[offset] === from.image[offset + 1]
    )
      return isAlike(-1) && isAlike(0) ? place(undefined) : undefined;
    if (
      matched !== NONE ||
      (isAlike(-1) && from.addressOf(offset) !== from.addressOf(offset - 1) + 1)
    )
      return place(isUsed ? Doubt.disputed : this.isAtEdge(offset) ? Doubt.atEdge : undefined);
    if (offset === from.image.length) return place(isAlike(-1) ? undefined : Doubt.atEdge);
    const isErased = isUniform(to.image, projected) && !isUniform(from.image, offset);
    const isInside =
      map.toNew(offset - 1) === NONE && isCode(from.units[offset]) && !isCode(to.units[projected]);
    return isUsed || isErased || isInside || to.units[projected] === Unit.Inside
      ? undefined
      : place(Doubt.unconfirmed);
  }

  /** Data between two labels that moved alike has changed in place, whatever its bytes resemble now. */
  private keepAmongNeighbours(uses: ReadonlyMap<number, readonly Use[]>): void {
    const { from, to } = this.addresses;
    const { symbols } = from.program;
    let unsure: number[] = [];
    let shift = 0;
    const settle = (next: number): void => {
      for (const symbol of next === shift ? unsure : []) {
        const { offset, value } = symbols[symbol];
        const own = this.places.get(symbol);
        const changes = (uses.get(symbol) ?? [])
          .filter(({ field }) => from.formOf(field) === Form.Label)
          .map(({ change }) => change);
        const votes = changes.filter(
          (change) => value + change === to.addressOf(offset + shift),
        ).length;
        const hasMoved = votes === 0 && own !== undefined && this.isIntact(offset, own.offset);
        if (
          isCode(from.units[offset]) ||
          hasMoved ||
          own?.offset === offset + shift ||
          (votes === 0 && changes.length > 0)
        )
          continue;
        if (isUniform(to.image, offset + shift) === isUniform(from.image, offset) || votes > 0)
          this.places.set(symbol, { offset: offset + shift, votes, doubt: Doubt.byNeighbours });
      }
      [unsure, shift] = [[], next];
    };
    for (const symbol of from.labels.placed) {
      const place = this.places.get(symbol);
      if (symbols[symbol].kind !== SymbolKind.Label) continue;
      if (place && !place.doubt) settle(place.offset - symbols[symbol].offset);
      else unsure.push(symbol);
    }
    settle(to.image.length - from.image.length);
  }

  /** Where the calls of a routine lead elsewhere, its inner labels may belong there too. */
  private spreadDoubts(): void {
    const { from } = this.addresses;
    for (const [symbol, { doubt }] of [...this.places]) {
      if (doubt !== Doubt.disputed) continue;
      let at = from.program.symbols[symbol].offset;
      for (; isCode(from.units[at]) && from.decode(at)?.flow !== Flow.Stop; at = from.unitEnd(at)) {
        for (const inner of from.labels.at(from.unitEnd(at))) {
          const place = this.places.get(inner);
          if (place && !place.doubt) this.places.set(inner, { ...place, doubt: Doubt.inDisputed });
        }
      }
    }
  }

  /** Whether a use that leads to `target` may still mean the label at `offset`, and not something else. */
  private couldBe(offset: number, target: number, isExact: boolean): boolean {
    const { from, to, map } = this.addresses;
    if (!isExact) return map.corresponds(offset, target);
    if (this.addresses.linkPlaces(offset, target)) return true;
    const [matched, origin] = [map.toNew(offset), map.inverse.toNew(target)];
    const isNewBefore =
      target < matched && 2 * map.inverse.matchedIn(target, matched) < matched - target;
    if (isCode(from.units[offset])) {
      if (isNewBefore && to.marks[matched] === 0 && this.runsOn(target, matched)) return true;
      return (
        !this.isSolid(offset) &&
        (origin === NONE || !this.isSolid(origin)) &&
        to.units[target] !== Unit.Inside
      );
    }
    // A table may have gained entries at its start, where nothing refers to the old one any more.
    if (isNewBefore && to.marks[matched] === 0) return true;
    // Records resemble each other, so only one that is just as it was outranks a pointer.
    if (this.isIntact(offset, target)) return true;
    const isTaken =
      origin !== NONE && from.marks[origin] & Mark.Labelled && this.isIntact(origin, target);
    return !this.isIntact(offset, matched) && !isTaken;
  }

  /** Whether the dump's code at `start` goes straight on to `end`. */
  private runsOn(start: number, end: number): boolean {
    while (start < end) {
      const instruction = this.addresses.to.decode(start);
      if (!instruction || instruction.flow === Flow.Stop) return false;
      start += instruction.size;
    }
    return start === end;
  }

  /** Whether the code after a label is matched in one piece, as far as it takes to be sure. */
  private isSolid(offset: number): boolean {
    return this.addresses.map.carry(offset, this.extentOf(offset, SOLID_CODE)) !== NONE;
  }

  /** Whether the data after a label is at `twin` in the dump, but for addresses. */
  private isIntact(offset: number, twin: number): boolean {
    const { from, to } = this.addresses;
    const own = from.image.subarray(offset, offset + this.extentOf(offset, SOLID_DATA));
    const isAddress = (at: number): boolean =>
      from.fieldOver(at) !== NONE && from.formOf(from.fieldOver(at)) === Form.Label;
    const plain = own.filter((_, at) => !isAddress(offset + at)).length;
    return (
      twin !== NONE &&
      (plain > 0 || this.addresses.map.carry(offset, own.length) === twin) &&
      own.every((byte, at) => byte === to.image[twin + at] || isAddress(offset + at))
    );
  }

  /** How far it is to the next label. */
  private extentOf(offset: number, most: number): number {
    const { marks, image } = this.addresses.from;
    let size = 1;
    while (size < most && offset + size < image.length && !(marks[offset + size] & Mark.Labelled))
      size++;
    return size;
  }

  private isAtEdge(offset: number): boolean {
    const { map } = this.addresses;
    const twin = map.toNew(offset);
    return map.alternatives(offset).some((other) => other !== twin) && !this.beginsRoutine(twin);
  }

  /** Whether the dump has code at `offset` that nothing runs into. */
  private beginsRoutine(offset: number): boolean {
    const { to } = this.addresses;
    const before = to.unitStart(offset - 1);
    return (
      isCode(to.units[offset]) && isCode(to.units[before]) && to.decode(before)?.flow === Flow.Stop
    );
  }
}

function isUniform(image: Uint8Array, offset: number): boolean {
  return runEnd(image, offset, offset + 4) === offset + 4;
}
