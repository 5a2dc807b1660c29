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

function objection(named: string, path: string, roots: readonly string[]): Diagnostic | undefined {
  const refusal = (reason: string, hint: string): Diagnostic => ({
    message: `cannot write ${named}: ${reason}`,
    hint: `No file was changed. ${hint}`,
  });
  if (!roots.some((root) => isWithin(root, path))) {
    const reason = named === path ? "it is" : `it leads to ${path},`;
    return refusal(`${reason} outside the named trees`, "Name a tree that holds it.");
  }
  const folder = nearestExisting(dirname(path));
  if (fs.existsSync(path) && !isWritable(path)) {
    return refusal("it is read-only", "Make it writable and run this again.");
  }
  if (!isFolder(folder)) return refusal(`${folder} is not a folder`, "Move that file away.");
  if (!isWritable(folder)) {
    return refusal(`the folder ${folder} is read-only`, "Make it writable and run this again.");
  }
  return undefined;
}

/** Names every file that may not be written. `roots` have their links resolved. */
export function planWrite(
  requested: readonly FileChange[],
  roots: readonly string[],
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
    const found = objection(change.path, path, roots);
    if (found) objections.push(found);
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
