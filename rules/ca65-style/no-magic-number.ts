import * as z from "zod";
import { styleRule } from "./support/style-rule.ts";

export default styleRule({
  name: "no-magic-number",
  summary: "Give numbers a name",
  description:
    "A bare number in an operand, a macro's argument or a repeat count does not say what it means. " +
    "A constant does, and can be searched for.",
  options: z.strictObject({
    allow: z
      .array(z.int())
      .default([0, 1, 0x7f, 0x80, 0xff, 0x7fff, 0x8000, 0xffff])
      .describe("The values that speak for themselves."),
  }),
  messages: { magic: "Give the number {number} a name." },
  bad: [".proc mute", "    sta $4015", "    rts", ".endproc"],
  good: ["APU_STATUS = $4015", "", ".proc mute", "    sta APU_STATUS", "    rts", ".endproc"],
  *check({ lines, project, options }) {
    for (const { kind, keyword, tokens } of lines) {
      if (kind !== "instruction" && kind !== "call" && keyword !== ".repeat") continue;
      for (const { text, start } of tokens.filter((token) => token.kind === "number")) {
        const value = project.tree.syntax.numberValue(text);
        if (value === undefined || options.allow.includes(value)) continue;
        yield {
          at: start,
          message: "magic",
          values: { number: text },
          fix: "only the author knows what it means",
        };
      }
    }
  },
});
