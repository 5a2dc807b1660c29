import { basename, join, relative, sep } from "node:path";
import { applyEdits, modify } from "jsonc-parser";
import type { VersionSpec } from "../model/version.ts";
import { readDump } from "../dump/dump.ts";
import { portTree, type PortSummary } from "../port/port.ts";
import type { Project } from "../project/project.ts";
import { DiffminError } from "../source/diagnostic.ts";
import { fromDisplay } from "../source/display.ts";
import { isWithin } from "../source/paths.ts";
import type { FileChange } from "../source/sources.ts";
import { writeChanges } from "../source/write.ts";
import { openTrees } from "./open.ts";
import type { TreeOptions } from "./options.ts";
import { type CarriedAddress, carryScripts } from "./port-scripts.ts";

export interface PortOptions extends TreeOptions {
  /** The new version's dump. */
  readonly rom: string;
  /** The new tree's folder, which must be empty or absent. */
  readonly output: string;
  /** Ports also a dump that has less than half in common with the tree. */
  readonly force?: boolean;
}

export interface PortResult extends PortSummary {
  /** The new tree's name. */
  readonly name: string;
  /** Whether it was added to diffmin.json. */
  readonly configured: boolean;
  /** The addresses in the link scripts of its C parts that differ from the parent's. */
  readonly scriptAddresses: readonly CarriedAddress[];
}

/** Writes the source tree of a new version, from a finished version's source and the new dump. */
export function port(tree: string, options: PortOptions): PortResult {
  const {
    project,
    specs: [parent],
    sources,
  } = openTrees([tree], options);
  const root = project.resolve(options.output);
  const name = nameFor(project, parent, root);
  if (project.fileSystem.read(root) || project.fileSystem.list(root)?.length) {
    throw new DiffminError({
      message: `${options.output} exists already and is not an empty folder`,
      hint: "Name a new folder.",
    });
  }
  if (isWithin(parent.root, root)) {
    throw new DiffminError({
      message: `${options.output} lies inside ${parent.name}`,
      hint: "Name a folder beside it.",
    });
  }
  if (project.config?.trees.has(name)) {
    throw new DiffminError({
      message: `diffmin.json has a tree named ${name} already`,
      hint: "Name another folder.",
    });
  }

  const rom = project.resolve(options.rom);
  const dump = readDump(rom, sources).bytes;
  const ported = portTree(parent, sources, { dump, name, root, force: options.force });
  const { files, carried } = carryScripts(parent, ported, sources);
  const config = configChange(project, parent, ported.spec, rom);
  const changes = [
    ...[...files].map(([path, after]) => ({ path, before: undefined, after })),
    ...(config ? [config] : []),
  ];
  for (const notice of writeChanges(changes, { roots: [root, ...(config ? [config.path] : [])] }))
    options.onNotice?.(notice);
  return { ...ported.summary, name, configured: config !== undefined, scriptAddresses: carried };
}

/** For v8/maincpu beside v9/maincpu, the name is v8. */
function nameFor(project: Project, parent: VersionSpec, root: string): string {
  const parts = relative(project.folder, root).split(sep);
  return basename(root) === basename(parent.root) && parts.length > 1
    ? parts[parts.length - 2]
    : basename(root);
}

/** Adds the new tree with its parent's settings, keeping the file's comments and layout. */
function configChange(
  { config, fileSystem }: Project,
  parent: VersionSpec,
  spec: VersionSpec,
  rom: string,
): FileChange | undefined {
  if (!config) return undefined;
  const from = (folder: string, path: string): string =>
    fromDisplay(relative(folder, path).split(sep).join("/"));
  const inTree = (path: string): string => from(spec.root, path);
  const entryFor = (tree: VersionSpec, dump: string | undefined): object => {
    const inherited = config.trees.get(parent.name) ?? {};
    if (tree === parent) return { path: from(config.folder, tree.root) };
    return {
      ...inherited,
      path: from(config.folder, spec.root),
      entry: inherited.entry && inTree(spec.entries[0]),
      modules: inherited.modules && spec.entries.map(inTree),
      linkerScript: inherited.linkerScript && spec.linkerScript && inTree(spec.linkerScript),
      includeDirs: inherited.includeDirs?.map((each) =>
        isWithin(parent.root, join(parent.root, each)) ? each : inTree(join(parent.root, each)),
      ),
      rom: dump && from(config.folder, dump),
      romPart: undefined,
      outputRoms: undefined,
      symbols: undefined,
      sha1: undefined,
      external: undefined,
    };
  };

  const { file } = config.json;
  const indent = /^[ \t]+/m.exec(file.text)?.[0] ?? "  ";
  const formattingOptions = {
    insertSpaces: !indent.includes("\t"),
    tabSize: indent.length,
    eol: file.lineEnd,
  };
  // Listing any tree ends the search for others, so a parent that was only found is listed too.
  const trees = config.trees.size === 0 && !parent.readOnly ? [parent, spec] : [spec];
  const text = trees.reduce(
    (sofar, tree) =>
      applyEdits(
        sofar,
        modify(sofar, ["trees", fromDisplay(tree.name)], entryFor(tree, rom), {
          formattingOptions,
        }),
      ),
    file.text,
  );
  return {
    path: file.path,
    before: fileSystem.read(file.path),
    after: file.withText(text).encode(),
  };
}
