import { extname, join } from "node:path";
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
  const seen = new Set<string>();
  const walk = (folder: string): string[] => {
    if (seen.size === seen.add(sources.canonical(folder)).size) return [];
    return (sources.fileSystem.list(folder) ?? []).flatMap(({ name, isDirectory }) => {
      if (name.startsWith(".") || name === "node_modules") return [];
      if (isDirectory) return walk(join(folder, name));
      return (extensions?.includes(extname(name).toLowerCase()) ?? true)
        ? [join(folder, name)]
        : [];
    });
  };
  return walk(root).sort();
}
