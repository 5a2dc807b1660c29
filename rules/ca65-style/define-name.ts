import { isInside } from "./support/line.ts";
import { misnamed, RENAME_NOTE, upperCase } from "./support/naming.ts";
import { firstName } from "./support/outline.ts";
import { styleRule } from "./support/style-rule.ts";

export default styleRule({
  name: "define-name",
  summary: "Name .define macros in UPPER_CASE",
  description: `They stand in expressions as constants do, and are replaced wherever the name occurs. ${RENAME_NOTE}`,
  messages: { misnamed: "The .define macro {name} should be in UPPER_CASE." },
  bad: [".define twice(value) value * 2", ".byte twice 4"],
  good: [".define TWICE(value) value * 2", ".byte TWICE 4"],
  check({ lines, project }) {
    const names = lines
      .filter((line) => line.keyword === ".define" && !isInside(line, "macro"))
      .map(firstName);
    return misnamed(project, names, upperCase);
  },
});
