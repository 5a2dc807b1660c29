import { Flow, Role, type Instruction, type InstructionField } from "../cpu.ts";
import type { Form, Sum } from "./form.ts";
import type { InstructionSet } from "./instruction-set.ts";
import {
  isExtendedRegisterPrefix,
  OpcodeIndex,
  prefixAddressWidth,
  prefixSize,
} from "./opcode-index.ts";
import type { Printer, Wording } from "./printer.ts";
import { readUnsigned, toSigned } from "./reader.ts";
import { ALWAYS, NEVER } from "./registers.ts";

/** Says what the CPU makes of bytes, whether or not the dialect can spell them. */
export class Decoder {
  private readonly index: OpcodeIndex;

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
    const form = this.index.find(isExtended ? first + 1 : first, opcode)?.[0];
    if (!form) return undefined;

    const { notes, operands } = form.row;
    const condition = form.row.operands.includes("cc") ? opcode & 0xf : ALWAYS;
    const flow = flowOf(form, condition);
    let unusual =
      notes.includes("unusual") ||
      (condition === NEVER && flow !== Flow.Next) ||
      (isExtended && !isRegisterCode(bytes[offset + 1], form.row.size));

    const fields: InstructionField[] = [];
    const addressWidth = prefixAddressWidth(first);
    if (addressWidth > 0) {
      const role = operands.includes("target") ? Role.Jump : Role.Memory;
      const value = readUnsigned(bytes, offset + 1, addressWidth);
      fields.push({ offset: 1, width: addressWidth, role, value });
    }
    let size = opcodeAt + 1;
    for (let index = form.opcode + 1; index < form.pieces.length; index++) {
      const { width, type } = form.pieces[index] as Sum;
      if (size + width > available) return undefined;
      const { role, max = Infinity } = type?.field ?? {};
      let value = readUnsigned(bytes, offset + size, width);
      if (value > max) unusual = true;
      // A displacement is always an instruction's last field. Addresses wrap at 24 bits.
      if (role === Role.Relative)
        value = (address + size + width + toSigned(value, width)) & 0xffffff;
      if (role !== undefined) fields.push({ offset: size, width, role, value });
      size += width;
    }

    const print: Instruction["print"] = (names = []) =>
      this.printer.print(bytes.subarray(offset, offset + size), wordings(fields, names));
    return { size, flow, fields, unusual, print };
  }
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
