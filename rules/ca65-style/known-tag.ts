import { rewrite, styleRule } from "./support/style-rule.ts";
import { KNOWN_TAGS, tagsOf } from "./support/tags.ts";

export default styleRule({
  name: "known-tag",
  summary: "Use only the five known tags, in lower case",
  description: `A misspelt tag has no effect. The tags are ${KNOWN_TAGS.map((name) => `\`[${name}]\``).join(", ")}.`,
  messages: { case: "Write the tag [{name}] in lower case.", unknown: "There is no tag [{name}]." },
  bad: ["rbSpeed: ; [DATA_LABEL]", ".byte 1"],
  good: ["rbSpeed: ; [data_label]", ".byte 1"],
  *check({ file, lines }) {
    for (const tag of lines.flatMap(tagsOf)) {
      const common = { at: tag.start, values: { name: tag.text } };
      if (!KNOWN_TAGS.includes(tag.name)) {
        yield { ...common, message: "unknown", fix: "which tag was meant cannot be told" };
      } else if (tag.text !== tag.name) {
        yield { ...common, message: "case", fix: rewrite(file, [tag, `[${tag.name}]`]) };
      }
    }
  },
});
