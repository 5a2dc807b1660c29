import { Flow } from "../../../model/cpu.ts";
import { NONE } from "../../../model/program.ts";
import { addressAt, endOf, isPlausible, pointerAt, readRun, type Step, targetOf } from "./run.ts";
import { sum } from "./odds.ts";
import { Held, type Survey } from "./survey.ts";

interface Entry {
  readonly offset: number;
  readonly mode: number;
}

/** The next entry of a table behind a call. */
interface Cursor extends Entry {
  readonly lead: number;
}

/** In bits. Control leads there, so it takes this much against a run to leave it out. */
const [UNBELIEVABLE, UNLIKELY] = [-24, -10];
/** In bits: that a word behind the entries of a table points at something which decodes. */
const ENTRY = 10;

/** Takes all that execution reaches. What is doubtful waits, since the rest may settle it. */
export class Follower {
  private readonly pending: Entry[] = [];
  private readonly tables: Cursor[] = [];
  private readonly doubtful: Entry[] = [];

  constructor(private readonly survey: Survey) {}

  enter(offset: number, mode: number): void {
    this.pending.push({ offset, mode });
  }

  follow(): void {
    const { survey, pending, tables, doubtful } = this;
    for (;;) {
      // A run may add more, and the loop takes those too.
      for (const entry of pending) {
        const run = survey.runAt(entry.offset, entry.mode);
        const isSure = isPlausible(run) && !survey.areRead(run.steps).includes(true);
        const isOdd = survey.isGuessing && sum(survey.odds.of(run.steps)) < UNLIKELY;
        if (isSure && !isOdd) this.accept(run.steps);
        else doubtful.push(entry);
      }
      pending.length = 0;
      const cursor = tables.shift();
      const entry = cursor ? undefined : doubtful.shift();
      if (cursor) this.takeEntry(cursor);
      else if (!entry) return;
      else {
        const { steps, odds } = survey.weigh(survey.runAt(entry.offset, entry.mode));
        if (odds > (survey.isGuessing ? UNLIKELY : UNBELIEVABLE)) this.accept(steps);
      }
    }
  }

  accept(run: readonly Step[]): void {
    const taker = run.findIndex((step) => this.survey.inline.takenBy(step));
    const steps = taker < 0 ? run : run.slice(0, taker + 1);
    this.survey.addCode(steps);
    for (const step of steps) {
      const target = targetOf(this.survey.terrain, step);
      if (target !== NONE) this.enter(target, step.mode);
    }
    const last = steps.at(-1);
    if (last) this.takeInlineData(last);
  }

  /** Takes a range that is said to be code, and what goes on from it. */
  takeRange(start: number, size: number, firstMode?: number): void {
    const { survey } = this;
    const mode = firstMode ?? 0;
    const around = {
      endsAt: (offset: number, last?: Step) =>
        offset >= start + size || survey.endsAt(offset, last),
      canHold: (step: Step) => survey.canHold(step),
      modeAfter: (step: Step) => firstMode ?? survey.modeAfter(step),
    };
    for (let offset = start; offset < start + size; offset++) {
      if (survey.held[offset]) continue;
      const { steps } = readRun(survey.terrain, offset, mode, around);
      this.accept(steps);
      const last = steps.at(-1);
      if (last && last.instruction.flow !== Flow.Stop && !survey.inline.takenBy(last))
        this.enter(endOf(last), survey.modeAfter(last));
      // A table behind a call is taken before its bytes are read as code.
      else if (last?.instruction.flow === Flow.Call) this.follow();
    }
  }

  /** Takes a range that is said to hold addresses, of code or of anything else. */
  takePointers(start: number, size: number, areReturns: boolean): void {
    const { survey } = this;
    const { width } = survey.inline;
    const lead = areReturns ? survey.terrain.cpu.returnLead : 0;
    survey.addData(start, size);
    for (let offset = start; offset + width <= start + size; offset += width) {
      const target = pointerAt(survey.terrain, offset, width);
      if (target === NONE) continue;
      survey.addPointer(offset, { width, target: target + lead, lead });
      if (areReturns) this.enter(target + lead, 0);
    }
  }

  private takeInlineData(call: Step): void {
    const { survey } = this;
    const { inline } = survey;
    const taken = inline.takenBy(call);
    const [start, mode] = [endOf(call), call.mode];
    if (taken?.is === "table") this.tables.push({ offset: start, mode, lead: taken.lead });
    if (!taken || taken.is === "table") return;
    const end = inline.endOf(taken, start);
    if (end === NONE || survey.held.subarray(start, end).includes(Held.Opcode)) return;
    survey.addData(start, end - start);
    const at = taken.is === "arguments" && taken.pointer !== NONE ? start + taken.pointer : NONE;
    const target = at === NONE ? NONE : pointerAt(survey.terrain, at, inline.width);
    if (target !== NONE) survey.addPointer(at, { width: inline.width, target });
    this.enter(end, mode);
  }

  /** A table ends where a pointer leads to no code, or where better code begins. */
  private takeEntry({ offset, mode, lead }: Cursor): void {
    const { survey } = this;
    const { terrain, held, inline } = survey;
    const { width } = inline;
    const isOpen = (at: number): boolean => held[at] === Held.Unknown || held[at] === Held.Data;
    if (!isOpen(offset) || !isOpen(offset + width - 1) || survey.isRead[offset]) return;
    const own = pointerAt(terrain, offset, width);
    const address = addressAt(terrain, offset, width) + lead;
    const places = own === NONE ? terrain.memory.offsetsOf(address) : [own + lead];
    const oddsAt = (at: number): number =>
      held[at] === Held.Opcode
        ? survey.startsRoutine(at)
          ? Infinity
          : ENTRY
        : survey.weigh(survey.runAt(at, mode)).odds + ENTRY;
    const best = Math.max(...places.map(oddsAt));
    if (best <= Math.max(0, survey.weigh(survey.runAt(offset, mode)).odds)) return;
    if (own === NONE) {
      survey.addData(offset, width);
      survey.wanted.add(address);
    } else {
      survey.addPointer(offset, { width, target: own + lead, lead });
      this.enter(own + lead, mode);
    }
    this.tables.push({ offset: offset + width, mode, lead });
  }
}
