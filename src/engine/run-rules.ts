import type { SourceFile } from "../source/source-file.ts";
import type { Sources } from "../source/sources.ts";
import type { Analysis } from "./analysis.ts";
import type { Annotations } from "./annotations.ts";
import { identityOf, type RuleFinding, type Tally } from "./findings.ts";
import type { Permissions } from "./permissions.ts";
import type { ActiveRule, CriterionId, Problem, Rule, RuleContext } from "./rule.ts";
import { isBuilt, type Tree } from "./tree.ts";

export interface RuleInput {
  readonly sources: Sources;
  readonly trees: readonly Tree[];
  readonly lead: Tree;
  readonly permissions: Permissions;
  readonly annotations: Annotations;
  /** Why the proof refused earlier fixes, by the identity of their findings. */
  readonly refused: ReadonlyMap<string, string>;
  readonly analysis: Analysis;
}

export interface RuleOutput {
  readonly findings: readonly RuleFinding[];
  readonly tallies: ReadonlyMap<CriterionId, Tally>;
  readonly notes: readonly string[];
}

export function runRules(
  rules: readonly ActiveRule[],
  input: RuleInput,
  onRule?: (id: string) => void,
): RuleOutput {
  const { sources, trees, lead, permissions, annotations } = input;
  const built = trees.filter(isBuilt);
  const findings: RuleFinding[] = [];
  const tallies = new Map<CriterionId, Tally>();
  const notes = new Set<string>();
  const ranRules: string[] = [];
  const onlyWitnesses = trees.every(({ spec }) => spec.readOnly);
  const readers = readersOf(trees);
  let fixesPending = false;

  for (const { rule, severity, options } of rules) {
    if (rule.needs !== "text" && built.length === 0) continue;
    onRule?.(rule.id);
    const tally = (rule.criterion && tallies.get(rule.criterion)) ?? {
      total: 0,
      bad: 0,
      fixable: 0,
    };
    if (rule.criterion) tallies.set(rule.criterion, tally);
    // Versions that share a file would each find the same things in it.
    const seen = new Set<string>();

    const report = (problem: Problem): void => {
      const { tree, file, weight = 1 } = problem;
      if (
        annotations.in(file, tree.cpu.syntax).length > 0 &&
        annotations.silences(file, tree.cpu.syntax, problem.at, rule.id)
      )
        return;
      if (readers.shared.has(file)) {
        const key = `${file.path}\0${problem.at}\0${problem.message}`;
        if (seen.size === seen.add(key).size) return;
      }
      const fix =
        typeof problem.fix === "string"
          ? problem.fix
          : (whyWithheld(rule, problem, input) ?? problem.fix);
      const safe = typeof fix !== "string" && fix.safe;
      tally.bad += weight;
      if (safe) tally.fixable += weight;
      if (tree.spec.readOnly && !onlyWitnesses && !readers.writable.has(file)) return;
      fixesPending ||= safe;
      findings.push({
        rule,
        problem,
        fix,
        severity: severity ?? (safe && rule.severity === "error" ? "error" : "warning"),
      });
    };

    const context: RuleContext = {
      sources,
      trees,
      built,
      lead,
      annotations,
      ranRules,
      report,
      get analysis() {
        return input.analysis;
      },
      get fixesPending() {
        return fixesPending;
      },
      whyNotEditable: (file) => permissions.whyNotEditable(file),
      count: (things) => void (tally.total += things),
      note: (text) => void notes.add(text),
    };
    rule.check(context, options);
    ranRules.push(rule.id);
  }

  const skipped = rules.filter(({ rule }) => rule.needs !== "text").map(({ rule }) => rule.id);
  for (const { spec } of skipped.length > 0 ? trees.filter((tree) => !isBuilt(tree)) : []) {
    notes.add(
      `${spec.name} could not be built, so these rules were skipped for it: ${skipped.join(", ")}.`,
    );
  }
  return { findings, tallies, notes: [...notes] };
}

/** Why a fix that a rule offers cannot be used, if that is so. */
function whyWithheld(
  rule: Rule,
  problem: Problem,
  { permissions, refused }: RuleInput,
): string | undefined {
  if (!isBuilt(problem.tree)) return "the tree cannot be built, so no fix could be proven";
  return (
    permissions.whyNotEditable(problem.file) ??
    (refused.size > 0 ? refused.get(identityOf({ rule, problem })) : undefined)
  );
}

/** The files that several trees read, and those that some tree reads which may be fixed. */
function readersOf(trees: readonly Tree[]): { shared: Set<SourceFile>; writable: Set<SourceFile> } {
  const all = new Set<SourceFile>();
  const shared = new Set<SourceFile>();
  for (const file of trees.flatMap(({ files }) => files)) (all.has(file) ? shared : all).add(file);
  return {
    shared,
    writable: new Set(trees.flatMap(({ spec, files }) => (spec.readOnly ? [] : files))),
  };
}
