import { rewrite, styleRule } from "./support/style-rule.ts";

export default styleRule({
  name: "no-trailing-space",
  summary: "End no line in white space",
  description: "It cannot be seen, yet it makes lines differ. The fix removes it.",
  messages: { trailing: "This line ends in white space." },
  bad: ["LIVES = 3  "],
  good: ["LIVES = 3"],
  *check({ file, lines }) {
    for (const { text, start, end } of lines) {
      let kept = text.length;
      while (kept > 0 && " \t".includes(text[kept - 1])) kept--;
      if (kept === text.length) continue;
      // A backslash that came to end the line would join it to the next.
      const fix =
        text[kept - 1] === "\\"
          ? "a backslash precedes it"
          : rewrite(file, [{ start: start + kept, end }, ""]);
      yield { at: start + kept, message: "trailing", fix };
    }
  },
});
