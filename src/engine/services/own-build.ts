import { basename } from "node:path";
import type { Program } from "../../model/program.ts";
import type { Place } from "../../recipe/command.ts";
import { findHacks, type Hack } from "../../recipe/patching/hacks.ts";
import { recipesIn } from "../../recipe/patching/recipe.ts";
import { Reading, recipeFolders } from "../../recipe/reading.ts";
import { cached } from "../../source/collections.ts";
import { respelled, type ScriptAddress, scriptAddresses, valuesByName } from "../part-scripts.ts";
import type { RuleContext } from "../rule.ts";
import type { Tree } from "../tree.ts";

/** A hack, with all the trees whose build it is part of. */
type Patch = Hack & { readonly trees: Tree[] };

/** The project's own Makefiles, scripts and link scripts, which are read and never run. */
export class OwnBuild {
  constructor(private readonly context: RuleContext<never>) {}

  /** Each step that goes around the source, once. What could not be read is noted. */
  patches(): Patch[] {
    const { context } = this;
    const { trees, sources } = context;
    const reading = new Reading(sources, true);
    const folders = new Set(trees.flatMap(({ spec }) => recipeFolders(spec.root)));
    const found = new Map<Place, Patch>();
    for (const recipe of [...folders].flatMap((folder) => recipesIn(folder, reading))) {
      const name = basename(recipe.file.path);
      if (!recipe.complete)
        context.note(`${name} expands too far to be checked for patches in full.`);
      for (const tree of trees) {
        const { hacks, unread } = findHacks(recipe.stepsFor(tree.spec), tree.spec, recipe.folder);
        for (const script of unread)
          context.note(`${name} calls ${script}, which was not found and so not checked.`);
        for (const hack of hacks)
          cached(found, hack.command.place, (): Patch => ({ ...hack, trees: [] })).trees.push(tree);
      }
    }
    for (const path of reading.unreadable)
      context.note(`${basename(path)} could not be read, so it was not checked for patches.`);
    return [...found.values()];
  }

  /** The numbers that the link scripts of the parts in a tree's folder give to names. */
  scriptAddresses(root: string): readonly ScriptAddress[] {
    const { trees, sources } = this.context;
    const versions = trees.map(({ spec }) => spec);
    return scriptAddresses(root, versions, sources);
  }

  /** The symbols of a program that such a script can mean, with their values. */
  linkableValues(program: Program): Map<string, number> {
    return valuesByName(program);
  }

  /** Another value, written as the script writes this one. */
  respelled(address: ScriptAddress, value: number): string {
    return respelled(address, value);
  }
}
