import { isPositional } from "./support/indentation.ts";
import { isInside } from "./support/line.ts";
import { blockNames, misnamed, RENAME_NOTE, snakeCase } from "./support/naming.ts";
import { styleRule } from "./support/style-rule.ts";

export default styleRule({
  name: "macro-name",
  summary: "Name macros in snake_case",
  description:
    "A call then reads like an instruction. A macro of the tree is reported where it is defined, and one " +
    `from elsewhere where it is used. ${RENAME_NOTE}`,
  messages: { misnamed: "The macro {name} should be in snake_case." },
  bad: [".macro ClearCarry", "    clc", ".endmacro", "ClearCarry"],
  good: [".macro clear_carry", "    clc", ".endmacro", "clear_carry"],
  *check(outline) {
    const { project, lines } = outline;
    yield* misnamed(project, blockNames(outline, "macro"), snakeCase);
    for (const line of lines) {
      const { kind, word } = line;
      if (kind !== "call" || !word || isInside(line, "macro") || isPositional(line, project))
        continue;
      if (
        !/^\w+$/.test(word.text) ||
        snakeCase.pattern.test(word.text) ||
        project.macros.has(word.text)
      )
        continue;
      yield {
        at: word.start,
        message: "misnamed",
        values: { name: word.text },
        fix: "the tree does not define it",
      };
    }
  },
});
