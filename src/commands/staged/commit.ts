import { existsSync } from "node:fs";
import { join, relative, sep } from "node:path";
import { diffLines } from "../../textdiff/line-diff.ts";
import { DiffminError } from "../../source/diagnostic.ts";
import { diskFileSystem, type FileSystem } from "../../source/file-system.ts";
import {
  type Blobs,
  gitLine,
  gitPath,
  gitRecords,
  indexFileSystem,
  mountRevision,
  nulTerminated,
  repositoryTop,
} from "../../source/git.ts";
import { isWithin, resolveLinks } from "../../source/paths.ts";
import { SourceFile } from "../../source/source-file.ts";

/** HEAD and whatever is being merged into it, or the empty tree before the first commit. */
function parentsOf(top: string, since: string | undefined): string[] {
  if (since !== undefined) return [gitLine(top, ["merge-base", "--end-of-options", since, "HEAD"])];
  const head = gitLine(top, ["rev-parse", "--quiet", "--verify", "HEAD"], { mayFindNothing: true });
  if (head === "") return [gitLine(top, ["hash-object", "-t", "tree", "--stdin"], { input: "" })];
  const merged = Buffer.from(diskFileSystem.read(gitPath(top, "MERGE_HEAD")) ?? []).toString();
  return [head, ...(merged.match(/\w+/g) ?? [])];
}

/** The next commit: the index, and its parents as they would lie in the same place. */
export class StagedCommit {
  readonly top: string;
  /** The absolute paths that it adds, changes or deletes. */
  readonly changed: ReadonlySet<string>;
  readonly index: FileSystem;
  /** Settings and dumps that count even if they were never added to git. */
  readonly untracked = new Set<string>();
  private readonly blobs: Blobs = new Map();
  private readonly revisions: readonly string[];
  private mountedParents: FileSystem[] | undefined;
  private tracked: ReadonlySet<string> | undefined;
  private readonly touched = new Map<string, Set<number>>();

  /** With `since`, it also takes in the commits that HEAD has and that revision lacks. */
  constructor(cwd: string, since?: string) {
    this.top = repositoryTop(cwd);
    this.revisions = parentsOf(this.top, since);
    const flags = ["--cached", "--name-only", "--no-renames", "--ignore-submodules=none", "-z"];
    const names = gitRecords(this.top, ["diff", ...flags, this.revisions[0], "--"]);
    this.changed = new Set(names.map((name) => join(this.top, name)));
    // Git takes a missing index for an empty one, in which there would be nothing to refuse.
    const indexFile = gitPath(this.top, "index");
    if (names.length > 0 && !existsSync(indexFile)) {
      throw new DiffminError({
        message: `there is no index at ${indexFile}`,
        hint: "Check GIT_INDEX_FILE: a relative path starts at the top of the working tree.",
      });
    }
    this.index = this.withUntracked(indexFileSystem(this.top, this.blobs));
  }

  get parents(): readonly FileSystem[] {
    return (this.mountedParents ??= this.revisions.map((revision) => this.inPlace(revision)));
  }

  /** Those of the paths, which need not exist, that git ignores and does not track. */
  ignoredAmong(paths: readonly string[]): Set<string> {
    const tracked = (this.tracked ??= new Set(gitRecords(this.top, ["ls-files", "-z"])));
    const nameOf = (path: string): string =>
      relative(this.top, resolveLinks(path)).replaceAll(sep, "/");
    const names = paths.map(nameOf);
    const asked = names.filter((name) => !name.startsWith("../") && !tracked.has(name));
    if (asked.length === 0) return new Set();
    const ignored = new Set(
      gitRecords(this.top, ["check-ignore", "--no-index", "-z", "--stdin"], {
        input: nulTerminated(asked),
        mayFindNothing: true,
      }),
    );
    return new Set(paths.filter((_, index) => ignored.has(names[index])));
  }

  /** Whether the commit adds or changes this line of the staged file. */
  touches(path: string, line: number): boolean {
    if (!this.changed.has(path)) return false;
    let lines = this.touched.get(path);
    if (!lines) {
      this.touched.set(path, (lines = new Set()));
      const [before, after] = [this.parents[0], this.index].map((fileSystem) =>
        SourceFile.decode(path, fileSystem.read(path) ?? new Uint8Array()).text.split(/\r?\n/),
      );
      for (const { newStart, newEnd } of diffLines(before, after)) {
        for (let index = newStart; index < newEnd; index++) lines.add(index + 1);
      }
    }
    return lines.has(line);
  }

  private inPlace(revision: string): FileSystem {
    const { top, blobs } = this;
    const { fileSystem, path: mountPoint } = mountRevision(diskFileSystem, revision, top, blobs);
    const move = (path: string, from: string, to: string): string =>
      isWithin(from, path) ? join(to, relative(from, path)) : path;
    const mounted = (path: string): string => move(path, top, mountPoint);
    return this.withUntracked({
      read: (path) => fileSystem.read(mounted(path)),
      list: (folder) => fileSystem.list(mounted(folder)),
      canonical: (path) => move(fileSystem.canonical(mounted(path)), mountPoint, top),
    });
  }

  private withUntracked(fileSystem: FileSystem): FileSystem {
    const isLoose = (path: string): boolean => this.untracked.has(path) && !this.changed.has(path);
    return {
      ...fileSystem,
      read: (path) =>
        fileSystem.read(path) ?? (isLoose(path) ? diskFileSystem.read(path) : undefined),
    };
  }
}
