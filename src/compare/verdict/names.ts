import { Role } from "../../model/cpu.ts";
import { NONE } from "../../model/program.ts";

import type { Correspondence, Link } from "../correspondence.ts";
import type { Framing } from "../framing.ts";

import { type Places, Sort } from "./places.ts";

/**
 * What the names in two matched fields say: a link where one explains both values; else that the
 * fields mean different things, one label at another distance, or nothing that decides.
 */
export function compareNames(
  pair: Correspondence,
  places: Places,
  field: number,
  twin: number,
): Link | "different" | "another distance" | "nothing" {
  const { from, to, names, map } = pair;
  const symbol = namedBy(from, places.sorts.old, field);
  const twinSymbol = namedBy(to, places.sorts.new, twin);
  if (symbol === NONE && twinSymbol === NONE) return "nothing";
  const moved = to.fields.value[twin] - from.fields.value[field];
  const namesake = twinSymbol === NONE ? NONE : names.reversed.of(twinSymbol);
  // Nine fields in ten end here.
  if (symbol !== NONE && symbol === namesake && explains(places, symbol, moved))
    return { grounds: "named", space: "symbol", offset: symbol };

  // The names that both versions have, by their rows in the old one.
  const shared = [symbol, namesake].filter((each) => each !== NONE && names.of(each) !== NONE);
  const areSame = shared.length === 2 && shared[0] === shared[1];
  const [target, twinTarget] = [from.fields.target[field], to.fields.target[twin]];
  const isInImage = target !== NONE && twinTarget !== NONE;

  // In the image, bytes can tell more than a name that only one side uses.
  const explaining = isInImage ? undefined : shared.find((each) => explains(places, each, moved));
  if (explaining !== undefined) return { grounds: "named", space: "symbol", offset: explaining };
  if (shared.length === 0 || symbol === NONE || twinSymbol === NONE) return "nothing";

  const isSameDistance = from.addendOf(field) === to.addendOf(twin);
  if (!isInImage) {
    // An equate that no instruction uses as an address may be one all the same, if its neighbours say so.
    if (areSame && isSameDistance && !places.isPlace(symbol)) return "nothing";
    const isAddress = from.fields.role[field] <= Role.Memory || !areSame;
    return moved !== 0 || (isAddress && shared.some((each) => places.isOnePlace(each)))
      ? "different"
      : "nothing";
  }
  if (areSame) return isSameDistance ? "nothing" : "another distance";
  if (!isSameDistance) return "nothing";
  // Labels that stand where their names say are two things. Only matched bytes show one misplaced.
  const isMisplaced = !shared.every((each) => places.isOnePlace(each));
  return isMisplaced && (moved === 0 || map.toNew(target) === twinTarget) ? "nothing" : "different";
}

function explains(places: Places, symbol: number, moved: number): boolean {
  return places.isOnePlace(symbol) && places.shiftOf(symbol) === moved;
}

/**
 * The symbol that a field counts from, or NONE. A label that is named after its address says no more
 * than its number, and nor does an equate for a distance or for an address in the image.
 */
function namedBy(framing: Framing, sorts: Uint8Array, field: number): number {
  const symbol = framing.symbolOf(field);
  if (symbol === NONE) return NONE;
  const sort = sorts[symbol];
  if (sort !== Sort.Constant) return sort === Sort.QuotedAddress ? NONE : symbol;
  const { role, value } = framing.fields;
  return role[field] === Role.Relative || framing.memory.isInImage(value[field]) ? NONE : symbol;
}
