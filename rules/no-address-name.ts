import { defineRule, lookup, NO_OPTIONS } from "../src/rule-api.ts";
import { project, sources } from "./examples.ts";

export default defineRule({
  id: "no-address-name",
  summary: "Keep addresses out of label names",
  description:
    "A name such as `LABEL_E12340`, `L0E07` or `sub_8000` differs wherever its address does, and so does " +
    "each line that uses it. The fix takes another version's better name, or makes one from the label's " +
    "role and its routine. It is safe where the address differs by version or a better name exists, " +
    "unless the name is also used outside the assembly.",
  needs: "alignment",
  severity: "warning",
  options: NO_OPTIONS,
  messages: { address: "the name {name} holds an address" },
  example: {
    cpu: "tlcs900",
    bad: project({
      v1: ["Wait:", "push xwa", "LABEL_E00001:", "jr nz, LABEL_E00001", "ret"],
      v2: ["Wait:", "push xwa", "push xbc", "LABEL_E00002:", "jr nz, LABEL_E00002", "ret"],
    }),
    good: sources({
      v1: ["Wait:", "push xwa", "Wait_Loop1:", "jr nz, Wait_Loop1", "ret"],
      v2: ["Wait:", "push xwa", "push xbc", "Wait_Loop1:", "jr nz, Wait_Loop1", "ret"],
    }),
  },
  check(context) {
    const { analysis, names } = context;
    for (const view of analysis.views) {
      for (const symbol of names.withAddresses(view)) {
        const { name } = view.program.symbols[symbol];
        context.report({
          message: "address",
          values: () => ({ name }),
          evidence: () =>
            names.foreignUse(view, name) ??
            (names.hasBetterName(view, symbol)
              ? undefined
              : "its address is the same in every version, so the name adds no noise yet"),
          fix: names.rename(view, symbol),
          ...lookup.siteOfLabel(view, symbol),
        });
      }
    }
  },
});
