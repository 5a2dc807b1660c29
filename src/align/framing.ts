import { addressOf, offsetOf } from "../model/lookup.ts";
import { Form, Kind, NONE, Part, type Program, type Region } from "../model/program.ts";
import { createTable, grow, type Table } from "../model/table.ts";
import { Flow, Role, type Instruction } from "../model/cpu.ts";
import { Labels } from "../model/labels.ts";
import { viewOf } from "./runs.ts";

/** What starts at a byte of the image. */
export enum Unit {
  /** Nothing: the byte continues a longer unit. */
  Inside,
  /** One byte whose meaning the source does not give. */
  Loose,
  Fill,
  /** An instruction that the source has. */
  Instruction,
  /** An instruction that the source keeps as data, or frames differently. */
  Decoded,
  Word,
  Text,
}

/** Bit flags: the reasons to think that something begins at a byte. */
export enum Mark {
  JumpedTo = 1,
  PointedAt = 2,
  Labelled = 4,
  /** By a relative branch from further on. */
  LoopedTo = 8,
  /** By a short relative branch from before. */
  SkippedTo = 16,
  /** Read or written by an instruction. */
  Accessed = 32,
}

/** The program's fields, row for row, followed by those that were inferred. */
const columns = {
  offset: Int32Array,
  width: Uint8Array,
  role: Uint8Array,
  /** Numeric halves get their part, and the whole address as their value, once they are paired. */
  part: Uint8Array,
  value: Float64Array,
  /** The image offset that the value means, or NONE. */
  target: Int32Array,
};

/** No header or picture bank that is linked below this address is taken for the CPU's own memory. */
const LOW_MEMORY = 0x200;

export function readUnsigned(bytes: Uint8Array, offset: number, width: number): number {
  let value = 0;
  for (let index = width - 1; index >= 0; index--) value = value * 256 + bytes[offset + index];
  return value;
}

export function isCode(unit: Unit): boolean {
  return unit === Unit.Instruction || unit === Unit.Decoded;
}

/**
 * The best known reading of an image: first what the source says, then corrected by decoding and
 * by comparison with siblings.
 */
export class Framing {
  readonly image: Uint8Array;
  /** One entry more than the image, so that its end is a boundary too. */
  readonly units: Uint8Array;
  readonly marks: Uint8Array;
  /** The same three, to pass over runs. */
  readonly views: { readonly image: DataView; readonly units: DataView; readonly marks: DataView };
  readonly fields: Table<typeof columns>;
  readonly labels: Labels;
  /** The regions that an address can mean. */
  readonly space: { readonly regions: readonly Region[] };
  /** The field that starts at each byte, plus one. */
  private readonly starts: Int32Array;

  constructor(readonly program: Program) {
    this.image = program.image;
    this.units = new Uint8Array(this.image.length + 1).fill(Unit.Fill);
    this.marks = new Uint8Array(this.image.length + 1);
    this.views = {
      image: viewOf(this.image),
      units: viewOf(this.units),
      marks: viewOf(this.marks),
    };
    this.starts = new Int32Array(this.image.length + 1);
    this.fields = createTable(columns, Math.ceil(program.fields.count * 1.25));
    this.labels = new Labels(program);
    this.frameStatements();
    this.space = { regions: this.addressableRegions() };
    this.frameFields();
    for (const { offset } of program.symbols)
      if (offset !== NONE) this.marks[offset] |= Mark.Labelled;
  }

  /** The field that starts at `offset`, or NONE. */
  fieldAt(offset: number): number {
    return this.starts[offset] - 1;
  }

  /** The field that holds the byte at `offset`, or NONE. */
  fieldOver(offset: number): number {
    for (let back = 0; back < 4 && back <= offset; back++) {
      const field = this.fieldAt(offset - back);
      if (field !== NONE) return this.fields.width[field] > back ? field : NONE;
    }
    return NONE;
  }

  /** False for a field of the source that a better reading has replaced. */
  isLive(field: number): boolean {
    return this.fieldAt(this.fields.offset[field]) === field;
  }

  isInferred(field: number): boolean {
    return field >= this.program.fields.count;
  }

  formOf(field: number): Form {
    return this.isInferred(field) ? Form.Number : this.program.fields.form[field];
  }

  /** The bytes of a field as they are stored. */
  rawValue(field: number): number {
    return readUnsigned(this.image, this.fields.offset[field], this.fields.width[field]);
  }

  unitStart(offset: number): number {
    while (this.units[offset] === Unit.Inside) offset--;
    return offset;
  }

