import { afterLine, type Line } from "./support/line.ts";
import { blanksFrom, gapAfter, proceduresOf } from "./support/procedures.ts";
import { rewrite, styleRule } from "./support/style-rule.ts";

export default styleRule({
  name: "no-double-blank-lines",
  summary: "Leave no two blank lines in a row",
  description:
    "Two blank lines are kept for the end of a procedure, where they show that execution does not run on.",
  messages: { double: "There are {count} blank lines in a row." },
  bad: ["LIVES = 3", "", "", "LEVELS = 8"],
  good: ["LIVES = 3", "", "LEVELS = 8"],
  *check(outline) {
    const { file, lines } = outline;
    const judged = new Set(
      proceduresOf(outline)
        .filter((each) => gapAfter(outline, each) !== undefined)
        .map(({ closing }) => closing),
    );
    for (const { kind, index } of lines) {
      const before = lines[index - 1] as Line | undefined;
      if (kind !== "blank" || before?.kind === "blank" || (before && judged.has(before))) continue;
      const blanks = blanksFrom(lines, index);
      const allowed = before?.keyword === ".endproc" ? 2 : 1;
      if (blanks.length <= allowed) continue;
      const surplus = { start: blanks[allowed].start, end: afterLine(blanks[blanks.length - 1]) };
      yield {
        at: surplus.start,
        message: "double",
        values: { count: blanks.length },
        fix: rewrite(file, [surplus, ""]),
      };
    }
  },
});
