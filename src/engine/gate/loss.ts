/** Whether a fix would lose something that the source knew. Each function says what, if so. */

import { Mark, Unit } from "../../compare/framing.ts";
import { Verdict } from "../../compare/verdict/judge.ts";
import { fieldsIn, linesOver, lineText } from "../../model/lookup.ts";
import { Form, Kind, NONE } from "../../model/program.ts";
import { isTrueCode } from "../code-or-data.ts";
import { isReached } from "../evidence/real-code.ts";
import { Quality, qualityOf } from "../naming/names.ts";
import type { View } from "../view.ts";
import type { Lines } from "./claim.ts";
import { isAmongPointers } from "./truth.ts";

/** What lines tell beyond their bytes, as counts. */
export interface Worth {
  /** Instructions that control reaches. */
  code: number;
  /** Uses of names that someone chose. */
  described: number;
  /** Uses of any name that is no mere address. */
  named: number;
  /** Values in binary, characters, strings, and arithmetic. */
  spelt: number;
}

const LOSSES: Record<keyof Worth, string> = {
  code: "an instruction would become bytes",
  described: "a chosen name would be lost",
  named: "a name would become a number",
  spelt: "an expression or a telling spelling would become a bare number",
};

/** Spares most lines the lexer. */
const MAY_BE_SPELT = /['"%*+\-/|&<>~^]|0[bB]|\s\.(?!\w)/;

const TELLING_SPELLING =
  /['"]|%[01]|\b0b[01]|(?<![\w$])[$%]?\d\w*\s*(?:[*+\-/|&^]|<<|>>)\s*[$%\d(]/i;

/** The worth of two forms of the same bytes. */
export function worthsOf(a: Lines, b: Lines): [Worth, Worth] {
  const isOneInstruction = ({ view, rows }: Lines): boolean =>
    rows.length === 1 && view.program.lines.kind[rows[0]] === Kind.Instruction;
  // Whether control reaches an instruction is slow to tell, and matters only against another form.
  const weighsCode = !isOneInstruction(a) || !isOneInstruction(b);
  return [worthOf(a, weighsCode), worthOf(b, weighsCode)];
}

function worthOf({ view, rows }: Lines, weighsCode: boolean): Worth {
  const { program, framing } = view;
  const { kind, offset, size } = program.lines;
  const worth = { code: 0, described: 0, named: 0, spelt: 0 };
  for (const row of rows) {
    if (size[row] === 0) continue;
    const isInstruction = kind[row] === Kind.Instruction;
    // Misframed code, and data that was taken for code, say nothing by their operands either.
    if (
      isInstruction &&
      (framing.units[offset[row]] !== Unit.Instruction || !isTrueCode(view, offset[row]))
    )
      continue;
    if (
      weighsCode &&
      (isInstruction ||
        (kind[row] === Kind.MacroCall && framing.units[offset[row]] === Unit.Instruction)) &&
      (framing.marks[offset[row]] !== 0 || framing.isReached(offset[row]))
    )
      worth.code = 1;
    for (const field of fieldsIn(program, offset[row], offset[row] + size[row])) {
      const symbol = program.fields.symbol[field];
      const isFalse =
        program.fields.form[field] === Form.Label &&
        view.verdict(field) === Verdict.Constant &&
        !isAmongPointers(view, field);
      if (symbol === NONE || isFalse) continue;
      const quality = qualityOf(view, program.symbols[symbol]);
      worth.named += Number(quality > Quality.Address);
      worth.described += Number(quality === Quality.Descriptive);
    }
    if (isSpeltOut(view, row)) worth.spelt = 1;
  }
  return worth;
}

/** Whether a line has more to its values than numbers, and names with a distance. */
function isSpeltOut(view: View, row: number): boolean {
  const { program, syntax } = view;
  const { lines, fields } = program;
  const text = lineText(program, row);
  const hasNoFields = lines.kind[row] === Kind.Fill || lines.kind[row] === Kind.Align;
  if (lines.kind[row] === Kind.Align) return true;
  if (!hasNoFields && !MAY_BE_SPELT.test(text)) return false;
  const own = fieldsIn(program, lines.offset[row], lines.offset[row] + lines.size[row]);
  if (own.some((field) => fields.form[field] === Form.Derived)) return true;
  if (!hasNoFields && !TELLING_SPELLING.test(text)) return false;
  const operands = syntax.splitLine(text).operands.map(({ start, end }) => text.slice(start, end));
  if (hasNoFields) return operands.some((operand) => syntax.numberValue(operand) === undefined);
  return operands.some((operand) => TELLING_SPELLING.test(operand));
}

/** The first way in which one form is worth less than another. */
export function shortfall(form: Worth, than: Worth): keyof Worth | undefined {
  return (Object.keys(LOSSES) as (keyof Worth)[]).find((aspect) => form[aspect] < than[aspect]);
}

export function lossInCopy(from: Lines, to: Lines): string | undefined {
  const aspect = shortfall(...worthsOf(from, to));
  return aspect && `in ${to.view.name}, ${LOSSES[aspect]}`;
}

/** Whether control may enter at a labelled instruction of the source. */
function mayBeEntered(view: View, offset: number, size: number): boolean {
  const { framing, program } = view;
  const marks: number = framing.marks[offset];
  if (!(marks & Mark.Labelled) || (marks & (Mark.JumpedTo | Mark.Accessed)) === Mark.Accessed)
    return false;
  const isChosen = framing.labels
    .at(offset)
    .some((label) => qualityOf(view, program.symbols[label]) > Quality.Address);
  if (isChosen && marks & (Mark.JumpedTo | Mark.PointedAt)) return true;
  if (view.isRawListing) return false;
  // The label of a skipped instruction may serve another build, or a table that points just before it.
  const isSkipped = offset + size === framing.unitEnd(offset);
  return isSkipped || ((marks & Mark.JumpedTo) !== 0 && isReached(view, offset));
}

export function lossInDecoding(view: View, start: number, end: number): string | undefined {
  const { program, framing } = view;
  const { kind, offset, size } = program.lines;
  if (fieldsIn(program, start, end).some((field) => program.fields.form[field] === Form.Derived))
    return "an expression among these bytes would be lost";
  // An opcode may hide the next instruction in its operand on purpose.
  const isEntry = (line: number): boolean =>
    kind[line] === Kind.Instruction &&
    framing.units[offset[line]] === Unit.Inside &&
    mayBeEntered(view, offset[line], size[line]);
  return linesOver(program, start, end).some(isEntry)
    ? "an instruction that control reaches would be lost"
    : undefined;
}
