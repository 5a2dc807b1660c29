import { resolve } from "node:path";
import { git } from "../../source/git.ts";

/** Where git keeps something of its own, given worktrees and settings such as core.hooksPath. */
export function gitPath(top: string, name: string): string {
  return resolve(top, git(top, ["rev-parse", "--git-path", name]).toString().replace(/\n$/, ""));
}
