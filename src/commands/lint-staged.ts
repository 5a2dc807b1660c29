import { join, resolve } from "node:path";
import type { Workspace } from "../engine/workspace.ts";
import { BASELINE_NAME, essence } from "../project/baseline.ts";
import { CONFIG_NAME } from "../project/config.ts";
import type { Project } from "../project/project.ts";
import { resolvePath } from "../project/version-spec.ts";
import { buildLintReport } from "../report/build-report.ts";
import type { Finding, LintReport } from "../report/model.ts";
import { type Diagnostic, DiffminError } from "../source/diagnostic.ts";
import { diskFileSystem, type FileSystem } from "../source/file-system.ts";
import { selfAndAncestors } from "../source/paths.ts";
import { applyBaseline } from "./baseline.ts";
import { dumpMismatch, imageDigest } from "./dump-check.ts";
import { type Inspection, openWorkspace, planInspection } from "./inspection.ts";
import { narrowed } from "./lint.ts";
import { openProject } from "./open.ts";
import type { AnalysisOptions } from "./options.ts";
import { Cache, Observer } from "./staged/cache.ts";
import { StagedCommit } from "./staged/commit.ts";
import { gitPath } from "./staged/git-path.ts";
import { remedyFor } from "./staged/remedy.ts";
import { treesInScope } from "./staged/scope.ts";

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
  /** A command that fixes the findings, as far as they have fixes. */
  readonly remedy: string | undefined;
}

/** What a commit is compared with. */
interface Standing {
  /** How often each kind of finding occurs. */
  readonly counts: Readonly<Record<string, number>>;
  /** For each tree, its image's digest; null where it cannot be built. */
  readonly images: Readonly<Record<string, string | null>>;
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

/** Without the file's name, so that moving code or renaming a file adds no finding. */
function kindOf({ tree, rule, sourceLine }: Finding): string {
  return `${tree} ${rule} ${essence(sourceLine)}`;
}

function standingOf({ workspace, report }: Examination): Standing {
  const counts: Record<string, number> = {};
  for (const kind of report.findings.map(kindOf)) counts[kind] = (counts[kind] ?? 0) + 1;
  const images = workspace.trees.map(
    ({ spec, program }) => [spec.name, program ? imageDigest(program) : null] as const,
  );
  return { counts, images: Object.fromEntries(images) };
}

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
  const workspace = openWorkspace(inspection, { ...options, tolerateUnbuilt: true });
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
  if (!examination) return { counts: {}, images: {} };
  const standing = standingOf(examination);
  cache?.store(observer, standing);
  return standing;
}

/** Of the suspects, as many of each kind as the commit has more than HEAD. */
function added(suspects: readonly Finding[], now: Standing, before: Standing): Finding[] {
  const seen = new Map<string, number>();
  return suspects.filter((finding) => {
    const kind = kindOf(finding);
    seen.set(kind, (seen.get(kind) ?? 0) + 1);
    return (seen.get(kind) ?? 0) <= now.counts[kind] - (before.counts[kind] ?? 0);
  });
}

function damageDone(
  { workspace }: Examination,
  now: Standing,
  before: () => Standing,
): Diagnostic[] {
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
  const examination = examine(project, names, options);
  if (!examination)
    return { report: NOTHING_TO_CHECK, damage: [], refused: false, remedy: undefined };

  const { inspection, report } = examination;
  const settings = [project.cwd, options.config, options.rules, options.lead, names];
  const cache =
    options.cache === false
      ? undefined
      : new Cache<Standing>(gitPath(commit.top, "diffmin-cache"), settings);
  const now = standingOf(examination);
  let head: Standing | undefined;
  const before = (): Standing => (head ??= examineHead(commit, names, cache, options));

  // A drift is reported in one of the two trees, and that may be the one that was not edited.
  const drifts = inspection.rules.filter(({ rule }) => rule.criterion === "shared-files-identical");
  const isDrift = (finding: Finding): boolean =>
    drifts.some(({ rule }) => rule.id === finding.rule);
  const roots = new Map(inspection.named.map(({ name, root }) => [name, root]));
  const paths = new Map<string, string>();
  const isTouched = ({ tree, file, line }: Finding): boolean => {
    const key = `${tree}\0${file}`;
    if (!paths.has(key)) paths.set(key, resolve(roots.get(tree) ?? commit.top, file));
    return commit.touches(paths.get(key) ?? file, line);
  };
  const unexcused = applyBaseline(project, report.findings, () => false, {
    baseline: options.baseline,
  }).findings;
  const suspects = [
    ...unexcused.filter(isTouched),
    ...unexcused.filter((each) => isDrift(each) && !isTouched(each)),
  ];
  const findings =
    suspects.length > 0 ? added(suspects, now, before()).sort((a, b) => a.id - b.id) : [];
  const damage = damageDone(examination, now, before);

  const lenient = inspection.rules
    .filter(({ severity }) => severity === "warning")
    .map(({ rule }) => rule.id);
  const refused = damage.length > 0 || findings.some(({ rule }) => !lenient.includes(rule));
  // An accepted index is the next commit's HEAD.
  if (!refused) cache?.store(observer, now);
  const remedy = remedyFor(findings, isDrift, inspection, commit.changed, options.config);
  return { report: narrowed(report, findings, []), damage, refused, remedy };
}
