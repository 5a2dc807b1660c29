import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import manifest from "../../../package.json" with { type: "json" };
import { cached } from "../../source/collections.ts";
import { DiffminError } from "../../source/diagnostic.ts";
import type { FileSystem } from "../../source/file-system.ts";
import { errorCode } from "../../source/system-error.ts";

/** The bundler puts a digest of the source code here, which tells builds of one version apart. */
const BUILD = `${manifest.version} ${process.env.DIFFMIN_BUILD}`;
const ENTRIES_KEPT = 4;
const DIGEST_LENGTH = 40;

type Question = keyof FileSystem;
/** What was asked of the file system, about which path, and a digest of the answer. */
type Observation = [Question, string, string];

function digest(content: string | Uint8Array): string {
  return createHash("sha1").update(content).digest("hex");
}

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

  private ask<Q extends Question>(question: Q, path: string): ReturnType<FileSystem[Q]> {
    const key = `${question} ${path}`;
    const known = this.answers.get(key) ?? [question, path, this.inner[question](path)];
    this.answers.set(key, known);
    return known[2] as ReturnType<FileSystem[Q]>;
  }
}

/** A cache that cannot be read or written is no cache, and no reason to stop. */
function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (errorCode(error) === undefined && !(error instanceof DiffminError)) throw error;
    return undefined;
  }
}

/** Results, each valid for any file system that gives the same answers as the one it came from. */
export class Cache<T> {
  private readonly settings: string;

  constructor(
    private readonly folder: string,
    settings: unknown,
  ) {
    this.settings = digest(`${BUILD} ${JSON.stringify(settings)}`);
  }

  find(fileSystem: FileSystem): T | undefined {
    const files = new Observer(fileSystem);
    const holds = ([question, path, answer]: Observation): boolean =>
      digestOf(files[question](path)) === answer;
    for (const name of this.newestFirst().filter((each) => each.startsWith(this.settings))) {
      const content = attempt(() => readFileSync(join(this.folder, name)));
      // An entry is named after its digest, so a damaged or half-written one is never parsed.
      if (!content || digest(content) !== name.slice(-DIGEST_LENGTH)) continue;
      const { observations, value } = JSON.parse(content.toString()) as {
        observations: Observation[];
        value: T;
      };
      if (attempt(() => observations.every(holds))) return value;
    }
    return undefined;
  }

  store(observer: Observer, value: T): void {
    const content = JSON.stringify({ observations: observer.observations(), value });
    attempt(() => {
      mkdirSync(this.folder, { recursive: true });
      writeFileSync(join(this.folder, `${this.settings}-${digest(content)}`), content);
      for (const name of this.newestFirst().slice(ENTRIES_KEPT))
        rmSync(join(this.folder, name), { force: true });
    });
  }

  private newestFirst(): string[] {
    const entries = attempt(() =>
      readdirSync(this.folder).map((name) => ({
        name,
        time: statSync(join(this.folder, name)).mtimeMs,
      })),
    );
    return (entries ?? []).sort((a, b) => b.time - a.time).map(({ name }) => name);
  }
}
