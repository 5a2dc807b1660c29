import { basename, dirname, join, relative } from "node:path";
import { listFiles } from "../engine/source-listing.ts";
import type { VersionSpec } from "../model/version.ts";
import { memoryFileSystem, type FileSystem } from "../source/file-system.ts";
import { isWithin } from "../source/paths.ts";
import { Sources } from "../source/sources.ts";

/** A file's name with another version's name in the place of its own. */
export function withVersion(file: string, version: string, other: string): string {
  const pattern = version.replace(/^.*[/:]/, "").replace(/\W/g, "\\$&");
  return file.replace(new RegExp(`(?<![a-z0-9])${pattern}(?![a-z0-9])`, "i"), () =>
    other.replace(/[^\w.-]/g, "_"),
  );
}

/** A copy of a tree, in memory, under another folder and name. */
export function copyTree(
  parent: VersionSpec,
  sources: Sources,
  name: string,
  root: string,
): { spec: VersionSpec; files: Map<string, Uint8Array> } {
  const [entry] = parent.entries;
  const renamed = withVersion(basename(entry), parent.name, name);
  const moved = (path: string): string => {
    if (!isWithin(parent.root, path)) return path;
    return join(root, relative(parent.root, path === entry ? join(dirname(entry), renamed) : path));
  };
  const files = new Map(
    listFiles(sources, parent.root).flatMap((path) => {
      const bytes = sources.bytes(path);
      return bytes ? [[moved(path), bytes] as const] : [];
    }),
  );
  const spec: VersionSpec = {
    ...parent,
    name,
    root,
    entries: parent.entries.map(moved),
    linkerScript: parent.linkerScript && moved(parent.linkerScript),
    includeDirs: parent.includeDirs.map(moved),
    binIncludeDirs: parent.binIncludeDirs?.map(moved),
    moduleSettings:
      parent.moduleSettings &&
      Object.fromEntries(
        Object.entries(parent.moduleSettings).map(([path, settings]) => [
          moved(path),
          {
            ...settings,
            includeDirs: settings.includeDirs?.map(moved),
            binIncludeDirs: settings.binIncludeDirs?.map(moved),
          },
        ]),
      ),
    generated:
      parent.generated &&
      Object.fromEntries(
        Object.entries(parent.generated).map(([path, from]) => [moved(path), from.map(moved)]),
      ),
    rom: undefined,
    romPart: undefined,
    outputRoms: undefined,
    symbols: undefined,
    evidence: undefined,
    sha1: undefined,
    external: undefined,
    readOnly: false,
  };
  return { spec, files };
}

/** The sources of a file system in which `root` holds just these files. */
export function withFolder(
  base: FileSystem,
  root: string,
  files: ReadonlyMap<string, Uint8Array>,
): Sources {
  const memory = memoryFileSystem(Object.fromEntries(files));
  const holderOf = (path: string): FileSystem => (isWithin(root, path) ? memory : base);
  return new Sources({
    read: (path) => holderOf(path).read(path),
    list: (folder) => holderOf(folder).list(folder),
    canonical: (path) => holderOf(path).canonical(path),
  });
}
