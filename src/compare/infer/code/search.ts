import { Flow, Role } from "../../../model/cpu.ts";
import { NONE } from "../../../model/program.ts";
import { cached } from "../../../source/collections.ts";
import type { Follower } from "./follow.ts";
import { sum } from "./odds.ts";
import { isPlausible, limitOf, pointerAt, readRun, UNKNOWN, type Step, stepAt } from "./run.ts";
import { Held, type Survey } from "./survey.ts";

/** In bits: the odds that a run needs behind known code, and where a jump leads. */
const [BEHIND_CODE, LED_TO] = [3.5, 10];
/** Elsewhere it needs so many more than it takes to pick its place among all that are unknown. */
const ANYWHERE = 8;
/** In bits: what an entry says for its table within a routine and at its start, and what a table needs. */
const [WEAK_ENTRY, BEST_ENTRY, TABLE] = [1, 8, 20];
/** So far from the best start of a run, another may be better. */
const SLACK = 6;
const GLANCE = 6;
const FEWEST_CASES = 3;
const MOST_PASSES = 4;
/** In bits: a place with odds so far below a start is not weighed again, once so many instructions are known. */
const [HOPELESS, SETTLED] = [-16, 2000];

interface Candidate {
  readonly steps: readonly Step[];
  readonly odds: number;
}

/** Takes the routines that only a pointer or another bank leads to, those with more for them first. */
export function searchGaps(survey: Survey, follower: Follower, starts: readonly number[]): void {
  const search = new Search(survey, follower);
  survey.isGuessing = true;
  for (let pass = 0, known = NONE; pass < MOST_PASSES && known < survey.steps.size; pass++) {
    const unknown = survey.odds.learnData((offset) => survey.held[offset] === Held.Unknown);
    for (const start of starts) search.take(start, 0);
    search.eachFree((offset) => search.takeTable(offset));
    search.eachFree((offset) => search.takeAnchored(offset, LED_TO));
    known = pass === 0 ? NONE : survey.steps.size;
    if (pass > 0)
      search.eachFree((offset) => search.takeAnywhere(offset, ANYWHERE + Math.log2(unknown)));
  }
  // By now it is known which of the short ones are read as data.
  search.eachFree((offset) => search.takeAnchored(offset, BEHIND_CODE));
  search.eachFree((offset) => search.takeTable(offset));
}

class Search {
  /** The odds of the run at each offset that a word points to, while nothing new is known. */
  private readonly targets = new Map<number, number>();
  /** 1 where a run that failed has an instruction. Another through there would end in the same way. */
  private readonly tried: Uint8Array;
  private readonly hopeless: Uint8Array;
  /** 1 where a run had no part that came near to being code. */
  private readonly isBarren: Uint8Array;
  private readonly modes: readonly number[];

  constructor(
    private readonly survey: Survey,
    private readonly follower: Follower,
  ) {
    this.tried = new Uint8Array(survey.held.length);
    this.hopeless = new Uint8Array(survey.held.length);
    this.isBarren = new Uint8Array(survey.held.length);
    this.modes = Array.from({ length: survey.terrain.cpu.modes }, (_, mode) => mode);
  }

  eachFree(visit: (offset: number) => void): void {
    const { held, terrain } = this.survey;
    const { image, memory } = terrain;
    this.targets.clear();
    this.tried.fill(0);
    for (const { offset, size } of memory.regions) {
      for (let at = offset; at < offset + size; at++) {
        const isFill = image[at] === image[at + 1] && image[at] === image[at - 1] && !held[at - 1];
        if (held[at] === Held.Unknown && !isFill) visit(at);
      }
    }
  }

  take(offset: number, least: number): void {
    if (this.survey.held[offset] !== Held.Unknown) return;
    const { steps, odds } = this.candidateAt(offset);
    if (odds >= least) this.accept(steps);
  }

  takeAnchored(offset: number, least: number): void {
    const { held, wanted, terrain } = this.survey;
    const isBehindCode =
      held[offset - 1] !== Held.Unknown || limitOf(terrain, offset - 1) <= offset;
    if (isBehindCode && this.takeCases(offset)) return;
    if (isBehindCode) this.take(offset, least);
    else if (wanted.has(terrain.memory.addressOf(offset))) this.take(offset, LED_TO);
  }

  /** Data may run into a routine, so that starts where the rest of the run is at its best. */
  takeAnywhere(offset: number, least: number): void {
    const { survey } = this;
    if (this.tried[offset] || this.isBarren[offset]) return;
    let [start, best] = [NONE, 0];
    const read = [offset];
    for (const mode of this.modes) {
      const run = survey.runAt(offset, mode);
      for (const step of run.steps) this.tried[step.offset] = 1;
      if (this.modes.length === 1) read.push(...run.steps.map((step) => step.offset));
      const turn = run.steps.findLastIndex(({ instruction }) => instruction.flow !== Flow.Next);
      const each = survey.odds.of(run.isWhole ? run.steps : run.steps.slice(0, turn + 1));
      for (let index = each.length - 1, odds = 0; index >= 0; index--)
        if ((odds += each[index]) > best) [start, best] = [run.steps[index].offset, odds];
    }
    if (best < LED_TO / 2 && survey.steps.size > SETTLED)
      for (const each of read) this.isBarren[each] = 1;
    if (best < LED_TO) return;
    const near = Array.from({ length: 2 * SLACK + 1 }, (_, index) => start - SLACK + index);
    const [first] = near
      .filter((at) => survey.held[at] === Held.Unknown)
      .map((at) => this.candidateAt(at))
      .sort((a, b) => b.odds - a.odds);
    if (first.odds >= least) this.accept(first.steps);
  }

