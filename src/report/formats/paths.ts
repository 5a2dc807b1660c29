import { join, relative, sep } from "node:path";
import type { Finding, TreeSummary } from "../model.ts";

type Located = Pick<Finding, "tree" | "file">;

/** Gives the path of a finding's file from `cwd`, with forward slashes. */
export function pathsFrom(cwd: string, trees: readonly TreeSummary[]): (at: Located) => string {
  const roots = new Map(trees.map(({ name, root }) => [name, root]));
  const known = new Map<string, string>();
  return ({ tree, file }) => {
    const key = `${tree}\0${file}`;
    let path = known.get(key);
    if (path === undefined) {
      path = relative(cwd, join(roots.get(tree) ?? cwd, file)).replaceAll(sep, "/");
      known.set(key, path);
    }
    return path;
  };
}
