import { hasSafeFix, type Tally } from "../engine/findings.ts";
import { linesIn, type Noise } from "../engine/noise.ts";
import type { CriterionId } from "../engine/rule.ts";
import type { Workspace } from "../engine/workspace.ts";
import type { Criterion, Score } from "./model.ts";

const CRITERIA: Record<CriterionId, { title: string; counts: string }> = {
  "no-code-blobs": { title: "No blobs for code", counts: "bytes of code written as instructions" },
  "no-data-blobs": {
    title: "No blobs for structured data",
    counts: "bytes of data that hide no known structure",
  },
  "symbolic-pointers": { title: "Symbolic pointers", counts: "pointers written as names" },
  "symbolic-branches": { title: "Symbolic branches", counts: "calls and jumps written as labels" },
  "shared-files-identical": {
    title: "Shared files identical",
    counts: "files without a needless difference",
  },
  "diff-tells-the-story": {
    title: "Diff tells the story",
    counts: "differing lines that have to differ",
  },
  "minimal-diff": { title: "Minimal diff", counts: "differing files that have to differ" },
  "version-constants": {
    title: "Version constants in one place",
    counts: "version numbers that are named",
  },
  "no-post-build-hacks": {
    title: "No post-build hacks",
    counts: "build steps that leave the image alone",
  },
  "consistent-formatting": { title: "Consistent formatting", counts: "lines in the usual format" },
};

/** The rule whose findings tell how much of the noise has a fix. */
const SHARING_RULE = "shared-file-identical";

/** A criterion whose rules did not run is not measured, and adds nothing to the total. */
export function scoreOf(workspace: Workspace, noise: Noise, realLines: number): Score {
  const tallies = new Map([
    ...workspace.results.tallies,
    ...talliesOfNoise(workspace, noise, realLines),
  ]);
  return sumUp(Object.keys(CRITERIA).map((id) => criterionOf(id as CriterionId, tallies)));
}

/** The score with other tallies for some of its criteria. */
export function rescored({ criteria }: Score, tallies: ReadonlyMap<CriterionId, Tally>): Score {
  return sumUp(
    criteria.map((each) => {
      const id = each.id as CriterionId;
      return tallies.has(id) ? criterionOf(id, tallies) : each;
    }),
  );
}

function criterionOf(id: CriterionId, tallies: ReadonlyMap<CriterionId, Tally>): Criterion {
  const [texts, tally] = [CRITERIA[id], tallies.get(id)];
  if (!tally) return { id, ...texts, score: null, afterFix: null, good: 0, total: 0 };
  const total = Math.max(tally.total, tally.bad);
  const outOfTen = (bad: number): number =>
    total === 0 ? 10 : Math.floor((10 * (total - bad)) / total);
  return {
    id,
    ...texts,
    score: outOfTen(tally.bad),
    afterFix: outOfTen(tally.bad - tally.fixable),
    good: total - tally.bad,
    total,
  };
}

function sumUp(criteria: readonly Criterion[]): Score {
  const sum = (key: "score" | "afterFix"): number =>
    criteria.reduce((points, each) => points + (each[key] ?? 0), 0);
  return { total: sum("score"), afterFix: sum("afterFix"), criteria };
}

function talliesOfNoise(
  { findings, options }: Workspace,
  noise: Noise,
  realLines: number,
): [CriterionId, Tally][] {
  const isFixing = options.rules.some(({ rule }) => rule.id === SHARING_RULE);
  const unfixable = new Map<string, number>();
  const extractsFiles = findings.some(({ problem }) => problem.message === "files");
  for (const finding of findings) {
    if (finding.rule.id !== SHARING_RULE || finding.waits || hasSafeFix(finding)) continue;
    const { file, weight = 0 } = finding.problem;
    unfixable.set(file.path, (unfixable.get(file.path) ?? 0) + weight);
  }

  const files: Tally = { total: noise.length, bad: 0, fixable: 0 };
  const lines: Tally = { total: realLines, bad: 0, fixable: 0 };
  const differing: Tally = { total: 0, bad: 0, fixable: 0 };
  for (const { old, new: next, drifts, mustDiffer, lineEndLines } of noise) {
    const needless = drifts.reduce(
      (sum, drift) => sum + (drift.necessary ? 0 : linesIn(drift)),
      lineEndLines,
    );
    const stays =
      old && next
        ? (unfixable.get(old.file.path) ?? 0) + (unfixable.get(next.file.path) ?? 0)
        : extractsFiles
          ? 0
          : needless;
    const left = isFixing ? Math.min(needless, stays) : needless;
    lines.total += needless;
    lines.bad += needless;
    lines.fixable += needless - left;
    if (mustDiffer || needless > 0) differing.total++;
    for (const tally of needless === 0 ? [] : mustDiffer ? [files] : [files, differing]) {
      tally.bad++;
      tally.fixable += Number(left === 0);
    }
  }
  return [
    ["shared-files-identical", files],
    ["diff-tells-the-story", lines],
    ["minimal-diff", differing],
  ];
}
