import { indentOptions, misindented } from "../support/indentation.ts";
import { styleRule } from "../support/style-rule.ts";

export default styleRule({
  name: "strict/comment-indent",
  summary: "Indent comment lines as the code around them",
  description: "This extends ca65-style/indent to lines that hold only a comment.",
  options: indentOptions,
  messages: { indent: "This comment should be indented by {spaces} spaces." },
  bad: [".proc idle", "; nothing to do.", "    rts", ".endproc"],
  good: [".proc idle", "    ; nothing to do.", "    rts", ".endproc"],
  check: ({ lines, options }) =>
    misindented(
      lines.filter(({ kind }) => kind === "comment"),
      options.width,
    ),
});
