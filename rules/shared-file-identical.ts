import { z } from "zod";
import type { FileRows } from "../src/align/file-pairing.ts";
import type { Pair } from "../src/engine/analysis.ts";
import type { Fix } from "../src/engine/edit.ts";
import { linesIn, type Drift } from "../src/engine/noise.ts";
import { defineRule, type RuleContext } from "../src/engine/rule.ts";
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
    for (const pair of context.analysis.pairs) {
      for (const { old, new: next, drifts } of context.analysis.noiseOf(pair)) {
        if (!old || !next) continue;
        for (const drift of drifts)
          if (!drift.necessary) reportDrift(context, pair, old, next, drift);
      }
    }
  },
});

function reportDrift(
  context: RuleContext<keyof typeof DRIFT_MESSAGES>,
  pair: Pair,
  old: FileRows,
  next: FileRows,
  drift: Drift,
): void {
  // The finding stands in the tree that takes the other's text, unless that is only a witness.
  const inLead = pair.other.tree.spec.readOnly && !pair.lead.tree.spec.readOnly;
  const [view, { file, rows }, index] = inLead
    ? [pair.lead, next, drift.newStart]
    : [pair.other, old, drift.oldStart];
  context.report({
    tree: view.tree,
    file,
    at: rows.length === 0 ? 0 : view.program.lines.start[rows[Math.min(index, rows.length - 1)]],
    message: drift.kind,
    values: () => ({ sibling: (inLead ? pair.other : pair.lead).name }),
    weight: linesIn(drift),
    fix: fixFor(context, () => unify(pair, old, next, drift), drift),
  });
}

function fixFor(
  context: RuleContext<never>,
  attempt: () => ReturnType<typeof unify>,
  { kind }: Drift,
): Fix | string {
  const permitted = (): ReturnType<typeof unify> => {
    const edits = attempt();
    if (typeof edits === "string") return edits;
    const refusals = edits.map((edit) =>
      edit.kind === "text" ? context.whyNotEditable(edit.file) : undefined,
    );
    return refusals.find(Boolean) ?? edits;
  };
  // Other fixes will rewrite most of these lines first, so whether they can be copied is not known yet.
  if (context.fixesPending && kind !== "comment") {
    return {
      safe: true,
      late: true,
      edits: () => [permitted()].flatMap((edits) => (typeof edits === "string" ? [] : edits)),
    };
  }
  const edits = permitted();
  return typeof edits === "string" ? edits : { safe: true, late: true, edits: () => edits };
}
