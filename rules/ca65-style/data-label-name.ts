import { dataLabelsOf } from "./support/labels.ts";
import { RENAME_NOTE } from "./support/naming.ts";
import { misprefixed } from "./support/prefix.ts";
import { styleRule } from "./support/style-rule.ts";

export default styleRule({
  name: "data-label-name",
  summary: "Name data labels in PascalCase, after a prefix for their type",
  description:
    "The prefix is made of these letters, in this order: r (read-only) and z (zero page) either way round; " +
    "one of b, w, d and q (1, 2, 4 and 8 bytes); a (array); s (string), which excludes a size and a; " +
    `p (pointer). Letters that are repeated or out of order have a fix. ${RENAME_NOTE}`,
  messages: {
    shape: "The data label {name} should be a lower-case prefix and a name in PascalCase.",
    prefix: "In the prefix of {name}, {fault}.",
  },
  bad: ['.segment "RODATA"', "rabSpeeds: .byte 1, 2, 4"],
  good: ['.segment "RODATA"', "rbaSpeeds: .byte 1, 2, 4"],
  check: (outline) =>
    dataLabelsOf(outline).flatMap(({ name }) => misprefixed(outline.project, name)),
});
