import { unquoted } from "./support/line.ts";
import { ca65 } from "../../src/rule-api.ts";
import { styleRule } from "./support/style-rule.ts";

const config = [
  "MEMORY { ROM: start = $8000, size = $8000; }",
  "SEGMENTS { CODE: load = ROM, type = ro; }",
];

export default styleRule({
  name: "known-segment",
  summary: "Use only the segments of the linker config",
  description:
    "ld65 notices a misspelt segment only in the versions that assemble that line. A tree without a config " +
    "of its own is not checked.",
  messages: { unknown: 'The linker config has no segment "{name}".' },
  bad: {
    "main.s": [".ifdef DEBUG", '    .segment "COED"', ".endif", ".byte 1"],
    "link.cfg": config,
  },
  good: { "main.s": [".ifdef DEBUG", '    .segment "CODE"', ".endif", ".byte 1"] },
  *check({ lines, project }) {
    const known = ca65.segmentTypes(project.tree, project.sources);
    for (const { keyword, operands } of lines) {
      const name =
        keyword === ".segment" && operands.length > 0 ? unquoted(operands[0]) : undefined;
      if (name === undefined || !known || known.has(name)) continue;
      yield {
        at: operands[0].start,
        message: "unknown",
        values: { name },
        fix: "another segment would move the bytes",
      };
    }
  },
});
