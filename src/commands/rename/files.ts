import { dirname, extname, resolve } from "node:path";
import { C_EXTENSIONS } from "../../engine/origins.ts";
import { SCRIPT_EXTENSIONS } from "../../engine/part-scripts.ts";
import { ASSEMBLY_EXTENSIONS, listFiles } from "../../engine/source-listing.ts";
import { type BuiltTree, isBuilt } from "../../engine/tree.ts";
import type { Workspace } from "../../engine/workspace.ts";
import { append } from "../../source/collections.ts";
import { DiffminError } from "../../source/diagnostic.ts";
import { toDisplay } from "../../source/display.ts";
import { isWithin } from "../../source/paths.ts";
import type { SourceFile } from "../../source/source-file.ts";
import type { Sources } from "../../source/sources.ts";
import type { Job } from "../job.ts";
import {
  assembly,
  cSource,
  type Language,
  linkScript,
  type Names,
  wordsPattern,
} from "./languages.ts";
import type { TreePlan } from "./plan.ts";

const C_FILES = [...C_EXTENSIONS, ".h", ".hpp"];

/** Why a file may not be written, and what to do where its code uses the name. */
export const PROTECTIONS = {
  "is generated": "Rename it by hand, together with whatever makes that file.",
  "is read-only by diffmin.json": "Rename it by hand, or take the file out of that setting.",
  "lies outside the named trees":
    "A shared file is renamed in if it lies in the project, and every tree that may read it is named.",
};

/** A file of the renamed trees that holds one of the old names or one of the new. */
export interface Subject {
  readonly file: SourceFile;
  readonly kind: "assembly" | "C" | "link script";
  readonly languageOf: (text: string) => Language;
  readonly names: Names;
  /** The plans for it that rename a local label. */
  readonly locals: readonly TreePlan[];
  readonly tree: BuiltTree;
  /** Why it may not be written. */
  readonly protection: keyof typeof PROTECTIONS | undefined;
}

/** The files that the trees read, and the assembly, C and link scripts in their folders. */
export function subjectsOf(job: Job, workspace: Workspace, plans: readonly TreePlan[]): Subject[] {
  const { sources, permissions } = workspace;
  const everyTree = [...workspace.trees.filter(isBuilt), ...job.witnesses];
  const owners = new Map<string, TreePlan[]>();
  for (const plan of plans)
    for (const path of pathsOf(plan.tree, everyTree, sources)) append(owners, path, plan);
  const others = everyTree.filter(({ spec }) => !job.named.includes(spec));

  return [...owners].flatMap(([path, owning]): Subject[] => {
    const names = mergeNames(path, owning);
    const file = names.size > 0 ? sources.text(path) : undefined;
    const locals = owning.filter(({ local }) => local);
    const hasShortName = file && locals.some(({ local }) => local?.lines.has(file));
    if (!file || (!hasShortName && file.text.search(wordsPattern([...names].flat())) < 0))
      return [];
    const { tree } = owning[0];
    const kind = kindOf(file, tree);
    const languageOf = {
      assembly: (text: string) => assembly(text, tree.syntax),
      C: cSource,
      "link script": linkScript,
    }[kind];
    const isInside = job.named.some(({ root }) => isWithin(root, path));
    // Which versions include a header is not known, so any may.
    const isShared =
      !isWithin(job.project.folder, path) ||
      others.some(({ inputs }) => kind === "C" || inputs?.has(path));
    const isReadOnly = tree.spec.readOnlyPaths?.some((each) => isWithin(each, path));
    let protection: Subject["protection"];
    if (isReadOnly) protection = "is read-only by diffmin.json";
    else if (isInside && permissions.whyNotEditable(file)) protection = "is generated";
    else if (!isInside && isShared) protection = "lies outside the named trees";
    return [{ file, kind, languageOf, names, locals, tree, protection }];
  });
}

function kindOf(file: SourceFile, { files, spec }: BuiltTree): Subject["kind"] {
  const extension = extname(file.path).toLowerCase();
  if (files.includes(file)) return "assembly";
  if (C_FILES.includes(extension)) return "C";
  return ASSEMBLY_EXTENSIONS.includes(extension) && file.path !== spec.linkerScript
    ? "assembly"
    : "link script";
}

function pathsOf(tree: BuiltTree, everyTree: readonly BuiltTree[], sources: Sources): Set<string> {
  const { root, linkerScript, includeDirs } = tree.spec;
  const isAnothers = (path: string): boolean =>
    everyTree.some(({ spec, inputs }) =>
      spec.root === root
        ? inputs?.has(path) && !inputs.has(sources.canonical(tree.spec.entries[0]))
        : isWithin(root, spec.root) && isWithin(spec.root, path),
    );
  const extensions = [...ASSEMBLY_EXTENSIONS, ...C_FILES, ...SCRIPT_EXTENSIONS];
  const paths = new Set(
    [
      ...tree.files.map(({ path }) => path),
      ...(linkerScript ? [linkerScript] : []),
      ...listFiles(sources, root, extensions).filter((path) => !isAnothers(path)),
    ].map((path) => sources.canonical(path)),
  );
  // A set's iterator also visits what is added on the way.
  for (const path of paths) {
    if (!C_FILES.includes(extname(path).toLowerCase())) continue;
    for (const [, written] of sources.text(path)?.text.matchAll(/#\s*include\s*"(.+?)"/g) ?? []) {
      const header = [dirname(path), root, ...includeDirs]
        .map((folder) => resolve(folder, toDisplay(written)))
        .find((each) => sources.bytes(each));
      if (header) paths.add(sources.canonical(header));
    }
  }
  return paths;
}

/** Versions that share a file rename in it once, and together. */
function mergeNames(path: string, plans: readonly TreePlan[]): Names {
  const merged = new Map<string, string>();
  for (const [from, to] of plans.flatMap(({ names }) => [...names])) {
    const earlier = merged.get(from) ?? to;
    if (earlier !== to) {
      throw new DiffminError({
        message: `${from} would become both ${earlier} and ${to} in ${path}, which several trees read`,
      });
    }
    merged.set(from, to);
  }
  return merged;
}
