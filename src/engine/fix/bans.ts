import type { RuleFinding } from "../findings.ts";
import { groupOf } from "./choice.ts";
import type { Dropped } from "./ledger.ts";

/** The rules that may not fix a file, by rule and file. */
export type Bans = ReadonlyMap<string, Dropped>;

export const NEVER_SETTLES = "each round of this fix calls for another";

export function banning(banned: Bans, findings: readonly RuleFinding[], reason: string): Bans {
  return new Map([
    ...banned,
    ...findings.map((finding) => [groupOf(finding), { finding, reason }] as const),
  ]);
}
