import { rewrite, styleRule } from "./support/style-rule.ts";

export default styleRule({
  name: "mnemonic-case",
  summary: "Write mnemonics in lower case",
  description: "Upper case is kept for constants.",
  messages: { case: "Write {name} in lower case." },
  bad: [".proc reset", "    SEI", "    rts", ".endproc"],
  good: [".proc reset", "    sei", "    rts", ".endproc"],
  *check({ file, lines }) {
    for (const { kind, word, keyword } of lines) {
      if (kind !== "instruction" || !word || word.text === keyword) continue;
      yield {
        at: word.start,
        message: "case",
        values: { name: word.text },
        fix: rewrite(file, [word, keyword]),
      };
    }
  },
});
