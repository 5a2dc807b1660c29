import { styleRule } from "./support/style-rule.ts";

const RETURNS: Readonly<Record<string, string>> = { jsr: "rts", jsl: "rtl" };

export default styleRule({
  name: "prefer-tail-jump",
  summary: "Jump instead of calling and then returning",
  description:
    "`jmp` does the work of `jsr` and `rts` in one byte and nine cycles less. A return with a label of its " +
    "own is left alone.",
  messages: { call: "This call is followed by a return, and could be a jump." },
  bad: [".proc update", "    jsr $ffd2", "    rts", ".endproc"],
  good: [".proc update", "    jmp $ffd2", "    ; [tail_jump]", ".endproc"],
  *check({ lines }) {
    const code = lines.filter(({ kind }) => kind !== "blank" && kind !== "comment");
    for (const [index, { keyword, word }] of code.entries()) {
      const next = code.at(index + 1);
      if (!word || !next || next.labels.length > 0 || next.keyword !== RETURNS[keyword]) continue;
      yield { at: word.start, message: "call", fix: "that would change the bytes" };
    }
  },
});
