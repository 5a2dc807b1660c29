/** What one instruction shows of whether anyone wrote it. */

import { type Framing, isCode, Mark, Unit } from "../../compare/framing.ts";
import { startsRoutine } from "../../compare/targets.ts";
import { type Instruction, Role } from "../../model/cpu.ts";
import { NONE } from "../../model/program.ts";
import type { View } from "../view.ts";
import { isWritable, writtenBy } from "./stores.ts";

/** Chance seldom hits the start of a routine, so a call that does counts as so many instructions. */
const WORTH_OF_CALL = 5;

/** How far the instruction at an offset speaks for code. 0 where no one would write it. */
export function senseOf(view: View, at: number, instruction: Instruction): number {
  const { framing } = view;
  if (instruction.unusual) return 0;
  let sense = 1;
  for (const { offset, role, isRead } of instruction.fields) {
    const field = role <= Role.Memory ? framing.fieldAt(at + offset) : NONE;
    const target = field === NONE ? NONE : framing.fields.target[field];
    if (target === NONE || isSkip(framing, at)) continue;
    if (role === Role.Memory) {
      // A store into ROM may be a mapper's, but hardly a shift of it.
      if (isRead && writtenBy(instruction) && !isWritable(view, target)) return 0;
    } else if (!canBeJumpedTo(framing, target)) return 0;
    else if (role === Role.Relative && isIdle(framing, at, instruction.size, target)) return 0;
    else if (role === Role.Jump && startsRoutine(framing, target)) sense = WORTH_OF_CALL;
  }
  return sense;
}

/** Whether an opcode is there only to hide the instruction in its operand, as the 6502's `bit` often is. */
export function isSkip(framing: Framing, at: number): boolean {
  const { units, marks, image, program } = framing;
  for (let inner = at + 1; units[inner] === Unit.Inside; inner++)
    if (marks[inner] & Mark.JumpedTo && fillsOperand(framing, inner)) return true;
  return (
    program.cpu.isNeverTaken?.(image, at) === true &&
    isCode(units[at - 1]) &&
    !(marks[at] & Mark.JumpedTo)
  );
}

function fillsOperand(framing: Framing, inner: number): boolean {
  return inner + (framing.decode(inner)?.size ?? 0) === framing.unitEnd(inner);
}

function canBeJumpedTo(framing: Framing, target: number): boolean {
  const unit = framing.units[target];
  if (unit === Unit.Inside) return fillsOperand(framing, target);
  return !isCode(unit) || framing.decode(target)?.unusual === false;
}

/** A branch to the next instruction, or one of several with the same bytes. */
function isIdle({ image }: Framing, at: number, size: number, target: number): boolean {
  const isRepeatedAt = (other: number): boolean => {
    for (let byte = 0; byte < size; byte++)
      if (image[other + byte] !== image[at + byte]) return false;
    return true;
  };
  return target === at + size || isRepeatedAt(at - size) || isRepeatedAt(at + size);
}
