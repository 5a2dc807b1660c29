import { join } from "node:path";
import { trace } from "../../compare/infer/code/trace.ts";
import { toolchainOf } from "../../dialect/registry.ts";
import { isBuilt } from "../../engine/tree.ts";
import { Workspace, type WorkspaceOptions } from "../../engine/workspace.ts";
import type { VersionSpec } from "../../model/version.ts";
import { DiffminError } from "../../source/diagnostic.ts";
import type { FileSystem } from "../../source/file-system.ts";
import { isWithin } from "../../source/paths.ts";
import { Sources } from "../../source/sources.ts";
import { withFolder } from "../new-tree.ts";
import type { Companions } from "./companions.ts";
import type { PlacedImage } from "./image.ts";
import { chooseNames } from "./labels.ts";
import { writeSource } from "./source.ts";

export interface ImportRequest {
  readonly name: string;
  /** The new tree's folder. */
  readonly root: string;
  readonly image: PlacedImage;
  readonly companions: Companions;
}

export interface ImportedTree {
  readonly spec: VersionSpec & { readonly linkerScript: string };
  readonly image: PlacedImage;
  readonly files: ReadonlyMap<string, Uint8Array>;
}

export interface Imported {
  readonly trees: readonly ImportedTree[];
  /** The file system with the trees in it. */
  readonly sources: Sources;
}

/** Makes a tree of each dump in memory, and lets the safe fixes improve each on the evidence of the others. */
export function importImages(
  requests: readonly ImportRequest[],
  fileSystem: FileSystem,
  options: Pick<WorkspaceOptions, "rules" | "lead" | "onProgress"> & { readonly isDraft?: boolean },
): Imported {
  const drafts = requests.map((request) => {
    options.onProgress?.({ stage: "read", detail: request.name });
    return draft(request, request.name === options.lead);
  });
  const specs = drafts.map(({ spec }) => spec);
  const workspace = Workspace.open(specs, withTrees(fileSystem, drafts), {
    ...options,
    isLeadChosen: true,
    versions: specs.map(({ name }) => name),
  });
  // The fixes are proven to keep the bytes, so these need to be right only here.
  workspace.trees.forEach((tree, index) => {
    if (isBuilt(tree) && Buffer.compare(tree.program.image, drafts[index].image.bytes) === 0)
      return;
    throw new DiffminError({
      message: `the source made for ${tree.spec.name} does not build to the dump`,
      hint: "This is a fault of diffmin. Nothing was written.",
    });
  });
  const changes = options.isDraft ? [] : workspace.fix({ unsafe: false }).changes;
  const trees = drafts.map((tree) => {
    const own = changes.filter(({ path }) => isWithin(tree.spec.root, path));
    const fixed = own.map(({ path, after }) => [path, after] as const);
    return { ...tree, files: new Map([...tree.files, ...fixed]) };
  });
  return { trees, sources: withTrees(fileSystem, trees) };
}

function draft({ name, root, image, companions }: ImportRequest, isLead: boolean): ImportedTree {
  const settings = { cpu: image.cpu.name, era: "current" } as const;
  const { dialect, syntax } = toolchainOf(settings);
  const outline = dialect.outline(image.parts, image.cpu);
  const [entry, linkerScript] = [join(root, "main.s"), join(root, outline.scriptName)];
  const { clues, paths } = companions;
  const traced = trace(image.terrain, [...image.hints, ...clues.hints]);
  const names = chooseNames(image, traced, isLead, clues, syntax);
  const encode = (lines: readonly string[]): Uint8Array =>
    Buffer.from(`${lines.join("\n").trimEnd()}\n`, "latin1");
  return {
    spec: {
      ...settings,
      name,
      root,
      entries: [entry],
      linkerScript,
      includeDirs: [],
      defines: {},
      evidence: paths.length > 0 ? paths : undefined,
    },
    image,
    files: new Map([
      [entry, encode(writeSource(image, traced, names, syntax, outline))],
      [linkerScript, encode(outline.script)],
    ]),
  };
}

function withTrees(base: FileSystem, trees: readonly ImportedTree[]): Sources {
  return trees.reduce(
    ({ fileSystem }, { spec, files }) => withFolder(fileSystem, spec.root, files),
    new Sources(base),
  );
}
