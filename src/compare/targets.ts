/** What can be said of a value and its target from one version alone. */

import { Flow, Role } from "../model/cpu.ts";
import { NONE } from "../model/program.ts";
import { isCode, Mark, Unit, type Framing } from "./framing.ts";
import { knownOf } from "./infer/code/known.ts";

/** Fewer bytes look like an address too often for that alone to count. */
export const TELLING_WIDTH = 3;

/** How far before a table its indexed base may lie: one entry of the widest usual kind. */
const FURTHEST_LEAD = 4;
const SHORTEST_TEXT = 4;
/** Data seldom decodes as so many ordinary instructions in a row. */
const LONG_WAY = 12;

/** How likely a place is to be pointed at. */
export enum Prospect {
  /** Within an instruction or a word, or in fill. */
  Unlikely,
  /** Any byte of data, or any instruction. */
  Possible,
  /** A label, a routine or a string begins there, or code leads there or uses it. */
  Likely,
}

export function prospectOf(framing: Framing, target: number): Prospect {
  const { units, marks, program } = framing;
  if (marks[target] & ~Mark.PointedAt || startsText(framing, target)) return Prospect.Likely;
  const { returnLead } = program.cpu;
  if (startsRoutine(framing, target) || startsRoutine(framing, target + returnLead))
    return Prospect.Likely;
  if (units[target] === Unit.Fill) return Prospect.Unlikely;
  // Code may count from just before a table, which then lies at the end of a routine.
  if (isCode(units[framing.unitStart(target)]) && units[framing.unitEnd(target)] === Unit.Loose)
    return Prospect.Possible;
  const isInText = units[framing.unitStart(target)] === Unit.Text;
  return units[target] !== Unit.Inside || units[target + returnLead] !== Unit.Inside || isInText
    ? Prospect.Possible
    : Prospect.Unlikely;
}

/** Where the run of equal bytes around an offset starts. */
export function startOfRun({ image }: Framing, offset: number): number {
  while (offset > 0 && image[offset - 1] === image[offset]) offset--;
  return offset;
}

/** Whether data ends at `offset`, and only fill follows. */
export function endsData(framing: Framing, offset: number): boolean {
  const { units } = framing;
  if (offset <= 0 || units[offset] !== Unit.Fill) return false;
  const before = units[framing.unitStart(offset - 1)];
  return before !== Unit.Fill && !isCode(before);
}

/**
 * For an indexed operand that counts from just before a labelled table, as `Table-1,x` does: by how
 * much. It does where it would else start in code, or in the last bytes of a longer table.
 */
export function leadOfIndex(framing: Framing, field: number): number {
  const { marks, units, fields } = framing;
  const target = fields.target[field];
  if (fields.role[field] !== Role.Memory || target === NONE || marks[target] & Mark.Labelled)
    return 0;
  let lead = 1;
  while (lead <= FURTHEST_LEAD && !(marks[target + lead] & Mark.Labelled)) lead++;
  const table = target + lead;
  if (lead > FURTHEST_LEAD || isCode(units[table]) || !framing.operandOf(field)?.isIndexed)
    return 0;
  if (framing.addressOf(table) !== framing.addressOf(target) + lead) return 0;
  const isNearLabel = marks
    .subarray(Math.max(0, target - 2 * lead + 1), target)
    .some((mark) => mark & Mark.Labelled);
  return isCode(units[framing.unitStart(target)]) || !isNearLabel ? lead : 0;
}

/** Whether something is known to begin at `target`: a label, an instruction or a string. */
export function isLandmark({ marks, units }: Framing, target: number): boolean {
  return (
    target !== NONE &&
    ((marks[target] & Mark.Labelled) !== 0 || isCode(units[target]) || units[target] === Unit.Text)
  );
}

/** Whether there is code at `offset` that nothing before it runs into. */
export function startsRoutine(framing: Framing, offset: number): boolean {
  if (!isCode(framing.units[offset])) return false;
  const before = offset === 0 ? NONE : framing.unitStart(offset - 1);
  return !isCode(framing.units[before]) || framing.decode(before)?.flow === Flow.Stop;
}

/**
 * Whether the instruction that holds a byte is more than data that a disassembler took for code:
 * control comes to it from an entry and goes on to a jump or return, or stays on its way for long.
 */
export function isSoundCode(framing: Framing, offset: number): boolean {
  const { units, marks } = framing;
  const flowAt = (at: number): Flow | undefined => {
    const instruction = isCode(units[at]) ? framing.decode(at) : undefined;
    return instruction?.unusual ? undefined : instruction?.flow;
  };
  const start = framing.unitStart(offset);
  let [length, isEntered, isLeft] = [0, false, false];
  for (let at = start; !isLeft && length < LONG_WAY; at = framing.unitEnd(at), length++) {
    const flow = flowAt(at);
    if (flow === undefined) break;
    isLeft =
      flow === Flow.Stop || (flow === Flow.Call && knownOf(framing).isData(framing.unitEnd(at)));
  }
  for (let at = start; length > 0 && length < LONG_WAY; length++) {
    isEntered ||= at === 0 || marks[at] !== 0;
    const flow = at === 0 ? undefined : flowAt((at = framing.unitStart(at - 1)));
    if (flow === undefined || flow === Flow.Stop) {
      isEntered ||= flow === Flow.Stop;
      break;
    }
  }
  return length >= LONG_WAY || (isEntered && isLeft);
}

/** Whether a string of the source begins at `offset`, or zero-terminated text among bytes. */
export function startsText({ image, units }: Framing, offset: number): boolean {
  if (units[offset] !== Unit.Loose) return units[offset] === Unit.Text;
  if (units[offset - 1] === Unit.Loose && image[offset - 1] !== 0) return false;
  let end = offset;
  while (isTextByte(image[end])) end++;
  return end - offset >= SHORTEST_TEXT && image[end] === 0;
}

/** Bytes above ASCII are letters in PETSCII, Latin-1 and on the Apple II. */
function isTextByte(byte: number): boolean {
  return byte >= 0x20 ? byte < 0xff : byte >= 0x09 && byte <= 0x0d;
}

/** Data may hide a pointer, and so may what a disassembler took for instructions. */
export function canHidePointer(framing: Framing, offset: number, width: number): boolean {
  if (offset + width > framing.image.length) return false;
  for (let at = offset; at < offset + width; at++) {
    const start = framing.unitStart(at);
    const unit = framing.units[start];
    if (isCode(unit) && isSoundCode(framing, start)) return false;
    if (unit === Unit.Text && width < TELLING_WIDTH) return false;
    if (unit === Unit.Decoded) return false;
    const field = isCode(unit) ? NONE : framing.fieldOver(at);
    const { target, width: widths } = framing.fields;
    if (field !== NONE && (target[field] !== NONE || widths[field] === width)) return false;
  }
  return true;
}
