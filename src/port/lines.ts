import { replaceText, type TextEdit } from "../engine/edit.ts";
import { type Habit, habitOf } from "../engine/habit.ts";
import { builtTree } from "../engine/tree.ts";
import { fileOf, lineText } from "../model/lookup.ts";
import { Kind, NONE, type Program, SymbolKind } from "../model/program.ts";
import type { Syntax, Token } from "../model/syntax.ts";
import { append, cached } from "../source/collections.ts";
import type { Span } from "../source/source-file.ts";

export const slice = (text: string, { start, end }: Span): string => text.slice(start, end);

export const withSpan = (text: string, { start, end }: Span, by: string): string =>
  text.slice(0, start) + by + text.slice(end);

/** Puts any number of lines in the place of one. */
export function replaceLine(program: Program, line: number, texts: readonly string[]): TextEdit {
  const file = fileOf(program, line);
  const { start, end } = program.lines;
  const next = file.text.indexOf("\n", end[line]) + 1 || file.text.length;
  return replaceText(file, start[line], texts.length > 0 ? end[line] : next, texts.join("\n"));
}

/** The mnemonic, directive or macro name. */
export function wordOf(program: Program, line: number): string {
  const text = lineText(program, line);
  const { word } = program.syntax.splitLine(text);
  return word ? slice(text, word) : "";
}

export interface Word extends Token {
  readonly text: string;
}

/** The tokens of a line's operands, or of a span of it. */
export function tokensOf(syntax: Syntax, text: string, span?: Span): Word[] {
  const spans = span ? [span] : syntax.splitLine(text).operands;
  const [from, to] = [spans.at(0)?.start ?? 0, spans.at(-1)?.end ?? 0];
  return syntax
    .tokenize(text)
    .filter(({ start, end }) => start >= from && end <= to)
    .map((token) => ({ ...token, text: slice(text, token) }));
}

export function namesIn(program: Program, line: number): string[] {
  const tokens = tokensOf(program.syntax, lineText(program, line));
  return tokens.filter(({ kind }) => kind === "name").map(({ text }) => text);
}

/** Whether a line is an equate or an assertion that measures up to the place where it stands. */
export function measures(program: Program, line: number): boolean {
  const { syntax, lines } = program;
  if (lines.kind[line] !== Kind.Equate && lines.kind[line] !== Kind.Directive) return false;
  const tokens = tokensOf(syntax, lineText(program, line));
  // The location counter may be written as multiplication is, but never follows a value.
  return tokens.some(
    ({ text }, at) =>
      text === syntax.here &&
      (at === 0 || (tokens[at - 1].kind === "punctuation" && tokens[at - 1].text !== ")")),
  );
}

const symbolIndexes = new WeakMap<Program, Map<number, number[]>>();

/** The symbols that a line defines. */
export function symbolsOn(program: Program, line: number): readonly number[] {
  const byLine = cached(symbolIndexes, program, () => {
    const index = new Map<number, number[]>();
    program.symbols.forEach((each, symbol) => append(index, each.line, symbol));
    return index;
  });
  return byLine.get(line) ?? [];
}

/** The labels in the image that a line defines. */
export function labelsOn(program: Program, line: number): readonly number[] {
  return symbolsOn(program, line).filter((symbol) => {
    const { kind, offset } = program.symbols[symbol];
    return kind === SymbolKind.Label && offset !== NONE;
  });
}

/** Where its line writes a label, with any colons. Undefined for one that a macro or a directive makes. */
export function labelSpan(program: Program, symbol: number): Span | undefined {
  const { name, line } = program.symbols[symbol];
  const text = lineText(program, line);
  const { labels, word } = program.syntax.splitLine(text);
  // Only the build knows whether a bare word at the margin is a label without its colon.
  return [...labels, ...(word?.start === 0 ? [word] : [])]
    .map(({ start, end }) => ({ start, end: end + text.slice(end).search(/[^:]|$/) }))
    .find((span) => [name, ""].includes(slice(text, span).replace(/:+$/, "")));
}

/** A label as a line of its own. */
export function labelLine(program: Program, symbol: number): string {
  const { name, line } = program.symbols[symbol];
  const span = labelSpan(program, symbol);
  return span ? slice(lineText(program, line), span) : `${name}:`;
}

