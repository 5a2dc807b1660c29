import { defineRule, lookup, NO_OPTIONS } from "../src/rule-api.ts";
import { project, sources } from "./examples.ts";

export default defineRule({
  id: "few-version-files",
  summary: "Let a file differ between versions only for a real change",
  description:
    "Finds source files that only one version has although their bytes are in both, and files that " +
    "differ although nothing in them changed. It has no fix of its own: the other rules remove the " +
    "differences within a file, and which file holds which code is for a person to decide.",
  needs: "alignment",
  severity: "warning",
  options: NO_OPTIONS,
  messages: {
    oneSided: "{sibling} has no {path}, although this file holds no code of its own version",
    differs: "{path} differs from its twin in {sibling}, although nothing in it changed",
  },
  example: {
    cpu: "tlcs900",
    bad: {
      ...project({ v1: ["push xwa", '.include "tail.s"'], v2: ["push xwa", "ret"] }),
      "v1/tail.s": "\tret\n",
    },
    good: sources({ v1: ["push xwa", "ret"] }),
  },
  checkLast(context) {
    for (const pair of context.analysis.pairs) {
      for (const { old, new: next, drifts, mustDiffer } of context.analysis.noiseOf(pair)) {
        const own = old ?? next;
        if (!own || mustDiffer || drifts.length === 0) continue;
        const [view, sibling] = old ? [pair.other, pair.lead] : [pair.lead, pair.other];
        context.report({
          tree: view.tree,
          file: own.file,
          at: 0,
          message: old && next ? "differs" : "oneSided",
          values: () => ({
            path: lookup.pathInTree(view.tree.spec.root, own.file.path),
            sibling: sibling.name,
          }),
          fix:
            old && next
              ? "shared-file-identical deals with its lines"
              : "where code is kept is for a person to decide",
        });
      }
    }
  },
});
