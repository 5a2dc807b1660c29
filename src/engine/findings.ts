import { toDisplay } from "../source/display.ts";
import type { Fix } from "./edit.ts";
import type { Problem, Rule, Severity } from "./rule.ts";

/** A problem that a rule reported, once suppression, permissions and severity are settled. */
export interface RuleFinding {
  readonly rule: Rule;
  readonly problem: Problem;
  readonly severity: Severity;
  /** The fix, or why there is none. */
  readonly fix: Fix | string;
  /** Why the fix is unsafe, if it is. */
  readonly doubt: string | undefined;
  readonly landsLast: boolean;
  /** Safe fixes land before its own, and may well mend it. Knowing that takes none of the work of `fix`. */
  readonly waits: boolean;
}

/** What a scorecard criterion counted. */
export interface Tally {
  total: number;
  bad: number;
  /** The part of `bad` that has a safe fix. */
  fixable: number;
}

export function hasSafeFix({ fix, doubt }: RuleFinding): boolean {
  return typeof fix !== "string" && doubt === undefined;
}

export function messageOf({ rule, problem, fix, doubt }: RuleFinding): string {
  const values = problem.values?.() ?? {};
  const message = rule.messages[problem.message].replace(/\{(\w+)\}/g, (whole, name: string) =>
    name in values ? toDisplay(String(values[name])) : whole,
  );
  if (typeof fix === "string") return `${message} (no fix: ${toDisplay(fix)})`;
  return doubt === undefined ? message : `${message} (unsafe: ${toDisplay(doubt)})`;
}

/** Recognises a finding again after other lines of its file have changed. */
export function identityOf({
  rule,
  problem: { file, at },
}: Pick<RuleFinding, "rule" | "problem">): string {
  return `${rule.id}\0${file.path}\0${file.locate(at).text}`;
}
