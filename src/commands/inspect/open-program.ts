import { build } from "../../dialect/registry.ts";
import type { Program } from "../../model/program.ts";
import { DiffminError } from "../../source/diagnostic.ts";
import { openTrees } from "../open.ts";
import type { TreeOptions } from "../options.ts";

/** Builds trees, each of which is named by one argument. */
export function openPrograms(trees: readonly string[], options: TreeOptions): Program[] {
  const { specs, sources, notes } = openTrees(trees, options);
  if (specs.length !== trees.length) {
    throw new DiffminError({
      message: `expected ${trees.length === 1 ? "one tree" : "two trees"}, and found ${specs.length}`,
      hint: `Choose among ${specs.map(({ name }) => name).join(", ")}.`,
    });
  }
  for (const note of notes) options.onNotice?.(note);
  return specs.map((spec) => build(spec, sources));
}
