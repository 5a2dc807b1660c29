import { Role } from "../../model/cpu.ts";
import { Form, NONE, Part } from "../../model/program.ts";
import type { Correspondence } from "../correspondence.ts";
import { Unit, type Framing } from "../framing.ts";
import { canHidePointer } from "../targets.ts";

/** The offset in `to` of a field of `from` that the map carries over whole, or NONE. */
function carried({ from, map }: Correspondence, field: number): number {
  const { offset, width } = from.fields;
  return from.isLive(field) ? map.carry(offset[field], width[field]) : NONE;
}

/** The field of `to` that has the same bits at the same place, or NONE. */
export function twinOf(pair: Correspondence, field: number): number {
  const { from, to } = pair;
  const twinOffset = carried(pair, field);
  const twin = twinOffset === NONE ? NONE : to.fieldAt(twinOffset);
  return twin !== NONE && to.fields.bits[twin] === from.fields.bits[field] ? twin : NONE;
}

/** Whether a field and its twin have the same bits set. */
export function storeAlike({ from, to }: Correspondence, field: number, twin: number): boolean {
  return from
    .bitsOf(field)
    .areEqual(from.image, from.fields.offset[field], to.image, to.fields.offset[twin]);
}

/** The value of the bytes at `offset`, read in the way of another version's field. */
export function valueAsIn(model: Framing, field: number, framing: Framing, offset: number): number {
  const bits = model.bitsOf(field);
  const { role, value, offset: offsets } = model.fields;
  if (role[field] !== Role.Relative) return bits.read(framing.image, offset);
  const origin = value[field] - bits.readSigned(model.image, offsets[field]);
  const moved = framing.addressOf(offset) - model.addressOf(offsets[field]);
  return origin + moved + bits.readSigned(framing.image, offset);
}

/** Gives each version the fields that the other knows, where it has only bytes. */
export function shareFields(pair: Correspondence): void {
  for (const each of [pair, pair.reversed]) {
    const { count } = each.from.fields;
    for (let field = 0; field < count; field++) {
      const twinOffset = carried(each, field);
      if (twinOffset === NONE) continue;
      const twin = each.to.fieldAt(twinOffset);
      if (twin === NONE || each.to.fields.bits[twin] !== each.from.fields.bits[field])
        lendField(each, field, twinOffset);
    }
  }
}

function lendField({ from, to }: Correspondence, field: number, twinOffset: number): void {
  const { width, role, part, target } = from.fields;
  const isWord = role[field] === Role.Data && part[field] === Part.Whole && width[field] > 1;
  const isKnownPointer = isWord && from.formOf(field) === Form.Label && target[field] !== NONE;
  const fits =
    isKnownPointer && to.believes(from)
      ? canHidePointer(to, twinOffset, width[field])
      : to.isLoose(twinOffset, width[field]);
  if (!fits) return;
  const value = valueAsIn(from, field, to, twinOffset);
  if (isWord) to.reframe(twinOffset, width[field], Unit.Word);
  to.addField(twinOffset, from.bitsOf(field), role[field], value);
}
