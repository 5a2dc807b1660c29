import { type Habit, type SourceFile, type Span, style } from "../../src/rule-api.ts";

const TABLE_REACH = 4;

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
    const line = style.readLine(file.line(at), syntax, macros);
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
