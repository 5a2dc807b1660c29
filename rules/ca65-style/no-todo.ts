import { remarks } from "./support/comments.ts";
import { styleRule } from "./support/style-rule.ts";

export default styleRule({
  name: "no-todo",
  summary: "Report each TODO comment",
  description: "Unfinished work stays in sight until it is done.",
  messages: { remark: "Unfinished work: {text}" },
  bad: ["LIVES = 3 ; TODO: ask the player"],
  good: ["LIVES = 3"],
  check: ({ lines }) => remarks(lines, "TODO", "the work is still to be done"),
});
