import { Form, NONE, Part } from "../model/program.ts";
import { Role } from "../model/cpu.ts";
import { unboxed } from "../source/unboxed.ts";
import type { Correspondence } from "./correspondence.ts";
import { Unit, type Framing } from "./framing.ts";
import { canHidePointer, isLoose, valueAsIn } from "./matcher.ts";
import { RamMap, type Sighting } from "./ram-map.ts";

/** The offset in `to` of a field of `from` that the map carries over whole, or NONE. */
function alignedOffset({ from, map }: Correspondence, field: number): number {
  const { offset, width } = from.fields;
  return from.isLive(field) ? map.carry(offset[field], width[field]) : NONE;
}

/** The field of `to` that stands at the same place and has the same width, or NONE. */
export function twinOf(addresses: Correspondence, field: number): number {
  const { from, to } = addresses;
  const twinOffset = alignedOffset(addresses, field);
  const twin = twinOffset === NONE ? NONE : to.fieldAt(twinOffset);
  return twin !== NONE && to.fields.width[twin] === from.fields.width[field] ? twin : NONE;
}

/** Gives `to` the fields that `from` knows, where `to` has only bytes. */
export function projectFields(addresses: Correspondence): void {
  const { from, to } = addresses;
  const { count, width } = from.fields;
  for (let field = 0; field < count; field++) {
    const twinOffset = alignedOffset(addresses, field);
    if (twinOffset === NONE) continue;
    const twin = to.fieldAt(twinOffset);
    if (twin === NONE || to.fields.width[twin] !== width[field])
      projectField(addresses, field, twinOffset);
  }
}

function projectField({ from, to }: Correspondence, field: number, twinOffset: number): void {
  const { width, role, part, target } = from.fields;
  const isWord = role[field] === Role.Data && part[field] === Part.Whole && width[field] > 1;
  const isKnownPointer = isWord && from.formOf(field) === Form.Label && target[field] !== NONE;
  if (!(isKnownPointer ? canHidePointer : isLoose)(to, twinOffset, width[field])) return;
  const value = valueAsIn(from, field, to, twinOffset);
  if (isWord) to.reframe(twinOffset, width[field], Unit.Word);
  to.addField(twinOffset, width[field], role[field], value);
}

/** The name that a field's expression starts from, if it has one. */
export function nameIn(framing: Framing, field: number): string | undefined {
  const symbol = framing.isInferred(field) ? NONE : framing.program.fields.symbol[field];
  return symbol === NONE ? undefined : framing.program.symbols[symbol].name;
}

/** How far a field's value lies from the value of its name. */
export function addendOf({ program, fields }: Framing, field: number): number {
  return fields.value[field] - program.symbols[program.fields.symbol[field]].value;
}

export function imageEnd({ space: { regions } }: Framing): number {
  const last = regions.at(-1);
  return last ? unboxed(last.address + last.size) : 0;
}

/** Extends the map beyond the image, from the operands of aligned instructions. */
export function mapRam(addresses: Correspondence): RamMap {
  const { from, to } = addresses;
  const sightings: Sighting[] = [];
  const { count, role, target, part } = from.fields;
  for (let field = 0; field < count; field++) {
    if (target[field] !== NONE) continue;
    const isAddress = role[field] <= Role.Memory || from.formOf(field) === Form.Label;
    const twin = isAddress ? twinOf(addresses, field) : NONE;
    if (twin === NONE || to.fields.target[twin] !== NONE || to.fields.part[twin] !== part[field])
      continue;
    const name = nameIn(from, field);
    const named =
      name !== undefined &&
      name === nameIn(to, twin) &&
      addendOf(from, field) === addendOf(to, twin);
    sightings.push({
      old: unboxed(from.fields.value[field]),
      new: unboxed(to.fields.value[twin]),
      named,
    });
  }
  return RamMap.from(sightings, { old: imageEnd(from), new: imageEnd(to) });
}
