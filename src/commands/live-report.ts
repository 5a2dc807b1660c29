import { namedPlaces } from "../project/reach.ts";
import { buildLintReport } from "../report/build-report.ts";
import type { FixSummary, Report } from "../report/model.ts";
import { DiffminError } from "../source/diagnostic.ts";
import type { FileChange } from "../source/sources.ts";
import { planFix, whyNotFixable, writeFix } from "./fix.ts";
import { compareOrRecall } from "./incremental/recalled-report.ts";
import { userCache } from "./incremental/user-cache.ts";
import { openPair } from "./open-pair.ts";
import type { AnalysisOptions } from "./options.ts";
import { comparePair, type ReportOptions } from "./report.ts";

export type LiveOptions = AnalysisOptions & Pick<ReportOptions, "cache">;

/** A report that stays open, so that fixes can be picked from it. */
export interface LiveReport {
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

export function openReport(
  oldTree: string,
  newTree: string,
  options: LiveOptions = {},
): LiveReport {
  const opened = openPair(oldTree, newTree, options);
  const { project, named } = opened;
  const cache = userCache(options);
  const { report, inputs, whole } = compareOrRecall(
    opened,
    comparePair,
    cache && { ...cache, judgesAll: true },
  );
  const configFile = project.config ? [project.config.json.file.path] : [];
  const witnessed = opened.sources.inputs().keys();
  return {
    report,
    watched: [...new Set([...configFile, ...named.flatMap(namedPlaces), ...inputs, ...witnessed])],
    fix(findingIds) {
      const { job, workspace } = whole();
      const refusal = whyNotFixable(job, workspace);
      if (refusal) throw new DiffminError({ message: refusal });
      const accepted = new Set(findingIds);
      const planned = planFix(job, workspace, { ...options, unsafeFixes: true }, (id) =>
        accepted.has(id),
      );
      const { result } = planned;
      const fix = { result, written: true, cwd: project.cwd };
      return {
        changes: result.changes,
        summary: buildLintReport(result.after, { fix }).fixed,
        write: () => {
          writeFix(job, planned, options);
          for (const note of planned.notes) options.onNotice?.(note);
        },
      };
    },
  };
}
