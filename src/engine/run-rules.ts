import { cached } from "../source/collections.ts";
import type { SourceFile } from "../source/source-file.ts";
import type { Sources } from "../source/sources.ts";
import type { Analysis } from "./analysis.ts";
import type { Annotations } from "./annotations.ts";
import { Compiled } from "./compiled.ts";
import { hasSafeFix, type RuleFinding, type Tally } from "./findings.ts";
import { Gate } from "./gate/gate.ts";
import { JudgedFinding, type Judging } from "./judged-finding.ts";
import type { Permissions } from "./permissions.ts";
import type { ActiveRule, CriterionId, Problem, RuleContext } from "./rule.ts";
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
}

export interface RuleOutput {
  readonly findings: readonly RuleFinding[];
  readonly tallies: ReadonlyMap<CriterionId, Tally>;
  readonly notes: readonly string[];
}

/** One run of the rules over a workspace: first each rule's `check`, and then each one's `checkLast`. */
export class RuleRun {
  readonly gate = new Gate(this);
  private readonly findings: RuleFinding[] = [];
  private readonly tallies = new Map<CriterionId, Tally>();
  private readonly notes = new Set<string>();
  private readonly rules: readonly ActiveRule[];
  private readonly built: readonly BuiltTree[];
  private readonly factsOf: ReturnType<typeof fileFacts>;
  private hasChecked = false;
  private hasEarlyFixes = false;
  private analysed: Analysis | undefined;

  constructor(
    private readonly active: readonly ActiveRule[],
    private readonly input: RuleInput,
    private readonly onRule: (id: string) => void,
  ) {
    this.built = input.trees.filter(isBuilt);
    this.rules = active.filter(({ rule }) => rule.needs === "text" || this.built.length > 0);
    this.factsOf = fileFacts(input);
  }

  /** Findings are judged later, when the workspace may have let go of it. */
  get analysis(): Analysis {
    return (this.analysed ??= this.input.analysis);
  }

  early(): readonly RuleFinding[] {
    if (!this.hasChecked) for (const each of this.rules) this.runRule(each, "check");
    this.hasChecked = true;
    return this.findings;
  }

  finish(): RuleOutput {
    this.hasEarlyFixes = this.early().some(hasSafeFix);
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
    const analysis = (): Analysis => this.analysis;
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
        return analysis();
      },
      get ownBuild() {
        return new OwnBuild(context);
      },
      get addresses() {
        return new Addresses(context);
      },
      get names() {
        return new Names(analysis());
      },
      get carving() {
        return new Carving(analysis(), input.sources);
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
    const { rule } = active;
    const { gate, hasEarlyFixes: hasEarlierFixes } = this;
    const { annotations, trees, permissions, refused } = this.input;
    const judging: Judging = { active, landsLast, gate, permissions, refused, hasEarlierFixes };
    const onlyWitnesses = trees.every(({ spec }) => spec.readOnly);
    // Versions that share a file would each find the same things in it.
    const seen = new Set<string>();
    return (problem) => {
      const { tree, file } = problem;
      const { isAnnotated, isShared, isWritable } = this.factsOf(file, tree);
      if (isAnnotated && annotations.silences(file, tree.syntax, problem.at, rule.id)) return;
      if (rule.sparesCompiled && isBuilt(tree)) {
        const place = this.analysis.compiled.at(tree.program, file, problem.at);
        if (place === Compiled.InSome) return;
      }
      if (isShared) {
        const key = `${file.path}\0${problem.at}\0${problem.message}`;
        if (seen.size === seen.add(key).size) return;
      }
      const finding = new JudgedFinding(problem, judging);
      if (rule.criterion) {
        const { weight = 1 } = problem;
        tally.bad += weight;
        if (hasSafeFix(finding)) tally.fixable += weight;
      }
      if (!tree.spec.readOnly || onlyWitnesses || isWritable) this.findings.push(finding);
    };
  }
}

interface FileFacts {
  readonly file: SourceFile;
  readonly isAnnotated: boolean;
  /** Several trees read it. */
  readonly isShared: boolean;
  /** Some tree reads it that may be fixed. */
  readonly isWritable: boolean;
}

/** Findings come file by file, so the last answer is kept. */
function fileFacts({ trees, annotations }: RuleInput): (file: SourceFile, tree: Tree) => FileFacts {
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
      };
    }
    return last;
  };
}