  /** Takes words of which each points at the start of code, known or likely. */
  takeTable(start: number): void {
    const { survey } = this;
    const { terrain } = survey;
    for (const width of terrain.cpu.pointerWidths) {
      if (!this.couldBeTable(start, width) || this.isOperandOfJump(start, width)) continue;
      const targets: number[] = [];
      for (let at = start, end = Infinity; at + width <= end; at += width) {
        const target = survey.isFree(at, width) ? pointerAt(terrain, at, width) : NONE;
        if (target === NONE || (target >= start && target < at + width)) break;
        if (this.oddsOfEntry(target) <= (at === start ? WEAK_ENTRY : 0)) break;
        targets.push(target);
        if (target > at) end = Math.min(end, target);
      }
      while (targets.length > 0 && this.oddsOfEntry(targets[targets.length - 1]) <= WEAK_ENTRY)
        targets.pop();
      const odds = sum([...new Set(targets)].map((target) => this.oddsOfEntry(target)));
      if (odds >= TABLE) return this.acceptTable(start, width, targets);
    }
  }

  /** It takes several entries to make the odds, and this is far cheaper than weighing the first. */
  private couldBeTable(start: number, width: number): boolean {
    for (let entry = 0; entry * BEST_ENTRY < TABLE; entry++) {
      const target = pointerAt(this.survey.terrain, start + entry * width, width);
      if (target === NONE || this.hopeless[target] || this.survey.held[target] > Held.Opcode)
        return false;
    }
    return true;
  }

  /** A routine that ends in a jump may stand right before a table. */
  private isOperandOfJump(offset: number, width: number): boolean {
    const { held, terrain } = this.survey;
    const instruction =
      held[offset - 1] === Held.Unknown && stepAt(terrain, offset - 1, 0)?.instruction;
    return (
      !!instruction &&
      instruction.size === 1 + width &&
      instruction.fields.at(0)?.role === Role.Jump
    );
  }

  private oddsOfEntry(target: number): number {
    const { survey } = this;
    if (survey.startsRoutine(target)) return BEST_ENTRY;
    if (survey.held[target] !== Held.Unknown)
      return survey.held[target] === Held.Opcode ? WEAK_ENTRY : 0;
    return cached(this.targets, target, () => {
      const odds = this.beginsWell(target) ? this.candidateAt(target).odds : -Infinity;
      if (odds < HOPELESS && survey.steps.size > SETTLED) this.hopeless[target] = 1;
      const isBehindCode = survey.held[target - 1] !== Held.Unknown;
      // The middle of an unknown routine is code too, so a run alone says less than a start.
      return Math.min(BEST_ENTRY - (isBehindCode ? 0 : 1), odds - (isBehindCode ? 0 : BEHIND_CODE));
    });
  }

  /** Most words point at data, whose first bytes give it away at far less cost than the whole run. */
  private beginsWell(offset: number): boolean {
    const { terrain, odds } = this.survey;
    const around = { ...UNKNOWN, endsAt: (at: number) => at >= offset + GLANCE };
    return this.modes.some(
      (mode) => sum(odds.of(readRun(terrain, offset, mode, around).steps)) > -BEHIND_CODE,
    );
  }

  /** Takes a table that stands between a routine and the first of the cases that it jumps to. */
  private takeCases(start: number): boolean {
    const { survey } = this;
    for (const width of survey.terrain.cpu.pointerWidths) {
      const targets = survey.inline.tableAt(start, 0, width);
      const size = width * targets.length;
      const isTable = new Set(targets).size >= FEWEST_CASES && targets.includes(start + size);
      const areCode = targets.every((target) => isPlausible(survey.runAt(target, 0)));
      if (!isTable || !areCode || !survey.isFree(start, size)) continue;
      if (targets.some((target) => this.candidateAt(target).odds < -BEHIND_CODE)) continue;
      this.acceptTable(start, width, targets);
      return true;
    }
    return false;
  }

  private acceptTable(start: number, width: number, targets: readonly number[]): void {
    for (const [index, target] of targets.entries()) {
      this.survey.addPointer(start + index * width, { width, target });
      this.follower.enter(target, this.candidateAt(target).steps.at(0)?.mode ?? 0);
    }
    this.follower.follow();
  }

  private candidateAt(offset: number): Candidate {
    const { survey } = this;
    return this.modes
      .map((mode) => survey.weigh(survey.runAt(offset, mode)))
      .reduce((best, each) => (each.odds > best.odds ? each : best));
  }

  private accept(steps: readonly Step[]): void {
    this.follower.accept(steps);
    this.follower.follow();
  }
}
