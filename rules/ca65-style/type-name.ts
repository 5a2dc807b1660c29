import { blockNames, pascalCase, rename, RENAME_NOTE } from "./support/naming.ts";
import { prefixOf } from "./support/prefix.ts";
import { styleRule } from "./support/style-rule.ts";

export default styleRule({
  name: "type-name",
  summary: "Name structs, unions and enums in PascalCase, after s, u or e",
  description: `The letter tells which of the three a name before \`::\` is. They may also have no name. ${RENAME_NOTE}`,
  messages: { misnamed: 'The {kind} {name} should be "{letter}" and a name in PascalCase.' },
  bad: [".struct point", "    bPosX .byte", ".endstruct"],
  good: [".struct sPoint", "    bPosX .byte", ".endstruct"],
  *check(outline) {
    for (const kind of ["struct", "union", "enum"] as const) {
      const letter = kind[0];
      for (const name of blockNames(outline, kind)) {
        if (prefixOf(name) === letter) continue;
        const proper = letter + pascalCase.convert(name.text.replace(/^[sue](?=[A-Z_])/, ""));
        const fix = rename(outline.project, name.text, proper);
        yield {
          at: name.start,
          message: "misnamed",
          values: { kind, letter, name: name.text },
          fix,
        };
      }
    }
  },
});
