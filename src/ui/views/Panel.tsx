import { Box, Text } from "ink";
import { createContext, type ReactElement, useContext } from "react";
import { type Line, span, widthOf } from "../../report/formats/styled.ts";
import type { Scroll } from "../state/viewport.ts";
import { fit, inside, type Size, slice } from "./layout.ts";
import { paintLine, type Theme } from "./theme.ts";

export const ThemeContext = createContext<Theme>("none");

/** Draws lines as they are, cut to the size. Nothing wraps, so that every row is accounted for. */
export function Lines({ lines, size }: { lines: readonly Line[]; size: Size }): ReactElement {
  const theme = useContext(ThemeContext);
  const painted = lines
    .slice(0, size.rows)
    .map((line) => paintLine(fit(line, size.columns), theme));
  return (
    <Box width={size.columns} height={size.rows} flexShrink={0}>
      <Text>{painted.join("\n")}</Text>
    </Box>
  );
}

interface PanelProps {
  readonly title: string;
  /** Shown in the lower right of the frame. */
  readonly corner: string;
  readonly lines: readonly Line[];
  readonly size: Size;
}

export function Panel({ title, corner, lines, size }: PanelProps): ReactElement {
  const { columns, rows } = inside(size);
  const frame = (text: string): Line => [span(text, "faint")];
  const caption = (text: string, tone: "strong" | "faint"): Line =>
    text ? slice([span(` ${text} `, tone)], 0, columns - 1) : [];
  const rule = (beside: Line): string => "─".repeat(Math.max(0, columns - 1 - widthOf(beside)));
  const [top, bottom] = [caption(title, "strong"), caption(corner, "faint")];
  const body = Array.from({ length: rows }, (_, row) => [
    ...frame("│"),
    ...fit(lines.at(row) ?? [], columns),
    ...frame("│"),
  ]);
  const all = [
    [...frame("╭─"), ...top, ...frame(`${rule(top)}╮`)],
    ...body,
    [...frame(`╰${rule(bottom)}`), ...bottom, ...frame("─╯")],
  ];
  return <Lines lines={all} size={size} />;
}

interface PageProps {
  readonly title: string;
  /** Laid out for the width inside the frame. */
  readonly blocks: (width: number) => readonly (readonly Line[])[];
  readonly scroll: Scroll;
  readonly size: Size;
}

/** A panel of scrolling text, with a blank line between its blocks. */
export function Page({ title, blocks, scroll, size }: PageProps): ReactElement {
  const { columns, rows } = inside(size);
  const all = blocks(columns - 2)
    .filter((block) => block.length > 0)
    .flatMap((block, index) => (index > 0 ? [[], ...block] : block));
  const lines = scroll.window(all, rows).map((line) => [span(" "), ...line]);
  return <Panel title={title} corner={scroll.remainder} lines={lines} size={size} />;
}
