import { defineRule, NO_OPTIONS, SHARING_MESSAGES } from "../src/rule-api.ts";
import { project, sources } from "./examples.ts";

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
  sparesCompiled: true,
  severity: "error",
  options: NO_OPTIONS,
  messages: SHARING_MESSAGES,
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
  check: ({ sharing }) => sharing.reportStructure(),
  checkLast: ({ sharing }) => sharing.reportLines(),
});
