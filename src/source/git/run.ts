import { spawnSync } from "node:child_process";
import { resolve } from "node:path";
import { DiffminError } from "../diagnostic.ts";
import { errorCode, failureReason } from "../system-error.ts";

/** A hook's variables assume the top of the working tree, and git runs here in other folders. */
function environment(): NodeJS.ProcessEnv {
  const variables = { ...process.env };
  if (variables.GIT_WORK_TREE === undefined) delete variables.GIT_DIR;
  for (const name of ["GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE"]) {
    const path = variables[name];
    if (path) variables[name] = resolve(path);
  }
  return variables;
}

/** Runs git in a folder and gives its output. A failure is a DiffminError with git's own words. */
export function git(folder: string, args: readonly string[], input?: string): Buffer {
  const options = { input, env: environment(), maxBuffer: Infinity };
  const { error, status, stdout, stderr } = spawnSync("git", ["-C", folder, ...args], options);
  if (error && errorCode(error) !== "EPIPE") {
    const reason = errorCode(error) === "ENOENT" ? "it is not installed" : failureReason(error);
    throw new DiffminError({ message: `cannot run git: ${reason}` });
  }
  if (status === 0) return stdout;
  const [complaint] = stderr
    .toString()
    .replace(/^fatal: /, "")
    .split("\n");
  throw new DiffminError({ message: `git ${args[0]} failed in ${folder}: ${complaint}` });
}

/** The records of a git command that was given `-z`. */
export function gitRecords(folder: string, args: readonly string[]): string[] {
  return git(folder, args).toString().split("\0").slice(0, -1);
}

/** The content of many blobs, by id, from one process. */
export function readBlobs(folder: string, ids: readonly string[]): Map<string, Buffer> {
  const output = git(folder, ["cat-file", "--batch"], `${ids.join("\n")}\n`);
  const blobs = new Map<string, Buffer>();
  for (let at = 0; at < output.length;) {
    const start = output.indexOf("\n", at) + 1;
    const [id, type, size] = output.toString("latin1", at, start - 1).split(" ");
    if (type === "blob") blobs.set(id, output.subarray(start, start + Number(size)));
    at = type === "missing" ? start : start + Number(size) + 1;
  }
  return blobs;
}
