import {
  type Habit,
  type SourceFile,
  type Spacing,
  type Span,
  style,
  type StyledLine,
} from "../../src/rule-api.ts";
import { isTableRow } from "./columns.ts";
import type { Format } from "./format.ts";

export type Aspect = "indent" | "mnemonicCase" | "gap" | "comma" | "hexCase";

/** A span of a line, and what it should hold. */
export interface Correction extends Span {
  readonly aspect: Aspect;
  readonly text: string;
}

/** What a line stands in: the definition of a macro, any other block, or neither. */
export type Nesting = "macro" | "block" | "none";

export type Language = Pick<Habit, "syntax" | "macros">;

/** In the order of the line, whose number counts from 1. */
export function correctionsOf(
  file: SourceFile,
  number: number,
  nesting: Nesting,
  format: Format,
  language: Language,
): Correction[] {
  const source = file.line(number);
  const line = style.readLine(source, language.syntax, language.macros);
  // A macro may paste its arguments into names, or split them at spaces.
  if (!line || line.kind === "macro") return [];
  const spacing = spacingCorrections(source, line, format);
  const keepsColumns =
    line.kind === "data" && spacing.length > 0 && isTableRow(file, number, language);
  return [
    ...indentCorrections(source, line, format, nesting),
    ...(keepsColumns ? [] : spacing),
    ...caseCorrections(source, line, format, nesting, language),
  ].sort((a, b) => a.start - b.start);
}

/**
 * Data at the margin or beside a label is laid out as a declaration. A bare word at the margin may
 * be a label without its colon.
 */
function spacingFor({ kind, word, labels }: StyledLine, format: Format): Partial<Spacing> {
  if (kind === "data") {
    return word.start === 0 || labels.length > 0 ? { comma: format.data.comma } : format.data;
  }
  return kind === "instruction" && word.start > 0 ? format.instruction : {};
}

/** Lines at the margin, lines in blocks and lines indented further than usual are so by choice. */
function indentCorrections(
  source: string,
  line: StyledLine,
  format: Format,
  nesting: Nesting,
): Correction[] {
  const { indent } = spacingFor(line, format);
  const found = source.slice(0, line.word.start);
  if (!indent || nesting !== "none" || !/^[ \t]+$/.test(found)) return [];
  if (found.startsWith(indent) && found.endsWith(indent.slice(-1))) return [];
  return [{ aspect: "indent", start: 0, end: found.length, text: indent }];
}

function spacingCorrections(source: string, line: StyledLine, format: Format): Correction[] {
  const { gap, comma } = spacingFor(line, format);
  const { word, operands } = line;
  const corrections: Correction[] = [];
  if (gap !== undefined && operands.length > 0) {
    const found = source.slice(word.end, operands[0].start);
    const text = style.gapAfter(source.slice(word.start, word.end), gap);
    const fits = gap === "tab" ? /^\t+$/.test(found) : found === text;
    if (!fits && /^[ \t]+$/.test(found)) {
      corrections.push({ aspect: "gap", start: word.end, end: operands[0].start, text });
    }
  }
  if (comma === undefined) return corrections;
  const commas = style.separators(source, line);
  const found = commas.map(({ start, end }) => source.slice(start, end));
  const padded = found.some((separator) => /\t| {2}/.test(separator));
  if (padded) return line.kind === "data" ? [] : corrections;
  for (const [index, { start, end }] of commas.entries()) {
    if (found[index] === comma) continue;
    corrections.push({ aspect: "comma", start, end, text: comma });
  }
  return corrections;
}

function caseCorrections(
  source: string,
  line: StyledLine,
  { hexCase, mnemonicCase }: Format,
  nesting: Nesting,
  { syntax }: Language,
): Correction[] {
  // In a macro's body, a word may be a parameter and a number may be part of a pasted name.
  if (nesting === "macro") return [];
  const corrections: Correction[] = [];
  const recase = (aspect: Aspect, { start, end }: Span, letterCase: "lower" | "upper"): void => {
    const found = source.slice(start, end);
    const text = style.inCase(found, letterCase);
    if (text !== found) corrections.push({ aspect, start, end, text });
  };
  if (mnemonicCase && line.kind === "instruction" && line.word.start > 0) {
    recase("mnemonicCase", line.word, mnemonicCase);
  }
  if (hexCase)
    for (const digits of style.hexDigits(source, syntax)) recase("hexCase", digits, hexCase);
  return corrections;
}
