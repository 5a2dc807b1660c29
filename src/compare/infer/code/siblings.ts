/** What other versions have at the place of some bytes. */

import { NONE } from "../../../model/program.ts";
import { endOfRun } from "../../../source/byte-runs.ts";
import type { Correspondence } from "../../correspondence.ts";
import { type Framing, isCode, Unit } from "../../framing.ts";

/** The first offset from `start` on at which a sibling has code, or else `end`. */
export function nextSiblingCode(
  siblings: readonly Correspondence[],
  start: number,
  end: number,
): number {
  for (const { map, to } of siblings) {
    const { pieces } = map;
    for (let index = map.pieceBefore(start); pieces[index].old < end; index++) {
      const piece = pieces[index];
      const shift = piece.new - piece.old;
      const limit = Math.min(end, piece.old + piece.size);
      let at = Math.max(start, piece.old);
      while (at < limit && !isCode(to.units[at + shift]))
        at = endOfRun(to.views.units, to.units[at + shift], at + shift, limit + shift) - shift;
      if (at < limit) end = at;
    }
  }
  return end;
}

export function siblingHasCode(siblings: readonly Correspondence[], offset: number): boolean {
  for (const { map, to } of siblings) {
    const twin = map.toNew(offset);
    if (twin !== NONE && isCode(to.units[twin])) return true;
  }
  return false;
}

/** Whether a sibling that people have worked on has an instruction here, which spares following a routine. */
export function isWrittenAsCode(siblings: readonly Correspondence[], offset: number): boolean {
  return siblings.some(
    ({ map, to }) => !to.isRawListing && to.units[map.toNew(offset)] === Unit.Instruction,
  );
}

/** That of a sibling's instruction there, else that of the code which leads there. */
export function modeAtStart(
  framing: Framing,
  siblings: readonly Correspondence[],
  start: number,
): number {
  for (const { map, to } of siblings) {
    const twin = map.toNew(start);
    if (to.units[twin] === Unit.Instruction) return to.modeAt(twin);
  }
  return framing.modeAt(start);
}
