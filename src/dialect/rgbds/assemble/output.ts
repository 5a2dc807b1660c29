import { storeValue } from "../../../cpu/sm83/encode.ts";
import type { Value as Slot } from "../../../cpu/sm83/instruction-set.ts";
import { Bits } from "../../../model/bits.ts";
import { Role } from "../../../model/cpu.ts";
import { Form, type Kind, NONE, Part } from "../../../model/program.ts";
import { holdsBytes, widestMemories } from "../memory.ts";
import type { Assembler } from "./assembler.ts";
import { knownValue, type Numeric, type Place, place } from "./expression.ts";
import { Fault, type Origin } from "./fault.ts";
import type { Operand } from "./parser.ts";
import type { Section } from "./section.ts";

/** A value that depends on the layout, and the bytes that the link stores it in. */
export interface Patch extends Origin {
  readonly value: Numeric;
  readonly section: Section;
  /** Of the data, or of the whole instruction. */
  readonly offset: number;
  /** A width, or how an instruction holds it. */
  readonly slot: number | Slot;
  readonly load: Load | undefined;
}

/** A LOAD block: its bytes go into the current section, and its labels into another. */
export interface Load {
  readonly host: Section;
  readonly start: number;
  readonly section: Section;
  readonly offset: number;
  size: number;
}

/** Stores a value. Throws Fault for one that an instruction cannot hold. */
export function store(
  { bytes }: Section,
  offset: number,
  slot: number | Slot,
  value: number,
  address: number,
): void {
  if (typeof slot === "number") {
    for (let at = 0; at < slot; at++) bytes[offset + at] = value >> (8 * at);
    return;
  }
  const fault = storeValue(slot, value, bytes, offset, address);
  if (fault !== undefined) throw new Fault(fault);
}

/** The location counter, and what is written at it. */
export class Output {
  section: Section | undefined = undefined;
  offset = 0;
  load: Load | undefined = undefined;
  /** For each open UNION: where it starts, and how far its members reach. */
  unions: { readonly start: number; end: number }[] = [];

  constructor(private readonly assembler: Assembler) {}

  get chunk(): number {
    return this.section ? this.section.chunk : NONE;
  }

  requireSection(): Section {
    if (!this.section) throw new Fault("this needs a SECTION above it");
    return this.section;
  }

  /** Where the code runs. */
  here(): Place {
    const { load, offset } = this;
    if (load) return place(load.section, load.offset + offset - load.start);
    return place(this.requireSection(), offset);
  }

  /** Moves on without writing. */
  skip(size: number): void {
    const section = this.requireSection();
    const { load } = this;
    const end = this.offset + size;
    if (end > section.size) this.grow(section, end);
    if (load) this.grow(load.section, load.offset + (load.size = end - load.start));
    this.offset = end;
  }

  /** Makes room for a statement, or with `joins` for more of the last one. Gives its offset. */
  emit(kind: Kind, size: number, joins = false): number {
    const section = this.requireSection();
    const { offset, assembler } = this;
    if (!holdsBytes(section.type)) {
      throw new Fault(
        `the section "${section.name}" is in ${section.type}, which holds no code or data`,
        "Use ds to reserve space there, or a LOAD block for code that is copied.",
      );
    }
    this.skip(size);
    const { recorder } = assembler.workspace;
    const { statements } = recorder;
    const last = statements.count - 1;
    if (joins && statements.chunk[last] === section.chunk) {
      statements.size[last] += size;
      statements.kind[last] = kind;
    } else recorder.addStatement(section.chunk, offset, size, kind, assembler.input.row);
    return offset;
  }

  /** Stores a value now, or has the link do so. */
  put(offset: number, slot: number | Slot, value: Numeric): void {
    const section = this.requireSection();
    const { workspace, input } = this.assembler;
    const known = knownValue(value);
    // Whether an instruction can hold a value that follows the layout is for the link to say.
    const kind = typeof slot === "number" ? "word" : slot.kind;
    const isSure =
      typeof value === "number" ? kind !== "relative" : kind === "word" || kind === "byte";
    if (known !== undefined && isSure) return store(section, offset, slot, known, 0);
    const { file, line, caller } = input.origin;
    const { load } = this;
    workspace.patches.push({ value, section, offset, slot, load, file, line, caller });
  }

  /** Records an operand as a field. The link describes one that depends on the layout. */
  field(offset: number, width: number, role: Role, operand: Operand, value: Numeric): void {
    const { workspace, input } = this.assembler;
    const { recorder } = workspace;
    const { fields } = recorder;
    const row = recorder.addField(this.chunk, offset, Bits.word(width, "little"), role, input.row);
    const { named, part, whole } = operand;
    fields.spanStart[row] = operand.spanStart;
    fields.spanEnd[row] = operand.spanEnd;
    if (operand.spanIsWhole) fields.spanIsWhole[row] = 1;
    if (named) workspace.openFields.push(row, named);
    if (typeof value !== "number") return void workspace.openFields.push(row, value);
    const isHalf = part !== Part.Whole && typeof whole === "number" && whole >>> 16 === 0;
    const isAddress = role === Role.Memory || role === Role.Relative;
    fields.form[row] = named ? Form.Constant : Form.Number;
    fields.value[row] = isHalf ? whole : truncated(value, isAddress ? 2 : width);
    if (isHalf) fields.part[row] = part;
  }

  private grow(section: Section, size: number): void {
    const most = widestMemories[section.type].size;
    if (size > most) {
      throw new Fault(
        `the section "${section.name}" grows to ${size} bytes, and ${section.type} holds ${most}`,
      );
    }
    section.growTo(size);
  }
}

export const truncated = (value: number, width: number): number =>
  width === 4 ? value >>> 0 : value & ((1 << (8 * width)) - 1);
