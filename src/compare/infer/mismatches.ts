import { Role } from "../../model/cpu.ts";
import { Form, NONE, Part } from "../../model/program.ts";
import { equalLength } from "../../source/byte-runs.ts";
import type { Correspondence } from "../correspondence.ts";
import { twinOf } from "./twins.ts";

/** Visits each matched pair of bytes that differ. */
export function forEachMismatch(
  { from, to, map }: Correspondence,
  visit: (i: number, j: number) => void,
): void {
  const [a, b] = [from.views.image, to.views.image];
  for (const { old, new: next, size } of map.pieces) {
    for (let at = 0; at < size; at++) {
      at += equalLength(a, old + at, b, next + at, size - at);
      if (at < size) visit(old + at, next + at);
    }
  }
}

/** Whether a matched byte is in no field, or in a plain word of data that did not move as an address would. */
export function isUnexplained(pair: Correspondence, offset: number): boolean {
  const { from, to } = pair;
  const field = from.fieldOver(offset);
  const twin = field === NONE ? NONE : twinOf(pair, field);
  if (twin === NONE) return true;
  const { role, value, part } = from.fields;
  return (
    role[field] === Role.Data &&
    part[field] === Part.Whole &&
    (from.isRawListing || from.formOf(field) === Form.Number) &&
    !from.idioms.has(field) &&
    !pair.linkValues(value[field], offset, to.fields.value[twin], to.fields.offset[twin])
  );
}
