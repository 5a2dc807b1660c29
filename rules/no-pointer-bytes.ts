import { defineRule, Evidence, Kind, lookup, NO_OPTIONS, NONE } from "../src/rule-api.ts";
import { project, sources } from "./examples.ts";

export default defineRule({
  id: "no-pointer-bytes",
  summary: "Write a pointer as a label, not as bytes",
  description:
    "A pointer in a row of bytes, or across two rows, is invisible to the assembler and differs in every " +
    "version. It is found where the bytes moved as their target did, or where another version has a label " +
    "there. The fix splits the row around it. Tables of low and high bytes are found too.",
  needs: "alignment",
  severity: "error",
  criterion: "symbolic-pointers",
  options: NO_OPTIONS,
  messages: { hidden: "the pointer {value} is written as bytes" },
  example: {
    cpu: "tlcs900",
    bad: project({
      v1: ["Keys:", ".byte 0x31, 0x05, 0x00, 0xe0, 0x00", "Beep:", "inc 1, wa", "ret"],
      v2: ["Keys:", ".byte 0x31, 0x06, 0x00, 0xe0, 0x00", "ret", "Beep:", "inc 1, wa", "ret"],
    }),
    good: sources({
      v1: ["Keys:", ".byte 0x31", ".long Beep", "Beep:", "inc 1, wa", "ret"],
      v2: ["Keys:", ".byte 0x31", ".long Beep", "ret", "Beep:", "inc 1, wa", "ret"],
    }),
  },
  check(context) {
    const { analysis, addresses, carving } = context;
    for (const view of analysis.views) {
      const { offset, value, target } = view.framing.fields;
      for (const field of carving.hiddenFields(view)) {
        const kind = lookup.kindAt(view, offset[field]);
        if (kind === undefined || kind === Kind.Blob || kind === Kind.Opaque) continue;
        const evidence = analysis.evidenceFor(view, field);
        const wording =
          target[field] === NONE && evidence > Evidence.Witnessed
            ? undefined
            : carving.wordingOf(view, field);
        if (wording === undefined) continue;
        const edits = carving.pointer(view, field, wording);
        context.count(1);
        context.report({
          message: "hidden",
          values: () => ({ value: view.syntax.hex(value[field], 4) }),
          evidence: () => addresses.explain(view, field),
          fix:
            typeof edits === "string"
              ? edits
              : { claim: { does: "name an address", view, field }, edits },
          ...lookup.siteOfByte(view, offset[field]),
        });
      }
    }
  },
});
