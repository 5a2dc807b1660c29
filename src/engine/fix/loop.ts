import type { FileChange } from "../../source/sources.ts";
import type { Edit } from "../edit.ts";
import { hasSafeFix, identityOf, type RuleFinding } from "../findings.ts";
import { isNearChange } from "../gate/truth.ts";
import { plainDiff, totalLines } from "../plain-diff.ts";
import { isBuilt } from "../tree.ts";
import type { Workspace } from "../workspace.ts";
import { type Planned, withoutCollisions } from "./merge.ts";
import { applyProven } from "./round.ts";
import { symbolFileAfter } from "./symbol-files.ts";

export interface FixRequest {
  readonly unsafe: boolean;
  /** Chooses among the workspace's findings, by index. All are chosen if it is not given. */
  readonly accept?: (finding: number) => boolean;
}

/** A proven rewrite. Nothing has been written. */
export interface FixResult {
  readonly before: Workspace;
  readonly after: Workspace;
  readonly changes: FileChange[];
  /** How many fixes of each rule landed. */
  readonly applied: Record<string, number>;
  /** And how many rest on each kind of grounds. */
  readonly grounds: Record<string, number>;
  readonly dropped: readonly { readonly finding: RuleFinding; readonly reason: string }[];
}

interface Caution extends FixRequest {
  /** Passes over the fixes that add a line beside a real change, where it may be in one version only. */
  readonly sparesChanges?: boolean;
}

interface PlannedFinding extends Planned {
  readonly finding: RuleFinding;
}

/** Two or three rounds are usual. */
const MAX_ROUNDS = 8;
const NEVER_SETTLES = "each round of this fix calls for another";

const BESIDE_CHANGE = "a new line beside a real change would make the plain diff longer";
const LENGTHENS = "the fixes of this file would make the plain diff longer";

/** The rules that may not fix a file, by rule and file. */
type Bans = ReadonlyMap<string, FixResult["dropped"][number]>;

interface Attempt extends Pick<FixResult, "after" | "applied" | "grounds" | "dropped"> {
  readonly banned: Bans;
  /** The findings that still had fixes when the rounds ran out. */
  readonly restless: readonly RuleFinding[];
  /** The first fix that landed for each rule and file. */
  readonly landed: ReadonlyMap<string, RuleFinding>;
}

/** Applies fixes and proves them, round after round, until nothing changes. */
export function fixUntilSettled(before: Workspace, request: FixRequest): FixResult {
  const first = settle(before, request, new Map());
  const attempt = request.unsafe ? first : noLonger(before, request, first);
  const { after, applied, grounds } = attempt;
  const dropped = [...attempt.dropped, ...attempt.banned.values()];

  const symbolFiles = before.trees.flatMap((tree, index) => {
    const rebuilt = after.trees[index];
    const update =
      isBuilt(tree) && isBuilt(rebuilt) && rebuilt !== tree
        ? symbolFileAfter(tree.program, rebuilt.program, before.sources)
        : undefined;
    return update ? [update] : [];
  });
  return {
    before,
    after,
    changes: after.sources.with(new Map(symbolFiles)).changes(),
    applied,
    grounds,
    dropped,
  };
}

/** Fixes that undo or repeat each other would pile up text, so the work starts over without them. */
function settle(before: Workspace, request: Caution, banned: Bans): Attempt {
  const attempt = runRounds(before, request, banned);
  if (attempt.restless.length === 0) return attempt;
  return settle(before, request, banning(banned, attempt.restless, NEVER_SETTLES));
}

function banning(banned: Bans, findings: readonly RuleFinding[], reason: string): Bans {
  return new Map([
    ...banned,
    ...findings.map((finding) => [groupOf(finding), { finding, reason }] as const),
  ]);
}

/** Gives up as little as it can, until the plain diff is no longer than it was. */
function noLonger(before: Workspace, request: FixRequest, first: Attempt): Attempt {
  if (lengthening(before, first).length === 0) return first;
  const caution = { ...request, sparesChanges: true };
  const second = settle(before, caution, first.banned);
  const suspects = lengthening(before, second);
  return suspects.length === 0 ? second : withoutLengthening(before, caution, second, suspects);
}

function addsLineBesideChange({ analysis }: Workspace, edit: Edit): boolean {
  if (edit.kind !== "label" && edit.kind !== "split" && edit.kind !== "carve") return false;
  return analysis.views.some(
    (view) => view.tree === edit.tree && isNearChange(analysis, view, edit.offset),
  );
}

/** Starts over without the suspects of one rule if that is enough, and else without them all. */
function withoutLengthening(
  before: Workspace,
  request: Caution,
  failed: Attempt,
  suspects: readonly RuleFinding[],
): Attempt {
  const rules = [...new Set(suspects.map(({ rule }) => rule))].reverse();
  for (const rule of rules.length > 1 ? rules : []) {
    const own = suspects.filter((each) => each.rule === rule);
    const attempt = settle(before, request, banning(failed.banned, own, LENGTHENS));
    if (lengthening(before, attempt).length === 0) return attempt;
  }
  const attempt = settle(before, request, banning(failed.banned, suspects, LENGTHENS));
  const further = lengthening(before, attempt);
  return further.length === 0 ? attempt : withoutLengthening(before, request, attempt, further);
}

