import { misnamed, RENAME_NOTE, upperCase } from "./support/naming.ts";
import { membersOf } from "./support/prefix.ts";
import { styleRule } from "./support/style-rule.ts";

export default styleRule({
  name: "enum-member-name",
  summary: "Name the members of enums in UPPER_CASE",
  description: `They are constants. ${RENAME_NOTE}`,
  messages: { misnamed: "The enum member {name} should be in UPPER_CASE." },
  bad: [".enum eSide", "    farLeft", ".endenum"],
  good: [".enum eSide", "    FAR_LEFT", ".endenum"],
  check: (outline) => misnamed(outline.project, membersOf(outline, "enum"), upperCase),
});
