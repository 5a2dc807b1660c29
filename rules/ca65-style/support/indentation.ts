import * as z from "zod";
import type { Line } from "./line.ts";
import type { TreeOutline } from "./outline.ts";
import { rewrite, type StyleProblem } from "./style-rule.ts";

export const indentOptions = z.strictObject({
  width: z.int().min(1).max(16).default(4).describe("The spaces for each open block."),
});

export function properIndentation({ depth, labels }: Line, width: number): string {
  return " ".repeat(width * Math.max(0, depth - Number(labels.length > 0)));
}

/** Where labels need no colon, the first column gives a name its meaning. */
export function isPositional(line: Line, { features }: TreeOutline): boolean {
  const lacksColon = line.labels.some(
    ({ end }) => !/^\s*:/.test(line.text.slice(end - line.start)),
  );
  return lacksColon || (line.kind === "call" && features.has("labels_without_colons"));
}

/** A finding with the message "indent" for each line that is not where its blocks put it. */
export function misindented(lines: readonly Line[], width: number): StyleProblem<"indent">[] {
  return lines.flatMap((line) => {
    const proper = properIndentation(line, width);
    if (line.indentation.text.replaceAll("\t", " ".repeat(width)) === proper) return [];
    const fix = rewrite(line.file, [line.indentation, proper]);
    return { at: line.indentation.end, message: "indent", values: { spaces: proper.length }, fix };
  });
}
