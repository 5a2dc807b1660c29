import { Chalk, type ChalkInstance } from "chalk";
import {
  type Line,
  paintSpan,
  type Side,
  type Span,
  type Tone,
} from "../../report/formats/styled.ts";

/** No escapes at all, the terminal's sixteen colours, or those with tints from 256 or any colours. */
export type Theme = "none" | "basic" | "indexed" | "true";

const ansi = new Chalk({ level: 3 });

export function themeFor(bitsOfColour: number): Theme {
  return bitsOfColour >= 24 ? "true" : bitsOfColour >= 8 ? "indexed" : "basic";
}

type Tints = Record<Side, { row: ChalkInstance; marked: ChalkInstance }> & {
  selected: ChalkInstance;
};

const INDEXED_TINTS: Tints = {
  removed: { row: ansi.bgAnsi256(52), marked: ansi.bgAnsi256(124) },
  added: { row: ansi.bgAnsi256(22), marked: ansi.bgAnsi256(28) },
  selected: ansi.bgAnsi256(238),
};

const TRUE_TINTS: Tints = {
  removed: { row: ansi.bgHex("#42212a"), marked: ansi.bgHex("#8c2f3b") },
  added: { row: ansi.bgHex("#1a3a2a"), marked: ansi.bgHex("#23703f") },
  selected: ansi.bgHex("#33415c"),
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

function tinted(span: Span, tints: Tints): string {
  if (span.selected) return tints.selected(ON_TINT[span.tone](span.text));
  if (!span.side) return paintSpan(span);
  const { row, marked } = tints[span.side];
  return span.marked ? marked(ON_TINT.strong(span.text)) : row(ON_TINT[span.tone](span.text));
}

function basic(span: Span): string {
  if (span.selected) return ansi.inverse(span.text);
  return paintSpan(span.marked || span.tone === "plain" ? span : { ...span, side: undefined });
}

const PAINTERS: Readonly<Record<Theme, (span: Span) => string>> = {
  none: ({ text }) => text,
  basic,
  indexed: (span) => tinted(span, INDEXED_TINTS),
  true: (span) => tinted(span, TRUE_TINTS),
};

export function paintLine(line: Line, theme: Theme): string {
  return line.map(PAINTERS[theme]).join("");
}
