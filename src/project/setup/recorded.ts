import { join } from "node:path";
import { SourceFile } from "../../source/source-file.ts";
import type { Invocation } from "../../recipe/command.ts";
import type { Reading } from "../../recipe/reading.ts";
import { callsOf, type FoundBuild, Recipes } from "../../recipe/recipes.ts";
import { Trace } from "../../recipe/trace.ts";
import { isComplete } from "./own-build.ts";

/**
 * The links that the user's command made, from its recorded calls. The command is also read, for what a
 * recording misses: tools that are called by their paths, steps that make found up to date, and
 * redirections. `written` has the checks that the project's other recipes make.
 */
export function recordedBuilds(
  command: string,
  recorded: Invocation[],
  cwd: string,
  reading: Reading,
  written: Recipes,
): { recipes: Recipes; builds: FoundBuild[] } {
  const run = { recipe: join(cwd, "--from"), isDefault: true };
  const place = { file: new SourceFile(run.recipe, ""), at: 0 };
  const trace = new Trace(reading).script({ text: command, placeOf: () => place }, cwd, ["sh"]);
  const recipes = new Recipes(reading, [{ ...run, trace }]);
  const seen = new Recipes(reading, [
    { ...run, trace: { commands: recorded, makefiles: new Set() } },
  ]).builds;

  const twinIn = (builds: readonly FoundBuild[], build: FoundBuild): FoundBuild | undefined =>
    builds.find((other) => callsOf(other) === callsOf(build));
  const whole = seen.filter(isComplete);
  const read = recipes.builds.filter(
    (build) => twinIn(whole, build) ?? !whole.some(({ output }) => output === build.output),
  );
  const others = seen.filter((build) =>
    isComplete(build) ? !twinIn(read, build) : !read.some(({ output }) => output === build.output),
  );
  const builds = [...read, ...others].map((build) => {
    const twins = [build, twinIn(seen, build), twinIn(written.builds, build)];
    const first = <Key extends keyof FoundBuild>(key: Key): FoundBuild[Key] | undefined =>
      twins.map((twin) => twin?.[key]).find(Boolean);
    return {
      ...build,
      dump: first("dump"),
      container: first("container"),
      isJoined: first("isJoined"),
      checksum: first("checksum"),
      label: first("label"),
    };
  });
  return { recipes, builds };
}
