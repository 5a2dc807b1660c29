import { join, resolve } from "node:path";
import type { Workspace } from "../engine/workspace.ts";
import { BASELINE_NAME } from "../project/baseline.ts";
import { CONFIG_NAME } from "../project/config.ts";
import type { Project } from "../project/project.ts";
import { resolvePath } from "../project/version-spec.ts";
import { buildLintReport } from "../report/build-report.ts";
import type { LintReport } from "../report/model.ts";
import { type Diagnostic, DiffminError } from "../source/diagnostic.ts";
import { diskFileSystem, type FileSystem } from "../source/file-system.ts";
import { selfAndAncestors } from "../source/paths.ts";
import { applyBaseline } from "./baseline.ts";
import { dumpMismatch } from "./dump-check.ts";
import { type Inspection, openWorkspace, planInspection } from "./inspection.ts";
import { narrowed } from "./lint.ts";
import { openProject } from "./open.ts";
import type { AnalysisOptions } from "./options.ts";
import { Cache, Observer } from "./staged/cache.ts";
import { StagedCommit } from "./staged/commit.ts";
import { gitPath } from "./staged/git-path.ts";
import { ParsedLines } from "./staged/parsed-lines.ts";
import { remedyFor } from "./staged/remedy.ts";
import { treesInScope } from "./staged/scope.ts";
import { BLANK_STANDING, newFindings, type Standing, standingOf } from "./staged/inherited.ts";
import { suspectsAmong, Twins } from "./staged/suspects.ts";

export interface StagedOptions extends AnalysisOptions {
  /** False to judge also the findings that diffmin-baseline.json excuses. */
  readonly baseline?: boolean;
  /** False to neither read nor write the cache. */
  readonly cache?: boolean;
}

export interface StagedResult {
  /** Its findings are those that the commit adds. */
  readonly report: LintReport;
  /** Each tree whose build the commit breaks, or whose image it takes away from its dump. */
  readonly damage: readonly Diagnostic[];
  readonly refused: boolean;
  /** The arguments with which `diffmin lint --fix` fixes the findings, if any has a fix. */
  readonly remedy: readonly string[] | undefined;
}

interface Examination {
  readonly inspection: Inspection;
  readonly workspace: Workspace;
  readonly report: LintReport;
}

const NOTHING_TO_CHECK: LintReport = {
  trees: [],
  findings: [],
  rules: {},
  proof: { identical: true, sourceBytes: 0, dumpBytes: 0 },
  notes: ["The commit touches no tree."],
};

function openSnapshot(
  commit: StagedCommit,
  fileSystem: FileSystem,
  options: StagedOptions,
): Project {
  const cwd = diskFileSystem.canonical(resolve(options.cwd ?? "."));
  const configs = selfAndAncestors(cwd).map((folder) => join(folder, CONFIG_NAME));
  for (const path of options.config === undefined ? configs : [resolve(cwd, options.config)])
    commit.untracked.add(path);
  const project = openProject(options, fileSystem);
  commit.untracked.add(join(project.folder, BASELINE_NAME));
  for (const { base, settings } of project.configured()) {
    for (const path of [settings.rom, settings.symbols])
      if (path) commit.untracked.add(resolvePath(base, path));
  }
  return project;
}

function examine(
  project: Project,
  names: readonly string[],
  options: StagedOptions,
): Examination | undefined {
  const requests = project.all().filter(({ name }) => names.includes(name));
  if (requests.length === 0) return undefined;
  const inspection = planInspection(project, requests, "none", options);
  const workspace = openWorkspace(inspection, { tolerateUnbuilt: true });
  return { inspection, workspace, report: buildLintReport(workspace, { notes: inspection.notes }) };
}

function examineHead(
  commit: StagedCommit,
  names: readonly string[],
  cache: Cache<Standing> | undefined,
  options: StagedOptions,
): Standing {
  const cached = cache?.find(commit.head);
  if (cached) return cached;
  const observer = new Observer(commit.head);
  let examination: Examination | undefined;
  try {
    examination = examine(openSnapshot(commit, observer, options), names, options);
  } catch (error) {
    // The commit may be the very one that makes the project readable.
    if (!(error instanceof DiffminError)) throw error;
  }
  if (!examination) return BLANK_STANDING;
  const standing = standingOf(examination.workspace, examination.report.findings);
  cache?.store(observer, standing);
  return standing;
}

function damageDone(workspace: Workspace, now: Standing, before: () => Standing): Diagnostic[] {
  return workspace.trees.flatMap(({ spec, program, buildError }) => {
    const faults = program
      ? [dumpMismatch(program, workspace.sources) ?? []].flat()
      : (buildError?.diagnostics ?? []);
    return faults.length > 0 && before().images[spec.name] !== now.images[spec.name] ? faults : [];
  });
}

/** Judges the next commit: what is in git's index, whatever the working tree holds. */
export function lintStaged(options: StagedOptions = {}): StagedResult {
  const commit = new StagedCommit(resolve(options.cwd ?? "."));
  const observer = new Observer(commit.index);
  const project = openSnapshot(commit, observer, options);
  const names = treesInScope(project, commit.changed).map(({ name }) => name);
  const folder =
    options.cache === false || names.length === 0
      ? undefined
      : gitPath(commit.top, "diffmin-cache");
  const parsedLines =
    folder === undefined ? undefined : new ParsedLines(join(folder, "lines"), names);
  parsedLines?.load();
  const examination = examine(project, names, options);
  if (!examination)
    return { report: NOTHING_TO_CHECK, damage: [], refused: false, remedy: undefined };

  const { inspection, workspace, report } = examination;
  parsedLines?.store(inspection.named);

  const settings = [project.cwd, options.config, options.rules, options.lead, names];
  const cache = folder === undefined ? undefined : new Cache<Standing>(folder, settings);
  const now = standingOf(workspace, report.findings);
  let head: Standing | undefined;
  const before = (): Standing => (head ??= examineHead(commit, names, cache, options));

  const { baseline } = options;
  const unexcused = applyBaseline(project, report.findings, () => false, { baseline }).findings;
  const twins = new Twins(workspace.trees);
  const suspects = suspectsAmong(unexcused, twins, commit);
  const findings = suspects.length > 0 ? newFindings(suspects, now, before()) : [];
  const damage = damageDone(workspace, now, before);

  const lenient = inspection.rules
    .filter(({ severity }) => severity === "warning")
    .map(({ rule }) => rule.id);
  const refused = damage.length > 0 || findings.some(({ rule }) => !lenient.includes(rule));
  // An accepted index is the next commit's HEAD.
  if (!refused) cache?.store(observer, now);
  const remedy = remedyFor(findings, twins, commit.changed, inspection, options.config);
  return { report: narrowed(report, findings, []), damage, refused, remedy };
}
