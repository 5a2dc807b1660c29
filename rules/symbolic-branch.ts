import { defineRule, NO_OPTIONS, NUMERIC_MESSAGES, Role } from "../src/rule-api.ts";
import { project, sources } from "./examples.ts";

export default defineRule({
  id: "symbolic-branch",
  summary: "Write the targets of calls and jumps as labels",
  description:
    "A numeric target or displacement changes whenever code moves, and hides where execution goes. " +
    "The fix writes a label, and adds one where the target has none. A target inside a statement is a " +
    "sign of misframed code: it becomes `Label + n` only where another version confirms it.",
  needs: "alignment",
  severity: "error",
  criterion: "symbolic-branches",
  options: NO_OPTIONS,
  messages: { numeric: "the branch to {value} is written as a number", ...NUMERIC_MESSAGES },
  example: {
    cpu: "tlcs900",
    bad: project({ v1: ["Clamp:", "jr c, 2", "inc 1, wa", "ret"] }),
    good: sources({ v1: ["Clamp:", "jr c, Clamp_Return1", "inc 1, wa", "Clamp_Return1:", "ret"] }),
  },
  check({ addresses }) {
    addresses.reportNumbers(({ program }, field) => program.fields.role[field] <= Role.Jump);
  },
});
