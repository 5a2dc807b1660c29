import { Chalk, type ChalkInstance } from "chalk";
import { type Line, paintSpan, type Span, type Tone } from "../../report/formats/styled.ts";

/** No escapes at all, the terminal's sixteen colours, or those with tinted rows on top. */
export type Theme = "none" | "basic" | "rich";

const ansi = new Chalk({ level: 2 });

const TINTS = {
  removed: { row: 52, marked: 124 },
  added: { row: 22, marked: 28 },
  selected: 238,
};

/** Text on a tint has fixed colours too, so that it reads on light and dark terminals alike. */
const ON_TINT: Readonly<Record<Tone, ChalkInstance>> = {
  plain: ansi.ansi256(254),
  strong: ansi.ansi256(231).bold,
  faint: ansi.ansi256(249),
  accent: ansi.ansi256(117),
  good: ansi.ansi256(120),
  warning: ansi.ansi256(222),
  bad: ansi.ansi256(210),
  label: ansi.ansi256(231).bold,
  mnemonic: ansi.ansi256(153),
  number: ansi.ansi256(219),
  string: ansi.ansi256(222),
  comment: ansi.ansi256(249),
};

function rich(span: Span): string {
  if (span.selected) return ON_TINT[span.tone].bgAnsi256(TINTS.selected)(span.text);
  if (!span.side) return paintSpan(span);
  const { row, marked } = TINTS[span.side];
  return (span.marked ? ON_TINT.strong.bgAnsi256(marked) : ON_TINT[span.tone].bgAnsi256(row))(
    span.text,
  );
}

function basic(span: Span): string {
  if (span.selected) return ansi.inverse(span.text);
  return paintSpan(span.marked || span.tone === "plain" ? span : { ...span, side: undefined });
}

const PAINTERS = { none: ({ text }: Span) => text, basic, rich };

export function paintLine(line: Line, theme: Theme): string {
  return line.map(PAINTERS[theme]).join("");
}
