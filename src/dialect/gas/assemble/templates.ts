import { Bits, type ByteOrder } from "../../../model/bits.ts";
import type { Role } from "../../../model/cpu.ts";
import type { Slot } from "../../../model/encoder.ts";
import type { Span } from "../../../source/source-file.ts";
import type { Expression, Half } from "../syntax/expression.ts";
import { Name } from "../syntax/name.ts";
import { type Kind, NONE, Part } from "../../../model/program.ts";
import { createTable, grow, type Table } from "../../../model/table.ts";
import { ByteBuffer } from "./byte-buffer.ts";

/** An expression of a line. */
export interface Operand extends Span {
  readonly expression: Expression;
  readonly half: Half | undefined;
}

/** Where and how an operand's value is stored. */
export type Storage = Pick<Slot, "offset" | "width" | "bits" | "role" | "overflow">;

/** In the `role` column, for a value that is never an address. */
export const NO_ROLE = 255;

const templateColumns = {
  kind: Uint8Array,
  /** Where its bytes lie in the pool. */
  at: Int32Array,
  size: Int32Array,
  firstSlot: Int32Array,
  slotCount: Int32Array,
  /** The template of the longer form, or NONE. */
  relaxed: Int32Array,
};

const slotColumns = {
  offset: Int32Array,
  /** 0 for an operand that only chooses the encoding. */
  width: Uint8Array,
  bits: Uint8Array,
  role: Uint8Array,
  part: Uint8Array,
  truncates: Uint8Array,
  /** In the line. */
  start: Int32Array,
  end: Int32Array,
  /** Index into `expressions`, or NONE for a plain number. */
  expression: Int32Array,
  /** The number of the symbol's name that is the whole expression, or NONE. */
  name: Int32Array,
  /** The number, or the constant that the instruction was encoded for, or else NaN. */
  value: Float64Array,
};

/** What lines emit, as far as their text decides: bytes, and slots for their operands. */
export class Templates {
  readonly pool: ByteBuffer;
  readonly rows: Table<typeof templateColumns>;
  readonly slots: Table<typeof slotColumns>;
  readonly expressions: Expression[] = [];
  private firstSlot = 0;
  private firstByte = 0;

  constructor(
    capacity: number,
    readonly byteOrder: ByteOrder,
  ) {
    this.pool = new ByteBuffer(8 * capacity);
    this.rows = createTable(templateColumns, capacity);
    this.slots = createTable(slotColumns, capacity);
  }

  /** Whatever is added to the pool and the slots until `finish` makes one template. */
  begin(): void {
    this.firstSlot = this.slots.count;
    this.firstByte = this.pool.length;
  }

  /** The size of the template so far. */
  get size(): number {
    return this.pool.length - this.firstByte;
  }

  addSlot(
    operand: Operand,
    { offset, width, bits, role, overflow }: Storage,
    constant = NaN,
  ): void {
    const { slots } = this;
    const { expression, half } = operand;
    const isPlain = typeof expression === "number" && !half;
    if (isPlain && role === undefined) return;
    const row = slots.count++;
    if (row === slots.capacity) grow(slots);
    slots.offset[row] = offset;
    slots.width[row] = width;
    slots.bits[row] = (bits ?? Bits.word(width, this.byteOrder)).id;
    slots.role[row] = role ?? NO_ROLE;
    slots.part[row] = partOf(half);
    slots.truncates[row] = overflow === "truncate" ? 1 : 0;
    slots.start[row] = operand.start;
    slots.end[row] = operand.end;
    slots.expression[row] = isPlain ? NONE : this.expressions.push(expression) - 1;
    slots.name[row] =
      expression instanceof Name && expression.kind === "symbol" ? expression.number : NONE;
    slots.value[row] = isPlain ? expression : constant;
  }

  finish(kind: Kind, relaxed: number = NONE): number {
    const { rows } = this;
    const row = rows.count++;
    if (row === rows.capacity) grow(rows);
    rows.kind[row] = kind;
    rows.at[row] = this.firstByte;
    rows.size[row] = this.size;
    rows.firstSlot[row] = this.firstSlot;
    rows.slotCount[row] = this.slots.count - this.firstSlot;
    rows.relaxed[row] = relaxed;
    return row;
  }

  expressionOf(slot: number): Expression {
    const index = this.slots.expression[slot];
    return index === NONE ? this.slots.value[slot] : this.expressions[index];
  }

  bitsOf(slot: number): Bits {
    return Bits.byId(this.slots.bits[slot]);
  }

  roleOf(slot: number): Role | undefined {
    const role = this.slots.role[slot];
    return role === NO_ROLE ? undefined : role;
  }
}

export function partOf(half: Half | undefined): Part {
  if (!half) return Part.Whole;
  return half === "low" ? Part.Low : Part.High;
}
