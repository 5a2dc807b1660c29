import { isInside } from "./support/line.ts";
import { misnamed, RENAME_NOTE, upperCase } from "./support/naming.ts";
import { styleRule } from "./support/style-rule.ts";

export default styleRule({
  name: "constant-name",
  summary: "Name constants in UPPER_CASE",
  description:
    "This is about names defined with `=`. One defined with `:=` is a label, and one defined with `.set` " +
    `a variable. ${RENAME_NOTE}`,
  messages: { misnamed: "The constant {name} should be in UPPER_CASE." },
  bad: ["maxLives = 3", ".byte maxLives"],
  good: ["MAX_LIVES = 3", ".byte MAX_LIVES"],
  check({ lines, project }) {
    const names = lines
      .filter((line) => line.keyword === "=" && !isInside(line, "macro"))
      .map(({ operands }) => operands[0]);
    // `* = address` names nothing, and a name with a scope is declared elsewhere.
    return misnamed(
      project,
      names.filter(({ text }) => /^@?\w+$/.test(text)),
      upperCase,
    );
  },
});
