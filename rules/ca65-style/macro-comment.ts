import { undocumented } from "./support/comments.ts";
import { styleRule } from "./support/style-rule.ts";

export default styleRule({
  name: "macro-comment",
  summary: "Document each macro in a comment above it",
  description:
    "A macro hides what it emits, so it is documented as a procedure is. That holds for `.define` too.",
  messages: { undocumented: "The macro {name} has no comment on the line above." },
  bad: [".macro clear_carry", "    clc", ".endmacro"],
  good: ["; prepare for an addition.", ".macro clear_carry", "    clc", ".endmacro"],
  check: (outline) => undocumented(outline, ".macro", ".define"),
});
