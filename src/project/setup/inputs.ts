import { dirname, resolve } from "node:path";
import type { ToolFlags } from "../../model/tool-call.ts";
import type { Build } from "../../recipe/build.ts";
import type { Recipes } from "../../recipe/recipes.ts";
import { cached } from "../../source/collections.ts";
import { toDisplay } from "../../source/display.ts";
import type { Survey } from "../survey.ts";

/** A file may also be named to a macro, so any string with an extension counts. */
const FILE_NAME = /\b(include|incbin)\s*"([^"\n]{1,200})"|"([\w./\\-]{1,200}\.\w{1,8})"/gi;

export interface Inputs {
  /** The modules and what they may include, whatever their conditions. */
  readonly sources: readonly string[];
  /** The files that the build makes before it needs them, with those that they are made from. */
  readonly generated: ReadonlyMap<string, readonly string[]>;
  /** Whether a file is found only from the folder in which the assembler runs. */
  readonly needsCwd: boolean;
}

interface Mention {
  readonly name: string;
  readonly isSource: boolean;
}

/** The versions of a project mostly read the same files. */
const mentions = new WeakMap<Survey, Map<string, Mention[]>>();

function namesIn(survey: Survey, file: string): Mention[] {
  return cached(
    cached(mentions, survey, () => new Map<string, Mention[]>()),
    file,
    () =>
      Array.from(survey.text(file).matchAll(FILE_NAME), ([, directive, included, named]) => ({
        name: toDisplay(included ?? named).replaceAll("\\", "/"),
        isSource: directive?.toLowerCase() === "include",
      })),
  );
}

const filesIn = (flags: ToolFlags = {}): string[] =>
  Object.values(flags).flatMap((words) =>
    words.flatMap((word) => (typeof word === "string" ? [] : word.file)),
  );

/** What a build's sources name, judged from their text. */
export function inputsOf(survey: Survey, recipes: Recipes, build: Build, root: string): Inputs {
  const generated = new Map<string, readonly string[]>();
  const isThere = (path: string): boolean => {
    const origins = recipes.originsOf(path);
    if (origins) generated.set(path, [...new Set(origins)]);
    return origins !== undefined || survey.has(path);
  };
  if (build.script !== undefined) isThere(resolve(build.cwd, build.script));

  for (const name of filesIn(build.toolFlags)) isThere(resolve(build.cwd, name));

  let needsCwd = false;
  const sources = new Set<string>();
  for (const { source, flags, cwd } of build.modules) {
    isThere(source);
    const folders = [dirname(source), root, ...flags.includeDirs, ...(flags.binIncludeDirs ?? [])];
    const readFirst = filesIn(flags.toolFlags).flatMap(
      (name) => [cwd, ...folders].map((folder) => resolve(folder, name)).find(isThere) ?? [],
    );
    const queue = new Set([source, ...readFirst]);
    for (const file of queue) {
      if (sources.size === sources.add(file).size) continue;
      for (const { name, isSource } of namesIn(survey, file)) {
        const usual = [dirname(file), ...folders].map((folder) => resolve(folder, name));
        const places = [...new Set([...usual, resolve(cwd, name)])];
        // A pattern rule seems to make a file in any folder, so one that is there or has an origin comes first.
        const path =
          places.find((each) => survey.has(each)) ??
          places.find((each) => recipes.originsOf(each)?.length) ??
          places.find(isThere);
        if (path === undefined || !isThere(path)) continue;
        needsCwd ||= !usual.includes(path);
        if (isSource) queue.add(path);
      }
    }
  }
  return { sources: [...sources], generated, needsCwd };
}
