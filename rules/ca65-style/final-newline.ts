import { point, rewrite, styleRule } from "./support/style-rule.ts";

export default styleRule({
  name: "final-newline",
  summary: "End the file with a line end",
  description: "Without one, adding a line also changes the line before it in a diff.",
  messages: { open: "The last line has no line end." },
  bad: "LIVES = 3",
  good: "LIVES = 3\n",
  *check({ file }) {
    const at = file.text.length;
    if (at > 0 && !file.text.endsWith("\n"))
      yield { at, message: "open", fix: rewrite(file, [point(at), "\n"]) };
  },
});
