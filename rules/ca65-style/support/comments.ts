import { isInside, type Line } from "./line.ts";
import { firstName, type Outline } from "./outline.ts";
import type { StyleProblem } from "./style-rule.ts";

/** A finding with the message "remark" for each comment that has the word, in capitals. */
export function remarks(
  lines: readonly Line[],
  word: string,
  whyNoFix: string,
): StyleProblem<"remark">[] {
  const pattern = new RegExp(`\\b${word}\\b`);
  return lines.flatMap(({ comment }) => {
    const at = comment?.text.search(pattern) ?? -1;
    if (!comment || at < 0) return [];
    return {
      at: comment.start + at,
      message: "remark",
      values: { text: comment.text.slice(at).trim() },
      fix: whyNoFix,
    };
  });
}

/** A finding with the message "undocumented" for each such directive without a comment above it. */
export function undocumented(
  { lines }: Outline,
  ...directives: string[]
): StyleProblem<"undocumented">[] {
  const isDocumented = ({ index }: Line): boolean => {
    for (let above = index - 1; lines[above]?.kind === "comment"; above--) {
      if (/[^\s;]/.test(lines[above].text)) return true;
    }
    return false;
  };
  return lines
    .filter(
      (line) =>
        directives.includes(line.keyword) && !isInside(line, "macro") && !isDocumented(line),
    )
    .map((line) => ({
      at: line.indentation.end,
      message: "undocumented",
      values: { name: firstName(line)?.text ?? "here" },
      fix: "only the author knows what to say",
    }));
}
