import { Flow, type Instruction, Role } from "../../../model/cpu.ts";
import { regionAt } from "../../../model/lookup.ts";
import { Form, NONE } from "../../../model/program.ts";
import type { Correspondence } from "../../correspondence.ts";
import { type Framing, Mark, Unit } from "../../framing.ts";
import { knownOf } from "./known.ts";
import type { Step } from "./run.ts";
import { isWrittenAsCode, modeAtStart, siblingHasCode } from "./siblings.ts";

/** After so many of the source's own instructions in a row, an attempt has found its way back. */
const REJOIN_AFTER = 3;
/** So few instructions can make sense by chance. */
export const CONVINCING_LENGTH = 3;

/** Some bytes of a source, read as a straight run of instructions. */
export interface Attempt {
  readonly steps: readonly Step[];
  readonly end: number;
  /** It ends in a jump or return, runs into known code, or cannot be code. */
  readonly outcome: "stops" | "rejoins" | "fails";
}

export function attemptAt(
  framing: Framing,
  siblings: readonly Correspondence[],
  start: number,
): Attempt {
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
    if (isEntered) return false;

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
