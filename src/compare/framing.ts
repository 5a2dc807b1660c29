import { Bits } from "../model/bits.ts";
import { Flow, Role, type Instruction, type InstructionField } from "../model/cpu.ts";
import { Labels } from "../model/labels.ts";
import { MemoryMap } from "../model/memory-map.ts";
import { Form, NONE, Part, type Program } from "../model/program.ts";
import { createTable, grow, type Table } from "../model/table.ts";
import { viewOf } from "../source/byte-runs.ts";
import type { Idiom } from "./idiom.ts";
import { isCode, Mark, modesOf, setUnit, Unit, unitsOf } from "./units.ts";

export { isCode, Mark, Unit };

/** The program's fields, row for row, followed by those that were inferred. */
const columns = {
  offset: Int32Array,
  width: Uint8Array,
  bits: Uint8Array,
  role: Uint8Array,
  /** Numeric halves get their part, and the whole address as their value, once they are paired. */
  part: Uint8Array,
  value: Float64Array,
  /** The image offset that the value means, or NONE. */
  target: Int32Array,
};

/** No field that can hold an address has more bytes. */
export const WIDEST_FIELD = 4;

/**
 * The best known reading of an image. It starts as what the source says; `infer/` alone corrects it,
 * and every later stage only reads it.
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
  readonly memory: MemoryMap;
  /** By field. Most have none. */
  readonly idioms = new Map<number, Idiom>();
  /** How often some bytes have been read anew. */
  revisions = 0;
  /** The field that starts at each byte, plus one. */
  private readonly starts: Int32Array;
  /** The CPU's mode at each byte, if it has several. */
  private readonly modes: Uint8Array | undefined;

  /** A raw listing takes any bytes for code, so its word counts only with another of its kind. */
  constructor(
    readonly program: Program,
    readonly isRawListing = false,
  ) {
    const { image, cpu } = program;
    this.image = image;
    this.units = unitsOf(program);
    this.marks = new Uint8Array(image.length + 1);
    this.views = { image: viewOf(image), units: viewOf(this.units), marks: viewOf(this.marks) };
    this.starts = new Int32Array(image.length + 1);
    this.modes = cpu.modes > 1 ? modesOf(program) : undefined;
    this.fields = createTable(columns, Math.ceil(program.fields.count * 1.25));
    this.labels = new Labels(program);
    this.memory = new MemoryMap(program);

    this.frameFields();
    for (const offset of this.labels.offsets)
      if (offset !== NONE) this.marks[offset] |= Mark.Labelled;
  }

  /** Whether a sibling's reading of some bytes may replace this one's. */
  believes(sibling: Framing): boolean {
    return this.isRawListing || !sibling.isRawListing;
  }

  /** The field that starts at `offset`, or NONE. */
  fieldAt(offset: number): number {
    return this.starts[offset] - 1;
  }

  /** The field that holds the byte at `offset`, or NONE. */
  fieldOver(offset: number): number {
    for (let back = 0; back < WIDEST_FIELD && back <= offset; back++) {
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

  /** Whether a field is wide enough to be an address, or is one by its role, or is a part of one. */
  couldBeAddress(field: number): boolean {
    const { role, part, width } = this.fields;
    return (
      role[field] <= Role.Memory ||
      part[field] !== Part.Whole ||
      this.program.cpu.pointerWidths.includes(width[field]) ||
      this.idioms.has(field)
    );
  }

  /** Whether a field's label tells its bank. In data, a disassembler can only guess at that. */
  namesItsBank(field: number): boolean {
    const isGuess = this.isRawListing && this.fields.role[field] > Role.Memory;
    return this.formOf(field) === Form.Label && !isGuess;
  }

  /** The symbol that a field's expression starts from, or NONE. */
  symbolOf(field: number): number {
    return this.isInferred(field) ? NONE : this.program.fields.symbol[field];
  }

  nameIn(field: number): string | undefined {
    const symbol = this.symbolOf(field);
    return symbol === NONE ? undefined : this.program.symbols[symbol].name;
  }

  /** How far a field's value lies from that of its symbol. */
  addendOf(field: number): number {
    return this.fields.value[field] - this.labels.values[this.symbolOf(field)];
  }

  bitsOf(field: number): Bits {
    return Bits.byId(this.fields.bits[field]);
  }

  /** What a field's bits hold. */
  storedIn(field: number): number {
    return this.bitsOf(field).read(this.image, this.fields.offset[field]);
  }

  /** The bits of a whole word of this CPU. */
  word(width: number): Bits {
    return Bits.word(width, this.program.cpu.byteOrder);
  }

  wordAt(offset: number, width: number): number {
    return this.word(width).read(this.image, offset);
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

  /** Whether a range is bytes of which nothing is known. */
  isLoose(offset: number, size: number): boolean {
    for (let at = offset; at < offset + size; at++)
      if (this.units[at] !== Unit.Loose || this.fieldAt(at) !== NONE) return false;
    return true;
  }

  offsetOf(address: number, from: number): number {
    return this.memory.offsetOf(address, from);
  }

  addressOf(offset: number): number {
    return this.memory.addressOf(offset);
  }

  bankOf(offset: number): number {
    return this.memory.bankOf(offset);
  }

  modeAt(offset: number): number {
    return this.modes?.[offset] ?? 0;
  }

  decode(offset: number, mode = this.modeAt(offset)): Instruction | undefined {
    return this.program.cpu.decode(this.image, offset, this.addressOf(offset), mode);
  }

  /** What the CPU says of a field that is an instruction's operand. */
  operandOf(field: number): InstructionField | undefined {
    const offset = this.fields.offset[field];
    const start = this.unitStart(offset);
    if (!isCode(this.units[start])) return undefined;
    return this.decode(start)?.fields.find((each) => start + each.offset === offset);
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
    this.revisions++;
    const start = this.unitStart(offset);
    const end = this.unitEnd(offset + size - 1);
    this.starts.fill(0, start, end);
    this.units.fill(Unit.Loose, start, end);
    setUnit(this.units, offset, size, unit);
  }

  addField(offset: number, bits: Bits, role: Role, value: number): number {
    const { fields } = this;
    const field = fields.count++;
    if (field === fields.capacity) grow(fields);
    fields.offset[field] = offset;
    fields.width[field] = bits.size;
    fields.bits[field] = bits.id;
    fields.role[field] = role;
    this.starts[offset] = field + 1;
    this.setValue(field, Part.Whole, value);
    return field;
  }

  /** Reads bytes as one word of data that holds an address. */
  addPointer(offset: number, width: number): void {
    this.reframe(offset, width, Unit.Word);
    this.addField(offset, this.word(width), Role.Data, this.wordAt(offset, width));
  }

  setValue(field: number, part: Part, value: number): void {
    this.fields.part[field] = part;
    this.fields.value[field] = value;
    if (part === Part.Bank)
      this.setTarget(field, this.memory.offsetInBank(value, this.storedIn(field)));
    // Where the image starts at 0, every count and flag would have a target.
    else if (!this.couldBeAddress(field) && this.formOf(field) !== Form.Label)
      this.setTarget(field, NONE);
    else this.setTarget(field, this.offsetOf(value, this.fields.offset[field]));
  }

  setIdiom(field: number, target: number, idiom: Idiom): void {
    this.idioms.set(field, idiom);
    this.setTarget(field, target);
  }

  setTarget(field: number, target: number): void {
    const { offset, role, width } = this.fields;
    this.fields.target[field] = target;
    if (target === NONE) return;
    this.marks[target] |= role[field] <= Role.Jump ? Mark.JumpedTo : Mark.PointedAt;
    if (role[field] <= Role.Jump && !isCode(this.units[target]))
      this.setMode(target, this.modeAt(offset[field]));
    if (role[field] === Role.Memory) this.marks[target] |= Mark.Accessed;
    if (role[field] !== Role.Relative) return;
    if (target < offset[field]) this.marks[target] |= Mark.LoopedTo;
    else if (width[field] === 1) this.marks[target] |= Mark.SkippedTo;
  }

  setMode(offset: number, mode: number, size = 1): void {
    this.modes?.fill(mode, offset, offset + size);
  }

  private frameFields(): void {
    const source = this.program.fields;
    const { count, offset, part, value, form, symbol } = source;
    for (const name of ["offset", "width", "bits", "role"] as const)
      this.fields[name].set(source[name].subarray(0, count));
    this.fields.count = count;
    const banked = this.memory.regions.length > 1;
    for (let row = 0; row < count; row++) {
      this.starts[offset[row]] = row + 1;
      // A half is too narrow for an address, but an equate gives it the whole.
      const isHalf = part[row] === Part.Low || part[row] === Part.High;
      this.setValue(row, isHalf ? part[row] : Part.Whole, value[row]);
      this.fields.part[row] = part[row];
      // A label knows its bank, and whether it is in the image at all; a bare address does not.
      if (banked && form[row] === Form.Label && symbol[row] !== NONE) {
        const label = this.program.symbols[symbol[row]];
        this.setTarget(row, label.offset === NONE ? NONE : this.offsetOf(value[row], label.offset));
      }
    }
  }
}
