import { describeFamilies, findFamilies } from "../engine/families.ts";
import { type BuiltTree, isBuilt } from "../engine/tree.ts";
import { Workspace } from "../engine/workspace.ts";
import type { Project } from "../project/project.ts";
import { buildLintReport } from "../report/build-report.ts";
import type { FamilyReport } from "../report/family.ts";
import type { Report } from "../report/model.ts";
import { DiffminError } from "../source/diagnostic.ts";
import { buildRemarks } from "./dump-check.ts";
import { applyFix, checkFixable } from "./fix.ts";
import { assembleTrees, type Job, planJob } from "./job.ts";
import { openProject, requestTrees } from "./open.ts";
import { planWithDumps, refuseDumpOptions } from "./open-pair.ts";
import { type ReportOptions, reportOn, type ReportResult } from "./report.ts";

export interface FamilyResult extends Omit<ReportResult, "report"> {
  /** With `fix`, it describes the trees as they are afterwards. */
  readonly report: FamilyReport;
}

type Step = readonly [old: string, next: string];

/** Compares each version with the next, and with `fix` rewrites all together. None named means all. */
export function reportFamily(
  trees: readonly string[] = [],
  options: ReportOptions = {},
): FamilyResult {
  const project = openProject(options);
  const job = planFamily(project, trees, options);
  checkFixable(job, options);
  const opened = assembleTrees(job, { areVersions: trees.length > 0 });
  const { steps, remarks } = planSteps(job, opened, trees.length > 0);

  const fix = applyFix(job, opened, options);
  const workspace = fix?.result.after ?? opened;
  // Without rules, this only sums up the trees and the fix.
  const whole = Workspace.of(workspace.trees, workspace.sources, { rules: [], lead: job.lead });
  const { proof, fixed, notes } = buildLintReport(whole, { notes: job.notes, fix });
  workspace.forget();
  const reports = steps.map((step) => reportStep(job, workspace, step));
  const stepNotes = reports.flatMap((report) => report.notes);
  return {
    report: {
      steps: reports,
      proof,
      fixed,
      notes: [...new Set([...notes, ...remarks, ...stepNotes, ...(fix?.notes ?? [])])],
    },
    fileChanges: fix?.result.changes ?? [],
    leftBehind: fix?.leftBehind,
    ...buildRemarks(opened, job.named),
  };
}

function planFamily(project: Project, operands: readonly string[], options: ReportOptions): Job {
  const dumps = operands.filter((operand) => project.isDump(operand));
  if (dumps.length > 0 && dumps.length === operands.length)
    return planWithDumps(project, dumps, options);
  refuseDumpOptions(options);
  if (dumps.length === 0)
    return planJob(project, requestTrees(project, operands), "sharing", options);
  throw new DiffminError({
    message: `${dumps[0]} is a dump, and more than two versions must be all trees or all dumps`,
    hint: "Compare it with one tree, or give it a tree with `diffmin port`.",
  });
}

/** Neighbours among the versions of each program. Trees that the user named must all be of one. */
function planSteps(
  { named, lead }: Job,
  { trees, options }: Workspace,
  areVersions: boolean,
): { steps: Step[]; remarks: string[] } {
  const built = trees.filter(isBuilt).filter(({ spec }) => named.includes(spec));
  const families = findFamilies(built, lead, options.versions);
  if (areVersions && families.length > 1) {
    throw new DiffminError({
      message: `${families[1].lead} and ${families[0].lead} are unrelated: their images have next to nothing in common`,
      hint: "Name versions of one program.",
    });
  }
  const names = named.map(({ name }) => name);
  const steps = families
    .map(({ lead, others }) =>
      names.filter((name) => name === lead || others.some((other) => other.name === name)),
    )
    .sort((a, b) => names.indexOf(a[0]) - names.indexOf(b[0]))
    .flatMap((versions) => versions.slice(1).map((name, index): Step => [versions[index], name]));
  if (steps.length > 0) return { steps, remarks: describeFamilies(families) };
  throw new DiffminError({
    message:
      names.length === 1
        ? `there is nothing to compare ${names[0]} with`
        : `there is nothing to compare: ${names.join(", ")} are different programs`,
    hint: "Name two or more versions of one program, oldest first.",
  });
}

/** What `report OLD NEW` gives: versions that share files with the two take part, and the rest bear witness. */
function reportStep(job: Job, workspace: Workspace, step: Step): Report {
  const built = workspace.trees.filter(isBuilt);
  const pair = step.flatMap((name) => built.filter(({ spec }) => spec.name === name));
  const isSharing = ({ spec }: BuiltTree): boolean =>
    pair.some((tree) => tree.spec.root === spec.root);
  const rest = built.filter((tree) => !pair.includes(tree)).map(readOnly);
  const options = {
    ...workspace.options,
    lead: step.includes(job.lead) ? job.lead : step[1],
    isLeadChosen: job.isLeadChosen && step.includes(job.lead),
    versions: step,
    witnesses: [...rest.filter((tree) => !isSharing(tree)), ...job.witnesses],
  };
  const { sources, refused } = workspace;
  const trees = [...pair, ...rest.filter(isSharing)];
  const narrowed = Workspace.of(trees, sources, options).next({ trees, sources }, refused);
  return reportOn(narrowed, { ...job, named: pair.map(({ spec }) => spec), notes: [] });
}

function readOnly(tree: BuiltTree): BuiltTree {
  const spec = { ...tree.spec, readOnly: true };
  return { ...tree, spec, program: { ...tree.program, spec } };
}
