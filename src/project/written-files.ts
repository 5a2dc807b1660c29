import { createHash } from "node:crypto";
import { join, relative } from "node:path";
import { type FileSystem, memoryFileSystem } from "../source/file-system.ts";
import { isWithin } from "../source/paths.ts";

/**
 * The files that a version's build writes for itself, such as a header with the version's name.
 * Several versions may put their own text at one path, so each has its files in memory, in a folder
 * beside the project's. No fix reaches there.
 */
export class WrittenFiles {
  private readonly mirror: string;

  /** `texts` is keyed by absolute path. */
  constructor(
    private readonly base: string,
    private readonly texts: ReadonlyMap<string, string>,
  ) {
    const digest = createHash("sha1").update(JSON.stringify([...texts]));
    this.mirror = `${base}@generated-${digest.digest("hex").slice(0, 8)}`;
  }

  /** Where a file is to be read from. */
  placeOf(path: string): string {
    return this.texts.has(path) ? this.mirrored(path) : path;
  }

  /** The folders to search for these files, given those that are searched for the others. */
  foldersFor(folders: readonly string[]): string[] {
    const holds = (folder: string): boolean =>
      [...this.texts.keys()].some((path) => isWithin(folder, path));
    return folders.filter(holds).map((folder) => this.mirrored(folder));
  }

  /** Adds the files, and hides what the last real build left at their paths. */
  addTo(base: FileSystem): FileSystem {
    const files = Array.from(
      this.texts,
      ([path, text]) => [this.mirrored(path), Buffer.from(text)] as const,
    );
    const memory = memoryFileSystem(Object.fromEntries(files));
    const holder = (path: string): FileSystem => (isWithin(this.mirror, path) ? memory : base);
    return {
      read: (path) => (this.texts.has(path) ? undefined : holder(path).read(path)),
      list: (folder) => holder(folder).list(folder),
      canonical: (path) => holder(path).canonical(path),
    };
  }

  private mirrored(path: string): string {
    return join(this.mirror, relative(this.base, path));
  }
}
