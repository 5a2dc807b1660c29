import { existsSync } from "node:fs";
import { join, relative, resolve, sep } from "node:path";
import { cached } from "../../source/collections.ts";
import { DiffminError } from "../../source/diagnostic.ts";
import { diskFileSystem, type FileSystem } from "../../source/file-system.ts";
import {
  type Blobs,
  checkedOut,
  gitLine,
  gitRecords,
  mountRevision,
  nulTerminated,
  repositoryTop,
} from "../../source/git.ts";
import { isAttributeFile, type TrackedFile } from "../../source/git/checkout.ts";
import { Snapshot } from "../../source/git/snapshot.ts";
import { stagedFiles } from "../../source/git/staged-files.ts";
import { isWithin, resolveLinks } from "../../source/paths.ts";
import { SourceFile } from "../../source/source-file.ts";
import { diffEdited } from "../incremental/file-edit.ts";

/** Git's own folder for this working tree, and HEAD unless there is no commit yet. */
function locateHead(top: string): { gitFolder: string; head: string | undefined } {
  const args = ["rev-parse", "--absolute-git-dir", "--quiet", "--verify", "HEAD"];
  const output = gitLine(top, args, { mayFindNothing: true });
  const head = /\n([\da-f]{40,})$/.exec(output);
  return { gitFolder: output.slice(0, head?.index), head: head?.[1] };
}

/** HEAD and whatever is being merged into it, or the empty tree before the first commit. */
function parentsOf(top: string, gitFolder: string, head: string | undefined): string[] {
  if (!head) return [gitLine(top, ["hash-object", "-t", "tree", "--stdin"], { input: "" })];
  const merged = Buffer.from(diskFileSystem.read(join(gitFolder, "MERGE_HEAD")) ?? []).toString();
  return [head, ...(merged.match(/\w+/g) ?? [])];
}

/** The files that differ between a revision and the index, by name, as the revision has them. */
function changesSince(top: string, revision: string): Map<string, TrackedFile> {
  const flags = ["--raw", "--no-abbrev", "--no-renames", "--ignore-submodules=none", "-z"];
  const records = gitRecords(top, ["diff", "--cached", ...flags, revision, "--"]);
  const changes = new Map<string, TrackedFile>();
  for (let at = 0; at < records.length; at += 2) {
    const [mode, , id] = records[at].slice(1).split(" ");
    changes.set(records[at + 1], { mode, id });
  }
  return changes;
}

const isRegular = (file: TrackedFile | undefined): file is TrackedFile =>
  file?.mode.startsWith("100") === true;

/** The next commit: the index, and its parents as they would lie in the same place. */
export class StagedCommit {
  readonly top: string;
  readonly gitFolder: string;
  /** The absolute paths that it adds, changes or deletes. */
  readonly changed: ReadonlySet<string>;
  readonly index: FileSystem;
  /** Settings and dumps that count even if they were never added to git. */
  readonly untracked = new Set<string>();
  private readonly blobs: Blobs = new Map();
  private readonly revisions: readonly string[];
  private mountedParents: FileSystem[] | undefined;
  private readonly staged: ReadonlyMap<string, TrackedFile>;
  private readonly snapshot: Snapshot;
  private readonly replaced: ReadonlyMap<string, TrackedFile>;
  private tracked: ReadonlySet<string> | undefined;
  private readonly earlier = new Map<string, Uint8Array>();
  private readonly touched = new Map<string, Set<number>>();

  /** With `since`, it also takes in the commits that HEAD has and that revision lacks. */
  constructor(cwd: string, since?: string) {
    this.top = repositoryTop(cwd);
    const { gitFolder, head } = locateHead(this.top);
    this.gitFolder = gitFolder;
    this.revisions =
      since === undefined
        ? parentsOf(this.top, gitFolder, head)
        : [gitLine(this.top, ["merge-base", "--end-of-options", since, "HEAD"])];
    this.replaced = changesSince(this.top, this.revisions[0]);
    const names = [...this.replaced.keys()];
    this.changed = new Set(names.map((name) => join(this.top, name)));
    // Git takes a missing index for an empty one, in which there would be nothing to refuse.
    const indexFile = resolve(this.top, process.env.GIT_INDEX_FILE ?? join(gitFolder, "index"));
    if (names.length > 0 && !existsSync(indexFile)) {
      throw new DiffminError({
        message: `there is no index at ${indexFile}`,
        hint: "Check GIT_INDEX_FILE: a relative path starts at the top of the working tree.",
      });
    }
    this.staged = stagedFiles(this.top);
    this.snapshot = new Snapshot(this.top, this.staged, this.blobs);
    this.index = this.withUntracked(checkedOut(this.snapshot));
  }

  /** Git's id for a regular file of the index. With the attributes, it settles the content. */
  readonly identify = (path: string): string | undefined => {
    if (!path.startsWith(this.top + sep)) return undefined;
    const file = this.staged.get(path.slice(this.top.length + 1).replaceAll(sep, "/"));
    return isRegular(file) ? file.id : undefined;
  };

  get attributeFiles(): [name: string, TrackedFile][] {
    return [...this.staged].filter(([name]) => isAttributeFile(name));
  }

  /**
   * What the parent has in the wanted ones of the changed files. Undefined for a merge, and where
   * the commit does more than edit regular files.
   */
  contentsBefore(isWanted: (path: string) => boolean): Map<string, Uint8Array> | undefined {
    const { top, staged, earlier } = this;
    const edits = [...this.replaced];
    const isEdit = ([name, file]: [string, TrackedFile]): boolean =>
      isRegular(file) && isRegular(staged.get(name)) && !isAttributeFile(name);
    if (this.revisions.length > 1 || !edits.every(isEdit)) return undefined;
    const wanted = edits.filter(([name]) => isWanted(join(top, name)));
    const parent = this.snapshot.ofVersions(new Map(wanted));
    for (const [name] of wanted)
      earlier.set(join(top, name), parent.read(name) ?? new Uint8Array());
    return earlier;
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
    return this.changed.has(path) && this.touchedLines(path).has(line);
  }

  /** Those lines of a changed file, counted from 1. */
  touchedLines(path: string): ReadonlySet<number> {
    return cached(this.touched, path, () => {
      const contents = [
        this.earlier.get(path) ?? this.parents[0].read(path),
        this.index.read(path),
      ];
      const [before, after] = contents.map((content) =>
        SourceFile.decode(path, content ?? new Uint8Array()).text.split(/\r?\n/),
      );
      const lines = new Set<number>();
      for (const { newStart, newEnd } of diffEdited(before, after)) {
        for (let index = newStart; index < newEnd; index++) lines.add(index + 1);
      }
      return lines;
    });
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
