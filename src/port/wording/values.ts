import { withCommentInColumn } from "../../engine/fix/comment-column.ts";
import { Role } from "../../model/cpu.ts";
import { fieldsIn, fileOf, lineText } from "../../model/lookup.ts";
import { Form, Kind, NONE, Part } from "../../model/program.ts";
import type { Span } from "../../source/source-file.ts";
import { Yield, type Yielded } from "../draft/concessions.ts";
import { literalValue, numberLike, slice, tokensOf, withSpan } from "../lines.ts";
import { enumeratorBeside } from "../survey/enumerations.ts";
import type { Survey } from "../survey/survey.ts";
import { valueChange } from "../survey/uses.ts";
import { type Operand, operandOf } from "./operands.ts";

/** A label plus more than this would name something else. */
const FURTHEST_NUDGE = 16;

/**
 * A line's text for the bytes at `offset` in the dump. Its numbers take the dump's values. Its names
 * stay, unless they are known to be wrong or `isUnknown` says that they mean nothing there.
 */
export function withValues(
  survey: Survey,
  yielded: Yielded,
  line: number,
  offset: number,
  isUnknown?: (symbol: number) => boolean,
): string {
  const { program, dump } = survey;
  const { fields, lines, image } = program;
  const text = lineText(program, line);
  const [start, size] = [lines.offset[line], survey.statedSize(line)];
  const own = fieldsIn(program, start, start + size);
  const edits = new Map<number, [Span, string]>();

  for (const field of own) {
    const change = valueChange(survey.addresses, field, offset + fields.offset[field] - start);
    const symbol = fields.symbol[field];
    const isWrong =
      fields.form[field] === Form.Number
        ? change !== 0 || fields.role[field] === Role.Relative
        : yielded.of(line) >= Yield.Numbers ||
          yielded.fields.has(field) ||
          (symbol !== NONE && isUnknown?.(symbol)) ||
          missesTarget(survey, field, change);
    const operand = isWrong ? operandOf(program, field) : undefined;
    if (!operand || edits.has(operand.start)) continue;
    const error = yielded.of(line) === Yield.No ? yielded.fields.get(field) : undefined;
    const written =
      (error === undefined
        ? undefined
        : (sibling(survey, field, slice(text, operand), change) ??
          nudged(survey, field, text, operand, error))) ??
      asNumber(survey, field, own, operand, offset);
    edits.set(operand.start, [operand, written]);
  }
  if (lines.kind[line] === Kind.Bytes && !survey.isExact(line, offset)) {
    survey.itemsOf(line)?.forEach((item, at) => {
      const isField = own.some((field) => fields.offset[field] === start + at);
      if (isField || image[start + at] === dump.image[offset + at]) return;
      edits.set(item.start, [
        item,
        numberLike(slice(text, item), dump.image[offset + at], program),
      ]);
    });
  }
  if (edits.size === 0) return text;
  const changed = [...edits.values()]
    .sort(([a], [b]) => b.start - a.start)
    .reduce((sofar, [span, by]) => withSpan(sofar, span, by), text);
  return withCommentInColumn(changed, fileOf(program, line).text, lines.start[line]);
}

/** A branch to a wrong label may be out of reach, and then nothing builds. So this is not left to the build. */
function missesTarget({ program, places, dump }: Survey, field: number, change: number): boolean {
  const { role, symbol } = program.fields;
  if (role[field] !== Role.Relative || symbol[field] === NONE) return false;
  const { offset, value } = program.symbols[symbol[field]];
  const place = places.of(symbol[field]);
  return offset !== NONE && place !== undefined && dump.addressOf(place.offset) !== value + change;
}

/** Another constant of the same list, where the operand was just one constant. */
function sibling(
  { program }: Survey,
  field: number,
  written: string,
  change: number,
): string | undefined {
  const { fields, symbols, scoping } = program;
  const symbol = fields.symbol[field];
  if (fields.form[field] !== Form.Constant || written !== scoping.spell(symbol, fields.line[field]))
    return undefined;
  const other = enumeratorBeside(program, symbol, symbols[symbol].value + change);
  return other === NONE ? undefined : scoping.spell(other, fields.line[field]);
}

/** The expression with its last number changed by `error`, where it is a sum or a set of flags. */
function nudged(
  { program }: Survey,
  field: number,
  text: string,
  operand: Operand,
  error: number,
): string | undefined {
  const { syntax, fields } = program;
  const tokens = tokensOf(syntax, text, operand);
  const [sign, last] = tokens.slice(-2);
  if (tokens.length < 3 || last.kind !== "number") return undefined;
  if (fields.form[field] === Form.Label && Math.abs(error) > FURTHEST_NUDGE) return undefined;
  const value = (syntax.numberValue(last.text) ?? NaN) + (sign.text === "-" ? -error : error);
  if (!"+-|".includes(sign.text) || !(value > 0)) return undefined;
  return text.slice(operand.start, last.start) + numberLike(last.text, value, program);
}

function asNumber(
  survey: Survey,
  field: number,
  own: readonly number[],
  operand: Operand,
  offset: number,
): string {
  const { program, parent, dump, addresses } = survey;
  const { fields, lines, syntax } = program;
  const line = fields.line[field];
  const text = lineText(program, line);
  const written = slice(text, operand);
  const twin = (each: number): number => offset + fields.offset[each] - lines.offset[line];
  const literal = literalValue(written, syntax);

  if (fields.role[field] === Role.Relative && literal !== fields.value[field]) {
    const isSame = parent.bitsOf(field).read(dump.image, twin(field)) === parent.storedIn(field);
    if (isSame && fields.symbol[field] === NONE) return written;
    const start = twin(field) - (fields.offset[field] - parent.unitStart(fields.offset[field]));
    return dump.decode(start)?.print(syntax)?.operands.at(-1) ?? written;
  }
  const bits = parent.bitsOf(field);
  if (literal !== undefined && literal < 0 && fields.part[field] === Part.Whole)
    return String(bits.readSigned(dump.image, twin(field)));
  if (operand.value === undefined)
    return numberLike(written, bits.read(dump.image, twin(field)), program);
  // A macro may use one argument for each part of an address, and for each part more than once.
  const changes = new Map<Part, number>();
  for (const each of own)
    if (each === field || operandOf(program, each)?.start === operand.start)
      changes.set(fields.part[each], valueChange(addresses, each, twin(each)));
  const change = changes.get(Part.Whole) ?? [...changes.values()].reduce((sum, by) => sum + by);
  return change === 0 && literal !== undefined
    ? written
    : numberLike(written, operand.value + change, program);
}
