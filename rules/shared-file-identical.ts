import {
  ALIAS_MESSAGES,
  arrivalsOf,
  defineRule,
  DriftProblem,
  LABEL_MESSAGES,
  NO_OPTIONS,
  PairedFiles,
  reportDisplacedAliases,
  reportLabels,
  reportRowsOutOfStep,
  ROW_MESSAGES,
} from "../src/rule-api.ts";
import { project, sources } from "./examples.ts";

const ID = "shared-file-identical";

const DRIFT_MESSAGES = {
  address: "{sibling} writes this address differently",
  framing: "{sibling} frames the same bytes differently",
  name: "{sibling} uses other names here",
  spelling: "{sibling} spells the same bytes differently",
  comment: "{sibling} has other comments or blank lines here",
  equate: "{sibling} has other equates here",
  lineEnds: "{sibling} ends the lines of this file differently",
  other: "{sibling} has other directives here",
};

export default defineRule({
  id: ID,
  summary: "Keep the text the same wherever the bytes are",
  description:
    "Where two versions have the same bytes, any difference in their text is noise. The fix gives the " +
    "other tree the lead's spelling, framing, label names, comments and blank lines. The better form wins " +
    "in either direction: structure over bytes, a name over a number, a chosen name over a made-up one. " +
    "No comment is deleted: one that only one tree has is copied, unless it quotes a moved address, and " +
    "two that disagree are left for a person.",
  needs: "alignment",
  sparesCompiled: true,
  severity: "error",
  options: NO_OPTIONS,
  messages: { ...DRIFT_MESSAGES, ...LABEL_MESSAGES, ...ALIAS_MESSAGES, ...ROW_MESSAGES },
  example: {
    cpu: "tlcs900",
    bad: project({
      v1: ["; Adds one step.", "Bump:", "add wa, 64", "ret"],
      v2: ["Volume_Up:", "add wa, 0x40", "ret"],
    }),
    good: sources({
      v1: ["; Adds one step.", "Volume_Up:", "add wa, 0x40", "ret"],
      v2: ["; Adds one step.", "Volume_Up:", "add wa, 0x40", "ret"],
    }),
  },
  check(context) {
    reportLabels(context);
    for (const pair of context.analysis.pairs) reportRowsOutOfStep(context, pair);
    reportDisplacedAliases(context);
  },
  checkLast(context) {
    for (const pair of context.analysis.pairs) {
      const arrivals = arrivalsOf(context, pair, ID);
      for (const { old, new: next, drifts, lineEndLines } of context.analysis.noiseOf(pair)) {
        if (!old || !next) continue;
        const files = new PairedFiles(context, pair, old, next, arrivals);
        for (const drift of drifts) {
          if (!drift.necessary) context.report(new DriftProblem(files, drift));
        }
        if (lineEndLines === 0) continue;
        const { tree, file, values } = files;
        context.report({
          tree,
          file,
          values,
          at: 0,
          message: "lineEnds",
          weight: lineEndLines,
          fix: "a fix keeps each file's line ends",
        });
      }
    }
  },
});
