import { isCode, Mark, Unit } from "../../compare/framing.ts";
import { leadOfIndex, startsRoutine } from "../../compare/targets.ts";
import { Flow, Role } from "../../model/cpu.ts";
import { fileOf } from "../../model/lookup.ts";
import { NONE } from "../../model/program.ts";
import type { View } from "../view.ts";
import { doubtAboutBank } from "./other-banks.ts";
import { doubtAboutInstruction } from "./real-code.ts";
import { isSkip } from "./sense.ts";
import { isWritable } from "./stores.ts";

export const SHORTEST_FILL = 6;
/** Below this, an indexed operand is as likely the place of a byte within a variable. */
const SMALLEST_BASE = 4;

/** An operand's role makes it an address only if the instruction is one, and means this place. */
export function doubtAboutRole(view: View, field: number): string | undefined {
  const { framing } = view;
  const { fields, units, marks } = framing;
  const target = fields.target[field];
  const isInside = units[target] === Unit.Inside;
  if (isInside && view.isJump(field)) return "the target lies inside a statement";
  const isUnnamed = !(marks[target] & Mark.Labelled);
  if (isUnnamed && isFill(view, field, target))
    return "the target lies in fill, so another bank may be meant";
  if (isUnnamed && isWorkedOut(view, field)) return "the source counts it from another address";
  if (fields.value[field] < SMALLEST_BASE && framing.operandOf(field)?.isIndexed)
    return "the index may hold the address, and this be a mere offset from it";
  const isInCode = isCode(units[framing.unitStart(target)]);
  const isBeforeTable = leadOfIndex(framing, field) > 0;
  if (!isInCode && isBeforeTable) return "the index may count from 1, into the table that follows";
  if (isInCode && isUnnamed && !isBeforeTable && readsAmidCode(view, field))
    return "the target lies within code that cannot be written to, so one of the two may be data";
  const start = framing.unitStart(fields.offset[field]);
  if (isSkip(framing, start)) return "the operand hides an instruction, and is no address";
  return doubtAboutInstruction(view, start) ?? doubtAboutBank(view, field);
}

/** Code in RAM may have its operands changed. In ROM it is only read to be copied, from its start. */
function readsAmidCode(view: View, field: number): boolean {
  const { framing } = view;
  const target = framing.fields.target[field];
  if (view.isJump(field) || isWritable(view, target)) return false;
  if (framing.units[target] === Unit.Inside) return true;
  const isStart = (framing.marks[target] & Mark.JumpedTo) !== 0 || startsRoutine(framing, target);
  // The opcode of a return serves as a constant.
  const isConstant =
    framing.decode(target)?.flow === Flow.Stop && !framing.operandOf(field)?.isIndexed;
  return !isStart && !isConstant && doubtAboutInstruction(view, target) === undefined;
}

/** Whatever directive writes it: no routine begins with one byte over and over. */
function isFill(view: View, field: number, target: number): boolean {
  const { units, image } = view.framing;
  if (units[target] === Unit.Fill) return true;
  const first = image.subarray(target, target + SHORTEST_FILL);
  return (
    view.isJump(field) &&
    first.length === SHORTEST_FILL &&
    first.every((byte) => byte === first[0]) &&
    (!isCode(units[target]) || view.framing.decode(target)?.unusual === true)
  );
}

/** As in `$8100-2`, which names a place that the target is not. */
function isWorkedOut({ program, framing }: View, field: number): boolean {
  if (framing.isInferred(field) || framing.fields.role[field] === Role.Relative) return false;
  const { line, spanStart, spanEnd } = program.fields;
  if (spanStart[field] === NONE) return false;
  return /\w\s*[-+]/.test(
    fileOf(program, line[field]).text.slice(spanStart[field], spanEnd[field]),
  );
}
