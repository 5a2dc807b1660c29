import { Form, NONE, Part } from "../build/program.ts";
import { Role } from "../cpu/cpu.ts";
import type { Correspondence } from "./correspondence.ts";
import { Unit, type Framing } from "./framing.ts";
import { canHidePointer, isLoose, valueAsIn } from "./matcher.ts";
import { RamMap, type Sighting } from "./ram-map.ts";

/** Visits each field of `from` that the map carries over whole, with its offset in `to`. */
function forEachAligned(
  { from, map }: Correspondence,
  visit: (field: number, twinOffset: number) => void,
): void {
  const count = from.fields.count;
  for (let field = 0; field < count; field++) {
    const offset = from.fields.offset[field];
    const twinOffset = map.toNew(offset);
    const last = from.fields.width[field] - 1;
    if (
      twinOffset !== NONE &&
      map.toNew(offset + last) === twinOffset + last &&
      from.isLive(field)
    ) {
      visit(field, twinOffset);
    }
  }
}

/** Visits each pair of fields that stand at one place and have one width. */
export function forEachTwin(
  addresses: Correspondence,
  visit: (field: number, twin: number) => void,
): void {
  const { from, to } = addresses;
  forEachAligned(addresses, (field, twinOffset) => {
    const twin = to.fieldAt(twinOffset);
    if (twin !== NONE && to.fields.width[twin] === from.fields.width[field]) visit(field, twin);
  });
}

/** Gives `to` the fields that `from` knows, where `to` has only bytes. */
export function projectFields(addresses: Correspondence): void {
  const { from, to } = addresses;
  forEachAligned(addresses, (field, twinOffset) => {
    const { width, role, part, target } = from.fields;
    const twin = to.fieldAt(twinOffset);
    if (twin !== NONE && to.fields.width[twin] === width[field]) return;
    const isWord = role[field] === Role.Data && part[field] === Part.Whole && width[field] > 1;
    const isKnownPointer = isWord && from.formOf(field) === Form.Label && target[field] !== NONE;
    if (!(isKnownPointer ? canHidePointer : isLoose)(to, twinOffset, width[field])) return;
    const value = valueAsIn(from, field, to, twinOffset);
    if (isWord) to.reframe(twinOffset, width[field], Unit.Word);
    to.addField(twinOffset, width[field], role[field], value);
  });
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
  return last ? last.address + last.size : 0;
}

/** Extends the map beyond the image, from the operands of aligned instructions. */
export function mapRam(addresses: Correspondence): RamMap {
  const { from, to } = addresses;
  const sightings: Sighting[] = [];
  forEachTwin(addresses, (field, twin) => {
    const isAddress = from.fields.role[field] <= Role.Memory || from.formOf(field) === Form.Label;
    if (!isAddress || from.fields.target[field] !== NONE || to.fields.target[twin] !== NONE) return;
    if (from.fields.part[field] !== to.fields.part[twin]) return;
    const name = nameIn(from, field);
    const named =
      name !== undefined &&
      name === nameIn(to, twin) &&
      addendOf(from, field) === addendOf(to, twin);
    sightings.push({ old: from.fields.value[field], new: to.fields.value[twin], named });
  });
  return RamMap.from(sightings, { old: imageEnd(from), new: imageEnd(to) });
}
