import { indentOptions, isPositional, misindented } from "./support/indentation.ts";
import { styleRule } from "./support/style-rule.ts";

export default styleRule({
  name: "indent",
  summary: "Indent by four spaces for each open block",
  description:
    "Procedures, scopes, macros, repeats, conditions, structs, unions and enums each add a level. " +
    "A line with a label stands one level further left. Lines that hold only a comment are left to " +
    "ca65-style/strict/comment-indent.",
  options: indentOptions,
  messages: { indent: "This line should be indented by {spaces} spaces." },
  bad: [".proc wait", "  again:", "  dex", "  bne again", "  rts", ".endproc"],
  good: [".proc wait", "again:", "    dex", "    bne again", "    rts", ".endproc"],
  check({ lines, project, options }) {
    const checked = lines.filter(
      (line) => !["blank", "comment", "unread"].includes(line.kind) && !isPositional(line, project),
    );
    return misindented(checked, options.width);
  },
});
