import { join, relative, sep } from "node:path";
import { applyEdits, modify } from "jsonc-parser";
import type { VersionSpec } from "../model/version.ts";
import type { Project } from "../project/project.ts";
import { fromDisplay } from "../source/display.ts";
import { isWithin } from "../source/paths.ts";
import { SourceFile } from "../source/source-file.ts";
import type { FileChange } from "../source/sources.ts";

/** Adds the new version with its parent's settings, keeping the file's comments and layout. Without a file, it makes one. */
export function configChange(project: Project, parent: VersionSpec, spec: VersionSpec): FileChange {
  const { config, fileSystem } = project;
  const folder = config?.folder ?? project.folder;
  const file = config?.json.file ?? new SourceFile(join(folder, "diffmin.json"), "{}\n");
  const indent = /^[ \t]+/m.exec(file.text)?.[0] ?? "  ";
  const formattingOptions = {
    insertSpaces: !indent.includes("\t"),
    tabSize: indent.length,
    eol: file.lineEnd,
  };
  const entries: [string, object][] = [[spec.name, entryFor(project, folder, parent, spec)]];
  // Listing any tree ends the search for others, so a parent that was only found is listed too.
  if (!config?.trees.size && !parent.readOnly)
    entries.unshift([parent.name, { path: pathFrom(folder, parent.root) }]);
  const text = entries.reduce(
    (sofar, [name, entry]) =>
      applyEdits(sofar, modify(sofar, ["trees", fromDisplay(name)], entry, { formattingOptions })),
    file.text,
  );
  return {
    path: file.path,
    before: fileSystem.read(file.path),
    after: file.withText(text).encode(),
  };
}

function pathFrom(folder: string, path: string): string {
  return fromDisplay(relative(folder, path).split(sep).join("/")) || ".";
}

function entryFor(
  { config }: Project,
  folder: string,
  parent: VersionSpec,
  spec: VersionSpec,
): object {
  const inherited = config?.trees.get(parent.name) ?? {};
  const inTree = (path: string): string => pathFrom(spec.root, path);
  const differs = (own: unknown, parents: unknown): boolean =>
    JSON.stringify(own) !== JSON.stringify(parents);
  const script = spec.linkerScript && inTree(spec.linkerScript);
  const isOtherScript = differs(
    script,
    parent.linkerScript && pathFrom(parent.root, parent.linkerScript),
  );
  const modules = spec.entries.map(inTree);
  const isListed = inherited.modules || modules.length !== parent.entries.length;
  return {
    ...inherited,
    path: pathFrom(folder, spec.root),
    entry: inherited.entry && !isListed ? modules[0] : undefined,
    modules: isListed ? modules : undefined,
    moduleSettings: spec.moduleSettings && inherited.moduleSettings,
    linkerScript: inherited.linkerScript || isOtherScript ? script : undefined,
    includeDirs: inherited.includeDirs?.map((each) =>
      isWithin(parent.root, join(parent.root, each)) ? each : inTree(join(parent.root, each)),
    ),
    toolFlags: differs(spec.toolFlags, parent.toolFlags) ? spec.toolFlags : inherited.toolFlags,
    defines: differs(spec.defines, parent.defines)
      ? { ...spec.defines, ...spec.textDefines }
      : inherited.defines,
    startAddress: differs(spec.startAddress, parent.startAddress)
      ? spec.startAddress
      : inherited.startAddress,
    rom: spec.rom && pathFrom(folder, spec.rom),
    romPart: spec.romPart,
    outputRoms: undefined,
    symbols: spec.symbols && pathFrom(folder, spec.symbols),
    evidence: undefined,
    sha1: undefined,
    external: undefined,
  };
}
