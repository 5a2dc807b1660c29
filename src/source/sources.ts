import type { FileSystem } from "./file-system.ts";
import { SourceFile } from "./source-file.ts";

/** One file's part in a rewrite. */
export interface FileChange {
  readonly path: string;
  /** What was read; undefined for a new file. */
  readonly before: Uint8Array | undefined;
  readonly after: Uint8Array;
}

/** A snapshot of the files of a run: each is read once, and edits make a new snapshot. */
export class Sources {
  private readonly texts = new Map<string, SourceFile>();
  private noted: Set<string> | undefined;

  constructor(
    readonly fileSystem: FileSystem,
    private readonly stored = new Map<string, Uint8Array | undefined>(),
    private readonly edited: ReadonlyMap<string, Uint8Array> = new Map(),
    private readonly canonicalPaths = new Map<string, string>(),
  ) {}

  /** The path with symbolic links resolved. The file system is asked once for each path. */
  canonical(path: string): string {
    let canonical = this.canonicalPaths.get(path);
    if (canonical === undefined) {
      canonical = this.fileSystem.canonical(path);
      this.canonicalPaths.set(path, canonical).set(canonical, canonical);
    }
    return canonical;
  }

  bytes(path: string): Uint8Array | undefined {
    const canonical = this.canonical(path);
    this.noted?.add(canonical);
    return this.edited.get(canonical) ?? this.original(canonical);
  }

  text(path: string): SourceFile | undefined {
    const canonical = this.canonical(path);
    this.noted?.add(canonical);
    let file = this.texts.get(canonical);
    if (!file) {
      const bytes = this.bytes(canonical);
      if (!bytes) return undefined;
      file = SourceFile.decode(canonical, bytes);
      this.texts.set(canonical, file);
    }
    return file;
  }

  /** Runs an action, and gives its result with the canonical paths that it read. */
  noting<T>(action: () => T): [result: T, read: ReadonlySet<string>] {
    const read = (this.noted = new Set<string>());
    try {
      return [action(), read];
    } finally {
      this.noted = undefined;
    }
  }

  /** A snapshot in which these files, keyed by canonical path, have new content. */
  with(contents: ReadonlyMap<string, Uint8Array>): Sources {
    const edited = new Map([...this.edited, ...contents]);
    const next = new Sources(this.fileSystem, this.stored, edited, this.canonicalPaths);
    for (const [path, file] of this.texts) if (!contents.has(path)) next.texts.set(path, file);
    return next;
  }

  /** How this snapshot differs from the file system. */
  changes(): FileChange[] {
    return [...this.edited]
      .map(([path, after]) => ({ path, before: this.original(path), after }))
      .filter(({ before, after }) => !before || Buffer.compare(before, after) !== 0)
      .sort((a, b) => (a.path < b.path ? -1 : 1));
  }

  /** Every file that has been read from the file system, as it was then. */
  inputs(): Map<string, Uint8Array> {
    const inputs = new Map<string, Uint8Array>();
    for (const [path, content] of this.stored) if (content) inputs.set(path, content);
    return inputs;
  }

  private original(path: string): Uint8Array | undefined {
    if (!this.stored.has(path)) this.stored.set(path, this.fileSystem.read(path));
    return this.stored.get(path);
  }
}
