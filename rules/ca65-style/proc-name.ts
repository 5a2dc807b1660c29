import { blockNames, misnamed, RENAME_NOTE, snakeCase } from "./support/naming.ts";
import { styleRule } from "./support/style-rule.ts";

export default styleRule({
  name: "proc-name",
  summary: "Name procedures in snake_case",
  description: `The case of a name tells code from data and from constants. ${RENAME_NOTE}`,
  messages: { misnamed: "The procedure {name} should be in snake_case." },
  bad: [".proc ClearScreen", "    rts", ".endproc"],
  good: [".proc clear_screen", "    rts", ".endproc"],
  check: (outline) => misnamed(outline.project, blockNames(outline, "proc"), snakeCase),
});
