import { append } from "../../source/collections.ts";
import type { Finding, LintReport } from "../model.ts";
import { count } from "./wording.ts";

export interface Tally {
  total: number;
  errors: number;
  safe: number;
  unsafe: number;
}

export interface RuleTally extends Tally {
  readonly rule: string;
  readonly summary: string;
}

/** The fields that are cheap to read: a finding's texts are worked out on demand. */
type Counted = Pick<Finding, "severity" | "fix">;

export function tally(findings: Iterable<Counted>): Tally {
  const sum = { total: 0, errors: 0, safe: 0, unsafe: 0 };
  for (const { severity, fix } of findings) {
    sum.total++;
    if (severity === "error") sum.errors++;
    if (fix === "safe") sum.safe++;
    else if (fix === "unsafe") sum.unsafe++;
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

export function tallyByRule({ findings, rules }: LintReport): RuleTally[] {
  return findingsByRule(findings).map(([rule, group]) => ({
    rule,
    summary: rules[rule] ?? "",
    ...tally(group),
  }));
}

export function describeTally({ total, errors }: Tally): string {
  if (total === 0) return "No findings";
  return `${count(errors, "error")}, ${count(total - errors, "warning")}`;
}
