import { rename, RENAME_NOTE } from "./support/naming.ts";
import { membersOf, misprefixed, prefixOf } from "./support/prefix.ts";
import { styleRule } from "./support/style-rule.ts";

export default styleRule({
  name: "member-name",
  summary: "Name the members of structs and unions like data labels, without r and z",
  description:
    "A member has the prefix of ca65-style/data-label-name for its type. Whether it is read-only or in the " +
    `zero page depends on where the struct is stored. ${RENAME_NOTE}`,
  messages: {
    shape: "The member {name} should be a lower-case prefix and a name in PascalCase.",
    prefix: "In the prefix of {name}, {fault}.",
    placed: 'The member {name} should not have the prefix "r" or "z".',
  },
  bad: [".struct sPoint", "    zbPosX .byte", ".endstruct"],
  good: [".struct sPoint", "    bPosX .byte", ".endstruct"],
  *check(outline) {
    for (const name of membersOf(outline, "struct", "union")) {
      const prefix = prefixOf(name) ?? "";
      const faults = misprefixed(outline.project, name);
      yield* faults;
      if (faults.length > 0 || !/[rz]/.test(prefix)) continue;
      const kept = prefix.replace(/[rz]/g, "");
      const fix =
        kept === ""
          ? "no prefix would be left"
          : rename(outline.project, name.text, kept + name.text.slice(prefix.length));
      yield { at: name.start, message: "placed", values: { name: name.text }, fix };
    }
  },
});
