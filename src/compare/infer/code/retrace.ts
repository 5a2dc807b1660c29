import { Flow, Role } from "../../../model/cpu.ts";
import { Kind, NONE, type ProgramSymbol } from "../../../model/program.ts";
import { type Framing, Mark, Unit } from "../../framing.ts";
import { startsRoutine } from "../../targets.ts";
import { enter, takePointer } from "./behind-calls.ts";
import { deadEnds } from "./dead-ends.ts";
import { knownOf } from "./known.ts";
import { endOf, isPlausible, type Step } from "./run.ts";
import { Held, type Survey } from "./survey.ts";
import { type Hint, trace } from "./trace.ts";

/** A listing is traced afresh where one instruction in so many cannot be one. */
const RARELY = 200;
/** Any other source is where one in so many cannot, and at least so many. */
const OFTEN = 50;
/** In bits: the odds against which a listing's code stays, though nothing leads to it. */
const BENEFIT_OF_DOUBT = 8;
const SHORTEST_FILL = 64;
const SURE_OF_HABITS = 0.9;

const DENIALS: readonly Hint["is"][] = ["data", "read", "pointers", "returns"];

/** Who has given a label its name: a person, or a disassembler. Any other is from an earlier fix. */
export interface Namers {
  readonly isChosen: (label: ProgramSymbol) => boolean;
  readonly isToolMade: (label: ProgramSymbol) => boolean;
}

/**
 * Takes what the hints say of bytes that the source leaves open. A disassembler that decodes from
 * first byte to last takes data for code, so its reading gives way to one that follows the code.
 */
export function retrace(
  framing: Framing,
  hints: readonly Hint[],
  { isChosen, isToolMade }: Namers,
): void {
  for (const { offset, size, is } of hints)
    if (is === "taker") knownOf(framing).inline.declare(offset, size);
  // A fix gives made-up names to a source without labels too, which makes that no disassembler's work.
  const isListing = framing.isRawListing && framing.program.symbols.some(isToolMade);
  if (isMisread(framing, hints, isListing)) {
    const named = framing.program.symbols.filter((each) => each.offset !== NONE && isChosen(each));
    const starts = named.map(({ offset }): Hint => ({ offset, size: 0, is: "start" }));
    const survey = trace(knownOf(framing).terrain, [...hints, ...starts]);
    knownOf(framing).survey = survey;
    replaceReading(framing, survey);
    markFill(framing);
    markAgain(framing, named);
  }
  for (const hint of hints) takeHint(framing, hint);
}

function takeHint(framing: Framing, { offset, size, is, mode = 0 }: Hint): void {
  const known = knownOf(framing);
  const { width } = known.inline;
  if (is === "code" && framing.units[offset] === Unit.Loose) enter(framing, offset, mode);
  // What a trace has reached outranks a log that has not seen it run.
  if (DENIALS.includes(is) && !(is === "read" && known.survey))
    known.addData(offset, offset + size);
  if (is === "pointers" || is === "returns")
    for (let at = offset; at + width <= offset + size; at += width)
      takePointer(framing, at, is === "returns" ? framing.program.cpu.returnLead : 0);
}

function isMisread(framing: Framing, hints: readonly Hint[], isListing: boolean): boolean {
  const { units, program } = framing;
  const { ends, instructions } = deadEnds(program);
  // A disassembler that was given a label file has chosen names too.
  if (!isListing) return ends >= OFTEN && ends * OFTEN >= instructions;
  const isDenied = ({ offset, size, is }: Hint): boolean =>
    DENIALS.includes(is) && units.subarray(offset, offset + size).includes(Unit.Instruction);
  if (hints.some(isDenied)) return true;
  if (ends > 0 && ends * RARELY >= instructions) return true;
  // Only in a short listing may all its data happen to decode.
  return instructions < 10 * RARELY && hasCodeBehindTakingCall(framing);
}

function hasCodeBehindTakingCall(framing: Framing): boolean {
  const { inline } = knownOf(framing);
  const { count, kind, offset } = framing.program.statements;
  for (let row = 0; row + 1 < count; row++) {
    const instruction = kind[row] === Kind.Instruction && framing.decode(offset[row]);
    if (!instruction) continue;
    const call = { offset: offset[row], mode: framing.modeAt(offset[row]), instruction };
    const next = kind.subarray(row + 1, Math.min(count, row + 3));
    if (next[0] !== Kind.Words && next.includes(Kind.Instruction) && inline.takenBy(call))
      return true;
  }
  return false;
}

