import { extname, join } from "node:path";
import { unlessRefused } from "../source/diagnostic.ts";
import type { FileSystem } from "../source/file-system.ts";
import type { Sources } from "../source/sources.ts";

export const ASSEMBLY_EXTENSIONS: readonly string[] = [
  ".s",
  ".asm",
  ".inc",
  ".a65",
  ".s65",
  ".mac",
];

/** The files below a folder; if extensions are given, those that have one, in any case. Hidden ones are left out. */
export function listFiles(
  sources: Sources,
  root: string,
  extensions?: readonly string[],
): string[] {
  return walkFiles(sources, root, extensions, (folder) => sources.fileSystem.list(folder));
}

/** The same, for a search that may pass over a folder which cannot be read. */
export function listReadableFiles(
  sources: Sources,
  root: string,
  extensions: readonly string[],
): string[] {
  return walkFiles(sources, root, extensions, (folder) =>
    unlessRefused(() => sources.fileSystem.list(folder)),
  );
}

function walkFiles(
  sources: Sources,
  root: string,
  extensions: readonly string[] | undefined,
  list: FileSystem["list"],
): string[] {
  const seen = new Set<string>();
  const walk = (folder: string): string[] => {
    if (seen.size === seen.add(sources.canonical(folder)).size) return [];
    return (list(folder) ?? []).flatMap(({ name, isDirectory }) => {
      if (name.startsWith(".") || name === "node_modules") return [];
      if (isDirectory) return walk(join(folder, name));
      return (extensions?.includes(extname(name).toLowerCase()) ?? true)
        ? [join(folder, name)]
        : [];
    });
  };
  return walk(root).sort();
}
