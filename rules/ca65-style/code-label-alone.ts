import { indentOptions, isPositional } from "./support/indentation.ts";
import { labelsOf } from "./support/labels.ts";
import { rewrite, styleRule } from "./support/style-rule.ts";
import { tagsOf } from "./support/tags.ts";

export default styleRule({
  name: "code-label-alone",
  summary: "Give each code label a line to itself",
  description:
    "An instruction can then be added after the label without touching its line. Only a comment may follow. " +
    "The fix moves the statement down, and its comment with it.",
  options: indentOptions,
  messages: { shared: "Only a comment may follow the code label {name}." },
  bad: [".proc wait", "again: dex", "    bne again", "    rts", ".endproc"],
  good: [".proc wait", "again:", "    dex", "    bne again", "    rts", ".endproc"],
  *check(outline) {
    const { file, project, options } = outline;
    for (const { name, line, kind } of labelsOf(outline)) {
      if (kind !== "code" || !line.word) continue;
      const { start } = line.word;
      const gap = {
        start: line.tokens.findLast((token) => token.end <= start)?.end ?? name.end,
        end: start,
      };
      const indentation = " ".repeat(options.width * line.depth);
      const fix = isPositional(line, project)
        ? "labels need no colon here, so columns matter"
        : tagsOf(line).some((tag) => tag.name === "code_label")
          ? "its tag would move away with the comment"
          : rewrite(file, [gap, `\n${indentation}`]);
      yield { at: start, message: "shared", values: { name: name.text }, fix };
    }
  },
});
