import type { Habit } from "../../src/engine/habit.ts";
import { commentIn, readLine } from "../../src/engine/line-style.ts";
import type { SourceFile, Span } from "../../src/source/source-file.ts";
import type { Syntax } from "../../src/model/syntax.ts";

const TABLE_REACH = 4;
const TAB_WIDTH = 8;

/**
 * Whether a data line is spaced so as to line up with a nearby row: the two are spaced differently,
 * and yet each value starts or ends in the same column as its counterpart.
 */
export function isTableRow(
  file: SourceFile,
  number: number,
  { syntax, macros }: Pick<Habit, "syntax" | "macros">,
): boolean {
  const cellsOf = (at: number): readonly Span[] | undefined => {
    if (at < 1 || at > file.lineStarts.length) return undefined;
    const line = readLine(file.line(at), syntax, macros);
    return line?.kind === "data" ? [line.word, ...line.operands] : undefined;
  };
  const row = cellsOf(number) ?? [];
  for (const step of [-1, 1]) {
    for (let distance = 1; distance <= TABLE_REACH; distance++) {
      const other = cellsOf(number + step * distance);
      if (!other) break;
      if (linedUp(row, other)) return true;
    }
  }
  return false;
}

function linedUp(a: readonly Span[], b: readonly Span[]): boolean {
  let padded = false;
  for (let cell = 1; cell < Math.min(a.length, b.length); cell++) {
    if (a[cell].start !== b[cell].start && a[cell].end !== b[cell].end) return false;
    padded ||= a[cell].start - a[cell - 1].end !== b[cell].start - b[cell - 1].end;
  }
  return padded;
}

interface Replacement extends Span {
  readonly text: string;
}

/** New padding that keeps a trailing comment in the column that it shares with the next line's. */
export function commentPadding(
  file: SourceFile,
  number: number,
  replacements: readonly Replacement[],
  syntax: Syntax,
): Replacement[] {
  const beforeComment = (at: number): string | undefined => {
    const text = at >= 1 && at <= file.lineStarts.length ? file.line(at) : "";
    const comment = commentIn(text, syntax);
    return comment && text.slice(0, comment.start);
  };
  const before = beforeComment(number);
  if (before === undefined) return [];
  const code = before.replace(/[ \t]+$/, "");
  const padding = before.slice(code.length);
  const column = widthOf(before);
  const sharesColumn = [number - 1, number + 1].some(
    (at) => widthOf(beforeComment(at) ?? "") === column,
  );
  if (padding.length < 2 && !(padding === "\t" && sharesColumn)) return [];

  const width = widthOf(
    replacements.reduceRight(
      (line, { start, end, text }) => line.slice(0, start) + text + line.slice(end),
      code,
    ),
  );
  const text = padding.endsWith("\t")
    ? "\t".repeat(Math.max(1, Math.ceil((column - width) / TAB_WIDTH)))
    : " ".repeat(Math.max(1, column - width));
  return text === padding ? [] : [{ start: code.length, end: before.length, text }];
}

function widthOf(text: string): number {
  let width = 0;
  for (const character of text) width += character === "\t" ? TAB_WIDTH - (width % TAB_WIDTH) : 1;
  return width;
}
