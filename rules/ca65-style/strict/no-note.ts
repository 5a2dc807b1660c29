import { remarks } from "../support/comments.ts";
import { styleRule } from "../support/style-rule.ts";

export default styleRule({
  name: "strict/no-note",
  summary: "Report each NOTE comment",
  description: "A note marks something surprising, which a review should look at again.",
  messages: { remark: "A note to review: {text}" },
  bad: ["LIVES = 3 ; NOTE: the display has room for 9"],
  good: ["LIVES = 3"],
  check: ({ lines }) => remarks(lines, "NOTE", "it is for a person to judge"),
});
