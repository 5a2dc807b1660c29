import { Flow } from "../../../model/cpu.ts";
import { NONE } from "../../../model/program.ts";
import { BEHIND_CODE, Candidates } from "./candidates.ts";
import type { Follower } from "./follow.ts";
import { endOf, limitOf, type Step } from "./run.ts";
import { Held, type Survey } from "./survey.ts";
import { TableSearch } from "./table-search.ts";

/** In bits: the odds that a run needs where a jump may lead. */
const LED_TO = 10;
/** Elsewhere it needs so many more than it takes to pick its place among all that are unknown. */
const ANYWHERE = 8;
/** So far from the best start of a run, another may be better. */
const SLACK = 6;
/** In bits: a run that begins so badly begins with data. */
const DATA_FIRST = -5;
const MOST_PASSES = 4;

/** Takes the routines that only a pointer or another bank leads to, those with more for them first. */
export function searchGaps(survey: Survey, follower: Follower, starts: readonly number[]): void {
  survey.isGuessing = true;
  const search = new Search(survey, follower);
  for (let pass = 0, known = NONE; pass < MOST_PASSES && known < survey.steps.size; pass++) {
    const unknown = survey.odds.learnData((offset) => survey.held[offset] === Held.Unknown);
    for (const start of starts) search.take(start, 0);
    search.takeTables();
    search.takeAnchored(LED_TO);
    known = pass === 0 ? NONE : survey.steps.size;
    if (pass > 0) search.takeAnywhere(ANYWHERE + Math.log2(unknown));
  }
  // By now it is known which of the short ones are read as data.
  search.takeAnchored(BEHIND_CODE);
}

class Search {
  private readonly candidates: Candidates;
  private readonly tables: TableSearch;
  /** 1 where a run had no part that came near to being code. */
  private readonly isBarren: Uint8Array;

  constructor(
    private readonly survey: Survey,
    private readonly follower: Follower,
  ) {
    this.candidates = new Candidates(survey);
    this.tables = new TableSearch(survey, follower, this.candidates);
    this.isBarren = new Uint8Array(survey.held.length);
  }

  take(offset: number, least: number): void {
    if (this.survey.held[offset] !== Held.Unknown || this.candidates.isHopeless[offset]) return;
    const { steps, odds } = this.candidates.at(offset);
    if (odds < least) return;
    const start = least > 0 && this.candidates.areSettled ? this.startAfterData(steps) : NONE;
    if (start === NONE) this.accept(steps);
    else this.takeNear(start, least);
  }

  takeTables(): void {
    this.tables.forgetOdds();
    this.eachFree((offset) => this.tables.take(offset));
  }

  /** Tries the places behind what is known, and those to which a jump from another bank may lead. */
  takeAnchored(least: number): void {
    const { held, wanted, terrain } = this.survey;
    this.eachFree((offset) => {
      if (held[offset - 1] !== Held.Unknown || limitOf(terrain, offset - 1) <= offset) {
        if (!this.tables.takeCases(offset)) this.take(offset, least);
      } else if (wanted.has(terrain.memory.addressOf(offset))) this.take(offset, LED_TO);
    });
  }

  takeAnywhere(least: number): void {
    const { survey } = this;
    // A run from the middle of another would end in the same way.
    const isTried = new Uint8Array(survey.held.length);
    this.eachFree((offset) => {
      const start =
        isTried[offset] || this.isBarren[offset] ? NONE : this.bestStart(offset, isTried);
      if (start !== NONE) this.takeNear(start, least);
    });
  }

  private takeNear(start: number, least: number): void {
    const best = Array.from({ length: 2 * SLACK + 1 }, (_, index) => start - SLACK + index)
      .filter((at) => this.survey.held[at] === Held.Unknown)
      .map((at) => this.candidates.at(at))
      .sort((a, b) => b.odds - a.odds)
      .at(0);
    if (best && best.odds >= least) this.accept(best.steps);
  }

  /** A table may run into the routine behind it, whose odds then carry both. NONE where none seems to. */
  private startAfterData(steps: readonly Step[]): number {
    let [start, worst, odds] = [NONE, DATA_FIRST, 0];
    for (const [index, each] of this.survey.oddsOf({ steps, isWhole: true }).entries())
      if ((odds += each) < worst) [start, worst] = [endOf(steps[index]), odds];
    return start;
  }

  /** Data may run into a routine, so that starts where the rest of the run is at its best. NONE if that is poor. */
  private bestStart(offset: number, isTried: Uint8Array): number {
    const { survey, candidates } = this;
    // What begins badly is reached, if it is code further on, from one of the next bytes.
    const modes = candidates.areSettled && !candidates.beginsWell(offset) ? [] : candidates.modes;
    let [start, best] = [NONE, 0];
    const read = [offset];
    for (const mode of modes) {
      const run = survey.runAt(offset, mode);
      for (const step of run.steps) read.push(step.offset);
      const turn = run.steps.findLastIndex(({ instruction }) => instruction.flow !== Flow.Next);
      const each = survey.odds.of(run.isWhole ? run.steps : run.steps.slice(0, turn + 1));
      for (let index = each.length - 1, odds = 0; index >= 0; index--)
        if ((odds += each[index]) > best) [start, best] = [run.steps[index].offset, odds];
    }
    const marks = best < LED_TO / 2 && candidates.areSettled ? this.isBarren : isTried;
    for (const each of read) marks[each] = 1;
    return best < LED_TO ? NONE : start;
  }

  private eachFree(visit: (offset: number) => void): void {
    const { held, terrain } = this.survey;
    const { image, memory } = terrain;
    for (const { offset, size } of memory.regions) {
      for (let at = offset; at < offset + size; at++) {
        const isFill = image[at] === image[at + 1] && image[at] === image[at - 1] && !held[at - 1];
        if (held[at] === Held.Unknown && !isFill) visit(at);
      }
    }
  }

  private accept(steps: readonly Step[]): void {
    this.follower.accept(steps);
    this.follower.follow();
  }
}