  unitEnd(offset: number): number {
    do offset++;
    while (this.units[offset] === Unit.Inside);
    return offset;
  }

  offsetOf(address: number, from: number): number {
    return offsetOf(this.space, address, from);
  }

  addressOf(offset: number): number {
    return addressOf(this.program, offset);
  }

  decode(offset: number): Instruction | undefined {
    return this.program.cpu.decode(this.image, offset, this.addressOf(offset));
  }

  /** Whether execution gets to the instruction at `offset` from some jump, or from a long way back. */
  isReached(offset: number): boolean {
    const longWay = 8;
    for (let steps = 0; isCode(this.units[offset]); steps++) {
      if (this.marks[offset] & Mark.JumpedTo || this.units[offset] === Unit.Decoded) return true;
      if (steps === longWay || offset === 0) return true;
      offset = this.unitStart(offset - 1);
      if (isCode(this.units[offset]) && this.decode(offset)?.flow === Flow.Stop) return false;
    }
    return false;
  }

  /** Reads a range as one unit. What is left of the units that it cuts becomes loose. */
  reframe(offset: number, size: number, unit: Unit): void {
    const start = this.unitStart(offset);
    const end = this.unitEnd(offset + size - 1);
    this.starts.fill(0, start, end);
    this.units.fill(Unit.Loose, start, end);
    this.setUnit(offset, size, unit);
  }

  addField(offset: number, width: number, role: Role, value: number): number {
    const { fields } = this;
    const field = fields.count++;
    if (field === fields.capacity) grow(fields);
    fields.offset[field] = offset;
    fields.width[field] = width;
    fields.role[field] = role;
    this.starts[offset] = field + 1;
    this.setValue(field, Part.Whole, value);
    return field;
  }

  /** Reads bytes as one word of data that holds an address. */
  addPointer(offset: number, width: number): void {
    this.reframe(offset, width, Unit.Word);
    this.addField(offset, width, Role.Data, readUnsigned(this.image, offset, width));
  }

  setValue(field: number, part: Part, value: number): void {
    const { fields } = this;
    const target = this.offsetOf(value, fields.offset[field]);
    fields.part[field] = part;
    fields.value[field] = value;
    fields.target[field] = target;
    if (target === NONE) return;
    this.marks[target] |= fields.role[field] <= Role.Jump ? Mark.JumpedTo : Mark.PointedAt;
    if (fields.role[field] === Role.Memory) this.marks[target] |= Mark.Accessed;
    if (fields.role[field] !== Role.Relative) return;
    if (target < fields.offset[field]) this.marks[target] |= Mark.LoopedTo;
    else if (fields.width[field] === 1) this.marks[target] |= Mark.SkippedTo;
  }

  private setUnit(offset: number, size: number, unit: Unit): void {
    const { units } = this;
    units[offset] = unit;
    for (let at = offset + 1; at < offset + size; at++) units[at] = Unit.Inside;
  }

  private frameStatements(): void {
    const { count, offset, size, kind } = this.program.statements;
    for (let row = 0; row < count; row++) {
      if (kind[row] === Kind.Instruction) this.setUnit(offset[row], size[row], Unit.Instruction);
      else if (kind[row] === Kind.String) this.setUnit(offset[row], size[row], Unit.Text);
      else if (kind[row] !== Kind.Fill && kind[row] !== Kind.Align) {
        this.units.fill(Unit.Loose, offset[row], offset[row] + size[row]);
      }
    }
  }

  private frameFields(): void {
    const { count, offset, width, role, part, value, form, symbol } = this.program.fields;
    const banked = this.space.regions.length > 1;
    for (let row = 0; row < count; row++) {
      this.addField(offset[row], width[row], role[row], value[row]);
      this.fields.part[row] = part[row];
      if (this.units[offset[row]] === Unit.Loose && width[row] > 1) {
        this.setUnit(offset[row], width[row], Unit.Word);
      }
      // A label knows its bank, and whether it is in the image at all; a bare address does not.
      if (banked && form[row] === Form.Label && symbol[row] !== NONE) {
        const label = this.program.symbols[symbol[row]];
        this.fields.target[row] =
          label.offset === NONE ? NONE : this.offsetOf(value[row], label.offset);
      }
    }
  }

  private addressableRegions(): readonly Region[] {
    const { regions } = this.program;
    if (regions.length === 1) return regions;
    return regions.filter(
      ({ address, offset, size }) =>
        address >= LOW_MEMORY ||
        this.units.subarray(offset, offset + size).includes(Unit.Instruction),
    );
  }
}
