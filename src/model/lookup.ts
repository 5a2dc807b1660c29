import type { Location } from "../source/diagnostic.ts";
import type { SourceFile } from "../source/source-file.ts";

import { noteNotationRead } from "./notation-reads.ts";
import { rowAtOrBefore } from "./offset-index.ts";
import { Kind, NONE, type Program, type Region } from "./program.ts";

export function fileOf(program: Program, line: number): SourceFile {
  return program.files[program.lines.file[line]];
}

export function lineText(program: Program, line: number): string {
  return fileOf(program, line).text.slice(program.lines.start[line], program.lines.end[line]);
}

export function lineLocation(program: Program, line: number, column = 1): Location {
  const file = fileOf(program, line).path;
  return { file, line: program.lines.number[line], column, text: lineText(program, line) };
}

/** The statement that made the byte at `offset`, or NONE. */
export function statementAt({ statements }: Program, offset: number): number {
  const row = rowAtOrBefore(statements, offset);
  return row >= 0 && offset < statements.offset[row] + statements.size[row] ? row : NONE;
}

/** The line that made the byte at `offset`, or NONE. */
export function lineAt(program: Program, offset: number): number {
  const statement = statementAt(program, offset);
  return statement === NONE ? NONE : program.statements.line[statement];
}

/** False for the bytes that a macro call puts into another segment than the one it stands in. */
export function lineSpans({ lines }: Program, line: number, offset: number): boolean {
  return offset >= lines.offset[line] && offset < lines.offset[line] + lines.size[line];
}

/** The lines that made the bytes from `start` up to `end`, in image order. */
export function linesOver({ statements }: Program, start: number, end: number): number[] {
  const lines: number[] = [];
  let row = Math.max(0, rowAtOrBefore(statements, start));
  for (; row < statements.count && statements.offset[row] < end; row++) {
    const overlaps = statements.offset[row] + statements.size[row] > start;
    if (overlaps && lines.at(-1) !== statements.line[row]) lines.push(statements.line[row]);
  }
  return lines;
}

/** The rows of the fields that start from `start` up to `end`. */
export function fieldsIn({ fields }: Program, start: number, end: number): number[] {
  const rows: number[] = [];
  let row = rowAtOrBefore(fields, start - 1) + 1;
  for (; row < fields.count && fields.offset[row] < end; row++) rows.push(row);
  return rows;
}

/** The region that holds `offset`, or else the last one before it. */
export function regionAt(
  { regions }: Pick<Program, "regions">,
  offset: number,
): Region | undefined {
  let [low, high] = [0, regions.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >>> 1;
    if (regions[middle].offset <= offset) low = middle;
    else high = middle - 1;
  }
  return regions[low];
}

/** The address at which the byte at `offset` runs. */
export function addressOf(program: Pick<Program, "regions">, offset: number): number {
  const region = regionAt(program, offset);
  return region ? region.address + offset - region.offset : offset;
}

/** Whether the source writes the byte at `offset` in binary or as a character, as no one writes an address. */
export function isSpeltAsPattern(program: Program, offset: number): boolean {
  return /^(?:%[01_]+|0b[01]+|'.*)$/i.test(spellingAt(program, offset));
}

export function isSpeltInHex(program: Program, offset: number): boolean {
  return /^(?:\$|0x)[\da-f_]+$/i.test(spellingAt(program, offset));
}

/** The expression that gives the byte at `offset`, or "" where its line does not have one. */
function spellingAt(program: Program, offset: number): string {
  const { lines, fields, syntax } = program;
  const line = lineAt(program, offset);
  if (line === NONE) return "";
  noteNotationRead(program, line);
  const text = lineText(program, line);
  const field = rowAtOrBefore(fields, offset);
  let written = "";
  if (field !== NONE && offset < fields.offset[field] + fields.width[field]) {
    if (fields.spanStart[field] !== NONE)
      written = fileOf(program, line).text.slice(fields.spanStart[field], fields.spanEnd[field]);
  } else if (lines.kind[line] === Kind.Bytes) {
    const item = syntax.splitLine(text).operands.at(offset - lines.offset[line]);
    if (item) written = text.slice(item.start, item.end);
  }
  return written;
}
