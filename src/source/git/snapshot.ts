import { createHash } from "node:crypto";
import { extname, join, posix } from "node:path";
import { DiffminError } from "../diagnostic.ts";
import { diskFileSystem, type DirectoryEntry } from "../file-system.ts";
import { Checkout, type TrackedFile } from "./checkout.ts";
import { blobId, gitRecords, readBlobs } from "./run.ts";

export type Blobs = Map<string, Buffer>;

const LINK_MODE = "120000";
const SUBMODULE_MODE = "160000";
const LFS_POINTER = /^version https:\/\/git-lfs\.\S+\noid sha256:([0-9a-f]{64})\n/;

/** The files of a revision or of the index. Names are relative to `top`, with forward slashes. */
export class Snapshot {
  /** The names that were read from the working tree because git does not hold them. */
  readonly borrowed = new Set<string>();
  private readonly folders = new Map<string, Map<string, DirectoryEntry>>();
  private readonly checkedOut = new Map<string, Buffer>();
  private ignored: Set<string> | undefined;

  constructor(
    readonly top: string,
    private readonly files: ReadonlyMap<string, TrackedFile>,
    /** Contents by id. Snapshots of one repository can share it, as most of their files are the same. */
    private readonly blobs: Blobs = new Map(),
    private readonly checkout = new Checkout(top, files),
  ) {
    for (const [name, { mode }] of files) this.addToFolder(name, mode === SUBMODULE_MODE);
  }

  /** A snapshot of nothing but other versions of some of the files, under the same attributes. */
  ofVersions(versions: ReadonlyMap<string, TrackedFile>): Snapshot {
    return new Snapshot(this.top, versions, this.blobs, this.checkout.withVersions(versions));
  }

  /** Where git takes the disk to ignore case, the name as it is tracked. */
  spelling(name: string): string {
    if (name === "." || this.files.has(name) || this.folders.has(name)) return name;
    if (this.checkout.setting("core.ignorecase") !== "true") return name;
    const folder = this.spelling(posix.dirname(name));
    const [wanted, names] = [posix.basename(name), [...(this.folders.get(folder)?.keys() ?? [])]];
    const tracked = names.find((each) => each.toLowerCase() === wanted.toLowerCase());
    return posix.join(folder, names.includes(wanted) ? wanted : (tracked ?? wanted));
  }

  read(name: string): Uint8Array | undefined {
    const file = this.files.get(name);
    if (!file) {
      const content = this.isOutsideGit(name) ? this.onDisk(name) : undefined;
      if (content) this.borrowed.add(name);
      return content;
    }
    if (file.mode === SUBMODULE_MODE) return undefined;
    if (this.checkout.converts(name)) return this.converted(name, file);
    if (!this.blobs.has(file.id)) this.takeFromDisk(name, file);
    return this.withoutPointer(name, this.blob(name, file));
  }

  /** The target of a tracked symbolic link. */
  linkTarget(name: string): string | undefined {
    const file = this.files.get(name);
    return file?.mode === LINK_MODE ? this.blob(name, file).toString() : undefined;
  }

  list(name: string): DirectoryEntry[] | undefined {
    const entries = new Map(this.folders.get(name));
    for (const entry of diskFileSystem.list(join(this.top, name)) ?? []) {
      const isExtra = !entries.has(entry.name) && this.isOutsideGit(posix.join(name, entry.name));
      if (isExtra) entries.set(entry.name, entry);
    }
    return entries.size > 0 ? [...entries.values()] : undefined;
  }

  private addToFolder(name: string, isDirectory: boolean): void {
    const folder = posix.dirname(name);
    let entries = this.folders.get(folder);
    if (!entries) {
      this.folders.set(folder, (entries = new Map<string, DirectoryEntry>()));
      if (folder !== ".") this.addToFolder(folder, true);
    }
    entries.set(posix.basename(name), { name: posix.basename(name), isDirectory });
  }

  /** Generated files, private dumps and submodules are in no commit, yet the build needs them. */
  private isOutsideGit(name: string): boolean {
    const listIgnored = [
      "ls-files",
      "-z",
      "--others",
      "--ignored",
      "--exclude-standard",
      "--directory",
    ];
    this.ignored ??= new Set(
      gitRecords(this.top, listIgnored).map((each) => each.replace(/\/$/, "")),
    );
    for (let each = name; each !== "."; each = posix.dirname(each)) {
      if (this.ignored.has(each) || this.files.get(each)?.mode === SUBMODULE_MODE) return true;
    }
    return false;
  }

  private onDisk(name: string): Uint8Array | undefined {
    return diskFileSystem.read(join(this.top, name));
  }

  /** Reading and hashing a file is quicker than having git unpack it. */
  private takeFromDisk(name: string, { id }: TrackedFile): void {
    const content = this.onDisk(name);
    if (content && blobId(content, id) === id)
      this.blobs.set(id, Buffer.from(content.buffer, content.byteOffset, content.byteLength));
  }

  /** The files of the same kind in the same top folder: they are read next, so one process fetches all. */
  private companions(name: string, { mode }: TrackedFile): [string, TrackedFile][] {
    const groupOf = (each: string): string => each.slice(0, each.indexOf("/") + 1) + extname(each);
    return [...this.files].filter(
      ([each, file]) => file.mode === mode && groupOf(each) === groupOf(name),
    );
  }

  private converted(name: string, file: TrackedFile): Buffer | undefined {
    if (!this.checkedOut.has(name)) {
      const names = this.companions(name, file)
        .map(([each]) => each)
        .filter((each) => this.checkout.converts(each));
      for (const [each, content] of this.checkout.contentsOf(names))
        this.checkedOut.set(each, content);
    }
    return this.checkedOut.get(name);
  }

  private blob(name: string, file: TrackedFile): Buffer {
    const { id } = file;
    if (!this.blobs.has(id)) {
      const ids = this.companions(name, file)
        .map(([, each]) => each.id)
        .filter((each) => !this.blobs.has(each));
      for (const [each, content] of readBlobs(this.top, ids)) this.blobs.set(each, content);
    }
    const content = this.blobs.get(id);
    if (!content)
      throw new DiffminError({ message: `the repository lacks the content of ${name}` });
    return content;
  }

  private withoutPointer(name: string, blob: Buffer): Uint8Array {
    const digest = LFS_POINTER.exec(blob.toString("latin1", 0, 200))?.[1];
    if (digest === undefined) return blob;
    const content = this.onDisk(name);
    if (content && createHash("sha256").update(content).digest("hex") === digest) return content;
    throw new DiffminError({
      message: `${name} is kept in Git LFS, and the working tree has another version of it`,
      hint: "Check that revision out with `git worktree add`, and name the folder.",
    });
  }
}
