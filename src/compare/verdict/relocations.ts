import { Role } from "../../model/cpu.ts";
import { evaluate, type Formula } from "../../model/formula.ts";
import { NONE, Part } from "../../model/program.ts";
import type { Relocation } from "../../model/relocation.ts";
import type { Link } from "../correspondence.ts";
import type { Framing } from "../framing.ts";
import { storeAlike } from "../infer/twins.ts";
import type { Piece } from "../match/address-map.ts";
import { bitsOfPart } from "../parts.ts";
import { addressOf } from "./formulas.ts";
import { Verdict } from "./judge.ts";

import type { Verdicts } from "./verdicts.ts";

/** Why each field that is no change has other bits, told in terms of the old version alone. */
export function* relocationsOf(verdicts: Verdicts): Generator<Relocation> {
  const pair = verdicts.addresses;
  const { from } = pair;
  for (const { field, links } of verdicts.explained) yield relocationOf(from, field, links);

  // A jump that kept its bits and lost its target is stated too, so that the check misses its change.
  const { count, role, target } = from.fields;
  for (let field = 0; field < count; field++) {
    const isAstray =
      verdicts.of(field) === Verdict.Changed &&
      role[field] <= Role.Jump &&
      storeAlike(pair, field, verdicts.twin(field)) &&
      !from.idioms.has(field) &&
      pair.map.toNew(target[field]) !== NONE;
    if (isAstray)
      yield relocationOf(from, field, {
        leaf: { grounds: "matched", space: "image", offset: target[field] },
      });
  }
}

function relocationOf(framing: Framing, field: number, target: Formula<Link>): Relocation {
  const { fields } = framing;
  const offset = fields.offset[field];
  const part = fields.part[field];
  const bits = bitsOfPart(framing, field, part);
  if (part === Part.Bank) return { offset, bits, part, target, addend: 0 };
  const linked = evaluate(target, (link) => addressOf(framing, link));
  if (fields.role[field] === Role.Relative) {
    const addend = bits.readSigned(framing.image, offset) + framing.addressOf(offset) - linked;
    return { offset, bits, part, target, addend, base: { space: "image", offset } };
  }
  const isSimple = typeof target === "number" || "leaf" in target;
  return { offset, bits, part, target, addend: isSimple ? fields.value[field] - linked : 0 };
}

/** The places of the image that only pointers show to be the same, as pieces without bytes. */
export function assumedPlaces(verdicts: Verdicts): Piece[] {
  const { from, to } = verdicts.addresses;
  const places = new Map<number, number>();
  for (const [field, { is }] of from.idioms) {
    if (is === "assumed" && verdicts.isAssumed(field))
      places.set(from.fields.target[field], to.fields.target[verdicts.twin(field)]);
  }
  return Array.from(places, ([old, next]) => ({ old, new: next, size: 0 }));
}