/** Where the fixes together make the plain diff longer: those of the files in which it grew, or failing that, all. */
function lengthening(before: Workspace, { after, landed }: Attempt): RuleFinding[] {
  if (landed.size === 0) return [];
  const grown = new Set<string>();
  let growth = 0;
  for (const { other, lead } of after.analysis.pairs) {
    const [old, next] = [other, lead].map(({ name }) =>
      before.trees.filter(isBuilt).find(({ spec }) => spec.name === name),
    );
    if (!old || !next) continue;
    const [earlier, later] = [
      plainDiff(old.program, next.program),
      plainDiff(other.program, lead.program),
    ].map((files) => files.filter(({ hasOtherLineEnds }) => !hasOtherLineEnds));
    growth += totalLines(later) - totalLines(earlier);
    const linesBefore = new Map(earlier.map(({ paths, lines }) => [paths.join(), lines]));
    for (const { paths, lines } of later)
      if (lines > (linesBefore.get(paths.join()) ?? 0)) for (const path of paths) grown.add(path);
  }
  if (growth <= 0) return [];
  const there = [...landed.values()].filter(({ problem }) => grown.has(problem.file.path));
  return there.length > 0 ? there : [...landed.values()];
}

function runRounds(before: Workspace, request: Caution, banned: Bans): Attempt {
  const { unsafe, accept, sparesChanges } = request;
  const applied: Record<string, number> = {};
  const dropped: FixResult["dropped"][number][] = [];
  const grounds: Record<string, number> = {};
  const landed = new Map<string, RuleFinding>();
  const refused = new Map<string, string>();
  const isWanted = accept ? chooser(before.findings, accept) : () => true;

  for (let round = 0, current = before; ; round++) {
    const { permissions, options } = current;
    const next = current.earlyFindings;
    options.onProgress?.({ stage: "fix", detail: `round ${round + 1}` });
    const plan = (findings: readonly RuleFinding[], late: boolean): PlannedFinding[] => {
      const planned: PlannedFinding[] = [];
      findings.forEach((finding, index) => {
        if (finding.landsLast !== late) return;
        const { fix } = finding;
        if (typeof fix === "string" || !(unsafe || hasSafeFix(finding))) return;
        if (banned.size > 0 && banned.has(groupOf(finding))) return;
        if (!isWanted(finding, round === 0 ? index : undefined)) return;
        const edits = fix.edits();
        if (sparesChanges && edits.some((edit) => addsLineBesideChange(current, edit))) {
          const identity = identityOf(finding);
          if (!refused.has(identity))
            dropped.push({ finding: detached(finding), reason: BESIDE_CHANGE });
          refused.set(identity, BESIDE_CHANGE);
        } else if (fix.divisible)
          for (const edit of edits) planned.push({ finding, edits: [edit] });
        else if (edits.length > 0) planned.push({ finding, edits });
      });
      return planned;
    };
    const early = plan(next, false);
    // The odd restyling that had to wait is not worth a round: a copy will most likely make it needless.
    const holdsUp = ({ finding: { fix } }: PlannedFinding): boolean =>
      round === 0 || (typeof fix !== "string" && fix.claim.does !== "restyle");
    const late = early.some(holdsUp) ? [] : plan(current.findings, true);
    const fixes = withoutCollisions(late.length > 0 ? late : early);
    if (fixes.length === 0 || round === MAX_ROUNDS) {
      return {
        after: current,
        applied,
        grounds,
        dropped,
        banned,
        landed,
        restless: fixes.map(({ finding }) => finding),
      };
    }

    const result = applyProven(current, fixes, permissions, (detail) =>
      options.onProgress?.({ stage: "prove", detail }),
    );
    result.applied.forEach(({ finding }, index) => {
      if (result.applied[index - 1]?.finding === finding) return;
      applied[finding.rule.id] = (applied[finding.rule.id] ?? 0) + 1;
      const basis = current.gate.groundsOf(finding);
      grounds[basis] = (grounds[basis] ?? 0) + 1;
      const last = result.applied[index - 1]?.finding as RuleFinding | undefined;
      if (last?.rule !== finding.rule || last.problem.file !== finding.problem.file)
        landed.set(groupOf(finding), detached(finding));
    });
    for (const [{ finding }, reason] of result.refused) {
      dropped.push({ finding, reason });
      refused.set(identityOf(finding), reason);
    }
    // Whoever chooses among the findings still has use for them.
    if (!accept) current.forget();
    current = current.next(result, refused);
  }
}

/** A finding without its fix, which would keep the analysis of its round alive. */
function detached({ rule, severity, doubt, landsLast, waits, problem }: RuleFinding): RuleFinding {
  const { tree, file, at, message } = problem;
  const { spec, cpu, syntax } = tree;
  return {
    rule,
    severity,
    doubt,
    landsLast,
    waits,
    fix: "",
    problem: {
      tree: { spec, cpu, syntax, files: [], program: undefined },
      file,
      at,
      message,
      fix: "",
    },
  };
}

function groupOf({ rule, problem }: RuleFinding): string {
  return `${rule.id}\0${problem.file.path}`;
}

/**
 * Indices hold for the first round only. Later rounds take up what was accepted and had to wait,
 * and new safe fixes: all of them, or where some safe ones were passed over, those of a rule in a
 * file where none was.
 */
function chooser(
  findings: readonly RuleFinding[],
  accept: (finding: number) => boolean,
): (finding: RuleFinding, index?: number) => boolean {
  const accepted = findings.filter((_, index) => accept(index));
  const skipped = findings.filter(({ fix }, index) => typeof fix !== "string" && !accept(index));
  const wanted = new Set(accepted.map(identityOf));
  const unwanted = new Set(skipped.map(identityOf));
  const begun = new Set(accepted.map(groupOf));
  const partial = new Set(skipped.filter(hasSafeFix).map(groupOf));
  const takesAll = accepted.length > 0 && partial.size === 0;
  return (finding, index) => {
    if (index !== undefined) return accept(index);
    const [identity, group] = [identityOf(finding), groupOf(finding)];
    if (unwanted.has(identity)) return false;
    const isWhole = takesAll || (begun.has(group) && !partial.has(group));
    return wanted.has(identity) || (hasSafeFix(finding) && isWhole);
  };
}
