import { existsSync, realpathSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";

/** Whether `path` is `folder` or lies below it. Both are absolute and normalised. */
export function isWithin(folder: string, path: string): boolean {
  return path === folder || path.startsWith(join(folder, sep));
}

/** The path and each folder above it, innermost first. */
export function selfAndAncestors(path: string): string[] {
  const parent = dirname(path);
  return parent === path ? [path] : [path, ...selfAndAncestors(parent)];
}

/** The path itself if it is on the disk, else the innermost folder above it that is. */
export function nearestExisting(path: string): string {
  return selfAndAncestors(path).find((each) => existsSync(each)) ?? path;
}

/** Resolves the symbolic links in as much of the path as exists. */
export function resolveLinks(path: string): string {
  const existing = nearestExisting(resolve(path));
  return join(realpathSync.native(existing), relative(existing, resolve(path)));
}
