import { dirname, resolve } from "node:path";
import type { Build } from "../../recipe/build.ts";
import type { Recipes } from "../../recipe/recipes.ts";
import { toDisplay } from "../../source/display.ts";
import type { Survey } from "../survey.ts";

/** A file may also be named to a macro, so any string with an extension counts. */
const FILE_NAME = /\.(include|incbin)\s*"([^"\n]{1,200})"|"([\w./\\-]{1,200}\.\w{1,8})"/gi;

export interface Inputs {
  /** The modules and what they may include, whatever their conditions. */
  readonly sources: readonly string[];
  /** The files that the build makes before it needs them, with those that they are made from. */
  readonly generated: ReadonlyMap<string, readonly string[]>;
  /** Whether a file is found only from the folder in which the assembler runs. */
  readonly needsCwd: boolean;
}

/** What a build's sources name, judged from their text. */
export function inputsOf(survey: Survey, recipes: Recipes, build: Build, root: string): Inputs {
  const generated = new Map<string, readonly string[]>();
  const isThere = (path: string): boolean => {
    const origins = recipes.originsOf(path);
    if (origins) generated.set(path, [...new Set(origins)]);
    return origins !== undefined || survey.has(path);
  };
  if (build.script !== undefined) isThere(resolve(build.cwd, build.script));

  let needsCwd = false;
  const sources = new Set<string>();
  for (const { source, flags, cwd } of build.modules) {
    isThere(source);
    const folders = [dirname(source), root, ...flags.includeDirs, ...(flags.binIncludeDirs ?? [])];
    const queue = new Set([source]);
    for (const file of queue) {
      if (sources.size === sources.add(file).size) continue;
      for (const [, directive, included, named] of survey.text(file).matchAll(FILE_NAME)) {
        const name = toDisplay(included ?? named).replaceAll("\\", "/");
        const usual = [dirname(file), ...folders].map((folder) => resolve(folder, name));
        const path = [...new Set([...usual, resolve(cwd, name)])].find(isThere);
        if (path === undefined) continue;
        needsCwd ||= !usual.includes(path);
        if (directive?.toLowerCase() === "include") queue.add(path);
      }
    }
  }
  return { sources: [...sources], generated, needsCwd };
}
