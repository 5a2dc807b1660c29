import { defineRule, NO_OPTIONS } from "../src/rule-api.ts";

const NO_FIX = {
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
    // One hack spoils a whole build, so it is trees that are counted.
    context.count(context.trees.length);
    const clean = new Set(context.trees);
    for (const { kind, command, evidence, trees } of context.ownBuild.patches()) {
      context.report({
        tree: trees[0],
        ...command.place,
        message: kind,
        values: () => ({ command: quote(command.words) }),
        evidence: () => evidence,
        fix: NO_FIX[kind],
        weight: trees.filter((tree) => clean.delete(tree)).length,
      });
    }
  },
});

function quote(words: readonly string[]): string {
  const text = words.join(" ").replace(/\s+/g, " ");
  return text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE - 3)}...` : text;
}
