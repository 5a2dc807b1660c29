import { join, relative } from "node:path";
import { diffLines } from "../../textdiff/line-diff.ts";
import { diskFileSystem, type FileSystem } from "../../source/file-system.ts";
import {
  type Blobs,
  git,
  gitRecords,
  indexFileSystem,
  mountRevision,
  repositoryTop,
} from "../../source/git.ts";
import { isWithin } from "../../source/paths.ts";
import { SourceFile } from "../../source/source-file.ts";

/** The next commit: the index, and HEAD as it would lie in the same place. */
export class StagedCommit {
  readonly top: string;
  /** The absolute paths that it adds, changes or deletes. */
  readonly changed: ReadonlySet<string>;
  readonly index: FileSystem;
  /** Settings and dumps that count even if they were never added to git. */
  readonly untracked = new Set<string>();
  private readonly blobs: Blobs = new Map();
  private mountedHead: FileSystem | undefined;
  private readonly touched = new Map<string, Set<number>>();

  constructor(cwd: string) {
    this.top = repositoryTop(cwd);
    const names = gitRecords(this.top, ["diff", "--cached", "--name-only", "--no-renames", "-z"]);
    this.changed = new Set(names.map((name) => join(this.top, name)));
    this.index = this.withUntracked(indexFileSystem(this.top, this.blobs));
  }

  /** Before the first commit, it is empty. */
  get head(): FileSystem {
    if (!this.mountedHead) {
      const isBorn = git(this.top, ["rev-list", "-1", "--ignore-missing", "HEAD", "--"]).length > 0;
      const revision = isBorn
        ? "HEAD"
        : git(this.top, ["hash-object", "-t", "tree", "--stdin"], "").toString().trim();
      const { fileSystem, path: mountPoint } = mountRevision(
        diskFileSystem,
        revision,
        this.top,
        this.blobs,
      );
      const move = (path: string, from: string, to: string): string =>
        isWithin(from, path) ? join(to, relative(from, path)) : path;
      const mounted = (path: string): string => move(path, this.top, mountPoint);
      this.mountedHead = this.withUntracked({
        read: (path) => fileSystem.read(mounted(path)),
        list: (folder) => fileSystem.list(mounted(folder)),
        canonical: (path) => move(fileSystem.canonical(mounted(path)), mountPoint, this.top),
      });
    }
    return this.mountedHead;
  }

  /** Whether the commit adds or changes this line of the staged file. */
  touches(path: string, line: number): boolean {
    if (!this.changed.has(path)) return false;
    let lines = this.touched.get(path);
    if (!lines) {
      this.touched.set(path, (lines = new Set()));
      const [before, after] = [this.head, this.index].map((fileSystem) =>
        SourceFile.decode(path, fileSystem.read(path) ?? new Uint8Array()).text.split(/\r?\n/),
      );
      for (const { newStart, newEnd } of diffLines(before, after)) {
        for (let index = newStart; index < newEnd; index++) lines.add(index + 1);
      }
    }
    return lines.has(line);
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
