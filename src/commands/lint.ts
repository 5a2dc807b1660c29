import { resolve } from "node:path";
import type { Workspace } from "../engine/workspace.ts";
import { relativeName } from "../project/discover.ts";
import type { Project } from "../project/project.ts";
import type { TreeRequest } from "../project/version-spec.ts";
import { buildLintReport } from "../report/build-report.ts";
import type { Finding, LintReport } from "../report/model.ts";
import type { Diagnostic } from "../source/diagnostic.ts";
import type { FileChange } from "../source/sources.ts";
import { applyBaseline, type BaselineOptions } from "./baseline.ts";
import { type BuildRemarks, buildRemarks } from "./dump-check.ts";
import { applyFix, checkFixable } from "./fix.ts";
import { assembleTrees, planJob } from "./job.ts";
import { openProject, requestTrees } from "./open.ts";
import type { AnalysisOptions, FixOptions } from "./options.ts";

export interface LintOptions extends AnalysisOptions, FixOptions, BaselineOptions {}

export interface LintResult extends BuildRemarks {
  /** With `fix`, it describes the trees as they are afterwards. */
  readonly report: LintReport;
  /** What `fix` wrote, or with `dryRun` would write. */
  readonly fileChanges: readonly FileChange[];
  /** Why a tree could not be built. The rules that need no addresses have still run on it. */
  readonly buildErrors: readonly Diagnostic[];
}

/** The trees to check, and for those that were named only through files, which files. */
function readTargets(
  project: Project,
  targets: readonly string[],
): { requests: TreeRequest[]; onlyFiles: Map<string, Set<string>> } {
  const files = targets.filter((target) => project.isFile(target));
  const trees = targets.filter((target) => !files.includes(target));
  const whole = files.length > 0 && trees.length === 0 ? [] : requestTrees(project, trees);
  const requests = [...whole];
  const onlyFiles = new Map<string, Set<string>>();
  for (const path of files.map((file) => project.resolve(file))) {
    for (const owner of project.owners(path)) {
      if (whole.some(({ name }) => name === owner.name)) continue;
      if (!onlyFiles.has(owner.name)) requests.push(owner);
      onlyFiles.set(owner.name, (onlyFiles.get(owner.name) ?? new Set<string>()).add(path));
    }
  }
  return { requests, onlyFiles };
}

function unreadNotes(
  project: Project,
  { trees }: Workspace,
  onlyFiles: ReadonlyMap<string, Set<string>>,
): string[] {
  const read = new Set(trees.flatMap(({ files }) => files.map(({ path }) => path)));
  const asked = new Set([...onlyFiles.values()].flatMap((paths) => [...paths]));
  return [...asked]
    .filter((path) => !read.has(path))
    .map((path) => `${relativeName(project.cwd, path)} was not checked: no version includes it.`);
}

/** A report with fewer findings, and more notes. */
export function narrowed(
  report: LintReport,
  findings: readonly Finding[],
  notes: readonly string[],
): LintReport {
  const found = new Set(findings.map(({ rule }) => rule));
  const rules = Object.fromEntries(Object.entries(report.rules).filter(([id]) => found.has(id)));
  return { ...report, findings, rules, notes: [...report.notes, ...notes] };
}

/** Runs the rules on trees or single files; on every tree of the project where none is named. */
export function lint(targets: readonly string[] = [], options: LintOptions = {}): LintResult {
  const project = openProject(options);
  const { requests, onlyFiles } = readTargets(project, targets);
  const job = planJob(project, requests, "all", options);
  checkFixable(job, options);
  const roots = new Map(job.named.map(({ name, root }) => [name, root]));
  const isWanted = ({ tree, file }: { tree: string; file: string }): boolean => {
    const root = roots.get(tree);
    return root !== undefined && (onlyFiles.get(tree)?.has(resolve(root, file)) ?? true);
  };

  const opened = assembleTrees(job, { tolerateUnbuilt: true });
  let accept: ((id: number) => boolean) | undefined;
  if (options.fix && onlyFiles.size > 0) {
    const { findings } = buildLintReport(opened);
    accept = (id) => isWanted(findings[id]);
  }
  const fix = applyFix(job, opened, options, accept);
  const workspace = fix?.result.after ?? opened;
  const report = buildLintReport(workspace, { notes: [...job.notes, ...(fix?.notes ?? [])], fix });

  const isAllBuilt = workspace.trees.every(({ program }) => program);
  const ran = new Set(job.rules.map(({ rule }) => rule.id));
  const { findings, notes } = applyBaseline(
    project,
    report.findings.filter(isWanted),
    (entry) => isWanted(entry) && ran.has(entry.rule) && isAllBuilt,
    options,
  );
  return {
    report: narrowed(report, findings, [...notes, ...unreadNotes(project, workspace, onlyFiles)]),
    fileChanges: fix?.result.changes ?? [],
    buildErrors: workspace.trees
      .filter(({ spec }) => roots.has(spec.name))
      .flatMap(({ buildError }) => buildError?.diagnostics ?? []),
    ...buildRemarks(opened, job.named),
  };
}