/** A text of the labels' line with those blanked out, so that the rest keeps its column. */
export function withoutLabels(program: Program, text: string, symbols: readonly number[]): string {
  return symbols
    .flatMap((symbol) => labelSpan(program, symbol) ?? [])
    .sort((a, b) => b.start - a.start)
    .reduce(
      (rest, span) =>
        withSpan(rest, span, rest[span.end] === "\t" ? "" : " ".repeat(span.end - span.start)),
      text,
    );
}

/** A text of a line without its labels and its comment, for use as another line. */
export function bareStatement(program: Program, line: number, text: string): string {
  const { comment } = program.syntax.splitLine(text);
  return withoutLabels(program, text.slice(0, comment?.start).trimEnd(), labelsOn(program, line));
}

/** Whether a line is blank or a mere comment. */
export function isRemark(program: Program, line: number): boolean {
  return program.lines.kind[line] === Kind.Empty && symbolsOn(program, line).length === 0;
}

export const isBlank = (program: Program, line: number): boolean =>
  lineText(program, line).trim() === "";

/** Whether the second line comes directly after the first, in one file. */
export function areAdjacent({ lines }: Program, line: number, next: number): boolean {
  return (
    line >= 0 &&
    next < lines.count &&
    lines.file[line] === lines.file[next] &&
    lines.number[next] === lines.number[line] + 1
  );
}

/** The comment lines directly above a line, with a blank line above them. A file's own heading is not among them. */
export function headingOf(program: Program, line: number): number[] {
  const rows: number[] = [];
  for (let row = line - 1; areAdjacent(program, row, row + 1); row--) {
    if (!isRemark(program, row)) return rows;
    rows.unshift(row);
    if (isBlank(program, row)) return rows;
  }
  return [];
}

/** The last line of what a line opens, such as a repeat block, a continued statement or a procedure; or NONE. */
export function closerOf(program: Program, line: number): number {
  const { lines } = program;
  const letters = (row: number): string => wordOf(program, row).toLowerCase().replace(/^\W/, "");
  if (lines.size[line] > 0) {
    let row = line + 1;
    while (lines.kind[row] === Kind.Inactive) row++;
    const isClosed = lines.kind[row] === Kind.Directive && letters(row).startsWith("endr");
    return row === line + 1 ? NONE : row - Number(!isClosed);
  }
  const opener = letters(line);
  for (let row = line + 1, depth = 1; row < lines.count; row++) {
    const word = lines.kind[row] === Kind.Directive ? letters(row) : "";
    depth += Number(word === opener) - Number(word === `end${opener}`);
    if (depth === 0) return row;
  }
  return NONE;
}

/** The line that begins the module which reads a line. */
export function moduleOf({ lines }: Program, line: number): number {
  while (lines.parent[line] !== NONE) line = lines.parent[line];
  return lines.file[line];
}

/** The value of a number or of a quoted character, with any minus sign. */
export function literalValue(text: string, syntax: Syntax): number | undefined {
  if (/^'[^\\]'?$/.test(text)) return text.charCodeAt(1);
  const magnitude = syntax.numberValue(text.replace(/^-/, ""));
  return magnitude !== undefined && text.startsWith("-") ? -magnitude : magnitude;
}

/** A number in the radix, width and case of the text that it replaces. */
export function numberLike(text: string, value: number, program: Program): string {
  const { syntax } = program;
  if (value < 0 || /^-?\d+$/.test(text)) {
    // Zeros in front keep a column, except where they make a number octal.
    const isPadded = value >= 0 && /^0\d/.test(text) && syntax.numberValue("010") === 10;
    return String(value).padStart(isPadded ? text.length : 0, "0");
  }
  const character = String.fromCharCode(value);
  if (/^'.'$/.test(text) && /[ -&(-[\]-~]/.test(character)) return `'${character}'`;
  const [, sign, bits] = /^(%|0b)([01]+)$/.exec(text) ?? [];
  if (sign) return sign + value.toString(2).padStart(bits.length, "0");
  const digits = /^(?:0x|\$)([\da-f]+)$/i.exec(text)?.[1].length ?? (value > 0xff ? 4 : 2);
  const [, prefix, hex] = /^(0x|\W*)(.*)$/.exec(syntax.hex(value, digits)) ?? [];
  const letter = /(?:0x|\$)\d*([a-f])/i.exec(text)?.[1];
  const isUpper = letter === undefined ? habitIn(program).hexCase === "upper" : letter < "a";
  return prefix + (isUpper ? hex.toUpperCase() : hex.toLowerCase());
}

const habits = new WeakMap<Program, Habit>();

export function habitIn(program: Program): Habit {
  return cached(habits, program, () => habitOf(builtTree(program)));
}
