import { NONE } from "../../model/program.ts";
import type { Correspondence } from "../correspondence.ts";
import { Mark, Unit, type Framing } from "../framing.ts";
import { endOfRun, LONGEST_STEP } from "../../source/byte-runs.ts";
import { type Attempt, attemptAt } from "./code/attempt.ts";
import { readBehind, readBehindCalls } from "./code/behind-calls.ts";
import { isEvidentlyCode } from "./code/evident.ts";
import { followModes } from "./code/graph.ts";

import { completeAddresses } from "./code/paging.ts";
import { addInstruction } from "./code/retrace.ts";
import { nextSiblingCode, siblingHasCode } from "./code/siblings.ts";

/** A routine seldom goes on for more instructions than this without a jump or a return. */
const LONGEST_STRAIGHT_RUN = 256;

/** Finds code that the source keeps as data or misframes, and reframes it. */
export function discoverCode(framing: Framing, siblings: readonly Correspondence[]): void {
  const { units, marks } = framing;

  followModes(framing);
  readBehindCalls(framing);

  // After a failure, the sibling's word alone starts no new attempt within the same stretch.
  let retryFrom = 0;
  // A tile map decodes for thousands of bytes, and is not followed again from each of its labels.
  let dataUntil = 0;
  let siblingCode = NONE;
  const { length } = framing.image;
  for (let offset = 0; offset < length; offset++) {
    if (units[offset] !== Unit.Loose) offset = units.indexOf(Unit.Loose, offset);
    if (offset < 0) break;
    const begins = offset === 0 || units[offset - 1] !== Unit.Loose || marks[offset] !== 0;
    if (!begins) {
      if (offset >= retryFrom && siblingCode < offset)
        siblingCode = nextSiblingCode(siblings, offset, length);
      const quietUntil = offset < retryFrom ? retryFrom : siblingCode;
      if (quietUntil > offset) {
        offset = endOfUnmarked(framing, offset, quietUntil) - 1;
        continue;
      }
    }
    const isVouched = marks[offset] & Mark.JumpedTo || siblingHasCode(siblings, offset);
    if (offset < dataUntil && !isVouched) continue;
    const attempt = attemptAt(framing, siblings, offset);
    if (attempt.outcome !== "fails" && isEvidentlyCode(framing, siblings, attempt))
      accept(framing, attempt);
    else {
      retryFrom = attempt.end;
      dataUntil = Math.max(dataUntil, attempt.steps.at(-LONGEST_STRAIGHT_RUN)?.offset ?? 0);
    }
  }
  completeAddresses(framing);
}

function accept(framing: Framing, { steps }: Attempt): void {
  for (const step of steps) {
    const isListed =
      framing.units[step.offset] === Unit.Instruction &&
      framing.unitEnd(step.offset) === step.offset + step.instruction.size;
    if (!isListed) addInstruction(framing, step);
  }
  readBehind(framing, steps[steps.length - 1]);
}

/** Where the loose bytes without a mark end that go on from `start`; at most a step further. */
function endOfUnmarked({ views }: Framing, start: number, limit: number): number {
  const end = endOfRun(views.units, Unit.Loose, start, Math.min(limit, start + LONGEST_STEP));
  return endOfRun(views.marks, 0, start, end);
}
