import { defineRule, lookup, NO_OPTIONS, RESTATES } from "../src/rule-api.ts";
import { project, sources } from "./examples.ts";

export default defineRule({
  id: "no-absolute-alias",
  summary: "Name a place in the image with a label, not with an equate of its address",
  description:
    "`.set Name, 0xE12340` is a hardcoded address with a name: it differs in every version, and goes " +
    "stale in silence. The fix moves the name to a label at that address. It is safe where a use of the " +
    "name or another version shows that the value is an address.",
  needs: "alignment",
  severity: "warning",
  criterion: "symbolic-pointers",
  options: NO_OPTIONS,
  messages: { alias: "{name} is set to {value}, an address inside the image" },
  example: {
    cpu: "tlcs900",
    bad: project({ v1: [".set Beep, 0xe00005", "Start:", "call Beep", "ret", "inc 1, wa", "ret"] }),
    good: sources({ v1: ["Start:", "call Beep", "ret", "Beep:", "inc 1, wa", "ret"] }),
  },
  check(context) {
    const { analysis, names } = context;
    for (const view of analysis.views) {
      const { program, syntax } = view;
      for (const alias of analysis.aliasesOf(view)) {
        const { name, line, value } = program.symbols[alias.symbol];
        if (names.servesAddr24(view, alias)) continue;
        context.count(Number(alias.proven));
        context.report({
          message: "alias",
          values: () => ({ name, value: syntax.hex(value, 4) }),
          weight: Number(alias.proven),
          fix: names.whyAliasStays(view, alias) ?? {
            claim: alias.proven
              ? RESTATES
              : { does: "guess", doubt: "no use and no version shows that it is an address" },
            edits: () => names.aliasToLabel(view, alias),
          },
          ...lookup.siteOfLine(view, line),
        });
      }
    }
  },
});
