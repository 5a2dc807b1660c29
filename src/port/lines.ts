import { fileOf, lineText } from "../model/lookup.ts";
import { NONE, type Program, SymbolKind } from "../model/program.ts";
import { replaceText, type TextEdit } from "../engine/edit.ts";
import { append, cached } from "../source/collections.ts";
import type { Span } from "../source/source-file.ts";
import type { Syntax } from "../model/syntax.ts";

export function removeLine(program: Program, line: number): TextEdit {
  const file = fileOf(program, line);
  const end = file.text.indexOf("\n", program.lines.end[line]) + 1 || file.text.length;
  return replaceText(file, program.lines.start[line], end, "");
}

export function replaceLine(program: Program, line: number, text: string): TextEdit {
  return replaceText(
    fileOf(program, line),
    program.lines.start[line],
    program.lines.end[line],
    text,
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

/** Only the build knows whether a bare word at the margin is a label without its colon. */
function labelSpans(program: Program, line: number): readonly Span[] {
  const text = lineText(program, line);
  const { labels, word } = program.syntax.splitLine(text);
  const isLabel = (symbol: number): boolean =>
    program.symbols[symbol].name === text.slice(0, word?.end);
  return word?.start === 0 && labelsOn(program, line).some(isLabel) ? [word] : labels;
}

/** The line with the labels that `isRemoved` chooses blanked out, or undefined if nothing else is on it. */
export function withoutLabels(
  program: Program,
  line: number,
  isRemoved: (name: string) => boolean = () => true,
): string | undefined {
  const text = lineText(program, line);
  let result = text;
  for (const { start, end } of labelSpans(program, line).toReversed()) {
    if (!isRemoved(text.slice(start, end))) continue;
    const next = end + Number(text[end] === ":");
    result =
      result.slice(0, start) +
      (result[next] === "\t" ? "" : " ".repeat(next - start)) +
      result.slice(next);
  }
  return result !== text && result.trim() === "" ? undefined : result;
}

/** Removes labels from the lines that define them. */
export function removeLabels(program: Program, symbols: readonly number[]): TextEdit[] {
  const names = new Set(symbols.map((symbol) => program.symbols[symbol].name));
  return [...new Set(symbols.map((symbol) => program.symbols[symbol].line))].map((line) => {
    const rest = withoutLabels(program, line, (name) => names.has(name));
    return rest === undefined ? removeLine(program, line) : replaceLine(program, line, rest);
  });
}

/** A number in the radix and width of the text that it replaces. */
export function numberLike(text: string, value: number, syntax: Syntax): string {
  if (value < 0 || /^-?\d+$/.test(text)) return String(value);
  const digits = /^(?:0x|\$)([\da-f]+)$/i.exec(text)?.[1];
  const hex = syntax.hex(value, digits?.length ?? 2);
  return digits && /[A-F]/.test(digits)
    ? hex.replace(/[a-f]/g, (digit) => digit.toUpperCase())
    : hex;
}
