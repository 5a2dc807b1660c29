import type { Habit, Spacing } from "../../src/rule-api.ts";

export type LetterCase = Habit["hexCase"];

/** What lines must look like. An aspect that is undefined is not checked. */
export interface Format {
  readonly instruction: Partial<Spacing>;
  readonly data: Partial<Spacing>;
  readonly hexCase: LetterCase | undefined;
  readonly mnemonicCase: LetterCase | undefined;
}
