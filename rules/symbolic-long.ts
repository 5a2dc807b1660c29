import { defineRule, NO_OPTIONS, NUMERIC_MESSAGES, Role } from "../src/rule-api.ts";
import { project, sources } from "./examples.ts";

export default defineRule({
  id: "symbolic-long",
  summary: "Write pointers in data as labels",
  description:
    "A numeric pointer in `.long`, `.word` or `.addr` changes whenever its target moves. The fix writes " +
    "a label, and adds one where the target has none. It is safe where the value moved with its target, " +
    "where another version writes the same field as a label, and in a table of pointers. " +
    "Any other value in the image's range may be a constant, so its fix is unsafe.",
  needs: "alignment",
  severity: "error",
  criterion: "symbolic-pointers",
  options: NO_OPTIONS,
  messages: { numeric: "the pointer {value} is written as a number", ...NUMERIC_MESSAGES },
  example: {
    cpu: "tlcs900",
    bad: project({
      v1: ["Handlers:", ".long 0xe00004", "Beep:", "ret"],
      v2: ["Handlers:", ".long 0xe00005", "ret", "Beep:", "ret"],
    }),
    good: sources({
      v1: ["Handlers:", ".long Beep", "Beep:", "ret"],
      v2: ["Handlers:", ".long Beep", "ret", "Beep:", "ret"],
    }),
  },
  check({ addresses }) {
    addresses.reportNumbers(
      (view, field) =>
        view.program.fields.role[field] === Role.Data && !addresses.isAddr24(view, field),
    );
  },
});
