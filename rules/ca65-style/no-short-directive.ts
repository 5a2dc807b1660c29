import { ca65 } from "../../src/rule-api.ts";
import { SEGMENT_SHORTHANDS } from "./support/outline.ts";
import { rewrite, styleRule } from "./support/style-rule.ts";

export default styleRule({
  name: "no-short-directive",
  summary: "Spell directives out",
  description:
    "ca65 has abbreviations such as `.byt` and `.endmac`, and shorthands for its segments such as `.rodata`. " +
    "With one spelling for each, a search finds every use.",
  messages: { short: "Write {full} instead of {name}." },
  bad: [".rodata", ".byt 1"],
  good: ['.segment "RODATA"', ".byte 1"],
  *check({ file, lines }) {
    for (const token of lines.flatMap(({ tokens }) => tokens)) {
      const lower = token.text.toLowerCase();
      const full = SEGMENT_SHORTHANDS.includes(lower)
        ? `.segment "${lower.slice(1).toUpperCase()}"`
        : ca65.keyword(lower);
      if (full === undefined || full === lower) continue;
      yield {
        at: token.start,
        message: "short",
        values: { name: token.text, full },
        fix: rewrite(file, [token, full]),
      };
    }
  },
});
