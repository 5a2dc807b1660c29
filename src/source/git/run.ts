import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { resolve } from "node:path";
import { DiffminError } from "../diagnostic.ts";
import { errorCode, failureReason } from "../system-error.ts";

export interface GitOptions {
  readonly input?: string;
  /** An index and a working tree to use instead of the user's. */
  readonly indexFile?: string;
  readonly workTree?: string;
  /** Status 1 is an answer of this command: that it found nothing. */
  readonly mayFindNothing?: boolean;
}

/**
 * A hook's variables assume the top of the working tree, and git runs here in other folders. The
 * index's path stays as it is, since git itself reads that from the top.
 */
function environment({ indexFile, workTree }: GitOptions): NodeJS.ProcessEnv {
  const variables = { ...process.env };
  if (indexFile !== undefined) variables.GIT_INDEX_FILE = indexFile;
  if (variables.GIT_WORK_TREE === undefined) delete variables.GIT_DIR;
  for (const name of ["GIT_DIR", "GIT_WORK_TREE"]) {
    const path = variables[name];
    if (path) variables[name] = resolve(path);
  }
  if (workTree !== undefined) variables.GIT_WORK_TREE = workTree;
  return variables;
}

/** Runs git in a folder and gives its output. A failure is a DiffminError with git's own words. */
export function git(folder: string, args: readonly string[], options: GitOptions = {}): Buffer {
  const { error, status, stdout, stderr } = spawnSync("git", ["-C", folder, ...args], {
    input: options.input,
    env: environment(options),
    maxBuffer: Infinity,
  });
  if (error && errorCode(error) !== "EPIPE") {
    const reason = errorCode(error) === "ENOENT" ? "it is not installed" : failureReason(error);
    throw new DiffminError({ message: `cannot run git: ${reason}` });
  }
  if (status === 0 || (status === 1 && options.mayFindNothing)) return stdout;
  const [complaint] = stderr
    .toString()
    .replace(/^fatal: /, "")
    .split("\n");
  throw new DiffminError({ message: `git ${args[0]} failed in ${folder}: ${complaint}` });
}

/** The records of a git command that was given `-z`. */
export function gitRecords(
  folder: string,
  args: readonly string[],
  options?: GitOptions,
): string[] {
  return git(folder, args, options).toString().split("\0").slice(0, -1);
}

/** The one line that a git command prints. */
export function gitLine(folder: string, args: readonly string[], options?: GitOptions): string {
  return git(folder, args, options).toString().replace(/\n$/, "");
}

export function nulTerminated(records: readonly string[]): string {
  return records.map((record) => `${record}\0`).join("");
}

/** A record of `ls-tree` or `ls-files --stage`. */
export function splitRecord(record: string): [fields: string[], name: string] {
  const tab = record.indexOf("\t");
  return [record.slice(0, tab).split(" "), record.slice(tab + 1)];
}

/** The `core` settings that bear on a checkout, in lower case. Any spelling of a truth value comes as "true" or "false". */
export function checkoutSettings(folder: string): ReadonlyMap<string, string> {
  const wanted = "^core\\.(autocrlf|eol|ignorecase)$";
  const args = ["config", "-z", "--type=bool-or-str", "--get-regexp", wanted];
  return new Map(
    gitRecords(folder, args, { mayFindNothing: true }).map((record) => {
      const [name, value] = record.toLowerCase().split("\n");
      return [name, value];
    }),
  );
}

/** The id of this content, in the repository that has an object called `like`. */
export function blobId(content: Uint8Array, like: string): string {
  const hash = createHash(like.length === 40 ? "sha1" : "sha256");
  return hash.update(`blob ${content.length}\0`).update(content).digest("hex");
}

/** The content of many blobs, by id, from one process. */
export function readBlobs(folder: string, ids: readonly string[]): Map<string, Buffer> {
  const output = git(folder, ["cat-file", "--batch"], { input: `${ids.join("\n")}\n` });
  const blobs = new Map<string, Buffer>();
  for (let at = 0; at < output.length;) {
    const start = output.indexOf("\n", at) + 1;
    const [id, type, size] = output.toString("latin1", at, start - 1).split(" ");
    if (type === "blob") blobs.set(id, output.subarray(start, start + Number(size)));
    at = type === "missing" ? start : start + Number(size) + 1;
  }
  return blobs;
}
