/**
 * Whether a line that the source writes as an instruction is one. A source that began as a listing
 * keeps tables and text as whatever they decode to, long after people have taken it over.
 */

import { type Framing, isCode, Mark, Unit } from "../../compare/framing.ts";
import { deadEnds } from "../../compare/infer/code/dead-ends.ts";
import { knownOf } from "../../compare/infer/code/known.ts";
import { Verdict } from "../../compare/verdict/judge.ts";
import { Flow, Role } from "../../model/cpu.ts";
import { NONE } from "../../model/program.ts";
import { cached } from "../../source/collections.ts";
import { Quality, qualityOf } from "../naming/quality.ts";
import type { View } from "../view.ts";
import { senseOf } from "./sense.ts";

/** Data seldom decodes as so many sensible instructions in a row. */
const LONG_WAY = 12;
/** In bytes: the longest instruction that a source is taken to keep as data. */
const LONGEST_HIDDEN = 4;
/** In bytes: how much a call may take from behind it. */
const LONGEST_INLINE = 256;
/** In bytes. */
const PROOF_REACH = 96;
/** In instructions: a search that has found no entry among so many finds none. */
const FURTHEST_SEARCH = 256;

const readers = new WeakMap<View, Reader>();

/** What speaks against the instruction that holds a byte. One that diffmin has decoded is judged as a whole, by `isReached`. */
export function doubtAboutInstruction(view: View, offset: number): string | undefined {
  const { framing } = view;
  const start = framing.unitStart(offset);
  if (framing.units[start] !== Unit.Instruction || knownOf(framing).survey) return undefined;
  if (isAmidProvenCode(view, start)) return undefined;
  const reader = readerOf(view);
  if (!reader.isReached(start) && !reader.isUnusedCode(start))
    return "control is not seen to reach this line, which may be data written as an instruction";
  return reader.goesOn(start)
    ? undefined
    : "this line runs into bytes that are no instruction, so it may be data";
}

/**
 * Spares most lines the decoder: on both sides, with nothing but instructions between and none of them
 * read as data, stands one whose operand moved with its target.
 */
function isAmidProvenCode(view: View, start: number): boolean {
  const { framing } = view;
  const { units, marks, fields } = framing;
  const isProvenToward = (step: number): boolean => {
    for (let at = start; Math.abs(at - start) < PROOF_REACH; at += step) {
      if (units[at] !== Unit.Instruction && units[at] !== Unit.Inside) return false;
      if (marks[at] & Mark.Accessed) return false;
      const field = framing.fieldAt(at);
      if (field === NONE || fields.role[field] === Role.Relative) continue;
      if (fields.role[field] !== Role.Data && view.verdict(field) === Verdict.Follows) return true;
    }
    return false;
  };
  return isProvenToward(-1) && isProvenToward(1);
}

/** Whether real code leads to an offset. In a listing that was traced afresh, all code is real. */
export function isReached(view: View, start: number): boolean {
  return knownOf(view.framing).survey !== undefined || readerOf(view).isReached(start);
}

const readerOf = (view: View): Reader => cached(readers, view, () => new Reader(view));

/** No answer depends on an earlier one, so a preview and a fix agree. */
class Reader {
  private readonly framing: Framing;
  private jumps: Jumps | undefined;

  constructor(private readonly view: View) {
    this.framing = view.framing;
  }

  /** Searches back, against the flow of control, for a place at which code surely runs. */
  isReached(start: number): boolean {
    if (this.followsSoundCode(start)) return true;
    const seen = new Set([start]);
    for (const at of seen) {
      if (seen.size > FURTHEST_SEARCH) break;
      if (this.followsSoundCode(at) || this.looksLikeRoutine(at)) return true;
      for (const from of [...this.fallingInto(at), ...this.jumpersTo(at)])
        if (this.goesOn(from)) seen.add(from);
    }
    return false;
  }

  /** Whether the CPU gets from an instruction to the next jump, branch or call. */
  goesOn(start: number): boolean {
    const { framing } = this;
    for (let [at, steps] = [start, 0]; steps < LONG_WAY && at < framing.image.length; steps++) {
      const instruction = framing.decode(at);
      if (!instruction) return framing.units[at] === Unit.Fill;
      if (instruction.flow !== Flow.Next) break;
      at += instruction.size;
    }
    return true;
  }

  /** People leave code that nothing uses. It is believed where it makes sense, in a source that shows no misreading. */
  isUnusedCode(start: number): boolean {
    const isMisread = deadEnds(this.view.program).ends > 0;
    return !isMisread && this.followsBeginning(start) && this.beginsWell(start);
  }

  /** Whether a straight way of sensible instructions leads here from a label, or from the end of other code. */
  private followsBeginning(start: number): boolean {
    const { framing } = this;
    for (let at = start; this.senseAt(at) > 0 && !(framing.marks[at] & Mark.Accessed);) {
      if (framing.marks[at] & Mark.Labelled) return true;
      at = this.instructionBefore(at);
      if (at === NONE) return false;
      if (this.stopsAt(at)) return true;
    }
    return false;
  }

  /** Whether a straight way of sensible instructions leads here from an entry, or from far back. */
  private followsSoundCode(start: number): boolean {
    for (let [at, sense] = [start, 0]; sense < LONG_WAY && !this.isEntry(at);) {
      at = this.instructionBefore(at);
      const instruction = at === NONE ? undefined : this.framing.decode(at);
      const own =
        instruction && instruction.flow !== Flow.Stop && senseOf(this.view, at, instruction);
      if (!own) return false;
      sense += own;
    }
    return true;
  }

