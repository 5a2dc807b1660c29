import { execFileSync, spawnSync } from "node:child_process";
import { join } from "node:path";
import { scratch, writeFiles } from "../../support/scratch.ts";

/** Nothing of the user's or of an enclosing hook's git settings may leak in. */
export const ENVIRONMENT = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith("GIT_"))),
  GIT_CONFIG_GLOBAL: "/dev/null",
  GIT_CONFIG_NOSYSTEM: "1",
  GIT_AUTHOR_NAME: "test",
  GIT_AUTHOR_EMAIL: "test@example.com",
  GIT_COMMITTER_NAME: "test",
  GIT_COMMITTER_EMAIL: "test@example.com",
};

export function execute(cwd: string, [program, ...args]: string[], env = {}) {
  const result = spawnSync(program, args, {
    cwd,
    env: { ...ENVIRONMENT, ...env },
    encoding: "utf8",
    maxBuffer: Infinity,
  });
  if (result.error) throw result.error;
  return { status: result.status, stdout: result.stdout, output: result.stdout + result.stderr };
}

/** As `execute`, for a step that has to work. */
export function must(cwd: string, command: string[], env = {}) {
  const { status, stdout, output } = execute(cwd, command, env);
  if (status !== 0) throw new Error(`${command.join(" ")} failed:\n${output}`);
  return stdout;
}

export function stage(cwd: string, files: Record<string, string | Uint8Array>) {
  writeFiles(cwd, files);
  must(cwd, ["git", "add", "--", ...Object.keys(files)]);
}

/** A repository with one commit. */
export function repository(files: Record<string, string | Uint8Array>) {
  const cwd = scratch();
  must(cwd, ["git", "init", "-q"]);
  stage(cwd, files);
  must(cwd, ["git", "commit", "-qm", "Start"]);
  return cwd;
}

/** Bundles diffmin, and gives the command that runs it. */
export function bundled() {
  const folder = join(scratch(), "it's built");
  execFileSync(process.execPath, ["scripts/build.js", folder]);
  return [process.execPath, join(folder, "cli.js")];
}
