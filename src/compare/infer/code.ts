import { regionAt } from "../../model/lookup.ts";
import { Form, NONE } from "../../model/program.ts";
import { Flow, Role, type Instruction, Pairing } from "../../model/cpu.ts";
import type { Correspondence } from "../correspondence.ts";
import { isCode, Mark, Unit, type Framing } from "../framing.ts";
import { endOfRun, LONGEST_STEP } from "../../source/byte-runs.ts";
import { readBehind, readBehindCalls } from "./code/behind-calls.ts";
import { followModes } from "./code/graph.ts";
import { knownOf } from "./code/known.ts";
import { completeAddresses } from "./code/paging.ts";
import { addInstruction } from "./code/retrace.ts";
import type { Step } from "./code/run.ts";

/** After so many of the source's own instructions in a row, a trace has found its way back. */
const REJOIN_AFTER = 3;
/** Fewer instructions than this can agree with a sibling by chance. */
const CONVINCING_LENGTH = 3;

/** A routine seldom goes on for more instructions than this without a jump or a return. */
const LONGEST_STRAIGHT_RUN = 256;

/** A straight run of decoded instructions. */
interface Trace {
  readonly steps: readonly Step[];
  readonly end: number;
  /** It ends in a jump or return, runs into known code, or cannot be code. */
  readonly outcome: "stops" | "rejoins" | "fails";
}

/**
 * Finds code that the source keeps as data or misframes, and reframes it. Clean decoding is not
 * enough, as most bytes decode: control flow must reach the bytes, a sibling must have them as
 * code, or their operands must differ between the versions just as the map predicts.
 */
export function discoverCode(framing: Framing, siblings: readonly Correspondence[]): void {
  const { units, marks } = framing;
  const jumpTargets: number[] = [];
  followModes(framing);
  readBehindCalls(framing);

  function attempt(start: number): Trace {
    const trace = follow(framing, siblings, start);
    if (trace.outcome === "fails" || !isEvidentlyCode(framing, siblings, trace)) {
      return { ...trace, outcome: "fails" };
    }
    for (const step of trace.steps) {
      const { offset, instruction } = step;
      if (
        units[offset] === Unit.Instruction &&
        framing.unitEnd(offset) === offset + instruction.size
      )
        continue;
      for (const field of addInstruction(framing, step)) {
        const target = framing.fields.target[field];
        if (framing.fields.role[field] <= Role.Jump && target !== NONE && target < start)
          jumpTargets.push(target);
      }
    }
    readBehind(framing, trace.steps[trace.steps.length - 1]);
    return trace;
  }

  // After a failure, the sibling's word alone does not restart a trace within the same stretch.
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
    const trace = attempt(offset);
    if (trace.outcome === "fails") {
      retryFrom = trace.end;
      dataUntil = Math.max(dataUntil, trace.steps.at(-LONGEST_STRAIGHT_RUN)?.offset ?? 0);
    }
    for (let target = jumpTargets.pop(); target !== undefined; target = jumpTargets.pop()) {
      if (units[target] === Unit.Loose) attempt(target);
    }
  }
  completeAddresses(framing);
}

/** Where the loose bytes without a mark end that go on from `start`; at most a step further. */
function endOfUnmarked({ views }: Framing, start: number, limit: number): number {
  const end = endOfRun(views.units, Unit.Loose, start, Math.min(limit, start + LONGEST_STEP));
  return endOfRun(views.marks, 0, start, end);
}

