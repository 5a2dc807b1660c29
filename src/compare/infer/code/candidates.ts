import { sum } from "./odds.ts";
import { readRun, type Step, UNKNOWN } from "./run.ts";
import type { Survey } from "./survey.ts";

/** In bits: the odds that a run needs behind known code. */
export const BEHIND_CODE = 3.5;
/** Odds this low do not recover, once so many instructions are known. */
const [HOPELESS, SETTLED] = [-16, 2000];
/** In bytes. */
const GLANCE = 6;

export interface Candidate {
  readonly steps: readonly Step[];
  readonly odds: number;
}

/** Weighs the places to which nothing is known to lead. */
export class Candidates {
  readonly modes: readonly number[];
  /** 1 where a place need not be weighed again. */
  readonly isHopeless: Uint8Array;
  readonly beginsBadly: Uint8Array;

  constructor(private readonly survey: Survey) {
    this.modes = Array.from({ length: survey.terrain.cpu.modes }, (_, mode) => mode);
    this.isHopeless = new Uint8Array(survey.held.length);
    this.beginsBadly = new Uint8Array(survey.held.length);
  }

  /** Whether more code would hardly change the odds. */
  get areSettled(): boolean {
    return this.survey.steps.size > SETTLED;
  }

  /** In the mode that suits it best. */
  at(offset: number): Candidate {
    const { survey } = this;
    const best = this.modes
      .map((mode) => survey.weigh(survey.runAt(offset, mode)))
      .reduce((a, b) => (b.odds > a.odds ? b : a));
    if (best.odds < HOPELESS && this.areSettled) this.isHopeless[offset] = 1;
    return best;
  }

  /** Most places hold data, whose first bytes give it away at far less cost than the whole run. */
  beginsWell(offset: number): boolean {
    if (this.beginsBadly[offset]) return false;
    const { terrain, odds } = this.survey;
    const around = { ...UNKNOWN, endsAt: (at: number) => at >= offset + GLANCE };
    const isWell = this.modes.some(
      (mode) => sum(odds.of(readRun(terrain, offset, mode, around).steps)) > -BEHIND_CODE,
    );
    if (!isWell && this.areSettled) this.beginsBadly[offset] = 1;
    return isWell;
  }
}
