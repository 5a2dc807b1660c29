import type { Correspondence } from "../../compare/correspondence.ts";
import { isCode, Unit } from "../../compare/framing.ts";
import { Flow } from "../../model/cpu.ts";
import { Form, NONE, SymbolKind } from "../../model/program.ts";
import { append } from "../../source/collections.ts";
import { isUniform } from "../plan/elastic.ts";
import { Likeness } from "./likeness.ts";
import { placeByNeighbours } from "./neighbours.ts";
import { Doubt, type Place } from "./place.ts";
import type { Use } from "./uses.ts";

/** Places each label by its own bytes and by its uses, since the map leaves a choice at the edge of a change. */
export class Places {
  private readonly places = new Map<number, Place>();
  private readonly likeness: Likeness;
  private readonly labelled = new Map<number, number[]>();

  constructor(
    private readonly addresses: Correspondence,
    uses: ReadonlyMap<number, readonly Use[]>,
  ) {
    this.likeness = new Likeness(addresses);
    addresses.from.program.symbols.forEach(({ kind, offset }, symbol) => {
      if (kind !== SymbolKind.Label || offset === NONE) return;
      const place = this.find(symbol, uses.get(symbol) ?? []);
      if (place) this.places.set(symbol, place);
    });
    placeByNeighbours(this.places, addresses, uses);
    this.spreadDoubts();
    for (const [symbol, { offset }] of this.places) append(this.labelled, offset, symbol);
  }

  /** Undefined where the place is gone. */
  of(symbol: number): Place | undefined {
    return this.places.get(symbol);
  }

  labelsAt(offset: number): readonly number[] {
    return this.labelled.get(offset) ?? [];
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
    const best = [...tally]
      .filter(
        ([target]) =>
          target === projected ||
          (target !== NONE && this.likeness.couldBe(offset, target, exact.length > 0)),
      )
      .sort(([a, x], [b, y]) => y - x || Number(b === matched) - Number(a === matched))
      .at(0);
    if (best) {
      const others = [...tally.values()].reduce((sum, count) => sum + count, -best[1]);
      const isShaky = others > 0 && (best[0] !== matched || this.likeness.isAtEdge(offset));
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
    ) {
      if (isUsed) return place(Doubt.disputed);
      if (this.likeness.isAtEdge(offset)) return place(Doubt.atEdge);
      const hasChanged =
        matched !== NONE && !isCode(from.units[offset]) && !this.likeness.isIntact(offset, matched);
      return place(hasChanged ? Doubt.unconfirmed : undefined);
    }
    if (offset === from.image.length) return place(isAlike(-1) ? undefined : Doubt.atEdge);
    const isErased = isUniform(to.image, projected) && !isUniform(from.image, offset);
    const isInside =
      map.toNew(offset - 1) === NONE && isCode(from.units[offset]) && !isCode(to.units[projected]);
    return isUsed || isErased || isInside || to.units[projected] === Unit.Inside
      ? undefined
      : place(Doubt.unconfirmed);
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
}
