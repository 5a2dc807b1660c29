import { indentOptions, isPositional, properIndentation } from "./support/indentation.ts";
import { rewrite, styleRule } from "./support/style-rule.ts";

export default styleRule({
  name: "no-tab-indent",
  summary: "Indent with spaces",
  description:
    "A tab's width depends on the editor. The fix writes the spaces that the line's open blocks call for.",
  options: indentOptions,
  messages: { tab: "This line is indented with a tab." },
  bad: [".enum eSide", "\tLEFT", ".endenum"],
  good: [".enum eSide", "    LEFT", ".endenum"],
  *check({ file, lines, project, options: { width } }) {
    for (const line of lines) {
      const { indentation, kind } = line;
      if (kind === "blank" || !indentation.text.includes("\t")) continue;
      const keepsColumn = kind === "unread" || isPositional(line, project);
      const spaces = keepsColumn
        ? indentation.text.replaceAll("\t", " ".repeat(width))
        : properIndentation(line, width);
      yield {
        at: line.start + indentation.text.indexOf("\t"),
        message: "tab",
        fix: rewrite(file, [indentation, spaces]),
      };
    }
  },
});
