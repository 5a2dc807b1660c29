import { columnsOf } from "../../report/formats/printable.ts";
import { gap, type Line, type Span, span, widthOf } from "../../report/formats/styled.ts";

export interface Size {
  readonly columns: number;
  readonly rows: number;
}

/** The part of a line from one column up to another. A wide character on the edge is left out. */
export function slice(line: Line, from: number, to = Infinity): Line {
  const kept: Span[] = [];
  let column = 0;
  for (const each of line) {
    if (column >= to) break;
    const width = columnsOf(each.text);
    if (column >= from && column + width <= to) kept.push(each);
    else if (column + width > from)
      kept.push({ ...each, text: sliceText(each.text, from - column, to - column) });
    column += width;
  }
  return kept;
}

function sliceText(text: string, from: number, to: number): string {
  let kept = "";
  let column = 0;
  for (const character of text) {
    const next = column + columnsOf(character);
    if (next > to) break;
    if (column >= from) kept += character;
    column = next;
  }
  return kept;
}

/** Ends a line that is too wide with an ellipsis, in this style. */
export function cut(line: Line, width: number, style: Partial<Span> = {}): Line {
  if (width <= 0) return [];
  if (widthOf(line) <= width) return line;
  return [...slice(line, 0, width - 1), { ...span("…", "faint"), ...style }];
}

/** Cuts or pads a line to exactly this width. `style` is that of what is added. */
export function fit(line: Line, width: number, style: Partial<Span> = {}): Line {
  const kept = cut(line, width, style);
  return [...kept, { ...gap(width - widthOf(kept)), ...style }];
}

/** Two parts at the two ends of a row. The right one gives way where it would take over half. */
export function spread(left: Line, right: Line, width: number): Line {
  const needed = widthOf(right) + 1;
  const fits = widthOf(left) + needed <= width || 2 * needed <= width;
  return fits ? [...fit(left, width - needed), gap(1), ...right] : fit(left, width);
}

export function listRow(left: Line, right: Line, width: number, isSelected: boolean): Line {
  const line = [span(isSelected ? "›" : " ", "accent"), ...spread(left, right, width - 2), gap(1)];
  return isSelected ? line.map((each) => ({ ...each, selected: true })) : line;
}

/** Two blocks as one, side by side, or else as they are. */
export function besideIfRoom(left: Line[], right: Line[], width: number): Line[][] {
  const [leftWidth, rightWidth] = [left, right].map((lines) => Math.max(0, ...lines.map(widthOf)));
  if (leftWidth === 0 || leftWidth + 4 + rightWidth > width) return [left, right];
  const beside = Array.from({ length: Math.max(left.length, right.length) }, (_, row) => [
    ...fit(left.at(row) ?? [], leftWidth + 4),
    ...(right.at(row) ?? []),
  ]);
  return [beside];
}

/** The room inside a panel's frame. */
export function inside({ columns, rows }: Size): Size {
  return { columns: Math.max(1, columns - 2), rows: Math.max(1, rows - 2) };
}

/** A list above its detail. The list takes what it needs, up to this share of the height. */
export function stacked(
  { columns, rows }: Size,
  listRows: number,
  share: number,
): [list: Size, detail: Size] {
  const top = Math.max(3, Math.min(listRows + 2, Math.floor(rows * share)));
  return [
    { columns, rows: top },
    { columns, rows: rows - top },
  ];
}
