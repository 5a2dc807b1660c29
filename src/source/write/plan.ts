import { randomBytes } from "node:crypto";
import fs from "node:fs";
import { dirname } from "node:path";
import { DiffminError, type Diagnostic } from "../diagnostic.ts";
import { isWithin, nearestExisting, resolveLinks, selfAndAncestors } from "../paths.ts";
import type { FileChange } from "../sources.ts";
import { unlessAbsent } from "../system-error.ts";
import { digest, type Journal } from "./journal.ts";

/** Root may write anything, but a file without write bits is meant to stay as it is. */
function isWritable(path: string): boolean {
  try {
    fs.accessSync(path, fs.constants.W_OK);
    return (fs.statSync(path).mode & 0o222) !== 0;
  } catch {
    return false;
  }
}

function isFolder(path: string): boolean {
  return unlessAbsent(() => fs.statSync(path))?.isDirectory() ?? false;
}

export interface Obstacle {
  readonly reason: string;
  readonly remedy: string;
}

/** What keeps a file from being replaced or made. Its links are resolved. */
export function obstacleTo(path: string): Obstacle | undefined {
  const remedy = "Make it writable and run this again.";
  const folder = nearestExisting(dirname(path));
  if (fs.existsSync(path) && !isWritable(path)) return { reason: "it is read-only", remedy };
  if (!isFolder(folder))
    return { reason: `${folder} is not a folder`, remedy: "Move that file away." };
  return isWritable(folder) ? undefined : { reason: `the folder ${folder} is read-only`, remedy };
}

function outsideTrees(named: string, path: string): Obstacle {
  return {
    reason: `${named === path ? "it is" : `it leads to ${path},`} outside the named trees`,
    remedy: "Name a tree that holds it.",
  };
}

/** Names every file that may not be written. `roots` have their links resolved. */
export function planWrite(
  requested: readonly FileChange[],
  roots: readonly string[],
  unwritten: string,
): { journal: Journal; changes: FileChange[] } {
  const byPath = new Map<string, FileChange>();
  const objections: Diagnostic[] = [];
  for (const change of requested) {
    const path = resolveLinks(change.path);
    const twin = byPath.get(path);
    if (twin && Buffer.compare(twin.after, change.after) !== 0) {
      objections.push({
        message: `cannot write ${path}: two of its names are given different text`,
      });
    }
    const isAllowed = roots.some((root) => isWithin(root, path));
    const obstacle = isAllowed ? obstacleTo(path) : outsideTrees(change.path, path);
    if (obstacle) {
      objections.push({
        message: `cannot write ${change.path}: ${obstacle.reason}`,
        hint: `${unwritten} ${obstacle.remedy}`,
      });
    }
    byPath.set(path, { ...change, path });
  }
  if (objections.length > 0) throw new DiffminError(objections[0], ...objections.slice(1));

  const changes = [...byPath.values()];
  const parents = [...new Set(changes.map(({ path }) => dirname(path)))];
  // The roots are where the next run looks; the parents are where two runs would collide.
  const folders = [
    ...roots.filter((root) => isFolder(root) && isWritable(root)).sort(),
    ...parents.map(nearestExisting).sort(),
  ];
  const newFolders = parents.flatMap(selfAndAncestors).filter((each) => !fs.existsSync(each));
  const journal = {
    id: randomBytes(6).toString("hex"),
    folders: [...new Set(folders)],
    newFolders: [...new Set(newFolders)].sort(),
    files: changes.map(({ path, before, after }) => ({
      path,
      before: before ? digest(before) : null,
      after: digest(after),
    })),
  };
  return { journal, changes };
}