function replaceReading(framing: Framing, survey: Survey): void {
  const { count, kind, offset, size } = framing.program.statements;
  const { units } = framing;
  let givenUpTo = NONE;
  for (let row = 0; row < count; row++) {
    if (kind[row] !== Kind.Instruction) continue;
    const step = survey.steps.get(offset[row]);
    if (step?.instruction.size === size[row]) framing.setMode(step.offset, step.mode, size[row]);
    else {
      const at = offset[row];
      // A run that was just given up is not tried again from each of its instructions.
      const goesOn = at === givenUpTo && survey.odds.confidence > SURE_OF_HABITS;
      const isSeen = framing.offsetOf(framing.addressOf(at), at) === at;
      const end = !isSeen ? at + size[row] : goesOn ? NONE : endOfDoubtful(framing, survey, at);
      if (end === NONE && framing.decode(at)?.flow !== Flow.Stop) givenUpTo = at + size[row];
      if (end === NONE) framing.reframe(offset[row], 1, Unit.Loose);
      else while (row + 1 < count && offset[row + 1] < end) row++;
    }
  }
  const isOpen = (start: number, end: number): boolean =>
    units.subarray(start, end).every((unit) => unit === Unit.Loose);
  for (const step of survey.steps.values())
    if (isOpen(step.offset, endOf(step))) addInstruction(framing, step);
  for (const [at, { width }] of survey.pointers)
    if (isOpen(at, at + width)) framing.addPointer(at, width);
  const known = knownOf(framing);
  for (
    let at = survey.held.indexOf(Held.Data);
    at >= 0;
    at = survey.held.indexOf(Held.Data, at + 1)
  )
    if (survey.held[at + 1] !== Held.Opcode || survey.held[at - 1] === Held.Data)
      known.addData(at, at + 1);
}

/**
 * The end of the listing's instructions from `start` on, where nothing leads to them and yet they may
 * be code: they fill a whole gap without a fault, or have some of the habits of the rest. Else NONE.
 */
function endOfDoubtful(framing: Framing, survey: Survey, start: number): number {
  if (survey.held[start] !== Held.Unknown || survey.isRead[start]) return NONE;
  const run = survey.runAt(start, framing.modeAt(start));
  const isListed = ({ offset, instruction }: Step): boolean =>
    framing.units[offset] === Unit.Instruction &&
    framing.unitEnd(offset) === offset + instruction.size;
  const last = run.steps.at(-1);
  if (!last || !isPlausible(run) || !run.steps.every(isListed)) return NONE;
  const { odds } = survey.weigh(run);
  const isBetweenCode =
    startsAfterCode(framing, start) &&
    (survey.held[endOf(last)] === Held.Opcode || framing.units[endOf(last)] === Unit.Fill);
  const wanted = isBetweenCode
    ? 0
    : startsAfterCode(framing, start)
      ? BENEFIT_OF_DOUBT
      : 3 * BENEFIT_OF_DOUBT;
  // With little code to learn from, whatever decodes without a fault stays.
  const least = wanted * survey.odds.confidence - BENEFIT_OF_DOUBT;
  return odds >= least ? endOf(last) : NONE;
}

/** A disassembler reads the fill at a bank's end as instructions, and nothing points into it. */
function markFill({ image, units, memory }: Framing): void {
  for (const { offset, size } of memory.regions) {
    const end = offset + size;
    let start = end;
    while (start > offset && units[start - 1] === Unit.Loose && image[start - 1] === image[end - 1])
      start--;
    if (end - start >= SHORTEST_FILL) units.fill(Unit.Fill, start, end);
  }
}

function startsAfterCode(framing: Framing, start: number): boolean {
  return start === 0 || framing.units[framing.unitStart(start - 1)] !== Unit.Loose;
}

/** Reads bytes as an instruction that the source does not have. */
export function addInstruction(framing: Framing, { offset, mode, instruction }: Step): void {
  framing.reframe(offset, instruction.size, Unit.Decoded);
  framing.setMode(offset, mode, instruction.size);
  for (const { offset: inner, width, bits, role, value } of instruction.fields) {
    const whole = role === Role.Jump ? (instruction.destination ?? value) : value;
    framing.addField(offset + inner, bits ?? framing.word(width), role, whole);
  }
}

/** The marks that false instructions made go, and so do those of the labels that only they use. */
function markAgain(framing: Framing, named: readonly ProgramSymbol[]): void {
  const { marks, fields, program } = framing;
  marks.fill(0);
  for (let field = 0; field < fields.count; field++)
    if (framing.isLive(field)) framing.setTarget(field, fields.target[field]);
  for (const { offset } of program.symbols)
    if (offset !== NONE && (marks[offset] || startsRoutine(framing, offset)))
      marks[offset] |= Mark.Labelled;
  for (const { offset } of named) marks[offset] |= Mark.Labelled;
}
