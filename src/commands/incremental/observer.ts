import { cached } from "../../source/collections.ts";
import type { FileSystem } from "../../source/file-system.ts";
import { digest } from "./cache-folder.ts";

type Question = keyof FileSystem;
type Answer = ReturnType<FileSystem[Question]>;

/** What was asked of the file system, about which path, and a digest of the answer. */
export type Observation = readonly [Question, path: string, answer: string];

/** A name for the content of a regular file that is reached through no link, such as git's id. */
export type Identify = (path: string) => string | undefined;

const contentDigests = new WeakMap<Uint8Array, string>();

function digestOf(answer: Answer): string {
  if (answer === undefined) return "";
  if (typeof answer === "string") return answer;
  if (!Array.isArray(answer)) return cached(contentDigests, answer, () => digest(answer));
  return digest(
    answer
      .map(({ name, isDirectory }) => `${name}/${isDirectory}`)
      .sort()
      .join("/"),
  );
}

/**
 * A file system that notes all it is asked, misses included: whatever a result can depend on.
 * It gives the same answer each time.
 */
export class Observer implements FileSystem {
  private readonly answers = new Map<string, [Question, string, Answer]>();

  constructor(private readonly inner: FileSystem) {}

  read = (path: string): Uint8Array | undefined => this.ask("read", path);
  list = (folder: string): ReturnType<FileSystem["list"]> => this.ask("list", folder);
  canonical = (path: string): string => this.ask("canonical", path);

  observations(identify?: Identify): Observation[] {
    return [...this.answers.values()].map(([question, path]) => [
      question,
      path,
      this.observe(question, path, identify),
    ]);
  }

  /** Whether this file system gives the same answer. A file that can be identified is not read. */
  confirms([question, path, answer]: Observation, identify?: Identify): boolean {
    return this.observe(question, path, identify) === answer;
  }

  /** The files that were asked for in vain. */
  misses(): string[] {
    return [...this.answers.values()]
      .filter(([question, , answer]) => question === "read" && answer === undefined)
      .map(([, path]) => path);
  }

  private observe(question: Question, path: string, identify: Identify | undefined): string {
    const id = question === "list" ? undefined : identify?.(path);
    if (id === undefined) return digestOf(this.ask(question, path));
    return question === "read" ? `id ${id}` : path;
  }

  private ask<Q extends Question>(question: Q, path: string): ReturnType<FileSystem[Q]> {
    const key = `${question} ${path}`;
    const known = this.answers.get(key) ?? [question, path, this.inner[question](path)];
    this.answers.set(key, known);
    return known[2] as ReturnType<FileSystem[Q]>;
  }
}
