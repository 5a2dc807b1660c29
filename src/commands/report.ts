import type { Workspace } from "../engine/workspace.ts";
import { buildReport } from "../report/build-report.ts";
import { checkPair } from "../report/check-pair.ts";
import { count } from "../report/formats/wording.ts";
import { withOrigins } from "../report/made-from.ts";
import type { Report } from "../report/model.ts";
import type { FileChange } from "../source/sources.ts";
import { type BuildRemarks, buildRemarks } from "./dump-check.ts";
import { type AppliedFix, applyFix, checkFixable } from "./fix.ts";
import { type Compared, compareOrRecall } from "./incremental/recalled-report.ts";
import { userCache } from "./incremental/user-cache.ts";
import { assembleTrees, type Job } from "./job.ts";
import type { LeftBehind } from "./left-behind.ts";
import { openPair } from "./open-pair.ts";
import type { AnalysisOptions, DumpOptions, FixOptions } from "./options.ts";

export interface ReportOptions extends AnalysisOptions, DumpOptions, FixOptions {
  /** True to recall an earlier report from the user's cache, and to keep this one. Never with `fix`. */
  readonly cache?: boolean;
}

export interface ReportResult extends BuildRemarks {
  /** With `fix`, it describes the trees as they are afterwards. */
  readonly report: Report;
  /** What `fix` wrote, or with `dryRun` would write. */
  readonly fileChanges: readonly FileChange[];
  /** The other configured versions that `fix` took the named ones away from. */
  readonly leftBehind?: LeftBehind;
}

/** Compares two versions, and with `fix` rewrites both so that plain diff shows the same. */
export function report(
  oldTree: string,
  newTree: string,
  options: ReportOptions = {},
): ReportResult {
  const job = openPair(oldTree, newTree, options);
  checkFixable(job, options);
  if (!options.fix) {
    const { report: recalled, remarks } = compareOrRecall(job, comparePair, userCache(options));
    return { report: recalled, fileChanges: [], ...remarks };
  }
  const workspace = assembleTrees(job, { areVersions: true });
  // Unrelated trees are refused here, before anything is written.
  workspace.analysis.between(job.named[0].name, job.named[1].name);
  const fix = applyFix(job, workspace, options);
  return {
    report: reportOn(fix?.result.after ?? workspace, job, fix),
    fileChanges: fix?.result.changes ?? [],
    leftBehind: fix?.leftBehind,
    ...buildRemarks(workspace, job.named),
  };
}

export function comparePair(job: Job): Compared {
  const workspace = assembleTrees(job, { areVersions: true });
  const remarks = buildRemarks(workspace, job.named);
  return { job, workspace, report: reportOn(workspace, job), remarks };
}

/** Compares the job's two trees, checks that nothing is left out, and presents it. */
export function reportOn(
  workspace: Workspace,
  { named, notes, onProgress }: Job,
  fix?: AppliedFix,
): Report {
  const compared = workspace.analysis.between(named[0].name, named[1].name);
  const checked = checkPair(compared);
  // The rules tell of their own progress; the plain diff and the scorecard after them cannot.
  const detail = `summing up ${count(workspace.findings.length, "finding")}`;
  onProgress?.({ stage: "rules", detail });
  const built = buildReport(workspace, checked, { notes: [...notes, ...(fix?.notes ?? [])], fix });
  return withOrigins(built, checked, workspace.sources);
}
