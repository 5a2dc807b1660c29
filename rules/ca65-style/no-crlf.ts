import { rewriteAll, styleRule } from "./support/style-rule.ts";

export default styleRule({
  name: "no-crlf",
  summary: "End lines with a line feed alone",
  description:
    "Line ends that vary by system make whole files differ. A file is reported once, and the fix converts all of it.",
  messages: { crlf: "This file has CRLF line ends, {count} in all." },
  bad: "LIVES = 3\r\n",
  good: "LIVES = 3\n",
  *check({ file }) {
    const returns = Array.from(
      file.text.matchAll(/\r\n/g),
      ({ index }) => [{ start: index, end: index + 1 }, ""] as const,
    );
    if (returns.length === 0) return;
    const fix = rewriteAll(file, returns);
    yield { at: returns[0][0].start, message: "crlf", values: { count: returns.length }, fix };
  },
});
