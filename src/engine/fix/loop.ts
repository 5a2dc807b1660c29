import type { FileChange } from "../../source/sources.ts";
import type { RuleFinding } from "../findings.ts";
import { plainDiff, totalLines } from "../plain-diff.ts";
import { isBuilt } from "../tree.ts";
import type { Workspace } from "../workspace.ts";
import { type Attempt, attemptFix, type Caution, type FixRequest } from "./attempt.ts";
import { banning, type Bans, NEVER_SETTLES } from "./bans.ts";
import type { Dropped } from "./ledger.ts";
import { symbolFileAfter } from "./symbol-files.ts";

export type { FixRequest };

/** A proven rewrite. Nothing has been written. */
export interface FixResult {
  readonly before: Workspace;
  readonly after: Workspace;
  readonly changes: FileChange[];
  /** How many fixes of each rule landed. */
  readonly applied: Record<string, number>;
  /** And how many rest on each kind of grounds. */
  readonly grounds: Record<string, number>;
  readonly dropped: readonly Dropped[];
}

const LENGTHENS = "the fixes of this file would make the plain diff longer";

/** Applies fixes and proves them, round after round, until nothing changes. */
export function fixUntilSettled(before: Workspace, request: FixRequest): FixResult {
  const first = settle(before, request, new Map());
  const attempt = request.unsafe ? first : noLonger(before, request, first);
  const { after, ledger } = attempt;
  const { applied, grounds } = ledger;
  const dropped = [...ledger.dropped, ...attempt.banned.values()];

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

/** Fixes that repeat each other would pile up text, so the work starts over without them. */
function settle(before: Workspace, request: Caution, banned: Bans): Attempt {
  const attempt = attemptFix(before, request, banned);
  if (attempt.restless.length === 0) return attempt;
  return settle(before, request, banning(attempt.banned, attempt.restless, NEVER_SETTLES));
}

/** Gives up as little as it can, until the plain diff is no longer than it was. */
function noLonger(before: Workspace, request: FixRequest, first: Attempt): Attempt {
  if (lengthening(before, first).length === 0) return first;
  const caution = { ...request, sparesChanges: true };
  const second = settle(before, caution, first.banned);
  const suspects = lengthening(before, second);
  return suspects.length === 0 ? second : withoutLengthening(before, caution, second, suspects);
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
function lengthening(before: Workspace, { after, ledger: { landed } }: Attempt): RuleFinding[] {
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
