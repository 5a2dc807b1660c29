import type { Encoding, GasEncoder, Slot } from "../../cpu/gas-encoder.ts";
import { LineError } from "../../source/diagnostic.ts";
import type { Span } from "../../source/source-file.ts";
import { Cursor } from "../../syntax/gas/cursor.ts";
import { type Expression, ExpressionParser, type Half } from "../../syntax/gas/expression.ts";
import type { Integer } from "../../syntax/gas/integer.ts";
import { Kind } from "../program.ts";
import type { ByteBuffer } from "./byte-buffer.ts";

/** An expression of a line. */
export interface Operand extends Span {
  readonly expression: Expression;
  readonly half: Half | undefined;
}

/** What one line emits, as far as its text decides. */
export interface Template {
  readonly kind: Kind;
  /** Where its bytes lie in the pool. */
  readonly at: number;
  readonly size: number;
  readonly operands: readonly Operand[];
  /** Each names its operand by index. */
  readonly slots: readonly Slot[];
  /** For an instruction with names in it: the operand values that it was encoded for. */
  readonly constants: readonly (number | undefined)[] | undefined;
  readonly relaxed: Template | undefined;
}

export const NOTHING: readonly never[] = [];

export function plainTemplate(
  kind: Kind,
  at: number,
  size: number,
  operands: readonly Operand[] = NOTHING,
  slots: readonly Slot[] = NOTHING,
): Template {
  return { kind, at, size, operands, slots, constants: undefined, relaxed: undefined };
}

/** Gives an operand's value where it is constant at this point of the source. */
export interface Folder {
  fold(expression: Expression): Integer | undefined;
}

/** Whether an instruction's operands still have the values that it was encoded for. */
export function isCurrent({ operands, constants }: Template, folder: Folder): boolean {
  if (!constants) return true;
  for (let index = 0; index < constants.length; index++) {
    if (constantOf(operands[index], folder) !== constants[index]) return false;
  }
  return true;
}

function constantOf({ expression, half }: Operand, folder: Folder): number | undefined {
  if (half) return undefined;
  const value = typeof expression === "number" ? expression : folder.fold(expression);
  if (typeof value !== "bigint") return value;
  // No field is this wide, but the legacy encodings keep the low bits.
  return Number(BigInt.asUintN(48, value)) + (value < 0 ? -(2 ** 49) : 2 ** 48);
}

/** Undefined for an unknown mnemonic. */
export function instructionTemplate(
  mnemonic: string,
  { text, start, end }: Span & { readonly text: string },
  encoder: GasEncoder,
  folder: Folder,
  pool: ByteBuffer,
): Template | undefined {
  const parsed = encoder.parse(mnemonic, text, start, end);
  if (!parsed) return undefined;
  const { expressions } = parsed;
  const operands =
    expressions.length === 0 ? NOTHING : expressions.map((span) => parseOperand(text, span));
  const constants = operands.map((operand) => constantOf(operand, folder));
  const encoding = parsed.encode(constants);
  for (let index = 0; index < operands.length; index++) {
    const { half, start } = operands[index];
    if (half && !encoding.slots.some((slot) => slot.expression === index && slot.takesHalf)) {
      throw new LineError("@hi16 and @lo16 are valid only in a 16-bit immediate", start);
    }
  }
  const hasNames = operands.some(({ expression, half }) => typeof expression !== "number" || half);
  return encodedTemplate(encoding, operands, hasNames ? constants : undefined, pool);
}

function parseOperand(text: string, { start, end }: Span): Operand {
  const cursor = new Cursor(text, start, end);
  const parser = new ExpressionParser(cursor, true);
  const expression = parser.parse();
  if (!cursor.atEnd) throw cursor.expected("an operator");
  return { start, end, expression, half: parser.half };
}

function encodedTemplate(
  { bytes, slots, relaxed }: Encoding,
  operands: readonly Operand[],
  constants: Template["constants"],
  pool: ByteBuffer,
): Template {
  const mayRelax = relaxed && constants?.includes(undefined);
  return {
    kind: Kind.Instruction,
    at: pool.append(bytes, 0, bytes.length),
    size: bytes.length,
    operands,
    slots: slots.length === 0 ? NOTHING : slots,
    constants,
    relaxed: mayRelax ? encodedTemplate(relaxed, operands, constants, pool) : undefined,
  };
}
