import { Role } from "../../model/cpu.ts";
import { NONE } from "../../model/program.ts";
import type { Correspondence } from "../correspondence.ts";
import { type Framing, isCode, WIDEST_FIELD } from "../framing.ts";
import { knownOf } from "./code/known.ts";
import { addInstruction } from "./code/retrace.ts";
import { endOf, isPlausible, nearWidth, readRun, type Step, UNKNOWN } from "./code/run.ts";
import { forEachMismatch } from "./mismatches.ts";

/** A longer gap in the map is more than a few misread instructions. */
const LONGEST_GAP = 32;
/** In bytes. */
const NEAR = 8;

/**
 * Where no one has checked either version's reading, data that runs into a routine puts its first
 * instructions out of step. An operand that moved just as its target did shows where one truly stands.
 */
export function rereadMovedOperands(pair: Correspondence): void {
  const { from, to } = pair;
  if (!from.isRawListing || !to.isRawListing) return;
  const found: (readonly [Step, Step])[] = [];
  let takenTo = 0;
  const visit = (i: number, j: number): void => {
    for (let back = 1; back < WIDEST_FIELD && i - back >= takenTo && back <= j; back++) {
      const steps = movedInstruction(pair, i - back, j - back, back);
      if (!steps) continue;
      if (needsRereading(pair, steps)) found.push(steps);
      takenTo = i - back + steps[0].instruction.size;
    }
  };
  forEachMismatch(pair, visit);
  takenTo = 0;
  for (const { oldStart, oldEnd, newStart, newEnd } of pair.map.gaps) {
    const size = oldEnd - oldStart;
    if (size !== newEnd - newStart || size > LONGEST_GAP) continue;
    takenTo = Math.min(takenTo, Math.max(0, oldStart - WIDEST_FIELD));
    for (let at = 0; at < size; at++)
      if (from.image[oldStart + at] !== to.image[newStart + at])
        visit(oldStart + at, newStart + at);
  }
  for (const [step, twin] of found) {
    addInstruction(from, step);
    addInstruction(to, twin);
  }
}

/** The instructions at `i` and `j`, if they differ only in an address that moved, from its byte `differs` on. */
function movedInstruction(
  pair: Correspondence,
  i: number,
  j: number,
  differs: number,
): readonly [Step, Step] | undefined {
  const { from, to } = pair;
  const [a, b] = [from.decode(i), to.decode(j)];
  const [field, twin] = [a?.fields.at(0), b?.fields.at(0)];
  if (!a || !b || !field || !twin || a.unusual || a.size !== b.size) return undefined;
  const isWhole = field.role !== Role.Relative && field.width >= nearWidth(from.program.cpu);
  if (!isWhole || differs < field.offset || differs >= field.offset + field.width) return undefined;
  if (from.image.subarray(i, i + field.offset).some((byte, at) => byte !== to.image[j + at]))
    return undefined;
  // Among many banks some may agree by chance, so only the one in view counts.
  const [target, twinTarget] = [from.offsetOf(field.value, i), to.offsetOf(twin.value, j)];
  if (target === NONE || twinTarget === NONE || !pair.linkTargets(target, twinTarget))
    return undefined;
  return [
    { offset: i, mode: from.modeAt(i), instruction: a },
    { offset: j, mode: to.modeAt(j), instruction: b },
  ];
}

function needsRereading(pair: Correspondence, steps: readonly [Step, Step]): boolean {
  const { from, to } = pair;
  const [{ offset, instruction }, twin] = steps;
  const inner = instruction.fields[0].offset;
  const isWord = (framing: Framing, start: number): boolean =>
    !isCode(framing.units[framing.unitStart(start + inner)]) &&
    framing.fieldAt(start + inner) !== NONE;
  if (isWord(from, offset) && isWord(to, twin.offset)) return false;
  const isOutOfStep = !isCode(from.units[offset]) || !isCode(to.units[twin.offset]);
  return isOutOfStep && joinsCode(from, steps[0]);
}

/** Most bytes before a pointer in data make an instruction of it, but not one that leads into code. */
function joinsCode(framing: Framing, { offset, mode, instruction }: Step): boolean {
  const { units } = framing;
  const touches = (at: number): boolean => isCode(units[framing.unitStart(at)]);
  if (touches(offset) || touches(offset + instruction.size - 1)) return true;
  // A routine that ends right before a table may lose its last jump to it.
  const before = units.subarray(Math.max(0, offset - NEAR), offset);
  if (instruction.fields[0].role === Role.Jump && before.some(isCode)) return true;
  const endsAt = (at: number): boolean => isCode(units[at]) || at > offset + LONGEST_GAP;
  const run = readRun(knownOf(framing).terrain, offset, mode, { ...UNKNOWN, endsAt });
  const last = run.steps.at(-1);
  return last !== undefined && isPlausible(run) && isCode(units[endOf(last)]);
}
