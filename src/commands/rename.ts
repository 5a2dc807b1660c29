import { updateSymbolFile } from "../dump/symbol-file.ts";
import { prove } from "../engine/fix/proof.ts";
import { originsOf } from "../engine/origins.ts";
import type { Workspace } from "../engine/workspace.ts";
import { relativeName } from "../project/discover.ts";
import { count } from "../report/formats/wording.ts";
import { DiffminError } from "../source/diagnostic.ts";
import { fromDisplay, toDisplay } from "../source/display.ts";
import type { SourceFile } from "../source/source-file.ts";
import type { FileChange } from "../source/sources.ts";
import { writeChanges } from "../source/write.ts";
import { buildRemarks } from "./dump-check.ts";
import type { WriteListener } from "./fix.ts";
import { assembleTrees, type Job, planJob } from "./job.ts";
import { openProject, requestTrees } from "./open.ts";
import type { TreeOptions } from "./options.ts";
import { type Subject, subjectsOf } from "./rename/files.ts";
import { unchangedMentions } from "./rename/leftovers.ts";
import type { Mention } from "./rename/mentions.ts";
import { planRename, type TreePlan } from "./rename/plan.ts";
import { refuseIfUsed, rewritten } from "./rename/rewrite.ts";
import { copiesOf } from "./symbol-twins.ts";

export interface RenameOptions extends TreeOptions, WriteListener {
  /** The tree that says which place the old name means. */
  readonly lead?: string;
  /** Prove the rename, but write nothing. */
  readonly dryRun?: boolean;
}

export interface RenameResult {
  readonly renamed: readonly {
    readonly tree: string;
    readonly from: string;
    readonly to: string;
  }[];
  /** What was written, or with `dryRun` would be. */
  readonly fileChanges: readonly FileChange[];
  /** The places that keep an old name. */
  readonly unchanged: readonly Mention[];
  readonly notes: readonly string[];
}

/** Renames a place, and the labels derived from it, in the named trees or else in all. */
export function rename(
  oldName: string,
  newName: string,
  trees: readonly string[] = [],
  options: RenameOptions = {},
): RenameResult {
  if (oldName === newName) throw new DiffminError({ message: "the two names are the same" });
  const project = openProject(options);
  const job = planJob(project, requestTrees(project, trees), "sharing", options);
  const workspace = openRenamable(job);
  const [from, to] = [oldName, newName].map(fromDisplay);
  const named = job.named.map(({ name }) => name);
  const plans = planRename(workspace.analysis, { from, to, named, areChosen: trees.length > 0 });

  const subjects = subjectsOf(job, workspace, plans);
  const texts = new Map(subjects.map((subject) => [subject, rewritten(subject)]));
  const symbols = symbolFiles(job, plans);
  const written = [...symbols.files];
  for (const [{ protection }, file] of texts) if (!protection) written.push(file);
  const remade = remadeFiles(job, texts);
  proveRename(workspace, [...written, ...remade]);

  const fileChanges = job.sources.with(contentsOf(written)).changes();
  const unchanged = unchangedMentions(job, plans, texts, symbols.files);
  if (!options.dryRun) write(job, fileChanges, options);
  return {
    renamed: plans.flatMap(({ tree, names }) =>
      [...names].map(([a, b]) => ({ tree: tree.spec.name, from: toDisplay(a), to: toDisplay(b) })),
    ),
    fileChanges,
    unchanged,
    notes: [
      ...plans.flatMap(({ remarks }) => remarks.map(toDisplay)),
      ...job.witnesses
        .filter(({ program }) => program.symbols.some(({ name }) => name === from))
        .map(({ spec }) => `${spec.name} was not named, and still has ${oldName}.`),
      ...symbols.notes,
      ...remade.map(
        ({ path }) =>
          `${relativeName(project.cwd, path)} has the old name until the project's build makes it again.`,
      ),
      ...([...texts].some(([{ kind, file }, { text }]) => kind === "C" && text !== file.text)
        ? ["diffmin compiles no C, so the proof does not cover the C files."]
        : []),
    ],
  };
}

/** Every tree that could read a renamed file must build, and be the version that it claims to be. */
function openRenamable(job: Job): Workspace {
  const revision = job.named.find(({ readOnly }) => readOnly);
  if (revision) {
    throw new DiffminError({
      message: `${revision.name} cannot be renamed in: git revisions are compared, never edited`,
    });
  }
  const workspace = assembleTrees(job);
  const [unbuilt] = workspace.buildErrors.values();
  if (unbuilt) throw unbuilt;
  const mismatch = buildRemarks(workspace, job.named).mismatches.at(0);
  if (!mismatch) return workspace;
  throw new DiffminError({
    ...mismatch,
    message: `nothing was renamed, since ${mismatch.message}`,
  });
}

function symbolFiles(
  job: Job,
  plans: readonly TreePlan[],
): { files: SourceFile[]; notes: string[] } {
  const files = new Map<string, SourceFile>();
  const notes = new Set<string>();
  for (const { tree, names } of plans) {
    if (tree.spec.symbols === undefined || names.size === 0) continue;
    const copies = copiesOf(job, tree.spec);
    for (const note of copies.notes) notes.add(note);
    for (const path of [tree.spec.symbols, ...copies.twins]) {
      const file = job.sources.text(path);
      if (file)
        files.set(
          file.path,
          updateSymbolFile(file, { renamed: names, removed: new Set(), added: [] }),
        );
    }
  }
  return { files: [...files.values()], notes: [...notes] };
}

/** The generated files that follow by themselves, as what they are made from is renamed. */
function remadeFiles({ sources }: Job, texts: ReadonlyMap<Subject, SourceFile>): SourceFile[] {
  const changed = [...texts].filter(([{ file }, { text }]) => text !== file.text);
  const edited = new Set(
    changed.flatMap(([{ protection, file }]) => (protection ? [] : file.path)),
  );
  return changed.flatMap(([subject, file]) => {
    if (!subject.protection) return [];
    if (originsOf(subject.tree.spec, file.path, sources).some((path) => edited.has(path)))
      return file;
    refuseIfUsed(subject);
    return [];
  });
}

function contentsOf(files: readonly SourceFile[]): Map<string, Uint8Array> {
  return new Map(files.map((file) => [file.path, file.encode()]));
}

function proveRename(workspace: Workspace, files: readonly SourceFile[]): void {
  const outcome = prove(workspace, contentsOf(files));
  if ("trees" in outcome) return;
  throw new DiffminError({
    message: `nothing was renamed, since ${outcome.reason}`,
    location: outcome.errors.at(0),
  });
}

function write({ named, sources }: Job, changes: FileChange[], options: RenameOptions): void {
  const roots = [...named.map(({ root }) => root), ...changes.map(({ path }) => path)];
  const notices = writeChanges(changes, { roots, inputs: sources.inputs() });
  if (changes.length > 0) options.onWritten?.(`the rename in ${count(changes.length, "file")}`);
  for (const notice of notices) options.onNotice?.(notice);
}
