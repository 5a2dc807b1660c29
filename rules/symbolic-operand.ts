import { defineRule, NO_OPTIONS, NUMERIC_MESSAGES, Role } from "../src/rule-api.ts";
import { project, sources } from "./examples.ts";

export default defineRule({
  id: "symbolic-operand",
  summary: "Write addresses in operands as names",
  description:
    "Finds addresses in immediates, memory operands and macro arguments, also where they are handled in " +
    "two halves. An immediate becomes a label only on evidence, since a mask can look like an address. " +
    "Outside the image, an address takes the name that a sibling has in the same operand, or that of the " +
    "equate with its value where the memory map leaves one meaning; one that moved gets a new equate.",
  needs: "alignment",
  severity: "error",
  criterion: "symbolic-pointers",
  options: NO_OPTIONS,
  messages: { numeric: "the address {value} is written as a number", ...NUMERIC_MESSAGES },
  example: {
    cpu: "tlcs900",
    bad: project({
      v1: ["Greet:", "ld xwa, 0xe00006", "ret", "Hello:", '.asciz "Hello"'],
      v2: ["Greet:", "ld xwa, 0xe00007", "push xwa", "ret", "Hello:", '.asciz "Hello"'],
    }),
    good: sources({
      v1: ["Greet:", "ld xwa, Hello", "ret", "Hello:", '.asciz "Hello"'],
      v2: ["Greet:", "ld xwa, Hello", "push xwa", "ret", "Hello:", '.asciz "Hello"'],
    }),
  },
  check({ addresses }) {
    addresses.reportNumbers(
      ({ program: { fields } }, field) =>
        fields.role[field] === Role.Memory || fields.role[field] === Role.Immediate,
    );
  },
});
