import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import manifest from "../../../package.json" with { type: "json" };
import { DiffminError } from "../../source/diagnostic.ts";
import { errorCode } from "../../source/system-error.ts";

/** The bundler puts a digest of the source code here, which tells builds of one version apart. */
const BUILD = `${manifest.version} ${process.env.DIFFMIN_BUILD}`;
const DIGEST_LENGTH = 40;
/** Keeps the folder out of commits, wherever the user's settings have put it. */
const IGNORE_FILE = ".gitignore";

export function digest(content: string | Uint8Array): string {
  return createHash("sha1").update(content).digest("hex");
}

/** A cache that cannot be read or written is no cache, and no reason to stop. */
export function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (errorCode(error) === undefined && !(error instanceof DiffminError)) throw error;
    return undefined;
  }
}

/** The files of a cache. Only this diffmin, with the same settings, gets back what it stored. */
export class CacheFolder {
  private readonly prefix: string;

  constructor(
    private readonly folder: string,
    settings: unknown,
    /** How many files it keeps, of any settings. */
    private readonly capacity: number,
  ) {
    this.prefix = digest(`${BUILD} ${JSON.stringify(settings)}`);
  }

  /** The newest first. */
  *entries(): Generator<Buffer, undefined> {
    for (const name of this.ownNames()) {
      const content = attempt(() => readFileSync(join(this.folder, name)));
      // An entry is named after its digest, so a damaged or half-written one is never parsed.
      if (content && digest(content) === name.slice(-DIGEST_LENGTH)) yield content;
    }
  }

  add(content: string | Uint8Array): void {
    attempt(() => {
      // An entry may hold copies of private sources.
      mkdirSync(this.folder, { recursive: true, mode: 0o700 });
      writeFileSync(join(this.folder, IGNORE_FILE), "*\n");
      writeFileSync(join(this.folder, `${this.prefix}-${digest(content)}`), content);
    });
    this.remove(this.newestFirst().slice(this.capacity));
  }

  private remove(names: readonly string[]): void {
    for (const name of names) attempt(() => rmSync(join(this.folder, name), { force: true }));
  }

  private ownNames(): string[] {
    return this.newestFirst().filter((name) => name.startsWith(this.prefix));
  }

  private newestFirst(): string[] {
    const entries = attempt(() =>
      readdirSync(this.folder, { withFileTypes: true })
        .filter((entry) => entry.isFile() && entry.name !== IGNORE_FILE)
        .map(({ name }) => ({ name, time: statSync(join(this.folder, name)).mtimeMs })),
    );
    return (entries ?? []).sort((a, b) => b.time - a.time).map(({ name }) => name);
  }
}
