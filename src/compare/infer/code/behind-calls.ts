import { Flow } from "../../../model/cpu.ts";
import { Kind, NONE } from "../../../model/program.ts";
import { type Framing, isCode, Mark, Unit } from "../../framing.ts";
import { startsRoutine } from "../../targets.ts";
import { knownOf } from "./known.ts";
import { endOf, isPlausible, pointerAt, readRun, type Step } from "./run.ts";

/** Reads the data behind each call of the source as its routine takes it. */
export function readBehindCalls(framing: Framing): void {
  const { count, kind, offset } = framing.program.statements;
  for (let row = 0; row + 1 < count; row++) {
    if (kind[row] !== Kind.Instruction || isCode(framing.units[offset[row + 1]])) continue;
    const instruction = isCode(framing.units[offset[row]]) && framing.decode(offset[row]);
    if (instruction && instruction.flow === Flow.Call)
      readBehind(framing, { offset: offset[row], mode: framing.modeAt(offset[row]), instruction });
  }
}

/** Does nothing unless the step calls a routine that takes data from behind it. */
export function readBehind(framing: Framing, call: Step): void {
  const known = knownOf(framing);
  const taken = known.inline.takenBy(call);
  const start = endOf(call);
  if (!taken || known.isData(start) || isCode(framing.units[start])) return;
  if (taken.is === "table") return readTable(framing, start, call.mode, taken.lead);
  const end = known.inline.endOf(taken, start);
  if (end === NONE || framing.units.subarray(start, end).some(isCode)) return;
  known.addData(start, end);
  if (taken.is === "arguments" && taken.pointer !== NONE)
    takePointer(framing, start + taken.pointer);
  enter(framing, end, call.mode);
}

/** A table ends at a label, at the first of its cases, or at a word that leads to no code. */
function readTable(framing: Framing, start: number, mode: number, lead: number): void {
  const { terrain, inline } = knownOf(framing);
  const { units, marks } = framing;
  const decodes = (at: number): boolean =>
    units[at] === Unit.Loose && isPlausible(readRun(terrain, at, mode));
  for (let at = start, end = Infinity; at + inline.width <= end; at += inline.width) {
    const pointer = pointerAt(terrain, at, inline.width);
    if (pointer === NONE || (at > start && marks[at] !== 0) || marks[at + 1] !== 0) return;
    const target = pointer + lead;
    const isEntry = startsRoutine(framing, target) || (marks[target] & Mark.Labelled) !== 0;
    const leadsToCode = isCode(units[target]) || inline.leadsToCode(target, mode);
    if (!leadsToCode || (at > start && !isEntry && isCode(units[target]) && decodes(at))) return;
    if (!takePointer(framing, at, lead)) return;
    if (units[target] === Unit.Loose) enter(framing, target, mode);
    if (target > at) end = Math.min(end, target);
  }
}

/** False where the source has something else there. */
export function takePointer(framing: Framing, offset: number, lead = 0): boolean {
  const known = knownOf(framing);
  const { width } = known.inline;
  if (framing.isLoose(offset, width)) framing.addPointer(offset, width);
  else if (framing.units[offset] !== Unit.Word || framing.unitEnd(offset) !== offset + width)
    return false;
  known.pointers.set(offset, lead);
  known.addData(offset, offset + width);
  return true;
}

export function enter(framing: Framing, offset: number, mode: number): void {
  framing.marks[offset] |= Mark.JumpedTo;
  if (!isCode(framing.units[offset])) framing.setMode(offset, mode);
}
