import { readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { join, sep } from "node:path";
import { DiffminError } from "./diagnostic.ts";
import { failureReason, unlessAbsent } from "./system-error.ts";

export interface DirectoryEntry {
  readonly name: string;
  readonly isDirectory: boolean;
}

/** Read access to files by absolute path. Writing is a separate matter. */
export interface FileSystem {
  /** Undefined where there is no such file. Throws DiffminError for one that cannot be read. */
  read(path: string): Uint8Array | undefined;
  /** Undefined where there is no such folder. */
  list(folder: string): DirectoryEntry[] | undefined;
  /** The path with symbolic links resolved; unchanged where it does not exist. */
  canonical(path: string): string;
}

/** Far above any source file or ROM, and below the longest string that Node can hold. */
const MAX_FILE_SIZE = 256 * 2 ** 20;

function unreadable(path: string, reason: string): DiffminError {
  return new DiffminError({ message: `cannot read ${path}: ${reason}` });
}

function access<T>(path: string, action: () => T): T | undefined {
  // A path from source text may hold anything, and Node throws a TypeError for this one.
  if (path.includes("\0")) return undefined;
  try {
    return unlessAbsent(action);
  } catch (error) {
    throw unreadable(path, failureReason(error));
  }
}

function readRegularFile(path: string): Uint8Array | undefined {
  const status = statSync(path, { throwIfNoEntry: false });
  if (!status || status.isDirectory()) return undefined;
  // Reading a device or a pipe might never end.
  if (!status.isFile()) throw unreadable(path, "it is not a regular file");
  if (status.size > MAX_FILE_SIZE) throw unreadable(path, "it is larger than 256 MiB");
  return readFileSync(path);
}

function leadsToFolder(link: string): boolean {
  try {
    return statSync(link).isDirectory();
  } catch {
    return false;
  }
}

export const diskFileSystem: FileSystem = {
  read: (path) => access(path, () => readRegularFile(path)),
  list: (folder) =>
    access(folder, () => readdirSync(folder, { withFileTypes: true }))?.map((entry) => ({
      name: entry.name,
      isDirectory: entry.isSymbolicLink()
        ? leadsToFolder(join(folder, entry.name))
        : entry.isDirectory(),
    })),
  canonical: (path) => access(path, () => realpathSync.native(path)) ?? path,
};

/** Files held in memory, keyed by absolute path. Strings are binary strings. */
export function memoryFileSystem(files: Readonly<Record<string, string | Uint8Array>>): FileSystem {
  return {
    read(path) {
      const content = Object.hasOwn(files, path) ? files[path] : undefined;
      return typeof content === "string" ? Buffer.from(content, "latin1") : content;
    },
    list(folder) {
      const prefix = join(folder, sep);
      const entries = new Map<string, DirectoryEntry>();
      for (const path of Object.keys(files).filter((each) => each.startsWith(prefix))) {
        const [name, ...deeper] = path.slice(prefix.length).split(sep);
        entries.set(name, { name, isDirectory: deeper.length > 0 });
      }
      return entries.size > 0 ? [...entries.values()] : undefined;
    },
    canonical: (path) => path,
  };
}
