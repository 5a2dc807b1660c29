import {
  carvePointer,
  defineRule,
  describeEvidence,
  Evidence,
  hiddenDataFields,
  Kind,
  kindAt,
  NO_OPTIONS,
  NONE,
  siteAt,
  wordingOf,
} from "../src/rule-api.ts";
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
    const { analysis } = context;
    for (const view of analysis.views) {
      const { offset, value, target } = view.framing.fields;
      for (const field of hiddenDataFields(view)) {
        const kind = kindAt(view, offset[field]);
        if (kind === undefined || kind === Kind.Blob || kind === Kind.Opaque) continue;
        const evidence = analysis.evidenceFor(view, field);
        const wording =
          target[field] === NONE && evidence > Evidence.Witnessed
            ? undefined
            : wordingOf(analysis, view, field);
        if (wording === undefined) continue;
        const edits = carvePointer(analysis, view, field, wording);
        context.count(1);
        context.report({
          message: "hidden",
          values: () => ({ value: view.syntax.hex(value[field], 4) }),
          evidence: () => describeEvidence(view, field, evidence),
          fix:
            typeof edits === "string"
              ? edits
              : { claim: { does: "name an address", view, field }, edits },
          ...siteAt(view, offset[field]),
        });
      }
    }
  },
});
