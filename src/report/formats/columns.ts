import { resolve } from "node:path";
import { unlessRefused } from "../../source/diagnostic.ts";
import { fromDisplay, toDisplay } from "../../source/display.ts";
import { diskFileSystem } from "../../source/file-system.ts";
import { Sources } from "../../source/sources.ts";
import type { Finding, TreeSummary } from "../model.ts";

/** Gives a finding's column in UTF-16 code units, as editors and GitHub count. Its own is in bytes. */
export function characterColumns(trees: readonly TreeSummary[]): (finding: Finding) => number {
  const roots = new Map(trees.map(({ name, root }) => [name, root]));
  const sources = new Sources(diskFileSystem);
  return ({ tree, file, line, column, sourceLine }) => {
    if (!/[^\t -~]/.test(sourceLine.slice(0, column - 1))) return column;
    // Only the file knows whether an accent took one byte or two.
    const path = resolve(roots.get(tree) ?? "", file);
    const stored = unlessRefused(() => sources.text(path))?.line(line);
    const bytes = stored && toDisplay(stored) === sourceLine ? stored : fromDisplay(sourceLine);
    return toDisplay(bytes.slice(0, column - 1)).length + 1;
  };
}
