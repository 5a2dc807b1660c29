import { Box, Transform } from "ink";
import { createContext, type ReactElement, useContext } from "react";
import { type Line, span, widthOf } from "../../report/formats/styled.ts";
import type { Scroll } from "../state/viewport.ts";
import { cut, inside, type Size, slice } from "./layout.ts";
import { paintLine, type Theme } from "./theme.ts";

export const ThemeContext = createContext<Theme>("none");

/**
 * Draws lines as they are, cut to the size. Ink lays out a placeholder for each and has them put in
 * afterwards: they are measured already, and its measuring would take half of every frame.
 */
export function Lines({ lines, size }: { lines: readonly Line[]; size: Size }): ReactElement {
  const theme = useContext(ThemeContext);
  const shown = lines.slice(0, size.rows);
  return (
    <Box width={size.columns} height={size.rows} flexShrink={0}>
      <Transform transform={(_placeholder, row) => paintLine(cut(shown[row], size.columns), theme)}>
        {shown.map(() => ".").join("\n")}
      </Transform>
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
  const across = { columns: size.columns, rows: 1 };
  const edge = <Lines lines={new Array<Line>(rows).fill(frame("│"))} size={{ columns: 1, rows }} />;
  return (
    <Box flexDirection="column" flexShrink={0}>
      <Lines lines={[[...frame("╭─"), ...top, ...frame(`${rule(top)}╮`)]]} size={across} />
      <Box>
        {edge}
        <Lines lines={lines} size={{ columns, rows }} />
        {edge}
      </Box>
      <Lines lines={[[...frame(`╰${rule(bottom)}`), ...bottom, ...frame("─╯")]]} size={across} />
    </Box>
  );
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
