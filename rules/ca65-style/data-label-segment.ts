import { dataLabelsOf } from "./support/labels.ts";
import { rename, RENAME_NOTE } from "./support/naming.ts";
import { inOrder, prefixFault, prefixOf } from "./support/prefix.ts";
import { segmentTypes } from "./support/segments.ts";
import { styleRule } from "./support/style-rule.ts";

export default styleRule({
  name: "data-label-segment",
  summary: "Let the prefixes z and r agree with the segment",
  description:
    "A data label has z exactly when its segment is in the zero page, and has r when its segment is " +
    `read-only. The linker config gives each segment's type. ${RENAME_NOTE}`,
  messages: {
    lacks: '{name} is in the {type} segment {segment}, so its prefix should have "{letter}".',
    surplus: '{name} has the prefix "z", but the segment {segment} is not in the zero page.',
  },
  bad: ['.segment "RODATA"', "bSpeed: .byte 1"],
  good: ['.segment "RODATA"', "rbSpeed: .byte 1"],
  *check(outline) {
    const types = segmentTypes(outline.project);
    for (const { name, line } of dataLabelsOf(outline)) {
      const prefix = prefixOf(name);
      const type = types.get(line.segment);
      if (prefix === undefined || prefixFault(prefix) || type === undefined) continue;
      const letter = type === "zp" ? "z" : type === "ro" ? "r" : "";
      const wanted = inOrder(prefix.replace("z", "") + letter);
      if (wanted === inOrder(prefix)) continue;
      yield {
        at: name.start,
        message: prefix.includes(letter) ? "surplus" : "lacks",
        values: {
          name: name.text,
          segment: line.segment,
          letter,
          type: type === "zp" ? "zero-page" : "read-only",
        },
        fix:
          wanted === ""
            ? "no prefix would be left"
            : rename(outline.project, name.text, wanted + name.text.slice(prefix.length)),
      };
    }
  },
});
