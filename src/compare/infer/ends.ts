import { Role } from "../../model/cpu.ts";
import { Form, NONE, Part } from "../../model/program.ts";
import type { Correspondence } from "../correspondence.ts";
import { type Framing, isCode } from "../framing.ts";
import { twinOf } from "./twins.ts";

/** In bytes: how far from the end of an object its start may be named. */
const REACH = 16;

/**
 * The end of one object and the start of the next are one address, until a version puts something
 * between them. An address that then stays with the first, and is given beside its start, is its end.
 */
export function findEnds(pair: Correspondence): void {
  const { from, to, map } = pair;
  const { count, role, part, target } = from.fields;
  for (let field = 0; field < count; field++) {
    const own = target[field];
    if (own <= 0 || role[field] < Role.Immediate || part[field] >= Part.Bank) continue;
    const twinTarget = map.toNew(own - 1) + 1;
    if (twinTarget === 0 || twinTarget === map.toNew(own)) continue;
    const twin = from.idioms.has(field) ? NONE : twinOf(pair, field);
    if (twin === NONE || to.fields.target[twin] !== twinTarget) continue;
    const isWritten = (framing: Framing, row: number): boolean =>
      framing.formOf(row) !== Form.Number && !framing.isRawListing;
    if ((isWritten(from, field) && isWritten(to, twin)) || !namesItsStart(from, field)) continue;
    if (!isParted(pair, field, twinTarget) && !isParted(pair.reversed, twin, own)) continue;
    from.setIdiom(field, own, { is: "end" });
    to.setIdiom(twin, twinTarget, { is: "end" });
  }
}

/**
 * Whether the next object lies elsewhere in the other version, and another pointer went with it. An
 * entry that stays where its object was replaced, or that no other takes over from, is a start.
 */
function isParted(pair: Correspondence, field: number, twinTarget: number): boolean {
  const { count, target } = pair.from.fields;
  const next = pair.map.toNew(target[field]);
  if (next === NONE || next === twinTarget) return false;
  const targets = target.subarray(0, count);
  for (
    let row = targets.indexOf(target[field]);
    row >= 0;
    row = targets.indexOf(target[field], row + 1)
  ) {
    const twin = twinOf(pair, row);
    if (twin !== NONE && pair.to.fields.target[twin] === next) return true;
  }
  return false;
}

function namesItsStart(framing: Framing, field: number): boolean {
  const { offset, target } = framing.fields;
  const end = target[field];
  if (isCode(framing.units[framing.unitStart(end - 1)])) return false;
  let start = end - 1;
  while (start > 0 && framing.marks[start] === 0) start--;
  const last = Math.min(framing.image.length, offset[field] + REACH);
  for (let at = Math.max(0, offset[field] - REACH); at < last; at++)
    if (framing.fieldAt(at) !== NONE && target[framing.fieldAt(at)] === start) return true;
  return false;
}
