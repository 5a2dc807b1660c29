import type { Workspace } from "../engine/workspace.ts";
import { namedPlaces } from "../project/reach.ts";
import { buildLintReport, buildReport } from "../report/build-report.ts";
import { count } from "../report/formats/wording.ts";
import type { FixSummary, Report } from "../report/model.ts";
import type { FileChange } from "../source/sources.ts";
import { type BuildRemarks, buildRemarks } from "./dump-check.ts";
import { planWithDump } from "./dump-inspection.ts";
import { type AppliedFix, applyFix, checkFixable, writeFix } from "./fix.ts";
import { type Inspection, openWorkspace, planInspection } from "./inspection.ts";
import { openProject } from "./open.ts";
import type { AnalysisOptions, FixOptions } from "./options.ts";

export interface ReportOptions extends AnalysisOptions, FixOptions {}

export interface ReportResult extends BuildRemarks {
  /** With `fix`, it describes the trees as they are afterwards. */
  readonly report: Report;
  /** What `fix` wrote, or with `dryRun` would write. */
  readonly fileChanges: readonly FileChange[];
}

function planComparison(oldTree: string, newTree: string, options: AnalysisOptions): Inspection {
  const project = openProject(options);
  const dumps = [oldTree, newTree].filter((operand) => project.isFile(operand));
  if (dumps.length === 1) return planWithDump(project, oldTree, newTree, options);
  return planInspection(project, project.requests([oldTree, newTree]), "sharing", options);
}

/** The rules tell of their own progress; the plain diff and the scorecard after them cannot. */
function describe(
  workspace: Workspace,
  { named, notes, onProgress }: Inspection,
  fix?: AppliedFix,
): Report {
  const detail = `summing up ${count(workspace.findings.length, "finding")}`;
  onProgress?.({ stage: "rules", detail });
  return buildReport(workspace, named[0].name, named[1].name, { notes, fix });
}

/** Compares two versions, and with `fix` rewrites both so that plain diff shows the same. */
export function report(
  oldTree: string,
  newTree: string,
  options: ReportOptions = {},
): ReportResult {
  const inspection = planComparison(oldTree, newTree, options);
  checkFixable(inspection, options);
  const workspace = openWorkspace(inspection, { areVersions: true });
  // Unrelated trees are refused here, before anything is written.
  workspace.analysis.between(inspection.named[0].name, inspection.named[1].name);
  const fix = applyFix(inspection, workspace, options);
  return {
    report: describe(fix?.result.after ?? workspace, inspection, fix),
    fileChanges: fix?.result.changes ?? [],
    ...buildRemarks(workspace, inspection.named),
  };
}

/** A report that stays open, so that fixes can be picked from it. */
export interface Comparison {
  readonly report: Report;
  /** The folders and files whose change would make the report stale. */
  readonly watched: readonly string[];
  /** Proves the fixes of these findings, unsafe ones too. Nothing is written before `write`. */
  fix(findingIds: Iterable<number>): {
    readonly changes: readonly FileChange[];
    readonly summary: FixSummary | undefined;
    write(): void;
  };
}

export function openComparison(
  oldTree: string,
  newTree: string,
  options: AnalysisOptions = {},
): Comparison {
  const inspection = planComparison(oldTree, newTree, options);
  const { project, named, sources } = inspection;
  const workspace = openWorkspace(inspection, { areVersions: true });
  const configFile = project.config ? [project.config.json.file.path] : [];
  return {
    report: describe(workspace, inspection),
    watched: [
      ...new Set([...configFile, ...named.flatMap(namedPlaces), ...sources.inputs().keys()]),
    ],
    fix(findingIds) {
      const accepted = new Set(findingIds);
      const result = workspace.fix({ unsafe: true, accept: (id) => accepted.has(id) });
      const fix = { result, written: true, cwd: project.cwd };
      return {
        changes: result.changes,
        summary: buildLintReport(result.after, { fix }).fixed,
        write: () => writeFix(inspection, result, options),
      };
    },
  };
}
