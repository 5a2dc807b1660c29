import { combine, type Formula } from "../../model/formula.ts";
import { NONE } from "../../model/program.ts";
import type { Correspondence, Link } from "../correspondence.ts";
import { placeBy } from "./formulas.ts";

/** For values that count from a base or through a view: how the new one follows, if both count alike. */
export function linkCounted(
  pair: Correspondence,
  field: number,
  twin: number,
): Formula<Link> | undefined {
  const { from, to } = pair;
  const [own, other] = [from.idioms.get(field), to.idioms.get(twin)];
  if (own?.is !== "counted" || other?.is !== "counted" || own.bias !== other.bias) return undefined;
  const place = (offset: number, twinOffset: number): Formula<Link> | undefined => {
    if (offset === NONE || twinOffset === NONE) return offset === twinOffset ? 0 : undefined;
    const link = pair.linkPlaces(offset, twinOffset);
    return link && placeBy(from, link, from.addressOf(offset));
  };
  const target = place(from.fields.target[field], to.fields.target[twin]);
  const base = place(own.base, other.base);
  return target === undefined || base === undefined
    ? undefined
    : combine("+", combine("-", target, base), own.bias);
}

/** The link of a value that means the end of an object in both versions: that of its last byte. */
export function linkEnd(pair: Correspondence, field: number, twin: number): Link | undefined {
  const { from, to, map } = pair;
  if (from.idioms.get(field)?.is !== "end" || to.idioms.get(twin)?.is !== "end") return undefined;
  const last = from.fields.target[field] - 1;
  const isAlong = map.toNew(last) === to.fields.target[twin] - 1;
  return isAlong ? { grounds: "matched", space: "image", offset: last } : undefined;
}

/** For two numbers of banks: the link to a place that lies in each. */
export function linkBank(pair: Correspondence, field: number, twin: number): Link | undefined {
  const { from, to } = pair;
  const [target, twinTarget] = [from.fields.target[field], to.fields.target[twin]];
  if (target === NONE || twinTarget === NONE) return undefined;
  const areHeld =
    from.bankOf(target) === from.storedIn(field) && to.bankOf(twinTarget) === to.storedIn(twin);
  return areHeld ? pair.linkPlaces(target, twinTarget) : undefined;
}

/** The link of a pointer whose target was rewritten. */
export function linkAssumed(
  { from, to }: Correspondence,
  field: number,
  twin: number,
): Link | undefined {
  const areAssumed =
    from.idioms.get(field)?.is === "assumed" && to.idioms.get(twin)?.is === "assumed";
  return areAssumed
    ? { grounds: "assumed", space: "place", offset: from.fields.target[field] }
    : undefined;
}
