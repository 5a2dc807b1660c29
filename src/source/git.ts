import { dirname, join, relative, resolve, sep } from "node:path";
import { DiffminError, unlessRefused } from "./diagnostic.ts";
import { diskFileSystem, type DirectoryEntry, type FileSystem } from "./file-system.ts";
import type { TrackedFile } from "./git/checkout.ts";
import { git, gitLine, gitRecords, nulTerminated, splitRecord } from "./git/run.ts";
import { type Blobs, Snapshot } from "./git/snapshot.ts";
import { nearestExisting, resolveLinks } from "./paths.ts";

export { type Blobs, git, gitLine, gitRecords, nulTerminated };

/** As many as Linux follows. */
const MAX_LINKS = 40;

export interface MountedRevision {
  readonly fileSystem: FileSystem;
  /** Where the revision's version of the folder appears, as in `/project@HEAD~3/v9`. */
  readonly path: string;
  /** The ignored files that were read from the working tree so far, relative to its top. */
  readonly borrowed: ReadonlySet<string>;
}

/** The top of the working tree that holds this path, which need not exist. */
export function repositoryTop(path: string): string {
  return resolveLinks(gitLine(nearestExisting(path), ["rev-parse", "--show-toplevel"]));
}

/** Where git keeps something of its own, given worktrees and settings such as core.hooksPath. */
export function gitPath(top: string, name: string): string {
  return resolve(top, gitLine(top, ["rev-parse", "--git-path", name]));
}

/**
 * Adds a revision of the repository around `folder` to a file system. It appears beside the
 * working tree, so that paths which lead out of the repository still mean the same files.
 */
export function mountRevision(
  base: FileSystem,
  revision: string,
  folder: string,
  blobs?: Blobs,
): MountedRevision {
  const top = repositoryTop(folder);
  const records = gitRecords(top, ["ls-tree", "-rz", treeOf(top, revision)]);
  const files = records.map((record): [string, TrackedFile] => {
    const [[mode, , id], name] = splitRecord(record);
    return [name, { mode, id }];
  });
  const snapshot = new Snapshot(top, new Map(files), blobs);
  const mountPoint = `${top}@${revision.replace(/[%/\\]/g, encodeURIComponent)}`;
  return {
    fileSystem: mount(base, snapshot, mountPoint),
    path: join(mountPoint, relative(top, resolveLinks(folder))),
    borrowed: snapshot.borrowed,
  };
}

/** The disk as it would be if the working tree held just what a snapshot does. */
export function checkedOut(snapshot: Snapshot): FileSystem {
  return mount(diskFileSystem, snapshot, snapshot.top);
}

function treeOf(top: string, revision: string): string {
  try {
    const args = ["rev-parse", "--verify", "--end-of-options", `${revision}^{tree}`];
    return gitLine(top, args);
  } catch (error) {
    if (!(error instanceof DiffminError)) throw error;
    throw new DiffminError({
      message: `the repository at ${top} has no revision "${revision}"`,
      hint: "`git log --oneline` lists them. A shallow clone needs `git fetch --unshallow` first.",
    });
  }
}

function mount(base: FileSystem, snapshot: Snapshot, mountPoint: string): FileSystem {
  const prefix = join(mountPoint, sep);
  const isInside = (path: string): boolean => path === mountPoint || path.startsWith(prefix);
  const nameOf = (path: string): string => path.slice(prefix.length).replaceAll(sep, "/") || ".";

  function canonical(path: string, links = 0): string {
    if (links > MAX_LINKS) {
      throw new DiffminError({ message: `cannot read ${path}: its symbolic links form a loop` });
    }
    const normal = resolve(path);
    if (!isInside(normal)) return base.canonical(path);
    const parts = snapshot.spelling(nameOf(normal)).split("/");
    for (let depth = 1; depth <= parts.length; depth++) {
      const link = parts.slice(0, depth).join("/");
      const target = snapshot.linkTarget(link);
      if (target === undefined) continue;
      return canonical(
        resolve(mountPoint, dirname(link), target, ...parts.slice(depth)),
        links + 1,
      );
    }
    return join(mountPoint, ...parts);
  }

  function list(folder: string): DirectoryEntry[] | undefined {
    const real = canonical(folder);
    return isInside(real) ? snapshot.list(nameOf(real)) : base.list(real);
  }

  function leadsToFolder(link: string): boolean {
    return unlessRefused(() => list(link)) !== undefined;
  }

  return {
    canonical: (path) => canonical(path),
    read(path) {
      const real = canonical(path);
      return isInside(real) ? snapshot.read(nameOf(real)) : base.read(real);
    },
    list(folder) {
      const entries = list(folder);
      const real = canonical(folder);
      if (!isInside(real)) return entries;
      const name = nameOf(real);
      return entries?.map((entry) =>
        snapshot.linkTarget(name === "." ? entry.name : `${name}/${entry.name}`) === undefined
          ? entry
          : { ...entry, isDirectory: leadsToFolder(join(real, entry.name)) },
      );
    },
  };
}
