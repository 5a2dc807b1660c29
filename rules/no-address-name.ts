import {
  defineRule,
  foreignUseEvidence,
  labelSite,
  labelsWithAddressNames,
  NO_OPTIONS,
} from "../src/rule-api.ts";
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
    const { views, labelPlan, renames, mint } = context.analysis;
    for (const view of views) {
      const renamings = labelPlan.renamingsOf(view);
      for (const symbol of labelsWithAddressNames(view)) {
        const label = view.program.symbols[symbol];
        const planned = renamings.get(symbol);

        context.report({
          message: "address",
          values: () => ({ name: label.name }),
          evidence: () =>
            foreignUseEvidence(context.analysis, view, label.name) ??
            (planned
              ? undefined
              : "its address is the same in every version, so the name adds no noise yet"),
          fix: planned
            ? renames.planned(view, symbol)
            : renames.unplanned(view, symbol, () => mint.forPlace(view.place(label.offset))),
          ...labelSite(view, symbol),
        });
      }
    }
  },
});
