import { isAbsolute, resolve } from "node:path";
import picomatch from "picomatch";
import { DiffminError } from "../source/diagnostic.ts";
import { selfAndAncestors } from "../source/paths.ts";
import type { SourceFile } from "../source/source-file.ts";
import type { Sources } from "../source/sources.ts";
import { isKnown } from "./command.ts";

/** In characters. Variables that refer to each other twice over would otherwise never finish. */
const BUDGET = 40_000_000;

const LEVELS_ABOVE = 3;

/** The folders in which a tree's recipes are looked for: its own and those above it. */
export function recipeFolders(root: string): string[] {
  return selfAndAncestors(root).slice(0, LEVELS_ABOVE + 1);
}

export const hasWildcard = (word: string): boolean => /[*?]|\[.+\]/.test(word);

/** Whether the text fits a shell pattern, in which `*` also matches a slash. */
export function fitsPattern(pattern: string, text: string): boolean {
  if (!hasWildcard(pattern)) return pattern === text;
  if (text === "") return /^\*+$/.test(pattern);
  // Each further star multiplies the time that a failing match takes.
  if (pattern.split("*").length > 5 || pattern.length > 1000) return false;
  const flat = (each: string): string => each.replaceAll("/", "\x01");
  const options = { dot: true, nobrace: true, noextglob: true, nonegate: true, posix: true };
  return picomatch.isMatch(flat(text), flat(pattern), options);
}

/** One look at a project's recipes: its files, and a limit on the work. Nothing is ever run. */
export class Reading {
  /** The files and folders that were passed over because they could not be read. */
  readonly unreadable = new Set<string>();
  private budget = BUDGET;

  /** With `everyBranch` no condition is decided, so that all that a build might do is seen. */
  constructor(
    private readonly sources: Sources,
    readonly everyBranch = false,
  ) {}

  /** Whether something was left unread because it grew too large. */
  get exhausted(): boolean {
    return this.budget <= 0;
  }

  /** False once the limit is reached. */
  spend(work: number): boolean {
    return (this.budget -= work) > 0;
  }

  file(path: string): SourceFile | undefined {
    return this.attempt(path, () => this.sources.text(path));
  }

  size(path: string): number | undefined {
    return this.attempt(path, () => this.sources.bytes(path))?.length;
  }

  /** In the order of their characters' codes, as make and the C locale have them. */
  names(folder: string): string[] | undefined {
    const entries = this.attempt(folder, () => this.sources.fileSystem.list(folder));
    this.spend(100 + 10 * (entries?.length ?? 0));
    return entries?.map(({ name }) => name).sort();
  }

  isFolder(path: string): boolean {
    return this.names(path) !== undefined;
  }

  exists(path: string): boolean {
    return this.size(path) !== undefined || this.isFolder(path);
  }

  /** The paths that a pattern matches, spelled as it spells them. */
  glob(cwd: string, pattern: string): string[] {
    const parts = pattern.split("/");
    let found = [""];
    for (const [index, part] of parts.entries()) {
      const slash = index < parts.length - 1 ? "/" : "";
      const fits = (name: string): boolean =>
        name.startsWith(".") === part.startsWith(".") && fitsPattern(part, name);
      found = found.flatMap((folder) => {
        const names = hasWildcard(part) ? this.names(resolve(cwd, folder))?.filter(fits) : [part];
        return (names ?? []).map((name) => folder + name + slash);
      });
    }
    if (hasWildcard(parts[parts.length - 1])) return found;
    return found.filter((path) =>
      path.endsWith("/") ? this.isFolder(resolve(cwd, path)) : this.exists(resolve(cwd, path)),
    );
  }

  /** A file above the trees may be another user's, and that is no reason to stop. */
  private attempt<T>(path: string, action: () => T | undefined): T | undefined {
    if (!isKnown(path) || !isAbsolute(path) || this.exhausted) return undefined;
    try {
      return action();
    } catch (error) {
      if (!(error instanceof DiffminError)) throw error;
      this.unreadable.add(path);
      return undefined;
    }
  }
}
