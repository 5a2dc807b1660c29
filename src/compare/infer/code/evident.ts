import { Flow, Pairing, Role } from "../../../model/cpu.ts";
import { NONE } from "../../../model/program.ts";
import type { Correspondence } from "../../correspondence.ts";
import { type Framing, isCode, Mark, Unit } from "../../framing.ts";
import { type Attempt, CONVINCING_LENGTH } from "./attempt.ts";
import type { Step } from "./run.ts";
import { siblingHasCode } from "./siblings.ts";

/**
 * Clean decoding is not enough, as most bytes decode: control flow must reach the bytes, a sibling
 * must have them as code, or their operands must differ between the versions just as the map predicts.
 */
export function isEvidentlyCode(
  framing: Framing,
  siblings: readonly Correspondence[],
  attempt: Attempt,
): boolean {
  // The source's own instructions, which the attempt ran into, say nothing about the bytes before them.
  const steps = attempt.steps.filter(({ offset }) => framing.units[offset] !== Unit.Instruction);
  if (steps.length === 0) return false;
  if (isFlowedInto(framing, attempt)) return true;
  const vouched = steps.filter(({ offset }) => siblingHasCode(siblings, offset)).length;
  if (siblingHasCode(siblings, steps[0].offset) && vouched * 2 > steps.length) {
    const afterCode =
      steps[0].offset > 0 && isCode(framing.units[framing.unitStart(steps[0].offset - 1)]);
    if (afterCode || vouched >= CONVINCING_LENGTH) return true;
  }
  return (
    looksLikeRoutine(framing, attempt) &&
    siblings.some((sibling) => operandsFollowMap(sibling, steps))
  );
}

function isFlowedInto(framing: Framing, { steps: [first], outcome }: Attempt): boolean {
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
function looksLikeRoutine({ units, marks }: Framing, { steps, end }: Attempt): boolean {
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
