import { join, resolve } from "node:path";
import type { Workspace } from "../engine/workspace.ts";
import { BASELINE_NAME } from "../project/baseline.ts";
import { CONFIG_NAME } from "../project/config.ts";
import type { Project } from "../project/project.ts";
import { resolvePath } from "../project/version-spec.ts";
import { buildLintReport } from "../report/build-report.ts";
import type { LintReport } from "../report/model.ts";
import { once } from "../source/collections.ts";
import { type Diagnostic, unlessRefused } from "../source/diagnostic.ts";
import { diskFileSystem, type FileSystem } from "../source/file-system.ts";
import { selfAndAncestors } from "../source/paths.ts";
import { applyBaseline } from "./baseline.ts";
import { Memos } from "./incremental/memo.ts";
import { Observer } from "./incremental/observer.ts";
import { type Job, assembleTrees, planJob } from "./job.ts";
import { narrowed } from "./lint.ts";
import { openProject } from "./open.ts";
import type { AnalysisOptions } from "./options.ts";
import { type AbsentFile, absentFiles } from "./staged/absent-files.ts";
import { Cache } from "./staged/cache.ts";
import { StagedCommit } from "./staged/commit.ts";
import { buildDamage, filesLeftOut, type Healths, healthsOf } from "./staged/damage.ts";
import { remedyFor } from "./staged/remedy.ts";
import { treesInScope } from "./staged/scope.ts";
import { type Outcome, Shortcut } from "./staged/shortcut.ts";
import { BLANK_STANDING, countKinds, newFindings, type Standing } from "./staged/inherited.ts";
import { suspectsAmong, Twins } from "./staged/suspects.ts";
import { weigh } from "./staged/weight.ts";

export interface StagedOptions extends AnalysisOptions {
  /** False to judge also the findings that diffmin-baseline.json excuses. */
  readonly baseline?: boolean;
  /** False to neither read nor write the cache. */
  readonly cache?: boolean;
  /** A revision: also judges the commits that HEAD has made since it parted from that. */
  readonly since?: string;
}

export interface StagedResult {
  /** Its findings are those that the commit adds. Only errors refuse it. */
  readonly report: LintReport;
  /** Each tree whose build the commit breaks, or whose image it takes away from its dump. */
  readonly damage: readonly Diagnostic[];
  /** What could not be checked, or is wrong without the commit being to blame. */
  readonly warnings: readonly Diagnostic[];
  readonly refused: boolean;
  /** The arguments with which `diffmin lint --fix` fixes the findings, if any has a fix. */
  readonly remedy: readonly string[] | undefined;
}

interface Examination {
  readonly workspace: Workspace;
  readonly report: LintReport;
  readonly absent: readonly AbsentFile[];
  readonly standing: Standing;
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

function plan(project: Project, names: readonly string[], options: StagedOptions): Job | undefined {
  const requests = project.all().filter(({ name }) => names.includes(name));
  return requests.length > 0 ? planJob(project, requests, "none", options) : undefined;
}

function examine(job: Job, observer: Observer): Examination {
  const workspace = assembleTrees(job, { tolerateUnbuilt: true });
  const absent = absentFiles(workspace.trees, observer.misses());
  const report = buildLintReport(workspace, { notes: job.notes });
  const standing = {
    counts: countKinds(workspace, report.findings),
    healths: healthsOf(workspace, absent),
  };
  return { workspace, report, absent, standing };
}

function examineParents(
  commit: StagedCommit,
  names: readonly string[],
  cache: Cache<Standing> | undefined,
  options: StagedOptions,
): Standing[] {
  return commit.parents.map((parent) => {
    const cached = cache?.find(parent);
    if (cached) return cached;
    const observer = new Observer(parent);
    // The commit may be the very one that makes the project readable.
    const examination = unlessRefused(() => {
      const job = plan(openSnapshot(commit, observer, options), names, options);
      return job && examine(job, observer);
    });
    if (!examination) return BLANK_STANDING;
    cache?.store(observer, examination.standing);
    return examination.standing;
  });
}

function passed({ report, warnings }: Pick<Outcome, "report" | "warnings">): StagedResult {
  return { report, damage: [], warnings, refused: false, remedy: undefined };
}

/** Judges the next commit: what is in git's index, whatever the working tree holds. */
export function lintStaged(options: StagedOptions = {}): StagedResult {
  const commit = new StagedCommit(resolve(options.cwd ?? "."), options.since);
  const observer = new Observer(commit.index);
  const project = openSnapshot(commit, observer, options);
  const names = treesInScope(project, commit.changed).map(({ name }) => name);
  const job = plan(project, names, options);
  if (!job) return passed({ report: NOTHING_TO_CHECK, warnings: [] });

  const folder = options.cache === false ? undefined : join(commit.gitFolder, "diffmin-cache");
  const extras = [project.cwd, options.baseline, commit.attributeFiles];
  const memos =
    folder === undefined
      ? undefined
      : new Memos<Outcome>(join(folder, "memos"), job, extras, commit.identify);
  const shortcuts: Shortcut[] = [];
  for (const recalled of memos?.recall(new Observer(commit.index)) ?? []) {
    const shortcut = new Shortcut(recalled, commit, job);
    const outcome = shortcut.cleanOutcome();
    if (outcome) return passed(outcome);
    shortcuts.push(shortcut);
  }

  const { workspace, report, absent, standing: now } = examine(job, observer);
  const settings = [project.cwd, options.config, options.rules, options.lead, names];
  const cache = folder === undefined ? undefined : new Cache<Standing>(folder, settings);
  const before = once(() => {
    const recalledStanding = shortcuts.map((each) => each.parentStanding()).find(Boolean);
    return recalledStanding ? [recalledStanding] : examineParents(commit, names, cache, options);
  });

  const { baseline } = options;
  const unexcused = applyBaseline(project, report.findings, () => false, { baseline }).findings;
  const twins = new Twins(workspace.trees);
  const suspects = suspectsAmong(unexcused, twins, commit);
  const added = suspects.length > 0 ? newFindings(workspace, suspects, now, before()) : [];
  const findings = weigh(added, { workspace, absent, commit });
  const healthsBefore = (): Healths[] => before().map(({ healths }) => healths);
  const { damage, warnings } = buildDamage(workspace, now.healths, healthsBefore);
  damage.push(...filesLeftOut(absent, commit, healthsBefore));

  const refused = damage.length > 0 || findings.some(({ severity }) => severity === "error");
  // An accepted index is the next commit's HEAD.
  if (!refused) cache?.store(observer, now);
  if (Object.values(now.healths).every((health) => health?.wrongBytes === 0)) {
    const result = { report: narrowed(report, [], []), warnings, standing: JSON.stringify(now) };
    memos?.store({ workspace, observer, result, withStretches: true });
  }
  const remedy = remedyFor(findings, twins, commit.changed, job, options.config);
  return { report: narrowed(report, findings, []), damage, warnings, refused, remedy };
}
