import { type Statement, type Notation } from "../../model/syntax.ts";
import {
  Flow,
  Role,
  type Access,
  type Instruction,
  type InstructionField,
  type Transfer,
} from "../../model/cpu.ts";
import { accessOf } from "./access.ts";
import type { Form, Sum } from "./form.ts";
import type { InstructionSet } from "./instruction-set.ts";
import {
  isExtendedRegisterPrefix,
  OpcodeIndex,
  prefixAddressWidth,
  prefixSize,
} from "./opcode-index.ts";
import { cached } from "../../source/collections.ts";
import type { Printer, Wording } from "./printer.ts";
import { readUnsigned, toSigned } from "./reader.ts";
import { ALWAYS, NEVER } from "./registers.ts";
import { transferOf } from "./transfer.ts";

/** What follows from an instruction's first byte and its opcode. */
interface Reading {
  readonly flow: Flow;
  readonly unusual: boolean;
  readonly dataSize: number;
  /** Of a direct address in the prefix. */
  readonly prefixRole: Role;
  readonly isRead: boolean | undefined;
  readonly access: Access;
  /** The numbers after the opcode. */
  readonly tail: readonly { width: number; role: Role | undefined; max: number }[];
  readonly transfers: Map<number, Transfer>;
}

/** The prefixes from here on name a place that is written, jumped to, or whose address is taken. */
const FIRST_DESTINATION = 0xf0;
/** From here on, the first prefixes of each sixteen have an address or a register's code after them. */
const FIRST_WIDE_PREFIX = 0xc0;

const NO_FIELDS: readonly InstructionField[] = [];

/** A class, since few of the many instructions that are tried are ever printed. */
class Decoded implements Instruction {
  constructor(
    readonly size: number,
    readonly flow: Flow,
    readonly fields: readonly InstructionField[],
    readonly unusual: boolean,
    private readonly reading: Reading,
    private readonly printer: Printer,
    private readonly bytes: Uint8Array,
    private readonly offset: number,
  ) {}

  transfer(): Transfer {
    const { printer, bytes, offset, size } = this;
    const first = bytes[offset];
    // Printing is slow. Of the bytes before the opcode, only a register's code matters here.
    const hasCode =
      first >= FIRST_WIDE_PREFIX && (first & 0xf) < 8 && prefixAddressWidth(first) === 0;
    return cached(this.reading.transfers, hasCode ? bytes[offset + 1] : 0, () =>
      transferOf(this.flow, printer.print(bytes.subarray(offset, offset + size), [])),
    );
  }

  access(): Access {
    return this.reading.access;
  }

  print(_: Notation, names: readonly (string | undefined)[] = []): Statement | undefined {
    const { printer, bytes, offset, size, fields } = this;
    return printer.print(bytes.subarray(offset, offset + size), wordings(fields, names));
  }
}

/** Says what the CPU makes of bytes, whether or not the dialect can spell them. */
export class Decoder {
  private readonly index: OpcodeIndex;
  /** By first byte and opcode; null where they make no instruction. */
  private readonly readings = new Array<(Reading | null | undefined)[] | undefined>(0x100);

  constructor(
    set: InstructionSet,
    private readonly printer: Printer,
  ) {
    const executed = set.instructions.filter((row) => !row.notes.includes("input"));
    this.index = new OpcodeIndex(executed.map((row) => set.form(row)).filter(takesAnyTail));
  }

  decode(bytes: Uint8Array, offset: number, address: number): Instruction | undefined {
    const available = bytes.length - offset;
    if (offset < 0 || available <= 0) return undefined;
    const first = bytes[offset];
    const opcodeAt = prefixSize(first, bytes[offset + 1]);
    if (opcodeAt === undefined || opcodeAt >= available) return undefined;
    const opcode = bytes[offset + opcodeAt];
    const isExtended = isExtendedRegisterPrefix(first);
    const reading = this.readingOf(isExtended ? first + 1 : first, opcode);
    if (!reading) return undefined;

    let unusual =
      reading.unusual || (isExtended && !isRegisterCode(bytes[offset + 1], reading.dataSize));
    let fields = NO_FIELDS;
    const addressWidth = prefixAddressWidth(first);
    if (addressWidth > 0) {
      const value = readUnsigned(bytes, offset + 1, addressWidth);
      fields = [
        {
          offset: 1,
          width: addressWidth,
          role: reading.prefixRole,
          value,
          isRead: reading.isRead,
        },
      ];
    }
    let size = opcodeAt + 1;
    for (const { width, role, max } of reading.tail) {
      if (size + width > available) return undefined;
      let value = readUnsigned(bytes, offset + size, width);
      if (value > max) unusual = true;
      // A displacement is always an instruction's last field. Addresses wrap at 24 bits.
      if (role === Role.Relative)
        value = (address + size + width + toSigned(value, width)) & 0xffffff;
      if (role !== undefined) {
        const field = { offset: size, width, role, value };
        fields = fields.length === 0 ? [field] : [...fields, field];
      }
      size += width;
    }

    return new Decoded(size, reading.flow, fields, unusual, reading, this.printer, bytes, offset);
  }

  private readingOf(first: number, opcode: number): Reading | null {
    const byOpcode = (this.readings[first] ??= new Array<undefined>(0x100));
    if (byOpcode[opcode] === undefined) {
      const form = this.index.find(first, opcode)?.[0];
      byOpcode[opcode] = form ? readingOf(form, first, opcode) : null;
    }
    return byOpcode[opcode];
  }
}

function readingOf(form: Form, first: number, opcode: number): Reading {
  const { notes, operands, size } = form.row;
  const condition = operands.includes("cc") ? opcode & 0xf : ALWAYS;
  const flow = flowOf(form, condition);
  return {
    flow,
    unusual: notes.includes("unusual") || (condition === NEVER && flow !== Flow.Next),
    dataSize: size,
    transfers: new Map(),
    prefixRole: operands.includes("target") ? Role.Jump : Role.Memory,
    isRead: form.row.mnemonic === "lda" ? undefined : first < FIRST_DESTINATION,
    access: accessOf(form.row, prefixAddressWidth(first) > 0),
    tail: (form.pieces.slice(form.opcode + 1) as Sum[]).map(({ width, type }) => ({
      width,
      role: type?.field?.role,
      max: type?.field?.max ?? Infinity,
    })),
  };
}

/** False for a shorthand that fixes a byte after the opcode, as `di` does for `ei`. */
function takesAnyTail({ pieces, opcode }: Form): boolean {
  return pieces.slice(opcode + 1).every((piece) => piece.operand >= 0);
}

function flowOf({ row: { notes } }: Form, condition: number): Flow {
  if (notes.includes("jump")) return condition === ALWAYS ? Flow.Stop : Flow.Branch;
  if (notes.includes("call")) return Flow.Call;
  return notes.includes("branch") ? Flow.Branch : Flow.Next;
}

/** The register file has four banks from 00, and the previous and current ones from d0. */
function isRegisterCode(code: number, size: number): boolean {
  return (code < 0x40 || code >= 0xd0) && code % size === 0;
}

function wordings(
  fields: readonly InstructionField[],
  names: readonly (string | undefined)[],
): Wording[] {
  return fields.flatMap(({ offset, width }, index) => {
    const text = names[index];
    return text === undefined ? [] : [{ offset, width, text, required: true }];
  });
}
