import { Bits } from "../../model/bits.ts";
import { type Statement, type Notation } from "../../model/syntax.ts";
import {
  type Access,
  type Instruction,
  type InstructionField,
  Role,
  type Transfer,
} from "../../model/cpu.ts";
import {
  chooseOpcode,
  type InstructionSet,
  type Opcode,
  takesOverride,
} from "./instruction-set.ts";
import { transferOf } from "./transfer.ts";

/** The bits of a 65816 mode: which registers hold 16 bits. They are those of its flags, inverted. */
export const WIDE = { index: 1, accumulator: 2 } as const;
const WIDTH_FLAGS_SHIFT = 4;
const SET_CARRY = 0x38;
const stores = new Set(["sta", "stx", "sty", "stz", "sax"]);
const CHANGES = /^(?:asl|lsr|ro[lr]|inc|dec|t[rs]b|[rs]mb\d|slo|rla|sre|rra|dcp|isc)$/;

const overrides = ["", "z:", "a:", "f:"];

function signed(value: number, width: number): number {
  const unused = 32 - 8 * width;
  return (value << unused) >> unused;
}

class Decoded implements Instruction {
  readonly flow: Instruction["flow"];
  readonly unusual: boolean;
  readonly fields: readonly InstructionField[];

  constructor(
    private readonly set: InstructionSet,
    private readonly opcode: Opcode,
    private readonly operand: number,
    private readonly address: number,
    readonly size: number,
    private readonly mode: number,
    readonly nextMode: number | undefined,
  ) {
    this.flow = opcode.flow;
    this.unusual = opcode.unusual;
    this.fields = this.readFields();
  }

  /** A short jump stays in the program's bank. */
  get destination(): number | undefined {
    const { role, width } = this.opcode;
    return role === Role.Jump && width === 2 ? (this.address & 0xff0000) | this.operand : undefined;
  }

  transfer(): Transfer {
    const widthOf = (register: string): number =>
      this.mode & (register === "a" ? WIDE.accumulator : WIDE.index) ? 2 : 1;
    return transferOf(this.opcode, this.operand, this.address, widthOf);
  }

  access(): Access {
    const { mnemonic, mode, shape, role } = this.opcode;
    if (mode === "blk") return { reads: true, writes: true, isComputed: true };
    const isStore = stores.has(mnemonic);
    return {
      reads: role === Role.Memory && !isStore,
      writes: role === Role.Memory && (isStore || CHANGES.test(mnemonic)),
      isComputed: role === Role.Memory && shape !== "e",
    };
  }

  print(notation: Notation, names: readonly (string | undefined)[] = []): Statement {
    const { mnemonic: word, mode, shape } = this.opcode;
    const width = this.size - 1;
    if (width === 0) return { word, operands: shape ? [shape] : [] };
    const values = this.fields.map((field, index) => names[index] ?? this.number(notation, field));
    if (mode === "zpr") return { word, operands: values };
    if (mode === "blk") return { word, operands: [`#${values[1]}`, `#${values[0]}`] };

    const value = values.at(0) ?? notation.hex(this.operand, 2 * width);
    const expression = this.override(names[0] !== undefined) + value;
    const parts = shape.split(/,(?!.\))/);
    return { word, operands: parts.map((part) => part.replace("e", () => expression)) };
  }

  private readFields(): InstructionField[] {
    const { operand } = this;
    const { mnemonic, mode, shape, role } = this.opcode;
    const width = this.size - 1;
    if (role === undefined) return [];
    if (role === Role.Relative) return [this.branch(1, width, operand)];
    if (mode !== "zpr" && mode !== "blk") {
      const [isRead, isIndexed] = [!stores.has(mnemonic), /e,[xy]/.test(shape)];
      return [{ offset: 1, width, role, value: operand, isRead, isIndexed }];
    }
    return [
      { offset: 1, width: 1, role, value: operand & 0xff },
      mode === "zpr"
        ? this.branch(2, 1, operand >> 8)
        : { offset: 2, width: 1, role, value: operand >> 8 },
    ];
  }

  /** The program counter wraps within its bank. */
  private branch(offset: number, width: number, stored: number): InstructionField {
    const target = this.address + this.size + signed(stored, width);
    const value = (this.address & 0xff0000) | (target & 0xffff);
    return { offset, width, role: Role.Relative, value };
  }

  /** A branch counts from `*`, because ca65 takes a number for its target only after `.org`. */
  private number(notation: Notation, { role, value, width, offset }: InstructionField): string {
    if (role !== Role.Relative) return notation.hex(value, 2 * width);
    const distance = this.size + signed(this.operand >> (8 * (offset - 1)), width);
    // In the second operand of a bit branch, ca65 has already moved `*` to that operand.
    return notation.offset(notation.here, distance - (offset > 1 ? offset : 0));
  }

  /** A name may be defined further on, and ca65 then takes it for an absolute address. */
  private override(named: boolean): string {
    const { opcode, operand } = this;
    if (!takesOverride(opcode)) return "";
    const candidates = this.set.operations.get(opcode.mnemonic)?.get(opcode.shape) ?? [];
    const size = operand < 0x100 ? 1 : operand < 0x10000 ? 2 : 3;
    const sizes = named ? [size, 0] : [size];
    const isSafe = sizes.every((each) => chooseOpcode(candidates, each, 0) === opcode);
    return isSafe ? "" : overrides[opcode.width];
  }
}

export function decode(
  set: InstructionSet,
  bytes: Uint8Array,
  offset: number,
  address: number,
  mode: number,
): Instruction | undefined {
  const opcode = offset < bytes.length ? set.byCode[bytes[offset]] : undefined;
  if (!opcode) return undefined;
  const width = opcode.width + (opcode.register && mode & WIDE[opcode.register] ? 1 : 0);
  if (offset + width >= bytes.length) return undefined;
  const operand = Bits.word(width, "little").read(bytes, offset + 1);
  const next =
    set.name === "65816" ? modeAfter(opcode, operand, mode, bytes[offset - 1]) : undefined;
  return new Decoded(set, opcode, operand, address, 1 + width, mode, next);
}

/** The widths that `php` has saved are kept in the mode's higher bits, three deep. */
function modeAfter(
  { mnemonic }: Opcode,
  operand: number,
  mode: number,
  before: number,
): number | undefined {
  const both = WIDE.index | WIDE.accumulator;
  const flags = (operand >> WIDTH_FLAGS_SHIFT) & both;
  if (mnemonic === "php") return ((mode << 2) | (mode & both)) & 0xff;
  if (mnemonic === "plp") return mode >> 2;
  if (mnemonic === "xce" && before === SET_CARRY) return mode & ~both;
  if (mnemonic === "rep") return mode | flags;
  return mnemonic === "sep" ? mode & ~flags : undefined;
}
