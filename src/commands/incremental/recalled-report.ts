import { basename } from "node:path";
import type { Tally } from "../../engine/findings.ts";
import type { CriterionId } from "../../engine/rule.ts";
import type { Workspace } from "../../engine/workspace.ts";
import type { Finding, Report } from "../../report/model.ts";
import { rescored } from "../../report/score.ts";
import { once } from "../../source/collections.ts";
import { DiffminError } from "../../source/diagnostic.ts";
import { Sources } from "../../source/sources.ts";
import type { BuildRemarks } from "../dump-check.ts";
import type { Job } from "../job.ts";
import { type Memo, Memos } from "./memo.ts";
import { Observer } from "./observer.ts";
import { areRecalled, gradesOf, recallFindings } from "./recalled-findings.ts";
import { Variant } from "./variant.ts";

/** A whole run of `report`. */
export interface Compared {
  readonly job: Job;
  readonly workspace: Workspace;
  readonly report: Report;
  readonly remarks: BuildRemarks;
}

export interface Comparing extends Pick<Compared, "report" | "remarks"> {
  /** The files that it rests on. */
  readonly inputs: readonly string[];
  /** Makes the whole run, if the report came without one. Its findings have the same ids. */
  readonly whole: () => Compared;
}

export interface ReportCache {
  readonly folder: string;
  /** Fewer lines are compared about as fast as they are recalled. */
  readonly leastLines: number;
  /** The reader wants the fix of every finding, also of those that wait. */
  readonly judgesAll?: boolean;
}

interface Kept {
  readonly summary: Omit<Report, "findings" | "noiseHunks">;
  readonly remarks: BuildRemarks;
  readonly tallies: ReadonlyMap<CriterionId, Tally>;
  readonly grades: Uint8Array;
}

/** The job's report, from the memo of an earlier one where the edits since then leave that true. */
export function compareOrRecall(
  job: Job,
  compare: (job: Job) => Compared,
  cache: ReportCache | undefined,
): Comparing {
  if (!cache) return settled(compare(job));
  const memos = new Memos<Kept>(cache.folder, job, "report");
  // It keeps its answers, so that a later whole run sees the files that the report was made from.
  const files = new Observer(job.sources.fileSystem);
  const compareAndStore = (onProgress: Job["onProgress"]): Compared => {
    const observer = new Observer(files);
    const compared = compare({ ...job, sources: new Sources(observer), onProgress });
    const { workspace, report, remarks } = compared;
    const lines = workspace.trees.reduce(
      (sum, { program }) => sum + (program?.lines.count ?? 0),
      0,
    );
    if (lines >= cache.leastLines) {
      const summary = { ...report, findings: undefined, noiseHunks: undefined };
      const { tallies } = workspace.results;
      const result = {
        summary,
        remarks,
        tallies,
        grades: gradesOf(report.findings, cache.judgesAll ?? false),
      };
      memos.store({ workspace, observer, result, withStretches: false });
    }
    return compared;
  };

  for (const { memo, changed } of memos.recall(files)) {
    const variant = Variant.of(memo, job, changed);
    const recalled = variant && recallReport(memo, variant, () => compareAndStore(undefined));
    if (recalled) return recalled;
  }
  return settled(compareAndStore(job.onProgress));
}

function recallReport(
  memo: Memo<Kept>,
  variant: Variant,
  compare: () => Compared,
): Comparing | undefined {
  const growth = sparesSummary(memo, variant) && variant.growthWithSameFindings();
  if (!growth) return undefined;
  const { summary, remarks, tallies, grades } = memo.result;
  const whole = once((): Compared => confirmed(compare(), findings, grades));
  const texts = { variant, whole: () => whole().report.findings };
  const findings = recallFindings(memo.findings, grades, texts);
  const grown = [...tallies].flatMap(([id, tally]): [CriterionId, Tally][] =>
    growth.has(id) ? [[id, { ...tally, total: tally.total + (growth.get(id) ?? 0) }]] : [],
  );
  const report = {
    ...summary,
    findings,
    noiseHunks: () => whole().report.noiseHunks(),
    score: rescored(summary.score, new Map(grown)),
  };
  const found = memo.observations.filter(([question, , answer]) => question === "read" && answer);
  return { report, remarks, inputs: found.map(([, path]) => path), whole };
}

function settled(compared: Compared): Comparing {
  const { job, report, remarks } = compared;
  return { report, remarks, inputs: [...job.sources.inputs().keys()], whole: () => compared };
}

/** Whether the edits are in no diff, and nothing but findings tells of their files or names. */
function sparesSummary({ result, twins }: Memo<Kept>, variant: Variant): boolean {
  const { edits, names } = variant;
  if (edits.size === 0) return true;
  // The plain diff of a file that both versions read is that of the lines which each assembles.
  const isShared = twins.some(({ old, new: next }) => old && old === next && edits.has(old));
  // Whether a comment can be copied to a file depends on the encodings that its tree shows.
  const keepsEncodings = [...edits.values()].every(
    ({ before, after }) => nonAscii(before.text) === nonAscii(after.text),
  );
  const told = JSON.stringify([result.summary, result.remarks]);
  const words = [...[...edits.keys()].map((path) => basename(path)), ...names.renames.keys()];
  return (
    variant.editsOnlyIdenticalTwins &&
    !isShared &&
    keepsEncodings &&
    !words.some((word) => told.includes(JSON.stringify(word).slice(1, -1)))
  );
}

function nonAscii(text: string): string | undefined {
  return text.match(/[\x80-\xff]+/g)?.join(" ");
}

/** A fix is picked by the id of its finding, so an id must never come to mean another. */
function confirmed(compared: Compared, recalled: readonly Finding[], grades: Uint8Array): Compared {
  if (areRecalled(compared.report.findings, recalled, grades)) return compared;
  throw new DiffminError({
    message: "the cached findings were not those of the files",
    hint: "This is a fault of diffmin. The cache is renewed, so run it again.",
  });
}
