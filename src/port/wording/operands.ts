import { lineText } from "../../model/lookup.ts";
import { Form, Kind, NONE, Part, type Program } from "../../model/program.ts";
import type { Span } from "../../source/source-file.ts";
import { literalValue, slice } from "../lines.ts";

/** How far from its argument a macro may reach, for the further bytes of a variable. */
const REACH = 3;

/** The text of a line that decides a field's value. */
export interface Operand extends Span {
  /** What that text is worth. Undefined where that is just what the field's bits hold. */
  readonly value: number | undefined;
}

/** Undefined where only the body of a macro writes the value. The span is in the line's text. */
export function operandOf(program: Program, field: number): Operand | undefined {
  const { fields, lines, syntax, symbols } = program;
  const line = fields.line[field];
  if (fields.spanStart[field] !== NONE) {
    const isPart = fields.part[field] !== Part.Whole && !fields.spanIsWhole[field];
    return {
      start: fields.spanStart[field] - lines.start[line],
      end: fields.spanEnd[field] - lines.start[line],
      value: isPart ? undefined : fields.value[field],
    };
  }
  if (lines.kind[line] !== Kind.MacroCall || fields.form[field] === Form.Derived) return undefined;
  const text = lineText(program, line);
  const symbol = symbols.at(fields.symbol[field] === NONE ? Infinity : fields.symbol[field]);
  const candidates = syntax.splitLine(text).operands.flatMap((span) => {
    const written = slice(text, span);
    const value = symbol
      ? written === symbol.name
        ? symbol.value
        : undefined
      : literalValue(written, syntax);
    const distance = fields.value[field] - (value ?? NaN);
    return Math.abs(distance) <= REACH ? [{ ...span, value, distance: Math.abs(distance) }] : [];
  });
  return candidates.sort((a, b) => a.distance - b.distance).at(0);
}
