import { Role } from "../../../model/cpu.ts";
import { NONE } from "../../../model/program.ts";
import { cached } from "../../../source/collections.ts";
import { BEHIND_CODE, type Candidates } from "./candidates.ts";
import type { Follower } from "./follow.ts";
import { sum } from "./odds.ts";
import { isPlausible, pointerAt, stepAt } from "./run.ts";
import { Held, type Survey } from "./survey.ts";

/** In bits: what an entry says for its table within a routine and at its start, and what a table needs. */
const [WEAK_ENTRY, BEST_ENTRY, TABLE] = [1, 8, 20];
const FEWEST_CASES = 3;

/** Finds tables of pointers to code, and follows them. */
export class TableSearch {
  /** The odds of each unknown place that a word points to. */
  private readonly targets = new Map<number, number>();
  /** 1 where no table can begin, which more knowledge does not change. */
  private readonly isTableless: Uint8Array;

  constructor(
    private readonly survey: Survey,
    private readonly follower: Follower,
    private readonly candidates: Candidates,
  ) {
    this.isTableless = new Uint8Array(survey.held.length);
  }

  /** For when more is known. */
  forgetOdds(): void {
    this.targets.clear();
  }

  /** Takes words of which each points at the start of code, known or likely. */
  take(start: number): void {
    const { survey } = this;
    const { terrain } = survey;
    const { image } = terrain;
    if (this.isTableless[start]) return;
    const widths = terrain.cpu.pointerWidths.filter((width) => this.couldBeTable(start, width));
    this.isTableless[start] = Number(widths.length === 0);
    for (const width of widths) {
      if (this.isOperandOfJump(start, width)) continue;
      const targets: number[] = [];
      for (let at = start, end = Infinity; at + width <= end; at += width) {
        const target = survey.isFree(at, width) ? pointerAt(terrain, at, width) : NONE;
        if (target === NONE || (target >= start && target < at + width)) break;
        // A row of bytes often has one value twice, and that may point anywhere.
        if (width === 2 && image[at] === image[at + 1]) break;
        if (this.oddsOfEntry(target) <= (at === start ? WEAK_ENTRY : 0)) break;
        targets.push(target);
        if (target > at) end = Math.min(end, target);
      }
      targets.length = targets.findLastIndex((target) => this.oddsOfEntry(target) > WEAK_ENTRY) + 1;
      const odds = sum([...new Set(targets)].map((target) => this.oddsOfEntry(target)));
      if (odds >= TABLE) return this.accept(start, width, targets);
    }
  }

  /** Takes a table that stands between a routine and the first of the cases that it jumps to. */
  takeCases(start: number): boolean {
    const { survey, candidates } = this;
    const isCase = (target: number): boolean =>
      isPlausible(survey.runAt(target, 0)) && candidates.at(target).odds >= -BEHIND_CODE;
    for (const width of survey.terrain.cpu.pointerWidths) {
      const targets = survey.inline.tableAt(start, 0, width);
      const size = width * targets.length;
      const isTable = new Set(targets).size >= FEWEST_CASES && targets.includes(start + size);
      if (!isTable || !survey.isFree(start, size) || !targets.every(isCase)) continue;
      this.accept(start, width, targets);
      return true;
    }
    return false;
  }

  /** It takes several entries to make the odds, and this is far cheaper than weighing the first. */
  private couldBeTable(start: number, width: number): boolean {
    const { terrain, held } = this.survey;
    const { isHopeless, beginsBadly } = this.candidates;
    for (let entry = 0; entry * BEST_ENTRY < TABLE; entry++) {
      const target = pointerAt(terrain, start + entry * width, width);
      if (target === NONE || held[target] > Held.Opcode) return false;
      if (held[target] === Held.Unknown && (isHopeless[target] || beginsBadly[target]))
        return false;
    }
    return true;
  }

  /** A routine that ends in a jump may stand right before a table. */
  private isOperandOfJump(offset: number, width: number): boolean {
    const { held, terrain } = this.survey;
    const step = held[offset - 1] === Held.Unknown ? stepAt(terrain, offset - 1, 0) : undefined;
    return (
      step?.instruction.size === 1 + width && step.instruction.fields.at(0)?.role === Role.Jump
    );
  }

  private oddsOfEntry(target: number): number {
    const { survey, candidates } = this;
    const { held } = survey;
    if (survey.startsRoutine(target)) return BEST_ENTRY;
    if (held[target] !== Held.Unknown) return held[target] === Held.Opcode ? WEAK_ENTRY : 0;
    return cached(this.targets, target, () => {
      if (!candidates.beginsWell(target)) return 0;
      const { odds } = candidates.at(target);
      // The middle of an unknown routine is code too, so a run alone says less than a start.
      return held[target - 1] === Held.Unknown
        ? Math.min(BEST_ENTRY - 1, odds - BEHIND_CODE)
        : Math.min(BEST_ENTRY, odds);
    });
  }

  private accept(start: number, width: number, targets: readonly number[]): void {
    for (const [index, target] of targets.entries()) {
      this.survey.addPointer(start + index * width, { width, target });
      this.follower.enter(target, this.candidates.at(target).steps.at(0)?.mode ?? 0);
    }
    this.follower.follow();
  }
}
