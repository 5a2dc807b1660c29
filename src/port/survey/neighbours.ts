import type { Correspondence } from "../../compare/correspondence.ts";
import { isCode } from "../../compare/framing.ts";
import { Form, NONE, SymbolKind } from "../../model/program.ts";
import { isUniform } from "../plan/elastic.ts";
import { Likeness } from "./likeness.ts";
import { Doubt, type Place } from "./place.ts";
import type { Use } from "./uses.ts";

/** Corrects the places of data whose bytes mislead, by the sure labels on both sides of it. */
export function placeByNeighbours(
  places: Map<number, Place>,
  addresses: Correspondence,
  uses: ReadonlyMap<number, readonly Use[]>,
): void {
  const { from, to, map } = addresses;
  const { symbols } = from.program;
  const likeness = new Likeness(addresses);

  /** Where each use of a label leads, looked for near `offset`. */
  const targetsOf = (symbol: number, offset: number): number[] =>
    (uses.get(symbol) ?? [])
      .filter(({ field }) => from.formOf(field) === Form.Label)
      .map(({ change }) => to.offsetOf(symbols[symbol].value + change, offset));

  /** Between two labels that moved alike, data has changed in place, whatever it resembles now. */
  function keepInPlace(symbol: number, shift: number): void {
    const { offset } = symbols[symbol];
    const [own, kept] = [places.get(symbol), offset + shift];
    const targets = targetsOf(symbol, kept);
    const votes = targets.filter((target) => target === kept).length;
    if (own?.offset === kept) {
      if (own.doubt === Doubt.unconfirmed && map.carry(offset - 1, 2) !== NONE)
        places.set(symbol, { ...own, doubt: undefined });
      return;
    }
    const hasMoved =
      targets.length > 0 || (own !== undefined && likeness.isIntact(offset, own.offset));
    if (votes > 0 || (!hasMoved && isUniform(to.image, kept) === isUniform(from.image, offset)))
      places.set(symbol, { offset: kept, votes, doubt: Doubt.byNeighbours });
  }

  /** Tables that have exchanged their content keep their order, as their uses show. */
  function keepInOrder(run: readonly number[], start: number, end: number): void {
    const votes = run.map((symbol) => targetsOf(symbol, start));
    const isInOrder = votes.every(
      (cast, at) =>
        cast.length > 0 &&
        cast.every((target) => target === cast[0]) &&
        cast[0] > (votes[at - 1]?.[0] ?? start) &&
        cast[0] < end,
    );
    if (run.length < 2 || !isInOrder) return;
    run.forEach((symbol, at) =>
      places.set(symbol, {
        offset: votes[at][0],
        votes: votes[at].length,
        doubt: Doubt.byNeighbours,
      }),
    );
  }

  let unsure: number[] = [];
  let previous = { own: 0, twin: 0 };
  const reach = (own: number, twin: number): void => {
    const data = unsure.filter((symbol) => !isCode(from.units[symbols[symbol].offset]));
    if (twin - own === previous.twin - previous.own)
      for (const symbol of data) keepInPlace(symbol, twin - own);
    keepInOrder(
      data.filter((symbol) => uses.has(symbol)),
      previous.twin,
      twin,
    );
    [unsure, previous] = [[], { own, twin }];
  };
  for (const symbol of from.labels.placed) {
    const place = places.get(symbol);
    if (symbols[symbol].kind !== SymbolKind.Label) continue;
    if (place && !place.doubt) reach(symbols[symbol].offset, place.offset);
    else unsure.push(symbol);
  }
  reach(from.image.length, to.image.length);
}
