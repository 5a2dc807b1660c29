import { readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { join, sep } from "node:path";

export interface DirectoryEntry {
  readonly name: string;
  readonly isDirectory: boolean;
}

/** Read access to files by absolute path. Writing is a separate matter. */
export interface FileSystem {
  /** Undefined where there is no such file. */
  read(path: string): Uint8Array | undefined;
  /** Undefined where there is no such folder. */
  list(folder: string): DirectoryEntry[] | undefined;
  /** The path with symbolic links resolved; unchanged where it does not exist. */
  canonical(path: string): string;
}

function unlessAbsent<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === "ENOENT" || code === "ENOTDIR" || code === "EISDIR") return undefined;
    throw error;
  }
}

export const diskFileSystem: FileSystem = {
  read: (path) => unlessAbsent(() => readFileSync(path)),
  list: (folder) =>
    unlessAbsent(() => readdirSync(folder))?.map((name) => ({
      name,
      isDirectory: statSync(join(folder, name), { throwIfNoEntry: false })?.isDirectory() ?? false,
    })),
  canonical: (path) => unlessAbsent(() => realpathSync.native(path)) ?? path,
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