  /** A place that someone has named, or that a pointer or the image's start leads to, and that is not read as data. */
  private isEntry(at: number): boolean {
    const { marks, labels, program } = this.framing;
    if (at === 0) return true;
    if ((marks[at] & (Mark.Accessed | Mark.JumpedTo)) === Mark.Accessed) return false;
    if ((marks[at] & (Mark.PointedAt | Mark.Accessed)) === Mark.PointedAt && this.beginsWell(at))
      return true;
    return (
      (marks[at] & Mark.Labelled) !== 0 &&
      labels
        .at(at)
        .some((label) => qualityOf(this.view, program.symbols[label]) === Quality.Descriptive)
    );
  }

  /** Whether sensible instructions follow, for a long way or to their end. */
  private beginsWell(start: number): boolean {
    const { framing } = this;
    for (let [at, sense] = [start, 0]; sense < LONG_WAY; at = framing.unitEnd(at)) {
      if (this.senseAt(at) === 0) return false;
      const isLast = framing.units[framing.unitEnd(at)] === Unit.Fill;
      if (isLast || this.stopsAt(at)) break;
      sense += this.senseAt(at);
    }
    return true;
  }

  /**
   * Nothing is seen to call what a computed jump or another program enters. It counts where it is
   * sensible to its end, and is long or stands among other code.
   */
  private looksLikeRoutine(start: number): boolean {
    const { framing } = this;
    const { marks } = framing;
    const before = this.instructionBefore(start);
    const isFirst = before === NONE || this.stopsAt(before);
    if (!isFirst || marks[start] & Mark.Accessed) return false;
    let [sense, isWhole] = [0, false];
    for (let at = start; sense < LONG_WAY && this.senseAt(at) > 0; at = framing.unitEnd(at)) {
      // The last bytes of a table run into the routine behind them.
      const isCalled =
        (marks[at] & (Mark.JumpedTo | Mark.LoopedTo | Mark.SkippedTo)) === Mark.JumpedTo;
      if (before === NONE && at > start && !isWhole && isCalled) return false;
      sense += this.senseAt(at);
      isWhole ||= this.stopsAt(at);
    }
    for (
      let at = before;
      isWhole && sense < LONG_WAY && this.senseAt(at) > 0;
      at = this.instructionBefore(at)
    )
      sense += this.senseAt(at);
    return sense >= LONG_WAY;
  }

  private stopsAt(at: number): boolean {
    return this.framing.decode(at)?.flow === Flow.Stop;
  }

  private senseAt(at: number): number {
    const instruction = isCode(this.framing.units[at]) ? this.framing.decode(at) : undefined;
    return instruction ? senseOf(this.view, at, instruction) : 0;
  }

  /** The one that the source has right before an offset, or NONE. */
  private instructionBefore(at: number): number {
    const before = at === 0 ? NONE : this.framing.unitStart(at - 1);
    const isWhole = isCode(this.framing.units[before]) && this.framing.units[at] !== Unit.Inside;
    return isWhole ? before : NONE;
  }

  /** The instructions that may go on to `start`: also one that the source hides, and a call with data behind it. */
  private fallingInto(start: number): number[] {
    const { framing } = this;
    const { units, marks } = framing;
    const candidates = new Set([this.instructionBefore(start)]);
    for (let at = start - 1; at >= Math.max(0, start - LONGEST_HIDDEN); at--)
      if (units[at] === Unit.Loose || marks[at] & Mark.JumpedTo) candidates.add(at);
    const found = [...candidates].filter((at) => {
      const instruction = at === NONE ? undefined : framing.decode(at);
      return instruction && instruction.flow !== Flow.Stop && at + instruction.size === start;
    });
    let data = start;
    while (data > 0 && start - data < LONGEST_INLINE && !isCode(units[framing.unitStart(data - 1)]))
      data = framing.unitStart(data - 1);
    const call = data < start && isCode(units[start]) ? this.instructionBefore(data) : NONE;
    return call !== NONE && framing.decode(call)?.flow === Flow.Call ? [...found, call] : found;
  }

  private jumpersTo(target: number): number[] {
    const { framing } = this;
    if (!(framing.marks[target] & Mark.JumpedTo)) return [];
    const { first, next } = (this.jumps ??= jumpsIn(framing));
    const jumpers: number[] = [];
    for (let field = first[target % BUCKETS]; field !== NONE; field = next[field]) {
      if (framing.fields.target[field] === target && framing.isLive(field))
        jumpers.push(framing.unitStart(framing.fields.offset[field]));
    }
    return jumpers;
  }
}

const BUCKETS = 0x10000;

/** The fields that jump, as one chain for each bucket of targets. A map of lists is slow to fill. */
interface Jumps {
  readonly first: Int32Array;
  readonly next: Int32Array;
}

function jumpsIn({ fields: { count, role, target } }: Framing): Jumps {
  const [first, next] = [new Int32Array(BUCKETS).fill(NONE), new Int32Array(count)];
  for (let field = 0; field < count; field++) {
    if (role[field] > Role.Jump || target[field] === NONE) continue;
    next[field] = first[target[field] % BUCKETS];
    first[target[field] % BUCKETS] = field;
  }
  return { first, next };
}
