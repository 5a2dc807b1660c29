import { append, cached } from "../../source/collections.ts";
import type { Finding, LintReport } from "../model.ts";
import { count, number } from "./wording.ts";

export interface Tally {
  total: number;
  errors: number;
  safe: number;
  unsafe: number;
  /** Those that are counted nowhere else but in `total`, since other fixes come first. */
  waiting: number;
}

export interface RuleTally extends Tally {
  readonly rule: string;
  readonly summary: string;
}

/** The fields that are cheap to read: a finding's texts are worked out on demand. */
type Counted = Pick<Finding, "severity" | "fix">;

function emptyTally(): Tally {
  return { total: 0, errors: 0, safe: 0, unsafe: 0, waiting: 0 };
}

function add(sum: Tally, { severity, fix }: Counted): void {
  sum.total++;
  if (severity === "error") sum.errors++;
  if (fix === "safe") sum.safe++;
  else if (fix === "unsafe") sum.unsafe++;
}

export function tally(findings: readonly Counted[]): Tally {
  const sum = emptyTally();
  for (const finding of findings) add(sum, finding);
  return sum;
}

export function sumOf(tallies: readonly Tally[]): Tally {
  const sum = emptyTally();
  for (const key of Object.keys(sum) as (keyof Tally)[]) {
    for (const each of tallies) sum[key] += each[key];
  }
  return sum;
}

function groupBy(
  findings: readonly Finding[],
  keyOf: (finding: Finding) => string,
): [string, Finding[]][] {
  const groups = new Map<string, Finding[]>();
  for (const finding of findings) append(groups, keyOf(finding), finding);
  return [...groups];
}

/** The findings of each rule, the largest group first. */
export function findingsByRule(findings: readonly Finding[]): [string, Finding[]][] {
  return groupBy(findings, ({ rule }) => rule).sort(([, a], [, b]) => b.length - a.length);
}

/** The findings of each file from its top down, under the name of its tree and its path there. */
export function findingsByFile(findings: readonly Finding[]): [string, Finding[]][] {
  const groups = groupBy(findings, ({ tree, file }) => `${tree}/${file}`);
  for (const [, group] of groups) group.sort((a, b) => a.line - b.line || a.column - b.column);
  return groups;
}

/** The largest first. What becomes of a finding that waits is open, and costly to work out. */
export function tallyByRule({ findings, rules }: LintReport): RuleTally[] {
  const tallies = new Map<string, Tally>();
  for (const finding of findings) {
    const sum = cached(tallies, finding.rule, emptyTally);
    if (finding.waits) {
      sum.total++;
      sum.waiting++;
    } else add(sum, finding);
  }
  return [...tallies]
    .map(([rule, sum]) => ({ rule, summary: rules[rule] ?? "", ...sum }))
    .sort((a, b) => b.total - a.total);
}

export function describeTally({ total, errors, waiting }: Tally): string {
  if (total === 0) return "No findings";
  const judged = `${count(errors, "error")}, ${count(total - errors - waiting, "warning")}`;
  return waiting > 0 ? `${judged}, ${number(waiting)} waiting for other fixes` : judged;
}
