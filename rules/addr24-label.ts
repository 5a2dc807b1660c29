import {
  ADDR24_PREFIX,
  defineRule,
  Evidence,
  fileOf,
  isAddr24,
  NO_OPTIONS,
  NUMERIC_MESSAGES,
  removeStatement,
  reportNumericAddresses,
  RESTATES,
  whyNotNamed,
  writeAsName,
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
    reportNumericAddresses(context, isAddr24);
    const { analysis } = context;
    for (const view of analysis.views) {
      const { program, tree } = view;
      for (const { symbol, uses } of analysis.aliasesOf(view)) {
        const { name, line } = program.symbols[symbol];
        if (!name.startsWith(ADDR24_PREFIX)) continue;
        const refusal = uses
          .map((field) => whyNotNamed(analysis, view, field, Evidence.Declared))
          .find(Boolean);
        context.count(1);
        context.report({
          tree,
          file: fileOf(program, line),
          at: program.lines.start[line],
          message: "constant",
          values: () => ({ name }),
          fix: refusal ?? {
            claim: RESTATES,
            edits: () => [
              removeStatement(view, line),
              ...uses.flatMap((field) => writeAsName(analysis, view, field, Evidence.Declared)),
            ],
          },
        });
      }
    }
  },
});
