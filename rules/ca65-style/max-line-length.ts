import * as z from "zod";
import { toDisplay } from "../../src/rule-api.ts";
import { styleRule } from "./support/style-rule.ts";

export default styleRule({
  name: "max-line-length",
  summary: "Keep lines to 100 characters",
  description:
    "A long line wraps or is cut off in a side-by-side diff. Characters are counted, not bytes.",
  options: z.strictObject({
    max: z.int().min(1).default(100).describe("The most characters that a line may have."),
  }),
  messages: { long: "This line has {length} characters, and the limit is {max}." },
  bad: [`.byte ${"$00, ".repeat(19)}$00`],
  good: [`.byte ${"$00, ".repeat(9)}$00`, `.byte ${"$00, ".repeat(9)}$00`],
  *check({ lines, options: { max } }) {
    for (const { text, start } of lines.filter((line) => line.text.length > max)) {
      const characters = [...toDisplay(text)];
      if (characters.length <= max) continue;
      const values = { length: characters.length, max };
      yield {
        at: start + max,
        message: "long",
        values,
        fix: "where to break it is a matter of taste",
      };
    }
  },
});
