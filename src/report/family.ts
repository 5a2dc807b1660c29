import type { FixSummary, Proof, Report } from "./model.ts";

/** Several versions, oldest first. Those of another program follow as a run of steps of their own. */
export interface FamilyReport {
  /** A pair's report for each neighbouring two. */
  readonly steps: readonly Report[];
  /** Of all the versions, each counted once. */
  readonly proof: Proof;
  /** What was chosen, skipped or left unchecked, one sentence each. */
  readonly notes: readonly string[];
  readonly fixed?: FixSummary;
}
