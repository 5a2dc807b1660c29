import { gapAfter, type Habit, type Spacing } from "../../src/engine/habit.ts";
import {
  hexDigits,
  inCase,
  readLine,
  separators,
  type StyledLine,
} from "../../src/engine/line-style.ts";
import type { SourceFile, Span } from "../../src/source/source-file.ts";
import { isTableRow } from "./columns.ts";
import { type Format, plainlyFitting } from "./format.ts";

export type Aspect = "indent" | "mnemonicCase" | "gap" | "comma" | "hexCase";

/** A span of a line, and what it should hold. */
export interface Correction extends Span {
  readonly aspect: Aspect;
  readonly text: string;
}

export interface Deviation {
  /** Counted from 1. */
  readonly line: number;
  /** In the order of the line, and never empty. */
  readonly corrections: readonly Correction[];
}

export type Language = Pick<Habit, "syntax" | "macros">;

const OPENS_BLOCK = /^\.(if\w*|mac|macro|rept|irpc?|repeat|proc|scope|struct|union|enum)$/i;
const CLOSES_BLOCK = /^\.end(if|m|mac|macro|r|rep|repeat|proc|scope|struct|union|enum)$/i;
const TYPE_BLOCKS = ["struct", "union", "enum"];
const MACRO_BLOCKS = ["mac", "macro"];
const STRINGS_AND_COMMENT = /"(?:\\.|[^"\\])*"|'.'|(?:;|\/\/).*/g;

export function findDeviations(file: SourceFile, format: Format, language: Language): Deviation[] {
  const { text, lineStarts } = file;
  const fitting = plainlyFitting(format);
  const deviations: Deviation[] = [];
  const blocks: string[] = [];
  let number = 1;
  for (let at = 0; at < text.length; at = lineStarts[number++] ?? text.length) {
    at = skipFitting(text, at, fitting);
    while (lineStarts[number] <= at) number++;
    const source = file.line(number);
    if (opensBlockComment(source)) {
      const close = text.indexOf("*/", at + source.lastIndexOf("/*") + 2);
      while (lineStarts[number] <= (close < 0 ? text.length : close)) number++;
      continue;
    }
    const line = readLine(source, language.syntax, language.macros);
    // A macro may paste its arguments into names, and a type's members only look like statements.
    if (!line || line.kind === "macro") continue;
    if (line.kind === "other") followBlocks(blocks, source.slice(line.word.start, line.word.end));
    if (blocks.some((block) => TYPE_BLOCKS.includes(block))) continue;

    const spacing = spacingCorrections(source, line, format);
    const keepsColumns =
      line.kind === "data" && spacing.length > 0 && isTableRow(file, number, language);
    const corrections = [
      ...indentCorrections(source, line, format, blocks),
      ...(keepsColumns ? [] : spacing),
      ...caseCorrections(source, line, format, blocks, language),
    ].sort((a, b) => a.start - b.start);
    if (corrections.length > 0) deviations.push({ line: number, corrections });
  }
  return deviations;
}

function skipFitting(text: string, from: number, fitting: RegExp): number {
  fitting.lastIndex = from;
  let at;
  do {
    at = fitting.lastIndex;
    fitting.test(text);
  } while (fitting.lastIndex > at);
  return at;
}

function opensBlockComment(source: string): boolean {
  return source.includes("/*") && source.replace(STRINGS_AND_COMMENT, "").includes("/*");
}

function followBlocks(blocks: string[], word: string): void {
  const opened = OPENS_BLOCK.exec(word);
  if (opened) blocks.push(opened[1].toLowerCase());
  else if (CLOSES_BLOCK.test(word)) blocks.pop();
}

/** A bare word at the margin may be a label without its colon, so it is no sure instruction. */
function spacingFor({ kind, word }: StyledLine, format: Format): Partial<Spacing> {
  if (kind === "data") return format.data;
  return kind === "instruction" && word.start > 0 ? format.instruction : {};
}

/** Lines at the margin, lines in blocks and lines indented further than usual are so by choice. */
function indentCorrections(
  source: string,
  line: StyledLine,
  format: Format,
  blocks: readonly string[],
): Correction[] {
  const { indent } = spacingFor(line, format);
  const found = source.slice(0, line.word.start);
  if (!indent || blocks.length > 0 || !/^[ \t]+$/.test(found)) return [];
  if (found.startsWith(indent) && found.endsWith(indent.slice(-1))) return [];
  return [{ aspect: "indent", start: 0, end: found.length, text: indent }];
}

function spacingCorrections(source: string, line: StyledLine, format: Format): Correction[] {
  const { gap, comma } = spacingFor(line, format);
  const { word, operands } = line;
  const corrections: Correction[] = [];
  if (gap !== undefined && operands.length > 0) {
    const found = source.slice(word.end, operands[0].start);
    const text = gapAfter(source.slice(word.start, word.end), gap);
    const fits = gap === "tab" ? /^\t+$/.test(found) : found === text;
    if (!fits && /^[ \t]+$/.test(found)) {
      corrections.push({ aspect: "gap", start: word.end, end: operands[0].start, text });
    }
  }
  if (comma === undefined) return corrections;
  const commas = separators(source, line);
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
  blocks: readonly string[],
  { syntax }: Language,
): Correction[] {
  // In a macro's body, a word may be a parameter and a number may be part of a pasted name.
  if (blocks.some((block) => MACRO_BLOCKS.includes(block))) return [];
  const corrections: Correction[] = [];
  const recase = (aspect: Aspect, { start, end }: Span, letterCase: "lower" | "upper"): void => {
    const found = source.slice(start, end);
    const text = inCase(found, letterCase);
    if (text !== found) corrections.push({ aspect, start, end, text });
  };
  if (mnemonicCase && line.kind === "instruction" && line.word.start > 0) {
    recase("mnemonicCase", line.word, mnemonicCase);
  }
  if (hexCase) for (const digits of hexDigits(source, syntax)) recase("hexCase", digits, hexCase);
  return corrections;
}
