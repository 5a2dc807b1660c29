import { labelsOf } from "./support/labels.ts";
import { styleRule } from "./support/style-rule.ts";

export default styleRule({
  name: "no-cheap-data-label",
  summary: "Give data no cheap local label",
  description:
    "A name with `@` ends at the next ordinary label, which suits a loop and not a variable.",
  messages: { cheap: "The data label {name} is a cheap local." },
  bad: ['.segment "RODATA"', "rbSpeed: .byte 1", "@rbLimit: .byte 8"],
  good: ['.segment "RODATA"', "rbSpeed: .byte 1", "rbLimit: .byte 8"],
  *check(outline) {
    for (const { kind, name } of labelsOf(outline)) {
      if (kind !== "data" || !name.text.startsWith("@")) continue;
      const fix = "an ordinary label would end the reach of other cheap ones";
      yield { at: name.start, message: "cheap", values: { name: name.text }, fix };
    }
  },
});
