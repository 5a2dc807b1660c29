import { basename, dirname, extname, join, resolve } from "node:path";
import { dialects } from "../dialect/registry.ts";
import type { Signs } from "../model/signs.ts";
import { cached } from "../source/collections.ts";
import { DiffminError } from "../source/diagnostic.ts";
import { toDisplay } from "../source/display.ts";
import type { FileSystem } from "../source/file-system.ts";
import { SourceFile } from "../source/source-file.ts";

export const languages: readonly Signs[] = dialects.flatMap(({ signs }) => signs ?? []);

const MODULE_EXTENSIONS = new Set([".s", ".asm", ...languages.flatMap((each) => each.extensions)]);
const HEADER_EXTENSIONS = new Set([".inc", ".i", ".mac", ".def"]);
const INCLUDE = /\binclude\s+"([^"\n]+)"/gi;

const extension = (path: string): string => extname(path).toLowerCase();

/** Puts v9 before v10, without the start-up cost of a collator. */
export function naturalOrder(a: string, b: string): number {
  const [left, right] = [a, b].map((text) => text.replace(/\d+/g, (run) => run.padStart(12, "0")));
  return left < right ? -1 : Number(left > right);
}

export function isModule(path: string): boolean {
  return MODULE_EXTENSIONS.has(extension(path));
}

export function isSource(path: string): boolean {
  return isModule(path) || HEADER_EXTENSIONS.has(extension(path));
}

/** What lies in a folder, judged by names wherever they suffice. Hidden entries are left out. */
export class Survey {
  /** What was passed over because it could not be read. */
  readonly unreadable = new Set<string>();
  private readonly presence = new Map<string, boolean>();
  private readonly listings = new Map<string, { files: string[]; folders: string[] }>();

  constructor(readonly fileSystem: FileSystem) {}

  list(folder: string): { files: string[]; folders: string[] } {
    let listing = this.listings.get(folder);
    if (!listing) {
      listing = { files: [], folders: [] };
      const entries = (this.attempt(folder, "list") ?? []).toSorted((a, b) =>
        naturalOrder(a.name, b.name),
      );
      for (const { name, isDirectory } of entries) {
        if (name.startsWith(".") || name === "node_modules") continue;
        (isDirectory ? listing.folders : listing.files).push(join(folder, name));
      }
      this.listings.set(folder, listing);
    }
    return listing;
  }

  /** The files below a folder, one array for each depth. Deeper folders are listed on demand. */
  *levels(root: string): Generator<string[]> {
    const seen = new Set([this.canonical(root)]);
    const isNew = (folder: string): boolean => seen.size < seen.add(this.canonical(folder)).size;
    for (let folders = [root]; folders.length > 0;) {
      const listings = folders.map((folder) => this.list(folder));
      yield listings.flatMap(({ files }) => files);
      folders = listings.flatMap((listing) => listing.folders).filter(isNew);
    }
  }

  all(root: string, wanted: (path: string) => boolean): string[] {
    return [...this.levels(root)].flat().filter(wanted);
  }

  shallowest(root: string, wanted: (path: string) => boolean): string[] {
    for (const files of this.levels(root)) {
      const found = files.filter(wanted);
      if (found.length > 0) return found;
    }
    return [];
  }

  canonical(path: string): string {
    return this.attempt(path, "canonical") ?? path;
  }

  has(file: string): boolean {
    return cached(this.presence, file, () => this.attempt(file, "read") !== undefined);
  }

  text(path: string): string {
    const bytes = this.attempt(path, "read");
    return bytes ? SourceFile.decode(path, bytes).text : "";
  }

  /** The language whose linker reads this file. */
  languageOfScript(path: string): Signs | undefined {
    return languages.find((each) => each.isLinkScript(extension(path), () => this.text(path)));
  }

  readonly isLinkScript = (path: string): boolean => this.languageOfScript(path) !== undefined;

  /** The paths in a file's include directives, with forward slashes. */
  includes(path: string): string[] {
    const text = this.text(path);
    return [...text.matchAll(INCLUDE)]
      .filter(({ index }) => !text.slice(text.lastIndexOf("\n", index) + 1, index).includes(";"))
      .map((match) => toDisplay(match[1]).replaceAll("\\", "/"));
  }

  /** Those of `candidates` that no other source file below `root` includes. */
  unincluded(root: string, candidates: readonly string[]): string[] {
    let left = [...candidates];
    const readers = new Set([...candidates, ...this.all(root, isSource)]);
    for (const reader of readers) {
      if (left.length <= 1) break;
      for (const written of this.includes(reader)) {
        const exact = [resolve(dirname(reader), written), resolve(root, written)];
        // A bare name may be found through a search path that is not known yet.
        const isMeant = (path: string): boolean =>
          exact.includes(path) || basename(path).toLowerCase() === written.toLowerCase();
        left = left.filter((path) => path === reader || !isMeant(path));
      }
    }
    return left;
  }

  /** A folder such as lost+found may lie anywhere. A build that needs a file reports it itself. */
  private attempt<Question extends keyof FileSystem>(
    path: string,
    question: Question,
  ): ReturnType<FileSystem[Question]> | undefined {
    try {
      return this.fileSystem[question](path) as ReturnType<FileSystem[Question]>;
    } catch (error) {
      if (!(error instanceof DiffminError)) throw error;
      this.unreadable.add(path);
      return undefined;
    }
  }
}
