import { Chalk, type ChalkInstance } from "chalk";
import { columnsOf, displayed } from "./printable.ts";

/** What a piece of text is. Each medium has its own colours for these. */
export type Tone =
  | "plain"
  | "strong"
  | "faint"
  | "accent"
  | "good"
  | "warning"
  | "bad"
  | "label"
  | "mnemonic"
  | "number"
  | "string"
  | "comment";

export type Side = "removed" | "added";

export interface Span {
  /** Free of tabs and control characters. */
  readonly text: string;
  readonly tone: Tone;
  readonly side?: Side;
  /** A token that differs from the other side. */
  readonly marked?: boolean;
  /** Under the cursor of the interface. */
  readonly selected?: boolean;
}

export type Line = readonly Span[];

export function span(text: string, tone: Tone = "plain"): Span {
  return { text: displayed(text), tone };
}

export function widthOf(line: Line): number {
  return line.reduce((sum, { text }) => sum + columnsOf(text), 0);
}

export function gap(columns: number): Span {
  return { text: " ".repeat(Math.max(0, columns)), tone: "plain" };
}

/** Aligns cells in columns. `alignment` has an "l" or "r" for each. Empty columns take no room. */
export function table(rows: readonly (readonly (Span | Line)[])[], alignment: string): Line[] {
  const cells = rows.map((row) => row.map((cell) => ("text" in cell ? [cell] : cell)));
  const widths = [...alignment].map((_, column) =>
    cells.reduce((widest, row) => Math.max(widest, widthOf(row[column])), 0),
  );
  return cells.map((row) =>
    row
      .slice(0, row.findLastIndex((cell) => widthOf(cell) > 0) + 1)
      .flatMap((cell, column, all) => {
        if (widths[column] === 0) return [];
        const padding = gap(widths[column] - widthOf(cell));
        if (alignment[column] === "r") return [gap(2), padding, ...cell];
        return column === all.length - 1 ? [gap(2), ...cell] : [gap(2), ...cell, padding];
      }),
  );
}

/** Breaks a sentence at spaces. A command in backticks is one word, so that it can be copied. */
export function paragraph(text: string, width: number, tone: Tone = "plain", indent = 2): Line[] {
  const lines: string[] = [];
  for (const word of displayed(text).match(/(?:`[^`]*`|[^ ])+|(?<= )(?= )/g) ?? [""]) {
    const last = lines.at(-1);
    if (last === undefined || indent + columnsOf(`${last} ${word}`) > width) lines.push(word);
    else lines[lines.length - 1] = `${last} ${word}`;
  }
  return lines.map((line) => [gap(indent), { text: line, tone }]);
}

/** A bar that is full only where `part` is the whole, and empty only where it is nothing. */
export function bar(part: number, whole: number, cells: number, tone: Tone, track = ""): Line {
  const eighths = part > 0 ? Math.max(1, Math.floor((8 * cells * part) / whole)) : 0;
  const filled = "█".repeat(eighths >> 3) + " ▏▎▍▌▋▊▉"[eighths & 7].trim();
  return [span(filled, tone), span(track.repeat(Math.max(0, cells - filled.length)), "faint")];
}

const ansi = new Chalk({ level: 1 });

/** The sixteen basic colours, which follow the terminal's own theme. */
const TONES: Readonly<Record<Tone, ChalkInstance>> = {
  plain: ansi,
  strong: ansi.bold,
  faint: ansi.dim,
  accent: ansi.cyan,
  good: ansi.green,
  warning: ansi.yellow,
  bad: ansi.red,
  label: ansi.bold,
  mnemonic: ansi.blue,
  number: ansi.magenta,
  string: ansi.yellow,
  comment: ansi.dim,
};

export function paintSpan({ text, tone, side, marked }: Span): string {
  if (!side) return TONES[tone](text);
  const style = side === "added" ? ansi.green : ansi.red;
  return marked ? style.inverse(text) : style(text);
}

export function paint(line: Line, color: boolean): string {
  return line.map((each) => (color ? paintSpan(each) : each.text)).join("");
}

/** Blocks of lines as text, with a blank line between those that hold anything. */
export function paintBlocks(blocks: readonly (readonly Line[])[], color: boolean): string {
  return blocks
    .filter((block) => block.length > 0)
    .map((block) => block.map((line) => `${paint(line, color).trimEnd()}\n`).join(""))
    .join("\n");
}
