import { basename, dirname, resolve } from "node:path";
import { Reading, recipeFolders } from "../../recipe/reading.ts";
import { type FoundBuild, Recipes } from "../../recipe/recipes.ts";
import { type Run, runsIn } from "../../recipe/runs.ts";
import { cached } from "../../source/collections.ts";
import { isWithin, selfAndAncestors } from "../../source/paths.ts";
import { Sources } from "../../source/sources.ts";
import { relativeName, treesIn } from "../discover.ts";
import type { Survey } from "../survey.ts";
import type { TreeRequest } from "../version-spec.ts";
import { withChecksumFiles } from "./checksum-files.ts";
import { inputsOf } from "./inputs.ts";
import { distinctParts, nameBuilds, oldestFirst } from "./names.ts";
import { settingsOf, unknownParts } from "./settings.ts";

/** A tree that no configuration describes, with the link that makes its image if there is one. */
export interface FoundTree extends TreeRequest {
  readonly build?: FoundBuild;
  /** The files that it reads and that its build makes. */
  readonly made?: readonly string[];
}

const NESTED_RECIPE = /^(?:(?:GNU)?makefile|(?:build|make)\.(?:sh|bat|cmd))$/i;
const DEEPEST_RECIPE = 3;

/** A tree with its own link script may also link modules that it shares with others. */
function liesIn(folder: string, { modules, script, cwd }: FoundBuild): boolean {
  const inside = modules.filter(({ source }) => isWithin(folder, source));
  const hasScript = script !== undefined && isWithin(folder, resolve(cwd, script));
  return inside.length === modules.length || (inside.length > 0 && hasScript);
}

function commonFolder(folders: readonly string[]): string {
  const holdsAll = (folder: string): boolean => folders.every((each) => isWithin(folder, each));
  return selfAndAncestors(folders[0]).find(holdsAll) ?? folders[0];
}

/** Whether diffmin can do all that the link does, and knows all that it takes. */
export const isComplete = (build: FoundBuild): boolean =>
  build.foreign.length === 0 && unknownParts(build).length === 0;

/** What a project's own Makefiles and scripts say of its trees. They are read, never run. */
export class OwnBuild {
  readonly reading: Reading;
  private readonly runs = new Map<string, Run[]>();
  private readonly recipes = new Map<string, Recipes>();

  /** `base` is the project's folder. */
  constructor(
    private readonly survey: Survey,
    private readonly base: string,
  ) {
    this.reading = new Reading(new Sources(survey.fileSystem));
  }

  /** The recipes in the project's folder, or where those link nothing, the ones below it. */
  ofProject(): Recipes {
    const own = this.recipesIn([this.base]);
    if (own.builds.length > 0) return own;
    const files: string[] = [];
    let depth = 0;
    for (const level of this.survey.levels(this.base)) {
      files.push(...level.filter((path) => NESTED_RECIPE.test(basename(path))));
      if (++depth > DEEPEST_RECIPE) break;
    }
    return this.recipesIn([...new Set(files.map((path) => dirname(path)))]);
  }

  /**
   * The project's trees. Where each link has a folder to itself, they are those folders. Otherwise
   * each link is one.
   */
  trees(recipes = this.ofProject(), found = recipes.builds.filter(isComplete)): FoundTree[] {
    const { survey, base } = this;
    const builds = withChecksumFiles(
      survey,
      found.filter((build) => this.owns(build)),
      this.ofProject().builds.filter(isComplete),
      (build) => inputsOf(survey, recipes, build, base).sources,
    );
    const discovered = treesIn(survey, base);
    const owners = builds.map((build) => discovered.find((folder) => liesIn(folder, build)));
    const isOneEach = new Set([undefined, ...owners]).size > builds.length;
    // Beside links that share folders, sources without a link script of their own are theirs.
    const isOwnTree = (folder: string): boolean =>
      survey.shallowest(folder, survey.isLinkScript).length > 0 &&
      !builds.some(({ modules }) => modules.some(({ source }) => isWithin(folder, source)));
    const folders = isOneEach ? discovered : discovered.filter(isOwnTree);
    const parts = distinctParts(base, folders);
    const byFolder = folders.map((folder, index): FoundTree => {
      const name = parts[index] ?? (folder === base ? basename(base) : relativeName(base, folder));
      const build = builds.find((_, each) => owners[each] === folder);
      return build ? this.tree(name, folder, recipes, build) : { name, folder, base, settings: {} };
    });
    if (isOneEach) return byFolder;

    const homes = builds.map(({ modules }) =>
      commonFolder(modules.map(({ source }) => dirname(source))),
    );
    const ownHomes = homes.map((home, index) =>
      home !== base &&
      builds.length > 1 &&
      !homes.some((other, each) => each !== index && isWithin(home, other))
        ? home
        : undefined,
    );
    const names = nameBuilds(base, builds, ownHomes);
    const byBuild = builds.map((build, index) => {
      // The versions that share a source share their folder too.
      const searched = builds
        .filter((other) => other.modules[0].source === build.modules[0].source)
        .flatMap(({ modules }) => modules)
        .flatMap(({ flags }) => flags.includeDirs)
        .filter((folder) => isWithin(base, folder));
      const root = ownHomes[index] ?? commonFolder([homes[index], ...searched]);
      return this.tree(names[index], root, recipes, build);
    });
    return oldestFirst([...byBuild, ...byFolder.filter(({ name }) => !names.includes(name))]);
  }

  /**
   * The tree at `root` as the nearest recipe builds it. Of several links, that is the one named
   * after the tree, or the only one that is built by default.
   */
  treeAt(name: string, root: string, entry?: string): FoundTree | undefined {
    for (const folder of recipeFolders(root)) {
      const recipes = this.recipesIn([folder]);
      const builds = recipes.builds.filter((build) =>
        entry === undefined
          ? liesIn(root, build)
          : build.modules.every(({ source }) => source === entry),
      );
      const names = nameBuilds(folder, builds, []);
      const build = [
        builds,
        builds.filter((_, index) => names[index] === name),
        builds.filter(({ isDefault, recipe }) => isDefault && recipe === builds[0].recipe),
      ].find((each) => each.length === 1)?.[0];
      if (build && isComplete(build) && !this.reading.exhausted)
        return this.tree(name, root, recipes, build);
    }
    return undefined;
  }

  /** False for a tool that is built on the way, or for another project. */
  owns({ modules }: FoundBuild): boolean {
    return modules.some(({ source }) => isWithin(this.base, source));
  }

  private tree(name: string, folder: string, recipes: Recipes, build: FoundBuild): FoundTree {
    const { survey, base } = this;
    const inputs = inputsOf(survey, recipes, build, folder);
    const settings = settingsOf(survey, build, inputs, folder, base);
    const recipe = relativeName(base, build.recipe);
    const made = [...inputs.generated.keys()].filter((path) => !build.texts.has(path));
    return { name, folder, base, settings, build, made, recipe, bare: build.script === undefined };
  }

  private recipesIn(folders: readonly string[]): Recipes {
    const runsOf = (folder: string): Run[] =>
      cached(this.runs, folder, () => runsIn(this.reading, folder));
    return cached(
      this.recipes,
      folders.join("\0"),
      () => new Recipes(this.reading, folders.flatMap(runsOf)),
    );
  }
}
