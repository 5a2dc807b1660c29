import { cached } from "../source/collections.ts";
import type { SourceFile } from "../source/source-file.ts";
import type { Sources } from "../source/sources.ts";
import type { Analysis } from "./analysis.ts";
import type { Annotations } from "./annotations.ts";
import { Compiled } from "./compiled.ts";
import { identityOf, type RuleFinding, type Tally } from "./findings.ts";
import type { Gate } from "./gate/gate.ts";
import type { Permissions } from "./permissions.ts";
import type { ActiveRule, CriterionId, Problem, Rule, RuleContext } from "./rule.ts";
import { Addresses } from "./services/addresses.ts";
import { Carving } from "./services/carving.ts";
import { Names } from "./services/names.ts";
import { OwnBuild } from "./services/own-build.ts";
import { Sharing } from "./services/sharing.ts";
import { isBuilt, type Tree, type BuiltTree } from "./tree.ts";

export interface RuleInput {
  readonly sources: Sources;
  readonly trees: readonly Tree[];
  readonly lead: Tree;
  readonly permissions: Permissions;
  readonly annotations: Annotations;
  /** Why the proof refused earlier fixes, by the identity of their findings. */
  readonly refused: ReadonlyMap<string, string>;
  readonly analysis: Analysis;
  readonly gate: Gate;
}

export interface RuleOutput {
  readonly findings: readonly RuleFinding[];
  readonly tallies: ReadonlyMap<CriterionId, Tally>;
  readonly notes: readonly string[];
}

/** One run of the rules over a workspace: first each rule's `check`, and then each one's `checkLast`. */
export class RuleRun {
  private readonly findings: RuleFinding[] = [];
  private readonly tallies = new Map<CriterionId, Tally>();
  private readonly notes = new Set<string>();
  private readonly rules: readonly ActiveRule[];
  private readonly built: readonly BuiltTree[];
  private readonly factsOf: ReturnType<typeof fileFacts>;
  private hasChecked = false;

  constructor(
    private readonly active: readonly ActiveRule[],
    private readonly input: RuleInput,
    private readonly onRule: (id: string) => void,
  ) {
    this.built = input.trees.filter(isBuilt);
    this.rules = active.filter(({ rule }) => rule.needs === "text" || this.built.length > 0);
    this.factsOf = fileFacts(input);
  }

  early(): readonly RuleFinding[] {
    if (!this.hasChecked) for (const each of this.rules) this.runRule(each, "check");
    this.hasChecked = true;
    return this.findings;
  }

  finish(): RuleOutput {
    this.early();
    for (const each of this.rules) this.runRule(each, "checkLast");
    const skipped = this.active
      .filter(({ rule }) => rule.needs !== "text")
      .map(({ rule }) => rule.id);
    for (const { spec } of skipped.length > 0
      ? this.input.trees.filter((tree) => !isBuilt(tree))
      : [])
      this.notes.add(
        `${spec.name} could not be built, so these rules were skipped for it: ${skipped.join(", ")}.`,
      );
    return { findings: this.findings, tallies: this.tallies, notes: [...this.notes] };
  }

  private runRule(active: ActiveRule, stage: "check" | "checkLast"): void {
    const { rule, options } = active;
    if (!rule[stage]) return;
    this.onRule(rule.id);
    const { input, built } = this;
    const fresh = (): Tally => ({ total: 0, bad: 0, fixable: 0 });
    const tally = rule.criterion ? cached(this.tallies, rule.criterion, fresh) : fresh();
    const context: RuleContext = {
      sources: input.sources,
      trees: input.trees,
      built,
      lead: input.lead,
      annotations: input.annotations,
      activeRules: this.rules.map((each) => each.rule.id),
      get analysis() {
        return input.analysis;
      },
      get ownBuild() {
        return new OwnBuild(context);
      },
      get addresses() {
        return new Addresses(context);
      },
      get names() {
        return new Names(input.analysis);
      },
      get carving() {
        return new Carving(input.analysis, input.sources);
      },
      get sharing() {
        return new Sharing(context);
      },
      isSilenced: ({ tree, file, at }) =>
        input.annotations.silences(file, tree.syntax, at, rule.id),
      report: this.reporter(active, tally, stage === "checkLast"),
      whyNotEditable: (file) => input.permissions.whyNotEditable(file),
      count: (things) => void (tally.total += things),
      note: (text) => void this.notes.add(text),
    };
    rule[stage](context, options);
  }

  private reporter(
    active: ActiveRule,
    tally: Tally,
    landsLast: boolean,
  ): (problem: Problem) => void {
    const { rule, severity, isAskedFor = false } = active;
    const { annotations, trees, gate } = this.input;
    const onlyWitnesses = trees.every(({ spec }) => spec.readOnly);
    // Versions that share a file would each find the same things in it.
    const seen = new Set<string>();
    return (problem) => {
      const { tree, file, weight = 1, fix: offered } = problem;
      const { isAnnotated, isShared, isWritable, whyNotEditable } = this.factsOf(file, tree);
      if (isAnnotated && annotations.silences(file, tree.syntax, problem.at, rule.id)) return;
      if (rule.sparesCompiled && isBuilt(tree)) {
        const place = this.input.analysis.compiled.at(tree.program, file, problem.at);
        if (place === Compiled.InSome) return;
      }
      if (isShared) {
        const key = `${file.path}\0${problem.at}\0${problem.message}`;
        if (seen.size === seen.add(key).size) return;
      }
      let fix =
        typeof offered === "string"
          ? offered
          : isBuilt(tree)
            ? (whyNotEditable ?? whyRefused(rule, problem, this.input) ?? offered)
            : "the tree cannot be built, so no fix could be proven";
      const ruling =
        typeof fix === "string" ? undefined : gate.rule(fix.claim, problem, isAskedFor);
      if (ruling && "harm" in ruling) fix = ruling.harm;
      const doubt = ruling && "doubt" in ruling ? ruling.doubt : undefined;
      const safe = typeof fix !== "string" && doubt === undefined;
      tally.bad += weight;
      if (safe) tally.fixable += weight;
      if (tree.spec.readOnly && !onlyWitnesses && !isWritable) return;
      this.findings.push({
        rule,
        problem,
        fix,
        doubt,
        landsLast,
        severity: severity ?? (safe && rule.severity === "error" ? "error" : "warning"),
      });
    };
  }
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