/** The first offset from `start` on at which a sibling has code, or else `end`. */
function nextSiblingCode(siblings: readonly Correspondence[], start: number, end: number): number {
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

function siblingHasCode(siblings: readonly Correspondence[], offset: number): boolean {
  for (const { map, to } of siblings) {
    const twin = map.toNew(offset);
    if (twin !== NONE && isCode(to.units[twin])) return true;
  }
  return false;
}

/** Whether a sibling that people have worked on has an instruction here, which spares following a routine. */
function isWrittenAsCode(siblings: readonly Correspondence[], offset: number): boolean {
  return siblings.some(
    ({ map, to }) => !to.isRawListing && to.units[map.toNew(offset)] === Unit.Instruction,
  );
}

/** Whether a sibling's source has an instruction here, into whose operand nothing jumps. */
function siblingHasPlainOperand(
  siblings: readonly Correspondence[],
  offset: number,
  distance: number,
): boolean {
  return siblings.some(({ map, to }) => {
    const twin = map.toNew(offset);
    return (
      twin !== NONE &&
      to.units[twin] === Unit.Instruction &&
      to.unitEnd(twin) > twin + distance &&
      !(to.marks[twin + distance] & Mark.JumpedTo)
    );
  });
}

/** That of a sibling's instruction there, else that of the code which leads there. */
function modeAtStart(framing: Framing, siblings: readonly Correspondence[], start: number): number {
  for (const { map, to } of siblings) {
    const twin = map.toNew(start);
    if (to.units[twin] === Unit.Instruction) return to.modeAt(twin);
  }
  return framing.modeAt(start);
}

function follow(framing: Framing, siblings: readonly Correspondence[], start: number): Trace {
  const region = regionAt(framing.program, start);
  const limit = region ? region.offset + region.size : 0;
  const sure = knownOf(framing);
  const steps: Step[] = [];
  let known = 0;
  let unusual = 0;
  let end = start;
  let mode = modeAtStart(framing, siblings, start);
  while (end < limit) {
    if (framing.units[end] === Unit.Decoded || known === REJOIN_AFTER)
      return { steps, end, outcome: "rejoins" };
    const offset = end;
    const instruction = framing.decode(offset, mode);
    const isSense = instruction !== undefined && offset + instruction.size <= limit;
    // What makes no sense just after a call is the data that the routine takes from there.
    if (
      (!isSense || instruction.unusual) &&
      steps.length > CONVINCING_LENGTH &&
      steps.at(-1)?.instruction.flow === Flow.Call &&
      framing.units[offset] === Unit.Loose
    ) {
      return { steps, end, outcome: "stops" };
    }
    if (!isSense || sure.isData(offset)) break;
    const isKnown = framing.units[offset] === Unit.Instruction;
    known = isKnown ? known + 1 : 0;
    if (!isKnown && !canHold(framing, siblings, offset, instruction)) break;
    if (instruction.unusual && ++unusual > 1 + steps.length / 8) break;
    steps.push({ offset, mode, instruction });
    mode = sure.modes.after(steps[steps.length - 1]);
    end += instruction.size;
    const mayTakeData = instruction.flow === Flow.Call && !isWrittenAsCode(siblings, end);
    if (instruction.flow === Flow.Stop || (mayTakeData && sure.takesData(steps[steps.length - 1])))
      return { steps, end, outcome: known > 0 ? "rejoins" : "stops" };
  }
  return { steps, end, outcome: "fails" };
}

/** Whether reading an instruction at `offset` contradicts nothing that is better known. */
function canHold(
  framing: Framing,
  siblings: readonly Correspondence[],
  offset: number,
  { size, fields }: Instruction,
): boolean {
  for (let at = offset; at < offset + size; at++) {
    const unit = framing.units[at];
    if (unit === Unit.Loose || unit === Unit.Inside) continue;
    if (unit === Unit.Decoded) return false;
    // An opcode that hides the next instruction in its operand is a known trick: leave it be.
    const isEntered = unit === Unit.Instruction && (framing.marks[at] & Mark.JumpedTo) !== 0;
    if (isEntered && !siblingHasPlainOperand(siblings, offset, at - offset)) return false;

    const isOperand = unit === Unit.Word && hasFieldAt(fields, at - offset);
    if (unit !== Unit.Instruction && !isOperand && !siblingHasCode(siblings, offset)) return false;
    if (unit === Unit.Word && !isOperand && framing.formOf(framing.fieldAt(at)) !== Form.Number)
      return false;
  }
  for (const { role, value } of fields)
    if (role === Role.Relative && framing.offsetOf(value, offset) === NONE) return false;
  return true;
}

function hasFieldAt(fields: Instruction["fields"], offset: number): boolean {
  return fields.some((field) => field.offset === offset);
}

function isEvidentlyCode(
  framing: Framing,
  siblings: readonly Correspondence[],
  trace: Trace,
): boolean {
  // The source's own instructions, which the trace ran into, say nothing about the bytes before them.
  const steps = trace.steps.filter(({ offset }) => framing.units[offset] !== Unit.Instruction);
  if (steps.length === 0) return false;
  if (isFlowedInto(framing, trace)) return true;
  const vouched = steps.filter(({ offset }) => siblingHasCode(siblings, offset)).length;
  if (siblingHasCode(siblings, steps[0].offset) && vouched * 2 > steps.length) {
    const afterCode =
      steps[0].offset > 0 && isCode(framing.units[framing.unitStart(steps[0].offset - 1)]);
    if (afterCode || vouched >= CONVINCING_LENGTH) return true;
  }
  return (
    looksLikeRoutine(framing, trace) &&
    siblings.some((sibling) => operandsFollowMap(sibling, steps))
  );
}

function isFlowedInto(framing: Framing, { steps: [first], outcome }: Trace): boolean {
  if (framing.marks[first.offset] & Mark.JumpedTo) return !first.instruction.unusual;
  if (first.offset === 0) return false;
  const previous = framing.unitStart(first.offset - 1);
  if (!framing.isReached(previous)) return false;
  const flow = framing.decode(previous)?.flow;
  // A call may take data from behind it, and a branch may always be taken.
  return (
    flow === Flow.Next ||
    (flow !== Flow.Stop && outcome === "rejoins" && !first.instruction.unusual)
  );
}

/** A record that holds a pointer can decode as a call and a return, so shape has to speak for code too. */
function looksLikeRoutine({ units, marks }: Framing, { steps, end }: Trace): boolean {
  if (steps.filter(({ instruction }) => instruction.unusual).length * 8 > steps.length)
    return false;
  const overrules = ({ offset, instruction: { size } }: Step): boolean =>
    units
      .subarray(offset, offset + size)
      .some(
        (unit, at) =>
          unit === Unit.Word ||
          (at > 0 && unit === Unit.Instruction && isEntry(marks[offset + at])),
      );
  if (steps.some(overrules)) return false;
  const endsCleanly = marks[end] !== 0 || isCode(units[end]) || end === units.length - 1;
  return steps.length > CONVINCING_LENGTH || (steps.length > 1 && endsCleanly);
}

/** Variables may take the place of start-up code, so a label that is only accessed begins no routine. */
function isEntry(marks: number): boolean {
  const isVariable = (marks & Mark.Accessed) !== 0 && (marks & Mark.JumpedTo) === 0;
  return (marks & Mark.Labelled) !== 0 && !isVariable;
}

/** Whether more of the instructions that differ do so as the map predicts than otherwise. */
function operandsFollowMap(sibling: Correspondence, steps: readonly Step[]): boolean {
  const { from, to, map } = sibling;
  let balance = 0;
  for (const [position, { offset, mode, instruction }] of steps.entries()) {
    const { size, fields } = instruction;
    const twinOffset = map.toNew(offset);
    const differs = (start: number, width: number): boolean =>
      from.wordAt(offset + start, width) !== to.wordAt(twinOffset + start, width);
    if (twinOffset === NONE || !differs(0, size)) continue;
    const twin = to.decode(twinOffset, mode);
    const index = fields.findIndex((field) => differs(field.offset, field.width));
    const [own, other] = [fields.at(index), twin?.fields.at(index)];
    if (index < 0 || !own || !other || twin?.size !== size || twin.flow !== instruction.flow)
      balance--;
    else if (sibling.linkValues(own.value, offset, other.value, twinOffset)) balance++;
    else if (isLowHalfThatMoved(sibling, steps, position)) balance++;
  }
  return balance > 0;
}

/** Whether a step loads the low half of an address that moved, and one of its neighbours the high half. */
function isLowHalfThatMoved(
  sibling: Correspondence,
  steps: readonly Step[],
  position: number,
): boolean {
  const { from, to, map } = sibling;
  const { halves } = from.program.cpu;
  if (!halves) return false;
  const halfIn = (step: Step | undefined): number => {
    const field = step?.instruction.fields.find(
      ({ role, width }) => role === Role.Immediate && width === halves.width,
    );
    return step && field && map.toNew(step.offset + field.offset) !== NONE
      ? step.offset + field.offset
      : NONE;
  };
  const whole = (framing: Framing, low: number, high: number): number =>
    framing.wordAt(high, halves.width) * 256 ** halves.width + framing.wordAt(low, halves.width);
  const low = halfIn(steps[position]);
  return [-1, 1, 2].some((distance) => {
    const high = halfIn(steps[position + distance]);
    if (low === NONE || high === NONE) return false;
    const [own, other] = [steps[position].offset, steps[position + distance].offset];
    return (
      halves.pairing(from.image, own, other, distance) === Pairing.Sure &&
      sibling.linkValues(
        whole(from, low, high),
        low,
        whole(to, map.toNew(low), map.toNew(high)),
        map.toNew(low),
      )
    );
  });
}
