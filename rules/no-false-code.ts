import { defineRule, lookup, NO_OPTIONS } from "../src/rule-api.ts";
import { sources } from "./examples.ts";

export default defineRule({
  id: "no-false-code",
  summary: "Write data as data, even where it decodes",
  description:
    "A disassembler that reads from the first byte to the last takes tables and text for instructions. " +
    "Those hide pointers, and jump to labels that mean nothing. In such a listing the code is followed " +
    "from the vectors, and what neither that nor its habits speak for is data. The fix rewrites a whole " +
    "file at once, and removes the made-up labels that only false instructions used.",
  needs: "alignment",
  severity: "error",
  options: NO_OPTIONS,
  messages: { data: "{count} instructions of this file are data or misframed, from here on" },
  example: {
    cpu: "6502",
    bad: {
      "v1/rom.cfg": "MEMORY { ROM: start = $8000, size = $100; }\nSEGMENTS { CODE: load = ROM; }\n",
      ...sources({ v1: ["L8000:", "lda L8004,x", "rts", "L8004:", "ora ($03,x)", ".byte $07"] }),
    },
    good: sources({ v1: ["L8000:", "lda L8004,x", "rts", "L8004:", ".byte $01,$03,$07"] }),
  },
  check(context) {
    const { analysis, carving } = context;
    for (const view of analysis.views) {
      const all = carving
        .misreadings(view)
        .filter(({ firstLine }) => !context.isSilenced(lookup.siteOfLine(view, firstLine)));
      for (const file of new Set(all.map((each) => each.file))) {
        const stretches = all.filter((each) => each.file === file);
        context.report({
          message: "data",
          values: () => ({ count: stretches.reduce((sum, each) => sum + each.instructions, 0) }),
          fix: { claim: { does: "reframe" }, edits: () => carving.readAgain(view, stretches) },
          ...lookup.siteOfByte(view, stretches[0].start),
        });
      }
    }
  },
});
