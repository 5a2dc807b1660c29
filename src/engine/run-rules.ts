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
  /** False where a rule made use of `onlyNextFixes`. */
  readonly isComplete: boolean;
}

export interface RunOptions {
  readonly onRule?: (id: string) => void;
  /** Lets the rules leave out what has to wait for other fixes. */
  readonly onlyNextFixes?: boolean;
}

export function runRules(
  rules: readonly ActiveRule[],
  input: RuleInput,
  { onRule, onlyNextFixes = false }: RunOptions = {},
): RuleOutput {
  const { sources, trees, lead, permissions, annotations } = input;
  const built = trees.filter(isBuilt);
  const findings: RuleFinding[] = [];
  const tallies = new Map<CriterionId, Tally>();
  const notes = new Set<string>();
  const ranRules: string[] = [];
  const onlyWitnesses = trees.every(({ spec }) => spec.readOnly);
  const factsOf = fileFacts(input);
  let fixesPending = false;
  let isComplete = true;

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
      const { tree, file, weight = 1, fix: offered } = problem;
      const { isAnnotated, isShared, isWritable, whyNotEditable } = factsOf(file, tree);
      if (isAnnotated && annotations.silences(file, tree.syntax, problem.at, rule.id)) return;
      if (isShared) {
        const key = `${file.path}\0${problem.at}\0${problem.message}`;
        if (seen.size === seen.add(key).size) return;
      }
      const fix =
        typeof offered === "string"
          ? offered
          : isBuilt(tree)
            ? (whyNotEditable ?? whyRefused(rule, problem, input) ?? offered)
            : "the tree cannot be built, so no fix could be proven";
      const safe = typeof fix !== "string" && fix.safe;
      tally.bad += weight;
      if (safe) tally.fixable += weight;
      if (tree.spec.readOnly && !onlyWitnesses && !isWritable) return;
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
      skipsLateFindings() {
        isComplete &&= !(onlyNextFixes && fixesPending);
        return !isComplete;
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
  return { findings, tallies, notes: [...notes], isComplete };
}

function whyRefused(rule: Rule, problem: Problem, { refused }: RuleInput): string | undefined {
  return refused.size > 0 ? refused.get(identityOf({ rule, problem })) : undefined;
}

interface FileFacts {
  readonly file: SourceFile;
  readonly isAnnotated: boolean;
  /** Several trees read it. */
  readonly isShared: boolean;
  /** Some tree reads it that may be fixed. */
  readonly isWritable: boolean;
  readonly whyNotEditable: string | undefined;
}

/** Findings come file by file, so the last answer is kept. */
function fileFacts({
  trees,
  annotations,
  permissions,
}: RuleInput): (file: SourceFile, tree: Tree) => FileFacts {
  const all = new Set<SourceFile>();
  const shared = new Set<SourceFile>();
  for (const file of trees.flatMap(({ files }) => files)) (all.has(file) ? shared : all).add(file);
  const writable = new Set(trees.flatMap(({ spec, files }) => (spec.readOnly ? [] : files)));
  let last: FileFacts | undefined;
  return (file, { syntax }) => {
    if (last?.file !== file) {
      last = {
        file,
        isAnnotated: annotations.in(file, syntax).length > 0,
        isShared: shared.has(file),
        isWritable: writable.has(file),
        whyNotEditable: permissions.whyNotEditable(file),
      };
    }
    return last;
  };
}
