import { extname, parse, relative, sep } from "node:path";
import type { VersionSpec } from "../model/version.ts";
import { append, cached } from "../source/collections.ts";
import type { Sources } from "../source/sources.ts";
import { ASSEMBLY_EXTENSIONS, listFiles } from "./source-listing.ts";

export const C_EXTENSIONS: readonly string[] = [".c", ".cc", ".cpp"];

/** A version's settings are made afresh for each run, and no fix changes how its files are made. */
const finders = new WeakMap<VersionSpec, (path: string) => readonly string[]>();

/** The files that the project's own build makes an included file from, as far as that is known. */
export function originsOf(spec: VersionSpec, path: string, sources: Sources): readonly string[] {
  return cached(finders, spec, () => byName(spec, sources))(path);
}

export function isC(path: string): boolean {
  return C_EXTENSIONS.includes(extname(path).toLowerCase());
}

/** The one C file of the tree that has the file's name. Assembly may be its equal, written by hand. */
function byName({ root }: VersionSpec, sources: Sources): (path: string) => readonly string[] {
  const namesakes = new Map<string, string[]>();
  for (const path of listFiles(sources, root, C_EXTENSIONS))
    append(namesakes, parse(path).name, path);
  return (path) => {
    const found = namesakes.get(parse(path).name) ?? [];
    const isHandWritten =
      ASSEMBLY_EXTENSIONS.includes(extname(path).toLowerCase()) &&
      !relative(root, path).split(sep).includes("generated");
    return found.length === 1 && !isHandWritten ? found : [];
  };
}
