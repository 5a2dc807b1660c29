import { undocumented } from "./support/comments.ts";
import { styleRule } from "./support/style-rule.ts";

export default styleRule({
  name: "proc-comment",
  summary: "Document each procedure in a comment above it",
  description:
    "Assembly has no signatures, so only the comment says what a function takes, gives and changes. " +
    "A label that serves as an alias goes above the comment.",
  messages: { undocumented: "The procedure {name} has no comment on the line above." },
  bad: [".proc invert", "    eor #$ff", "    rts", ".endproc"],
  good: ["; flip every bit of A.", ".proc invert", "    eor #$ff", "    rts", ".endproc"],
  check: (outline) => undocumented(outline, ".proc"),
});
