import type { Encoding } from "../../../model/encoder.ts";
import { LineError } from "../../../source/diagnostic.ts";
import type { Span } from "../../../source/source-file.ts";
import { Cursor } from "../syntax/cursor.ts";
import { type Expression, ExpressionParser } from "../syntax/expression.ts";
import { Kind, NONE, Part } from "../../../model/program.ts";
import type { Operand, Storage, Templates } from "./templates.ts";
import type { Unit } from "./unit.ts";

type Constants = readonly (number | undefined)[];

const UNSTORED: Storage = { offset: 0, width: 0, role: undefined, overflow: "truncate" };

/** Makes the template of an instruction for the constants in force. NONE for an unknown mnemonic. */
export function compileInstruction(
  mnemonic: string,
  { text, at, end }: Cursor,
  unit: Unit,
): number {
  const { cpu, cache } = unit.assembly;
  const parsed = cpu.parse(mnemonic, text, at, end);
  if (!parsed) return NONE;
  // Sized beforehand, since a first push makes room for seventeen.
  const { expressions } = parsed;
  const operands = new Array<Operand>(expressions.length);
  const constants = new Array<number | undefined>(expressions.length);
  for (let index = 0; index < expressions.length; index++) {
    const operand = (operands[index] = parseOperand(text, expressions[index], unit));
    constants[index] = operand.half ? undefined : constantOf(operand.expression, unit);
  }
  return addEncoding(cache.templates, parsed.encode(constants), operands, constants);
}

/** Whether an instruction's operands still have the values that its template was made for. */
export function isCurrent(template: number, unit: Unit): boolean {
  const { rows, slots, expressions } = unit.assembly.cache.templates;
  const first = rows.firstSlot[template];
  for (let slot = first; slot < first + rows.slotCount[template]; slot++) {
    const index = slots.expression[slot];
    if (index === NONE || slots.part[slot] !== Part.Whole || !unit.mayFold(slot)) continue;
    const constant = constantOf(expressions[index], unit);
    const assumed = slots.value[slot];
    if (constant === undefined ? !Number.isNaN(assumed) : constant !== assumed) return false;
  }
  return true;
}

function constantOf(expression: Expression, unit: Unit): number | undefined {
  const value = typeof expression === "number" ? expression : unit.fold(expression);
  if (typeof value !== "bigint") return value;
  // No field is this wide, but the legacy encodings keep the low bits.
  return Number(BigInt.asUintN(48, value)) + (value < 0 ? -(2 ** 49) : 2 ** 48);
}

function parseOperand(text: string, { start, end }: Span, unit: Unit): Operand {
  const cursor = new Cursor(text, start, end, unit.assembly.cache);
  const parser = new ExpressionParser(cursor, true);
  const expression = parser.parse();
  if (!cursor.atEnd) throw cursor.expected("an operator");
  return { start, end, expression, half: parser.half };
}

function addEncoding(
  templates: Templates,
  { bytes, slots, relaxed }: Encoding,
  operands: readonly Operand[],
  constants: Constants,
): number {
  const longer = relaxed ? addEncoding(templates, relaxed, operands, constants) : NONE;
  templates.begin();
  templates.pool.appendValues(bytes);
  let stored = 0;
  let takingHalves = 0;
  for (const slot of slots) {
    templates.addSlot(operands[slot.expression], slot, constants[slot.expression]);
    stored |= 1 << slot.expression;
    if (slot.takesHalf) takingHalves |= 1 << slot.expression;
  }
  for (let index = 0; index < operands.length; index++) {
    const operand = operands[index];
    if (operand.half && !(takingHalves & (1 << index))) {
      throw new LineError("@hi16 and @lo16 are valid only in a 16-bit immediate", operand.start);
    }
    if (!(stored & (1 << index))) templates.addSlot(operand, UNSTORED, constants[index]);
  }
  return templates.finish(Kind.Instruction, longer);
}
