import { isData, isInside } from "./support/line.ts";
import { isFinal } from "./support/procedures.ts";
import { styleRule } from "./support/style-rule.ts";

export default styleRule({
  name: "instruction-in-proc",
  summary: "Put every instruction in a procedure",
  description:
    "`.proc` gives a function a visible end and labels of its own. A run of instructions outside one is " +
    "reported at its first. The body of a macro is exempt.",
  messages: { outside: "This code is outside any procedure." },
  bad: ["reset:", "    sei", "    rts"],
  good: [".proc reset", "    sei", "    rts", ".endproc"],
  *check({ lines }) {
    let isInRun = false;
    for (const line of lines) {
      if (isInside(line, "proc") || isData(line) || line.keyword === ".segment") isInRun = false;
      if (line.kind !== "instruction" || isInside(line, "proc", "macro")) continue;
      const startsRun = !isInRun;
      isInRun = !isFinal(line);
      if (!startsRun) continue;
      const at = line.word?.start ?? line.start;
      yield { at, message: "outside", fix: "a procedure would hide its labels from other code" };
    }
  },
});
