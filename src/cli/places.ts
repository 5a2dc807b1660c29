import { relative } from "node:path";
import type { SourceLine } from "../commands/inspect/source-line.ts";
import { isWithin } from "../source/paths.ts";

/** Relative to the current folder where it lies below that, so that an editor can open it. */
export function showPath(path: string, cwd: string): string {
  return isWithin(cwd, path) ? relative(cwd, path) : path;
}

/** As in "v9/main.s:12: call Init". */
export function showSourceLine({ file, line, text }: SourceLine, cwd: string): string {
  return `${showPath(file, cwd)}:${line}: ${text.trim().replace(/\t+/g, " ")}`;
}
