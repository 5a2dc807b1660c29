import {
  defineRule,
  Evidence,
  lookup,
  NO_OPTIONS,
  NUMERIC_MESSAGES,
  RESTATES,
} from "../src/rule-api.ts";

import { project, sources } from "./examples.ts";

const MACRO = [".macro addr24 target", ".reloc ., R_TLCS900_24, \\target", ".space 3", ".endm"];

export default defineRule({
  id: "addr24-label",
  summary: "Give `addr24` a label, not a number or an `_addr24_*` constant",
  description:
    "The linker resolves a 24-bit pointer for each version, so a number or a constant that holds one " +
    "only adds a line that differs. The fix writes the label and removes the constant.",
  needs: "alignment",
  severity: "error",
  criterion: "symbolic-pointers",
  options: NO_OPTIONS,
  messages: {
    numeric: "the 24-bit pointer {value} is written as a number",
    constant: "{name} holds an address that a label can give",
    ...NUMERIC_MESSAGES,
  },
  example: {
    cpu: "tlcs900",
    bad: project({
      v1: [...MACRO, ".set _addr24_Free, 0xe00003", "addr24 _addr24_Free", "Free:", "ret"],
    }),
    good: sources({ v1: [...MACRO, "addr24 Free", "Free:", "ret"] }),
  },
  check(context) {
    const { analysis, addresses, names } = context;
    addresses.reportNumbers((view, field) => addresses.isAddr24(view, field));
    for (const view of analysis.views) {
      for (const alias of analysis.aliasesOf(view)) {
        if (!names.servesAddr24(view, alias)) continue;
        const { symbol, uses } = alias;
        const { name, line } = view.program.symbols[symbol];
        const refusal = uses
          .map((field) => addresses.whyNotNamed(view, field, Evidence.Declared))
          .find(Boolean);
        context.count(1);
        context.report({
          message: "constant",
          values: () => ({ name }),
          fix: refusal ?? {
            claim: RESTATES,
            edits: () => [
              names.undefine(view, symbol),
              ...uses.flatMap((field) => addresses.name(view, field, Evidence.Declared)),
            ],
          },
          ...lookup.siteOfLine(view, line),
        });
      }
    }
  },
});
