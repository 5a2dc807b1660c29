/** Most bytes decode, and a disassembler takes any for code. These tell what a version's bytes really are. */

import { isCode, Mark, Unit } from "../compare/framing.ts";
import { isSoundCode, startsRoutine } from "../compare/targets.ts";
import { NONE } from "../model/program.ts";
import type { View } from "./view.ts";

/** Whether the label at or before `offset` is read or written, and neither jumped to nor run into. */
export function isReadAsData({ framing, program }: View, offset: number): boolean {
  const label = framing.labels.enclosing(offset);
  if (label === NONE) return false;
  const start = program.symbols[label].offset;
  if ((framing.marks[start] & (Mark.Accessed | Mark.JumpedTo)) !== Mark.Accessed) return false;
  return !isCode(framing.units[start]) || startsRoutine(framing, start);
}

/** Whether a sibling's source keeps these bytes as data, and its code reads them as that. */
function isDataInSibling({ links }: View, offset: number): boolean {
  return links.some(({ sibling, addresses }) => {
    const twin = addresses.map.toNew(offset);
    if (
      twin === NONE ||
      sibling.framing.units[sibling.framing.unitStart(twin)] === Unit.Instruction
    )
      return false;
    return isReadAsData(sibling, twin);
  });
}

/** Whether the byte at `offset` lies in code, by more than a disassembler's word. */
export function isTrueCode(view: View, offset: number): boolean {
  const { framing } = view;
  const start = framing.unitStart(offset);
  if (!isCode(framing.units[start]) || isDataInSibling(view, start)) return false;
  const isDoubted = view.isRawListing || framing.units[start] === Unit.Decoded;
  return !isDoubted || isSoundCode(framing, start);
}
