import type { Workspace } from "../engine/workspace.ts";
import { count } from "../report/formats/wording.ts";
import { DiffminError } from "../source/diagnostic.ts";
import { writeChanges } from "../source/write.ts";
import { buildRemarks } from "./dump-check.ts";
import { externalProof, requireExternal } from "./external.ts";
import type { Job } from "./job.ts";
import { describeLeftBehind, findLeftBehind, type LeftBehind } from "./left-behind.ts";
import type { AnalysisOptions, FixOptions } from "./options.ts";
import { withSymbolTwins } from "./symbol-twins.ts";

export type FixResult = ReturnType<Workspace["fix"]>;

export interface WriteListener {
  /** Told of each write once it is final, as in "the fix of 2 files": a later step may still fail. */
  readonly onWritten?: (what: string) => void;
}

/** Refuses a fix that could not be carried out, before the trees are built for nothing. */
export function checkFixable({ named, siblings }: Job, options: FixOptions): void {
  if (options.fix && options.external) requireExternal([...named, ...siblings]);
  if (options.fix && named.every(({ readOnly }) => readOnly)) {
    throw new DiffminError({
      message: "there is nothing to fix: git revisions are compared, never edited",
      hint: "Name at least one folder.",
    });
  }
}

/** Labels that are chosen from a wrong image would be wrong too, though they keep its bytes. */
export function whyNotFixable({ named }: Job, workspace: Workspace): string | undefined {
  const editable = named.filter(({ readOnly }) => !readOnly);
  const mismatch = buildRemarks(workspace, editable).mismatches.at(0);
  return mismatch && `Nothing was fixed, since ${mismatch.message}.`;
}

/** A proven fix, with what it means for the files and versions around the named trees. */
export interface PlannedFix {
  readonly result: FixResult;
  /** The files outside the named trees that it writes beside their symbol files. */
  readonly twins: readonly string[];
  readonly leftBehind: LeftBehind | undefined;
  readonly notes: readonly string[];
}

export function planFix(
  job: Job,
  workspace: Workspace,
  options: AnalysisOptions & FixOptions,
  accept?: (findingId: number) => boolean,
): PlannedFix {
  const proven = workspace.fix({ unsafe: options.unsafeFixes ?? false, accept });
  const { result, twins, notes } = withSymbolTwins(job, proven);
  const leftBehind = findLeftBehind(job, result, options);
  if (leftBehind) notes.push(describeLeftBehind(leftBehind, options));
  return { result, twins, leftBehind, notes };
}

/** Writes a proven fix, all or nothing. */
export function writeFix(
  { named, sources }: Job,
  { result, twins }: PlannedFix,
  options: AnalysisOptions & FixOptions & WriteListener,
): void {
  const roots = named
    .filter(({ readOnly }) => !readOnly)
    .flatMap(({ root, symbols }) => (symbols === undefined ? [root] : [root, symbols]))
    .concat(twins);
  options.onProgress?.({ stage: "write", detail: `${result.changes.length} files` });
  const programs = result.after.trees.flatMap(({ program }) => program ?? []);
  const confirm = options.external ? externalProof(programs, options.onNotice) : undefined;
  const notices = writeChanges(result.changes, { roots, inputs: sources.inputs(), confirm });
  if (result.changes.length > 0)
    options.onWritten?.(`the fix of ${count(result.changes.length, "file")}`);
  for (const notice of notices) options.onNotice?.(notice);
}

export interface AppliedFix extends PlannedFix {
  readonly written: boolean;
  readonly cwd: string;
}

/** Does what the options ask: nothing, a dry run, or a fix on disk. */
export function applyFix(
  job: Job,
  workspace: Workspace,
  options: AnalysisOptions & FixOptions & WriteListener,
  accept?: (findingId: number) => boolean,
): AppliedFix | undefined {
  if (!options.fix) return undefined;
  const refusal = whyNotFixable(job, workspace);
  if (refusal) return void options.onNotice?.(refusal);
  const fix = planFix(job, workspace, options, accept);
  if (!options.dryRun) writeFix(job, fix, options);
  return { ...fix, written: !options.dryRun, cwd: job.project.cwd };
}
