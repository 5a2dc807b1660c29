import fs from "node:fs";
import { errorCode, unlessAbsent } from "../system-error.ts";

/** What file systems answer to an operation that they do not offer, or not to this user. */
const UNSUPPORTED = ["EACCES", "EINVAL", "EISDIR", "EMLINK", "ENOSYS", "ENOTSUP", "EPERM"];

/** False where the file system does not offer the action. */
export function ifSupported(action: () => void): boolean {
  try {
    action();
    return true;
  } catch (error) {
    if (UNSUPPORTED.includes(errorCode(error) ?? "")) return false;
    throw error;
  }
}

function withDescriptor(descriptor: number, action: (descriptor: number) => void): void {
  try {
    action(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

/** Creates a file and waits until it is on the disk. It takes the mode and owner of `like`. */
export function createFile(path: string, content: Uint8Array | string, like?: fs.Stats): void {
  withDescriptor(fs.openSync(path, "wx", like?.mode), (descriptor) => {
    fs.writeFileSync(descriptor, content);
    if (like) {
      // Only root may give a file away, but a member of the group can keep that.
      if (!ifSupported(() => fs.fchownSync(descriptor, like.uid, like.gid))) {
        ifSupported(() => fs.fchownSync(descriptor, -1, like.gid));
      }
      ifSupported(() => fs.fchmodSync(descriptor, like.mode & 0o7777));
    }
    fs.fsyncSync(descriptor);
  });
}

/** Waits until the folders' lists of names are on the disk. */
export function syncFolders(folders: Iterable<string>): void {
  for (const folder of new Set(folders)) {
    unlessAbsent(() => ifSupported(() => withDescriptor(fs.openSync(folder, "r"), fs.fsyncSync)));
  }
}

export function removeFile(path: string): void {
  unlessAbsent(() => fs.unlinkSync(path));
}

export function removeIfEmpty(folder: string): void {
  if (unlessAbsent(() => fs.readdirSync(folder))?.length === 0) fs.rmdirSync(folder);
}

export function exists(path: string): boolean {
  return unlessAbsent(() => fs.lstatSync(path)) !== undefined;
}
