import { basename, dirname } from "node:path";
import type { FoundBuild } from "../../recipe/recipes.ts";
import { relativeName } from "../discover.ts";
import { naturalOrder } from "../survey.ts";

const VERSION = /(?<![a-z\d])v\d+(?:\.\d+)*(?![a-z\d])/i;

/** For each folder below `base`, the first part of its path that no other has. */
export function distinctParts(base: string, folders: readonly string[]): (string | undefined)[] {
  const paths = folders.map((folder) => relativeName(base, folder).split("/"));
  const isUnique = (name: string): boolean =>
    !name.startsWith(".") && paths.filter((path) => path.includes(name)).length === 1;
  return paths.map((path) => path.find(isUnique));
}

/** Keeps the order, but puts names that differ only in their numbers together, oldest first. */
export function oldestFirst<T extends { readonly name: string }>(trees: readonly T[]): T[] {
  const shapes = trees.map(({ name }) =>
    name.replace(/[-_](?:r|rev|v)\d+$/, "").replace(/\d+/g, "#"),
  );
  const rank = (tree: T): number => shapes.indexOf(shapes[trees.indexOf(tree)]);
  return trees.toSorted((a, b) => rank(a) - rank(b) || naturalOrder(a.name, b.name));
}

/** fw_v9 for out/fw_v9.llvm.rom, and fw-1.2 for fw-1.2.bin. */
export const stemOf = (path: string): string => basename(path).replace(/(?<=.)\.[a-z].*$/i, "");

/**
 * Names builds after their own folders, else after their images. Those with one name are told apart
 * by how they are started, or by where they go.
 */
export function nameBuilds(
  base: string,
  builds: readonly FoundBuild[],
  ownFolders: readonly (string | undefined)[],
): string[] {
  const parts = distinctParts(
    base,
    ownFolders.map((folder) => folder ?? base),
  );
  const versions = builds.map(({ output }) => VERSION.exec(stemOf(output))?.[0]);
  const stems = builds.map(({ output }, index) => {
    const version = versions[index];
    const isTelling =
      versions.indexOf(version) === versions.lastIndexOf(version) && !parts.includes(version);
    return parts[index] ?? (isTelling ? version : undefined) ?? stemOf(output);
  });
  // The versions of the main program need no more than what tells them apart.
  const weights = builds.map(
    ({ modules }, index) => stems.filter((stem) => stem === stems[index]).length * modules.length,
  );
  const main = stems[weights.indexOf(Math.max(...weights))];
  const taken = new Set<string>();
  return builds.map((build, index) => {
    const stem = stems[index];
    const namesakes = builds.filter((_, other) => stems[other] === stem);
    const places = distinctParts(
      base,
      namesakes.map(({ output }) => dirname(output)),
    );
    const label =
      namesakes.length > 1 ? (places[namesakes.indexOf(build)] ?? build.label) : undefined;
    const short = stem === main && !taken.has(label ?? "");
    const wanted = label === undefined ? stem : short ? label : `${stem}-${label}`;
    let name = wanted;
    for (let copy = 2; taken.has(name); copy++) name = `${wanted}-${copy}`;
    taken.add(name);
    return name;
  });
}
