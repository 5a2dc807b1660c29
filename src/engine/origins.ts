import { extname, parse, relative, sep } from "node:path";
import type { VersionSpec } from "../model/version.ts";
import { findMakefile, Makefile } from "../recipe/make/makefile.ts";
import { Reading, recipeFolders } from "../recipe/reading.ts";
import { Recipes } from "../recipe/recipes.ts";
import { append, cached, memoized } from "../source/collections.ts";
import { isWithin } from "../source/paths.ts";
import type { Sources } from "../source/sources.ts";
import { ASSEMBLY_EXTENSIONS, listReadableFiles } from "./source-listing.ts";

export const C_EXTENSIONS: readonly string[] = [".c", ".cc", ".cpp"];

/** A version's settings are made afresh for each run, and no fix changes how its files are made. */
const finders = new WeakMap<VersionSpec, (path: string) => readonly string[]>();

/** The files that the project's own build makes an included file from, as far as that is known. */
export function originsOf(spec: VersionSpec, path: string, sources: Sources): readonly string[] {
  return cached(finders, spec, () => finderFor(spec, sources))(path);
}

/** The settings, else the Makefile, else the name. Tools and scripts are seldom in the tree itself. */
function finderFor(spec: VersionSpec, sources: Sources): (path: string) => readonly string[] {
  const [recipes, namesakesOf] = [makeRules(spec, sources), byName(spec, sources)];
  return memoized((path: string) => {
    const known = spec.generated?.[path] ?? [];
    const origins = known.length > 0 ? known : (recipes.originsOf(path) ?? []);
    const own = origins.filter((each) => isWithin(spec.root, each));
    return [own, origins].find((each) => each.length > 0) ?? namesakesOf(path);
  });
}

function makeRules({ root }: VersionSpec, sources: Sources): Recipes {
  const reading = new Reading(sources);
  const runs = recipeFolders(root).flatMap((folder) => {
    const file = findMakefile(reading, folder);
    if (!file) return [];
    const makefiles = new Set([new Makefile(reading, folder, file)]);
    return { recipe: file.path, isDefault: true, trace: { commands: [], makefiles } };
  });
  return new Recipes(reading, runs);
}

export function isC(path: string): boolean {
  return C_EXTENSIONS.includes(extname(path).toLowerCase());
}

/** The one C file of the tree that has the file's name. Assembly may be its equal, written by hand. */
function byName({ root }: VersionSpec, sources: Sources): (path: string) => readonly string[] {
  const namesakes = new Map<string, string[]>();
  for (const path of listReadableFiles(sources, root, C_EXTENSIONS))
    append(namesakes, parse(path).name, path);
  return (path) => {
    const found = namesakes.get(parse(path).name) ?? [];
    const isHandWritten =
      ASSEMBLY_EXTENSIONS.includes(extname(path).toLowerCase()) &&
      !relative(root, path).split(sep).includes("generated");
    return found.length === 1 && !isHandWritten ? found : [];
  };
}
