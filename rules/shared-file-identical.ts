import { z } from "zod";
import type { FileRows } from "../src/align/file-pairing.ts";
import type { Pair } from "../src/engine/analysis.ts";
import type { Edit, Fix } from "../src/engine/edit.ts";
import { linesIn, type Drift } from "../src/engine/noise.ts";
import { defineRule, type Problem, type RuleContext } from "../src/engine/rule.ts";
import { project, sources } from "./examples.ts";
import { LABEL_MESSAGES, reportLabels } from "./sharing/labels.ts";
import { unify } from "./sharing/unify.ts";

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
  id: "shared-file-identical",
  summary: "Keep the text the same wherever the bytes are",
  description:
    "Where two versions have the same bytes, any difference in their text is noise. The fix gives the " +
    "other tree the lead's spelling, framing, label names, comments and blank lines. The better form wins " +
    "in either direction: structure over bytes, a name over a number, a chosen name over a made-up one. " +
    "No comment is deleted: one that only one tree has is copied, unless it quotes a moved address, and " +
    "two that disagree are left for a person.",
  needs: "alignment",
  severity: "error",
  options: z.strictObject({}),
  messages: { ...DRIFT_MESSAGES, ...LABEL_MESSAGES },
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
    // Other fixes will rewrite most lines first, so whether they can be copied is not known yet.
    const mustWait = context.fixesPending;
    for (const pair of context.analysis.pairs) {
      for (const { old, new: next, drifts, lineEndLines } of context.analysis.noiseOf(pair)) {
        if (!old || !next) continue;
        for (const drift of drifts) {
          if (drift.necessary) continue;
          const attempt = (): Edit[] | string => permitted(context, unify(pair, old, next, drift));
          const fix =
            mustWait && drift.kind !== "comment" ? lateFix(attempt) : settledFix(attempt());
          context.report({
            ...siteOf(pair, old, next, drift),
            message: drift.kind,
            weight: linesIn(drift),
            fix,
          });
        }
        if (lineEndLines > 0) {
          const site = siteOf(pair, old, next, { oldStart: 0, newStart: 0 });
          context.report({
            ...site,
            message: "lineEnds",
            weight: lineEndLines,
            fix: "a fix keeps each file's line ends",
          });
        }
      }
    }
  },
});

/** The finding stands in the tree that takes the other's text, unless that is only a witness. */
function siteOf(
  { other, lead }: Pair,
  old: FileRows,
  next: FileRows,
  { oldStart, newStart }: Pick<Drift, "oldStart" | "newStart">,
): Pick<Problem, "tree" | "file" | "at" | "values"> {
  const inLead = other.tree.spec.readOnly && !lead.tree.spec.readOnly;
  const { program, tree } = inLead ? lead : other;
  const { file, rows } = inLead ? next : old;
  const at =
    rows.length === 0
      ? 0
      : program.lines.start[rows[Math.min(inLead ? newStart : oldStart, rows.length - 1)]];
  return { tree, file, at, values: () => ({ sibling: (inLead ? other : lead).name }) };
}

function permitted(context: RuleContext<never>, edits: Edit[] | string): Edit[] | string {
  if (typeof edits === "string") return edits;
  return (
    edits
      .map((edit) => (edit.kind === "text" ? context.whyNotEditable(edit.file) : undefined))
      .find(Boolean) ?? edits
  );
}

function lateFix(attempt: () => Edit[] | string): Fix {
  const edits = (): Edit[] => {
    const outcome = attempt();
    return typeof outcome === "string" ? [] : outcome;
  };
  return { safe: true, late: true, edits };
}

function settledFix(outcome: Edit[] | string): Fix | string {
  return typeof outcome === "string" ? outcome : { safe: true, late: true, edits: () => outcome };
}
