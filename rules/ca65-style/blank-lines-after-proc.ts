import { afterLine } from "./support/line.ts";
import { blanksFrom, gapAfter, proceduresOf } from "./support/procedures.ts";
import { rewrite, styleRule } from "./support/style-rule.ts";

export default styleRule({
  name: "blank-lines-after-proc",
  summary: "Follow a procedure with two blank lines, or one if it can run on",
  description:
    "The gap shows whether execution can pass from one procedure into the next: two blank lines after a " +
    "return or a jump, one after a branch or any other instruction, and none at the end of the file.",
  messages: { gap: "This procedure should be followed by {wanted}, not {count}." },
  bad: [".proc first", "    rts", ".endproc", ".proc second", "    rts", ".endproc"],
  good: [".proc first", "    rts", ".endproc", "", "", ".proc second", "    rts", ".endproc"],
  *check(outline) {
    for (const procedure of proceduresOf(outline)) {
      const { closing } = procedure;
      const wanted = gapAfter(outline, procedure);
      const blanks = blanksFrom(outline.lines, closing.index + 1);
      if (wanted === undefined || blanks.length === wanted) continue;
      const end = afterLine(blanks.at(-1) ?? closing);
      const gap = { start: blanks.at(wanted)?.start ?? end, end };
      yield {
        at: closing.indentation.end,
        message: "gap",
        values: {
          wanted: ["no blank line", "one blank line", "two blank lines"][wanted],
          count: blanks.length,
        },
        fix: rewrite(outline.file, [gap, "\n".repeat(Math.max(0, wanted - blanks.length))]),
      };
    }
  },
});
