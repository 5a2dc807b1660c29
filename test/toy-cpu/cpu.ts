/**
 * A CPU that is unlike the real ones wherever the model allows: big-endian, with a 12-bit address that
 * shares a byte with the opcode, and a load whose size depends on the mode.
 */

import { registerCpu } from "../../src/cpu/registry.ts";
import { Bits } from "../../src/model/bits.ts";
import { type Cpu, Flow, type Instruction, Role } from "../../src/model/cpu.ts";
import type { Encoder } from "../../src/model/encoder.ts";
import type { Notation } from "../../src/model/syntax.ts";

const [NARROW, WIDE] = [0, 1];

interface Operand {
  readonly offset: number;
  readonly bits: Bits;
  readonly role: Role;
}

interface Row {
  readonly mnemonic: string;
  readonly code: number;
  readonly flow?: Flow;
  readonly operand?: Operand;
  /** The only mode in which the code means this row. */
  readonly mode?: number;
  readonly nextMode?: number;
}

const TWELVE_BITS = Bits.of([
  { byte: 1, shift: 0, count: 8 },
  { byte: 0, shift: 0, count: 4 },
]);
const packed = (role: Role): Operand => ({ offset: 0, bits: TWELVE_BITS, role });
const word = (size: number, role: Role): Operand => ({
  offset: 1,
  bits: Bits.word(size, "big"),
  role,
});

const ROWS: readonly Row[] = [
  { mnemonic: "ret", code: 0x01, flow: Flow.Stop },
  { mnemonic: "narrow", code: 0x02, nextMode: NARROW },
  { mnemonic: "wide", code: 0x03, nextMode: WIDE },
  { mnemonic: "inc", code: 0x04 },
  { mnemonic: "push", code: 0x05 },
  { mnemonic: "ldb", code: 0x06, operand: word(1, Role.Immediate), mode: NARROW },
  { mnemonic: "ldw", code: 0x06, operand: word(2, Role.Immediate), mode: WIDE },
  { mnemonic: "bnz", code: 0x07, operand: word(1, Role.Relative), flow: Flow.Branch },
  { mnemonic: "jmp", code: 0x10, operand: packed(Role.Jump), flow: Flow.Stop },
  { mnemonic: "call", code: 0x20, operand: packed(Role.Jump), flow: Flow.Call },
  { mnemonic: "load", code: 0x30, operand: packed(Role.Memory) },
  { mnemonic: "add", code: 0x40, operand: packed(Role.Memory) },
];

const sizeOf = ({ operand }: Row): number => (operand ? operand.offset + operand.bits.size : 1);

const decode: Cpu["decode"] = (bytes, start, address, mode = NARROW): Instruction | undefined => {
  const code = bytes[start] < 0x10 ? bytes[start] : bytes[start] & 0xf0;
  const row = ROWS.find((each) => each.code === code && (each.mode ?? mode) === mode);
  if (!row || start + sizeOf(row) > bytes.length) return undefined;
  const { mnemonic, flow = Flow.Next, nextMode, operand } = row;
  const size = sizeOf(row);
  const common = { size, flow, nextMode, unusual: false };
  if (!operand) return { ...common, fields: [], print: () => ({ word: mnemonic, operands: [] }) };

  const { offset, bits, role } = operand;
  const isRelative = role === Role.Relative;
  const stored = bits[isRelative ? "readSigned" : "read"](bytes, start + offset);
  const value = isRelative ? address + size + stored : stored;
  const number = (notation: Notation) => (isRelative ? String(stored) : notation.hex(stored, 3));
  return {
    ...common,
    fields: [{ ...operand, width: bits.size, value, isRead: role === Role.Memory }],
    print: (notation, names) => ({ word: mnemonic, operands: [names?.[0] ?? number(notation)] }),
  };
};

const parse: Encoder["parse"] = (mnemonic, _line, start, end) => {
  const row = ROWS.find((each) => each.mnemonic === mnemonic);
  if (!row) return undefined;
  const { code, operand } = row;
  if (!operand) return { expressions: [], encode: () => ({ bytes: [code], slots: [] }) };
  const slot = { ...operand, width: operand.bits.size, expression: 0, takesHalf: false };
  return {
    expressions: [{ start, end }],
    encode([constant = 0]) {
      const bytes = new Uint8Array(sizeOf(row)).fill(code, 0, 1);
      operand.bits.write(bytes, operand.offset, constant);
      return { bytes: [...bytes], slots: [{ ...slot, overflow: "error" }] };
    },
  };
};

export const toy: Cpu & Encoder = {
  name: "toy",
  byteOrder: "big",
  pointerWidths: [2],
  returnLead: 0,
  modes: 2,
  vectors: [],
  relocations: {},
  decode,
  parse,
  isReservedName: () => false,
};

registerCpu(toy);
