import {
  defineRule,
  Evidence,
  Form,
  lookup,
  NO_OPTIONS,
  type Problem,
  replaceText,
  Role,
  type RuleContext,
  type View,
} from "../src/rule-api.ts";
import { project, sources } from "./examples.ts";

export default defineRule({
  id: "no-false-symbol",
  summary: "Write a constant as a number, even where a label has its value",
  description:
    "A mask, a pair of colours or a handle can equal a label's address, and assembles the same either " +
    "way. Another version tells them apart: a pointer moves with its target, and a constant stays. " +
    "The fix writes the number again, also for `Label + n`.",
  needs: "alignment",
  severity: "error",
  criterion: "symbolic-pointers",
  options: NO_OPTIONS,
  messages: { constant: "{name} stands for the constant {value}, not for an address" },
  example: {
    cpu: "tlcs900",
    bad: project({
      v1: ["Mask:", "and xwa, Beep", "ret", "Beep:", "inc 1, wa", "ret"],
      v2: ["Mask:", "and xwa, 0xe00007", "push xwa", "ret", "Beep:", "inc 1, wa", "ret"],
    }),
    good: sources({ v1: ["Mask:", "and xwa, 0xe00007", "ret", "Beep:", "inc 1, wa", "ret"] }),
  },
  check(context) {
    const { analysis } = context;
    for (const view of analysis.views) {
      const { count, form, role } = view.program.fields;
      for (let field = 0; field < count; field++) {
        if (form[field] !== Form.Label || role[field] <= Role.Jump || !view.framing.isLive(field))
          continue;
        if (analysis.evidenceFor(view, field) === Evidence.Constant)
          context.report(falseSymbol(context, view, field));
      }
    }
  },
});

function falseSymbol(
  { addresses }: RuleContext<"constant">,
  view: View,
  field: number,
): Problem<"constant"> {
  const { framing, syntax } = view;
  const { role, spanStart, spanEnd, spanIsWhole, value, width } = view.program.fields;
  const site = lookup.siteOfField(view, field);
  const written = spanIsWhole[field] ? value[field] : framing.storedIn(field);
  const number = syntax.hex(written, role[field] === Role.Data ? 2 * width[field] : 2);
  return {
    message: "constant",
    values: () => ({
      name: framing.nameIn(field) ?? syntax.here,
      value: syntax.hex(value[field], 4),
    }),
    evidence: () => addresses.explain(view, field),
    fix: addresses.whyNotReplaceable(view, field) ?? {
      claim: { does: "unname a constant", view, field },
      edits: () => [replaceText(site.file, spanStart[field], spanEnd[field], number)],
    },
    ...site,
  };
}
