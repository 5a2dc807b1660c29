import { Unit } from "../compare/framing.ts";
import { lineAt, linesOver, lineText, statementAt } from "../model/lookup.ts";
import { Kind, NONE, Part } from "../model/program.ts";
import { Role } from "../model/cpu.ts";
import { byteRows } from "../engine/fix/recut.ts";
import { habitOf, layOut } from "../engine/habit.ts";
import type { View } from "../engine/view.ts";
import { toDisplay } from "../source/display.ts";
import type { Statement } from "../model/syntax.ts";
import type { ShownLine } from "./model.ts";

const SHOWN_BYTES = 8;
/** A longer stretch of a binary file is shown by its `.incbin` line. */
const LONGEST_DUMP = 64;

export function sourceLine(view: View, row: number): ShownLine {
  const { lines } = view.program;
  return shown(view, row, lineText(view.program, row), lines.offset[row], lines.size[row]);
}

function shown(
  { program, framing }: View,
  row: number,
  text: string,
  offset: number,
  size: number,
): ShownLine {
  const line = { line: program.lines.number[row], text: toDisplay(text) };
  if (size === 0 || offset === NONE) return line;
  const bytes = Array.from(
    program.image.subarray(offset, offset + Math.min(size, SHOWN_BYTES)),
    (byte) => byte.toString(16).padStart(2, "0"),
  );
  return { ...line, address: framing.addressOf(offset), bytes: bytes.join(" ") };
}

/** Whether a line's text says less about its bytes than decoding them does. */
export function hidesItsBytes({ program, framing }: View, row: number): boolean {
  const { kind, offset, size } = program.lines;
  if (kind[row] === Kind.Blob || kind[row] === Kind.Opaque) return true;
  return framing.units
    .subarray(framing.unitStart(offset[row]), offset[row] + size[row])
    .includes(Unit.Decoded);
}

/** The lines for a range of the image, with the labels and comments between them. */
export function linesFor(view: View, start: number, end: number): ShownLine[] {
  const { program } = view;
  const { offset, size, kind } = program.lines;
  const result: ShownLine[] = [];
  let previous = NONE;
  for (const row of linesOver(program, start, end)) {
    for (
      let between = previous + 1;
      previous !== NONE && between < row && row - previous < 50;
      between++
    ) {
      if (kind[between] === Kind.Empty && lineText(program, between).trim() !== "")
        result.push(sourceLine(view, between));
    }
    previous = row;
    const [from, to] = [Math.max(start, offset[row]), Math.min(end, offset[row] + size[row])];
    result.push(
      ...(hidesItsBytes(view, row) ? decodedLines(view, row, from, to) : [sourceLine(view, row)]),
    );
  }
  return result;
}

function decodedLines(view: View, row: number, start: number, end: number): ShownLine[] {
  const { framing, program, syntax } = view;
  const result: ShownLine[] = [];
  const add = (statement: Statement, offset: number, size: number): void => {
    result.push(shown(view, row, layOut(statement, habitOf(view.tree)), offset, size));
  };
  let offset = start;
  while (framing.units[offset] === Unit.Inside && offset < end) offset++;
  while (offset < end) {
    let until = framing.unitEnd(offset);
    const statement = unitStatement(view, offset, until);
    if (statement) add(statement, offset, until - offset);
    else {
      while (until < end && framing.units[until] === Unit.Loose) until++;
      const bytes = program.image.subarray(offset, until);
      if (isTextInSibling(view, offset)) add(syntax.string(bytes), offset, bytes.length);
      else if (bytes.length > LONGEST_DUMP)
        result.push(shown(view, row, lineText(program, row), offset, bytes.length));
      else
        byteRows(syntax, bytes).forEach((each, index) =>
          add(each, offset + index * SHOWN_BYTES, each.operands.length),
        );
    }
    offset = until;
  }
  return result;
}

function unitStatement(view: View, start: number, end: number): Statement | undefined {
  const { framing, syntax } = view;
  if (framing.units[start] === Unit.Word) {
    const value = syntax.hex(framing.wordAt(start, end - start), 2 * (end - start));
    return syntax.data(
      end - start,
      [targetName(view, framing.fieldAt(start)) ?? value],
      "addresses",
    );
  }
  const instruction = framing.units[start] === Unit.Loose ? undefined : framing.decode(start);
  const names = instruction?.fields.map(({ offset, role }) =>
    role <= Role.Memory ? targetName(view, framing.fieldAt(start + offset)) : undefined,
  );
  return instruction?.print(syntax, names) ?? instruction?.print(syntax);
}

function isTextInSibling({ links }: View, offset: number): boolean {
  return links.some(({ sibling: { program }, addresses }) => {
    const twin = addresses.map.project(offset);
    return twin !== NONE && program.statements.kind[statementAt(program, twin)] === Kind.String;
  });
}

/** The label at a field's target, in this version or else in a sibling. */
export function targetName(view: View, field: number): string | undefined {
  const { target, part } = view.framing.fields;
  if (field === NONE || target[field] === NONE || part[field] !== Part.Whole) return undefined;
  for (const [{ framing, program }, offset] of view.place(target[field])) {
    const symbol = framing.labels.at(offset).at(-1);
    if (symbol !== undefined) return program.symbols[symbol].name;
  }
  return undefined;
}

/** The line at an offset, or where there is none, the last line before it. */
export function nearestLine({ program }: View, offset: number): number {
  const line = lineAt(program, offset);
  if (line !== NONE) return line;
  const { statements } = program;
  for (let row = statements.count - 1; row >= 0; row--)
    if (statements.offset[row] < offset) return statements.line[row];
  return statements.count > 0 ? statements.line[0] : 0;
}
