import type { Span } from "../../src/rule-api.ts";
import { labelsOf } from "./support/labels.ts";
import { point, rewrite, styleRule } from "./support/style-rule.ts";

export default styleRule({
  name: "label-tag",
  summary: "Tag data labels among code, and code labels among data",
  description:
    "A label in a procedure, or in a segment whose name contains CODE, is taken for a code label, and any " +
    "other for a data label. One that marks the other kind says so with `; [data_label]` or `; [code_label]`.",
  messages: { untagged: "{name} marks {kind}, and needs the tag [{kind}_label] here." },
  bad: ['.segment "CODE"', "rbaSpeeds:", ".byte 1, 2, 4"],
  good: ['.segment "CODE"', "rbaSpeeds: ; [data_label]", ".byte 1, 2, 4"],
  *check(outline) {
    for (const { name, line, kind, lacksTag } of labelsOf(outline)) {
      if (!lacksTag) continue;
      const { comment, tokens } = line;
      const edit: [Span, string] = comment
        ? [
            point(comment.start + comment.text.search(/[^;]|$/)),
            ` [${kind}_label]${/^;+[^;\s]/.test(comment.text) ? " " : ""}`,
          ]
        : [point(tokens[tokens.length - 1].end), ` ; [${kind}_label]`];
      const fix = line.text.endsWith("\\") ? "the line is continued" : rewrite(outline.file, edit);
      yield { at: name.start, message: "untagged", values: { name: name.text, kind }, fix };
    }
  },
});
