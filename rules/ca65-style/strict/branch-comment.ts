import { isBranch } from "../support/line.ts";
import { styleRule } from "../support/style-rule.ts";

export default styleRule({
  name: "strict/branch-comment",
  summary: "Say in a comment when each branch is taken",
  description: "A flag's name seldom tells what the condition means.",
  messages: { bare: "This branch has no comment." },
  bad: [".proc wait", "    dex", "    bne wait", "    rts", ".endproc"],
  good: [".proc wait", "    dex", "    bne wait ; branch if time is left.", "    rts", ".endproc"],
  *check({ lines }) {
    for (const { word, comment, start } of lines.filter(isBranch)) {
      if (!comment)
        yield {
          at: word?.start ?? start,
          message: "bare",
          fix: "only the author knows what to say",
        };
    }
  },
});
