import { evaluate, type Formula, mapLeaves, zipLeaves } from "../../model/formula.ts";
import { Form, type Mention, NONE } from "../../model/program.ts";
import type { Correspondence, Link } from "../correspondence.ts";
import type { Framing } from "../framing.ts";
import { holds } from "../parts.ts";
import { startOfRun } from "../targets.ts";
import type { Places } from "./places.ts";

type Mentions = readonly [old: Mention, new: Mention];

/**
 * For a value that is arithmetic on labels: the same arithmetic on their links, if only those labels
 * moved. Undefined where a number or an operator differs, or a label is another.
 */
export function linkFormulas(
  pair: Correspondence,
  places: Places,
  field: number,
  twin: number,
): Formula<Link> | undefined {
  const { from, to } = pair;
  const [own, other] = [formulaOf(from, field), formulaOf(to, twin)];
  const offsets = [from.fields.offset[field], to.fields.offset[twin]] as const;
  let both: Formula<Mentions> | undefined;
  if (own !== undefined && other !== undefined) both = zipLeaves(own, other);
  else if (own !== undefined && to.formOf(twin) === Form.Number)
    both = mapLeaves(own, (old) => ({ leaf: [old, counterpart(pair, old, offsets[0])] }));
  else if (other !== undefined && from.formOf(field) === Form.Number)
    both = mapLeaves(other, (next) => ({
      leaf: [counterpart(pair.reversed, next, offsets[1]), next],
    }));
  if (both === undefined) return undefined;

  const formula = both;
  const gives = (framing: Framing, row: number, side: 0 | 1): boolean =>
    holds(
      framing,
      row,
      from.fields.part[field],
      evaluate(formula, (leaf) => leaf[side].address),
    );
  if (!gives(from, field, 0) || !gives(to, twin, 1)) return undefined;
  return mapLeaves(formula, (mentions) => linkMentions(pair, places, mentions, offsets));
}

function formulaOf(framing: Framing, field: number): Formula<Mention> | undefined {
  const { fields, formulas } = framing.program;
  return framing.isInferred(field) ? undefined : formulas[fields.formula[field]];
}

/** What the other version would mention, if it did not write a number. */
function counterpart(pair: Correspondence, { symbol, address }: Mention, usedAt: number): Mention {
  const namesake = symbol === NONE ? NONE : pair.names.of(symbol);
  if (namesake !== NONE)
    return { symbol: namesake, address: pair.to.program.symbols[namesake].value };
  const bank = symbol === NONE ? usedAt : pair.from.program.symbols[symbol].offset;
  return { symbol: NONE, address: pair.translate(address, bank) };
}

function linkMentions(
  pair: Correspondence,
  places: Places,
  [old, next]: Mentions,
  [usedAt, twinUsedAt]: readonly [number, number],
): Formula<Link> | undefined {
  const { from, to, names } = pair;
  if (old.symbol !== NONE && next.symbol !== NONE && names.of(old.symbol) !== NONE) {
    const isSame = names.of(old.symbol) === next.symbol && places.isOnePlace(old.symbol);
    return isSame ? { leaf: { grounds: "named", space: "symbol", offset: old.symbol } } : undefined;
  }
  // The location counter, or a label without a name, may stand at the very end of its region.
  const offsetOf = (framing: Framing, { symbol, address }: Mention, near: number): number => {
    if (symbol !== NONE) return framing.program.symbols[symbol].offset;
    const [own, before] = [framing.offsetOf(address, near), framing.offsetOf(address - 1, near)];
    return own === NONE && before !== NONE ? before + 1 : own;
  };
  const [offset, twinOffset] = [offsetOf(from, old, usedAt), offsetOf(to, next, twinUsedAt)];
  if (offset === NONE || twinOffset === NONE) {
    if (old.address === next.address) return old.address;
    const link = pair.linkValues(old.address, usedAt, next.address, twinUsedAt);
    return link?.space === "memory" ? { leaf: link } : undefined;
  }
  const link = pair.linkPlaces(offset, twinOffset);
  return link && placeBy(from, link, old.address);
}

/** An address of the old version, told by the link that leads near it. */
export function placeBy(framing: Framing, link: Link, address: number): Formula<Link> {
  return { operator: "+", left: { leaf: link }, right: address - addressOf(framing, link) };
}

/** The address that a link's location has in the old version. */
export function addressOf(framing: Framing, { space, offset }: Link): number {
  if (space === "symbol") return framing.labels.values[offset];
  if (space === "fill") return framing.addressOf(startOfRun(framing, offset));
  return space === "memory" ? offset : framing.addressOf(offset);
}
