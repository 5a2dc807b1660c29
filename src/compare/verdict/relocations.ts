import { Role } from "../../model/cpu.ts";
import { evaluate } from "../../model/formula.ts";
import { NONE, Part } from "../../model/program.ts";
import type { Relocation } from "../../model/relocation.ts";
import { storeAlike } from "../infer/twins.ts";
import type { Piece } from "../match/address-map.ts";
import { bitsOfPart } from "../parts.ts";
import { addressOf } from "./formulas.ts";
import { judge, Verdict } from "./judge.ts";
import { Places } from "./places.ts";
import type { Verdicts } from "./verdicts.ts";

/** Why each field that is no change has other bits, told in terms of the old version alone. */
export function* relocationsOf(verdicts: Verdicts): Generator<Relocation> {
  const pair = verdicts.addresses;
  const { from } = pair;
  const places = new Places(pair);
  const { count, offset, role, part, value, target } = from.fields;
  for (let field = 0; field < count; field++) {
    const twin = verdicts.twin(field);
    if (twin === NONE) continue;
    const isEqual = storeAlike(pair, field, twin);
    // A jump that kept its bits and lost its target is stated too, so that the check misses its change.
    const isAstray =
      isEqual &&
      verdicts.of(field) === Verdict.Changed &&
      role[field] <= Role.Jump &&
      !from.idioms.has(field) &&
      pair.map.toNew(target[field]) !== NONE;
    if (isEqual && !isAstray) continue;
    const links = isAstray
      ? { leaf: { grounds: "matched", space: "image", offset: target[field] } as const }
      : judge(pair, places, field, twin).links;
    if (links === undefined) continue;

    const bits = bitsOfPart(from, field, part[field]);
    const isSimple = typeof links === "number" || "leaf" in links;
    const linked = evaluate(links, (link) => addressOf(from, link));
    const relocation = { offset: offset[field], bits, part: part[field], target: links };
    if (part[field] === Part.Bank) yield { ...relocation, addend: 0 };
    else if (role[field] === Role.Relative) {
      const addend =
        bits.readSigned(from.image, offset[field]) + from.addressOf(offset[field]) - linked;
      yield { ...relocation, addend, base: { space: "image", offset: offset[field] } };
    } else yield { ...relocation, addend: isSimple ? value[field] - linked : 0 };
  }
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
