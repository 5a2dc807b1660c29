import { basename } from "node:path";
import { defineRule, NO_OPTIONS } from "../src/engine/rule.ts";
import type { Tree } from "../src/engine/tree.ts";
import { DiffminError } from "../src/source/diagnostic.ts";
import { toDisplay } from "../src/source/display.ts";
import type { Sources } from "../src/source/sources.ts";
import { findHacks, type Hack, type HackKind } from "./build-recipe/hacks.ts";
import { recipeFolders, recipesIn } from "./build-recipe/recipe.ts";
import type { Command } from "./build-recipe/shell.ts";
import type { ReadFile } from "./build-recipe/steps.ts";

const NO_FIX: Readonly<Record<HackKind, string>> = {
  patchesImage: "the patched bytes have to be written into the source",
  copiesDump: "the copied bytes have to be written into the source",
  slicesDump: "the slices have to become source, or committed files",
  patchesData: "the data's own source has to give this version's bytes",
};

const LONGEST_QUOTE = 80;

const makefile = (last: string): string =>
  "main.rom: main.s\n" +
  "\tllvm-mc -triple=tlcs900 -filetype=obj -o main.o main.s\n" +
  "\tllvm-objcopy -O binary main.o $@\n" +
  `\t${last}\n`;

export default defineRule({
  id: "no-post-build-patch",
  summary: "Build the image from source alone",
  description:
    "An image that is patched after linking, or whose inputs are cut from the dump at each build, " +
    "matches the dump whatever the source says, and its real differences show in no diff. This " +
    "rule reads the Makefile or build.sh in or above each tree, and the scripts that it calls, " +
    "without running any. It finds a patch of the finished image, bytes copied into it from the " +
    "dump, the dump sliced into inputs, and compiled data patched before assembly.\n\n" +
    "Reshaping with dd and cat, recompression, comparison, conversion of pictures or C, and a dump " +
    "that is a mere prerequisite all pass. Scripts are judged by patterns in their text, so one " +
    "that hides its work in a module of its own may be missed. Slices that were committed once " +
    "are for no-code-blob and no-data-blob to find.",
  needs: "text",
  severity: "warning",
  criterion: "no-post-build-hacks",
  options: NO_OPTIONS,
  messages: {
    patchesImage: "The build patches the finished image: {command}",
    copiesDump: "The build copies bytes of the dump into the image: {command}",
    slicesDump: "The build slices the dump into its own inputs: {command}",
    patchesData: "The build patches data before it is assembled: {command}",
  },
  example: {
    cpu: "tlcs900",
    bad: {
      "v1/main.s": "Start:\n\tret\n",
      "v1/Makefile": makefile("dd if=fixes.bin of=$@ bs=1 seek=16 conv=notrunc"),
    },
    good: { "v1/Makefile": makefile("cmp $@ original.rom") },
  },
  check(context) {
    const notes = new Set<string>();
    const hacks = hacksOf(context.trees, reader(context.sources, notes), notes);
    // One hack spoils a whole build, so it is trees that are counted.
    context.count(context.trees.length);
    const clean = new Set(context.trees);
    for (const { kind, command, evidence, trees } of hacks) {
      context.report({
        tree: trees[0],
        file: command.file,
        at: command.at,
        message: kind,
        values: () => ({ command: quote(command) }),
        evidence: () => toDisplay(evidence),
        fix: NO_FIX[kind],
        weight: trees.filter((tree) => clean.delete(tree)).length,
      });
    }
    for (const note of notes) context.note(note);
  },
});

/** A file above the trees may be another user's, and that is no reason to stop. */
function reader(sources: Sources, notes: Set<string>): ReadFile {
  return (path) => {
    try {
      return sources.text(path);
    } catch (error) {
      if (!(error instanceof DiffminError)) throw error;
      notes.add(`${basename(path)} could not be read, so it was not checked for patches.`);
      return undefined;
    }
  };
}

/** Each hack once, with all the trees whose build it is part of. */
function hacksOf(
  trees: readonly Tree[],
  read: ReadFile,
  notes: Set<string>,
): (Hack & { trees: Tree[] })[] {
  const folders = new Set(trees.flatMap(({ spec }) => recipeFolders(spec)));
  const recipes = [...folders].flatMap((folder) => recipesIn(folder, read));
  const found = new Map<Command, Hack & { trees: Tree[] }>();
  for (const recipe of recipes) {
    const name = basename(recipe.file.path);
    if (!recipe.complete) notes.add(`${name} expands too far to be checked for patches in full.`);
    for (const tree of trees) {
      const { hacks, unread } = findHacks(recipe.stepsFor(tree.spec), tree.spec, recipe.folder);
      for (const script of unread) {
        notes.add(`${name} calls ${toDisplay(script)}, which was not found and so not checked.`);
      }
      for (const hack of hacks) {
        const known = found.get(hack.command);
        if (known) known.trees.push(tree);
        else found.set(hack.command, { ...hack, trees: [tree] });
      }
    }
  }
  return [...found.values()];
}

function quote({ words }: Command): string {
  const text = toDisplay(words.join(" ")).replace(/\s+/g, " ");
  return text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE - 3)}...` : text;
}
