import type { FileChange } from "../../source/sources.ts";
import { hasSafeFix, identityOf, type RuleFinding } from "../findings.ts";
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
  readonly dropped: readonly { readonly finding: RuleFinding; readonly reason: string }[];
}

interface PlannedFinding extends Planned {
  readonly finding: RuleFinding;
}

/** Two or three rounds are usual. */
const MAX_ROUNDS = 8;
const NEVER_SETTLES = "each round of this fix calls for another";

interface Attempt extends Pick<FixResult, "after" | "applied" | "dropped"> {
  /** The findings that still had fixes when the rounds ran out. */
  readonly restless: readonly RuleFinding[];
}

/** Applies fixes and proves them, round after round, until nothing changes. */
export function fixUntilSettled(before: Workspace, request: FixRequest): FixResult {
  const banned = new Map<string, RuleFinding>();
  let attempt = runRounds(before, request, banned);
  // Fixes that undo or repeat each other would pile up text, so the work starts over without them.
  while (attempt.restless.length > 0) {
    for (const finding of attempt.restless) banned.set(groupOf(finding), finding);
    attempt = runRounds(before, request, banned);
  }
  const { after, applied } = attempt;
  const dropped = [
    ...attempt.dropped,
    ...[...banned.values()].map((finding) => ({ finding, reason: NEVER_SETTLES })),
  ];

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
    dropped,
  };
}

function runRounds(
  before: Workspace,
  { unsafe, accept }: FixRequest,
  banned: ReadonlyMap<string, unknown>,
): Attempt {
  const applied: Record<string, number> = {};
  const dropped: FixResult["dropped"][number][] = [];
  const refused = new Map<string, string>();
  const isWanted = accept ? chooser(before.findings, accept) : () => true;

  for (let round = 0, current = before; ; round++) {
    const { permissions, options } = current;
    const next = current.nextFindings();
    options.onProgress?.({ stage: "fix", detail: `round ${round + 1}` });
    const plan = (findings: readonly RuleFinding[], late: boolean): PlannedFinding[] => {
      const planned: PlannedFinding[] = [];
      findings.forEach((finding, index) => {
        const { fix } = finding;
        if (typeof fix === "string" || (fix.late ?? false) !== late || !(fix.safe || unsafe))
          return;
        if (banned.size > 0 && banned.has(groupOf(finding))) return;
        if (!isWanted(finding, round === 0 ? index : undefined)) return;
        const edits = fix.edits();
        if (fix.divisible) for (const edit of edits) planned.push({ finding, edits: [edit] });
        else if (edits.length > 0) planned.push({ finding, edits });
      });
      return withoutCollisions(planned);
    };
    const early = plan(next, false);
    const fixes = early.length > 0 ? early : plan(current.findings, true);
    if (fixes.length === 0 || round === MAX_ROUNDS) {
      return { after: current, applied, dropped, restless: fixes.map(({ finding }) => finding) };
    }

    const result = applyProven(current, fixes, permissions, (detail) =>
      options.onProgress?.({ stage: "prove", detail }),
    );
    result.applied.forEach(({ finding }, index) => {
      if (result.applied[index - 1]?.finding === finding) return;
      applied[finding.rule.id] = (applied[finding.rule.id] ?? 0) + 1;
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
