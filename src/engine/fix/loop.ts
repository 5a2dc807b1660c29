import type { FileChange } from "../../source/sources.ts";
import type { Edit } from "../edit.ts";
import { identityOf, type RuleFinding } from "../findings.ts";
import { isBuilt } from "../tree.ts";
import type { Workspace } from "../workspace.ts";
import { withoutCollisions } from "./merge.ts";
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
  /** False where fixes were still left after the last round. */
  readonly settled: boolean;
}

/** Two rounds are usual. The limit is a guard against rules that undo each other. */
const MAX_ROUNDS = 12;

/** Applies fixes and proves them, round after round, until nothing changes. */
export function fixUntilSettled(before: Workspace, { unsafe, accept }: FixRequest): FixResult {
  const applied: Record<string, number> = {};
  const dropped: FixResult["dropped"][number][] = [];
  const refused = new Map<string, string>();
  const isWanted = chooser(before.findings, accept);
  let current = before;
  let settled = false;

  for (let round = 0; round < MAX_ROUNDS && !settled; round++) {
    const { findings, permissions, options } = current;
    options.onProgress?.({ stage: "fix", detail: `round ${round + 1}` });
    const plan = (late: boolean): { finding: RuleFinding; edits: readonly Edit[] }[] =>
      findings.flatMap((finding, index) => {
        const { fix } = finding;
        if (typeof fix === "string" || (fix.late ?? false) !== late || !(fix.safe || unsafe))
          return [];
        const edits = isWanted(finding, round === 0 ? index : undefined) ? fix.edits() : [];
        return edits.length > 0 ? [{ finding, edits }] : [];
      });
    const early = withoutCollisions(plan(false));
    const fixes = early.length > 0 ? early : withoutCollisions(plan(true));
    settled = fixes.length === 0;
    if (settled) break;

    const result = applyProven(current, fixes, permissions, (detail) =>
      options.onProgress?.({ stage: "prove", detail }),
    );
    for (const { finding } of result.applied)
      applied[finding.rule.id] = (applied[finding.rule.id] ?? 0) + 1;
    for (const [{ finding }, reason] of result.refused) {
      dropped.push({ finding, reason });
      refused.set(identityOf(finding), reason);
    }
    current = current.next(result, refused);
  }

  const symbolFiles = before.trees.flatMap((tree, index) => {
    const after = current.trees[index];
    const update =
      isBuilt(tree) && isBuilt(after) && after !== tree
        ? symbolFileAfter(tree.program, after.program, before.sources)
        : undefined;
    return update ? [update] : [];
  });
  const changes = current.sources.with(new Map(symbolFiles)).changes();
  return { before, after: current, changes, applied, dropped, settled };
}

/**
 * Indices hold for the first round only. Later rounds take up what was accepted and had to wait,
 * and whatever a rule finds in a file where all of its fixes were accepted.
 */
function chooser(
  findings: readonly RuleFinding[],
  accept: FixRequest["accept"],
): (finding: RuleFinding, index?: number) => boolean {
  if (!accept) return () => true;
  const groupOf = ({ rule, problem }: RuleFinding): string => `${rule.id}\0${problem.file.path}`;
  const accepted = findings.filter((_, index) => accept(index));
  const skipped = findings.filter(({ fix }, index) => typeof fix !== "string" && !accept(index));
  const identities = new Set(accepted.map(identityOf));
  const wholeGroups = new Set(accepted.map(groupOf));
  for (const finding of skipped) {
    identities.delete(identityOf(finding));
    wholeGroups.delete(groupOf(finding));
  }
  return (finding, index) => {
    if (index !== undefined) return accept(index);
    const isSafe = typeof finding.fix !== "string" && finding.fix.safe;
    return identities.has(identityOf(finding)) || (isSafe && wholeGroups.has(groupOf(finding)));
  };
}
