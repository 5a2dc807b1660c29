import { cached } from "../../source/collections.ts";
import type { FileSystem } from "../../source/file-system.ts";
import { attempt, CacheFolder, digest } from "./cache-folder.ts";

const ENTRIES_KEPT = 4;

type Question = keyof FileSystem;
/** What was asked of the file system, about which path, and a digest of the answer. */
type Observation = [Question, string, string];

const contentDigests = new WeakMap<Uint8Array, string>();

function digestOf(answer: ReturnType<FileSystem[Question]>): string {
  if (answer === undefined) return "";
  if (typeof answer === "string") return digest(answer);
  if (!Array.isArray(answer)) return cached(contentDigests, answer, () => digest(answer));
  return digest(
    answer
      .map(({ name, isDirectory }) => `${name}/${isDirectory}`)
      .sort()
      .join("/"),
  );
}

/** A file system that notes all it is asked, misses included: whatever a result can depend on. */
export class Observer implements FileSystem {
  private readonly answers = new Map<
    string,
    [Question, string, ReturnType<FileSystem[Question]>]
  >();

  constructor(private readonly inner: FileSystem) {}

  read = (path: string): Uint8Array | undefined => this.ask("read", path);
  list = (folder: string): ReturnType<FileSystem["list"]> => this.ask("list", folder);
  canonical = (path: string): string => this.ask("canonical", path);

  observations(): Observation[] {
    return [...this.answers.values()].map(([question, path, answer]) => [
      question,
      path,
      digestOf(answer),
    ]);
  }

  /** The files that were asked for in vain. */
  misses(): string[] {
    return [...this.answers.values()]
      .filter(([question, , answer]) => question === "read" && answer === undefined)
      .map(([, path]) => path);
  }

  private ask<Q extends Question>(question: Q, path: string): ReturnType<FileSystem[Q]> {
    const key = `${question} ${path}`;
    const known = this.answers.get(key) ?? [question, path, this.inner[question](path)];
    this.answers.set(key, known);
    return known[2] as ReturnType<FileSystem[Q]>;
  }
}

/** Results, each valid for any file system that gives the same answers as the one it came from. */
export class Cache<T> {
  private readonly folder: CacheFolder;

  constructor(folder: string, settings: unknown) {
    this.folder = new CacheFolder(folder, settings, ENTRIES_KEPT);
  }

  find(fileSystem: FileSystem): T | undefined {
    const files = new Observer(fileSystem);
    const holds = ([question, path, answer]: Observation): boolean =>
      digestOf(files[question](path)) === answer;
    for (const content of this.folder.entries()) {
      const { observations, value } = JSON.parse(content.toString()) as {
        observations: Observation[];
        value: T;
      };
      if (attempt(() => observations.every(holds))) return value;
    }
    return undefined;
  }

  store(observer: Observer, value: T): void {
    this.folder.add(JSON.stringify({ observations: observer.observations(), value }));
  }
}
