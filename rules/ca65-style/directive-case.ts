import { ca65 } from "../../src/rule-api.ts";
import { rewrite, styleRule } from "./support/style-rule.ts";

export default styleRule({
  name: "directive-case",
  summary: "Write directives in lower case",
  description:
    "This holds for the pseudo functions and operators inside operands too, such as `.sizeof`.",
  messages: { case: "Write {name} in lower case." },
  bad: [".BYTE .LoByte(258)"],
  good: [".byte .lobyte(258)"],
  *check({ file, lines }) {
    for (const token of lines.flatMap(({ tokens }) => tokens)) {
      const lower = token.text.toLowerCase();
      if (lower === token.text || !ca65.keyword(lower)) continue;
      yield {
        at: token.start,
        message: "case",
        values: { name: token.text },
        fix: rewrite(file, [token, lower]),
      };
    }
  },
});
