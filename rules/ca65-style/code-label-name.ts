import { labelsOf } from "./support/labels.ts";
import { misnamed, RENAME_NOTE, snakeCase } from "./support/naming.ts";
import { styleRule } from "./support/style-rule.ts";

export default styleRule({
  name: "code-label-name",
  summary: "Name code labels in snake_case",
  description: `The case of a label tells whether it marks code or data. ${RENAME_NOTE}`,
  messages: { misnamed: "The code label {name} should be in snake_case." },
  bad: [".proc wait", "NextTick:", "    dex", "    bne NextTick", "    rts", ".endproc"],
  good: [".proc wait", "next_tick:", "    dex", "    bne next_tick", "    rts", ".endproc"],
  check(outline) {
    const names = labelsOf(outline)
      .filter(({ kind }) => kind === "code")
      .map(({ name }) => name);
    return misnamed(outline.project, names, snakeCase);
  },
});
