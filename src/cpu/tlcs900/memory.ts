import { Role } from "../../model/cpu.ts";
import type { BasedOperand, MemoryOperand } from "./operand.ts";
import { hex, toSigned, type Reader } from "./reader.ts";
import { registers, registerWithCode } from "./registers.ts";
import { anyNumber, type NumberField, type Writer } from "./writer.ts";

/** How one instruction uses its memory operand. */
export interface MemoryUse {
  /** Added to the prefix: 0x00, 0x10 or 0x20 for a source of that size, 0x30 for a destination. */
  readonly group: number;
  /** The size of the data in bytes; 0 where only the address is used. */
  readonly size: number;
  readonly role: Role;
  /** The displacement takes 16 bits whatever its value. */
  readonly wide: boolean;
}

export const DESTINATION = 0x30;

// The first byte of each addressing mode, before the group is added.
const INDIRECT = 0x80;
const SHORT_DISPLACEMENT = 0x88;
const DIRECT = 0xc0;
const EXTENDED = 0xc3;
const DECREMENT = 0xc4;
const INCREMENT = 0xc5;

// The byte after EXTENDED: a register's code plus one of the first two, or one of the others.
export const NO_DISPLACEMENT = 0;
const LONG_DISPLACEMENT = 1;
const BYTE_INDEX = 0x03;
const WORD_INDEX = 0x07;
const PC_RELATIVE = 0x13;

/** The legacy assembler had no `:8`, and this displacement stood for an 8-bit one of zero. */
const LEGACY_ZERO = 256;

const DISPLACEMENT_8: NumberField = {
  what: "An 8-bit displacement",
  width: 1,
  min: -128,
  max: 127,
};
const DISPLACEMENT_16: NumberField = { what: "A displacement", width: 2, min: -32768, max: 32767 };

export function addressField(width: number, role: Role): NumberField {
  // Only the linker's 24-bit relocation checks its value.
  const overflow = width === 3 ? "error" : "truncate";
  return { ...anyNumber(`An address of ${8 * width} bits`, width), role, overflow };
}

const MEMORY_ADDRESSES = [1, 2, 3].map((width) => addressField(width, Role.Memory));
const JUMP_ADDRESSES = [1, 2, 3].map((width) => addressField(width, Role.Jump));

const fitsByte = (displacement: number): boolean => displacement >= -128 && displacement <= 127;

/** The first byte of a memory prefix without its group, or undefined for any other byte. */
export function memoryMode(first: number): number | undefined {
  const mode = first & ~DESTINATION;
  return mode >= INDIRECT && mode <= INCREMENT ? mode : undefined;
}

/** The width of the address in a direct mode, and 0 in any other. */
export function directWidth(mode: number): number {
  return mode >= DIRECT && mode < EXTENDED ? mode - DIRECT + 1 : 0;
}

/** The size of a prefix of this mode and second byte; undefined where the CPU has no such prefix. */
export function memoryPrefixSize(mode: number, second: number): number | undefined {
  if (mode < SHORT_DISPLACEMENT) return 1;
  if (mode < DIRECT) return 2;
  if (mode < EXTENDED) return 1 + directWidth(mode);
  const low = second & 3;
  if (mode !== EXTENDED) return low === 3 ? undefined : 2;
  if (low === NO_DISPLACEMENT) return 2;
  const isSpecial = second === BYTE_INDEX || second === WORD_INDEX || second === PC_RELATIVE;
  return low === LONG_DISPLACEMENT || isSpecial ? 4 : undefined;
}

export function writeMemory(operand: MemoryOperand, use: MemoryUse, writer: Writer): void {
  switch (operand.kind) {
    case "based":
      return writeBased(operand, use, writer);
    case "direct": {
      const width = (operand.width ?? 24) / 8;
      const field = (use.role === Role.Jump ? JUMP_ADDRESSES : MEMORY_ADDRESSES)[width - 1];
      writer.put(DIRECT + use.group + width - 1);
      return writer.put(writer.number(operand.expression, field), width);
    }
    case "indexed":
      writer.put(EXTENDED + use.group);
      writer.put(operand.index.class === "byte" ? BYTE_INDEX : WORD_INDEX);
      writer.put(operand.base.code);
      return writer.put(operand.index.code);
    case "stepping": {
      const step = operand.step ?? use.size;
      if (step === 0) {
        const hint = "Write (xwa+:1), (xwa+:2) or (xwa+:4).";
        throw writer.error(
          "This instruction has no data size, so it needs a step",
          undefined,
          hint,
        );
      }
      writer.put((operand.decrement ? DECREMENT : INCREMENT) + use.group);
      return writer.put(operand.base.code + (step >> 1));
    }
  }
}

function writeBased(operand: BasedOperand, use: MemoryUse, writer: Writer): void {
  const { base, expression } = operand;
  const value = expression === undefined ? 0 : writer.constants[expression];
  if (value === undefined && operand.width !== undefined) {
    throw writer.error("A displacement with a width must be a constant", expression);
  }
  const width = use.wide ? 16 : (operand.width ?? impliedWidth(value, writer.era === "legacy"));
  if (width === 0) return writer.put(INDIRECT + use.group + base.field);
  if (width === 8) {
    writer.put(SHORT_DISPLACEMENT + use.group + base.field);
  } else {
    writer.put(EXTENDED + use.group);
    writer.put(base.code + LONG_DISPLACEMENT);
  }
  const field = width === 8 ? DISPLACEMENT_8 : DISPLACEMENT_16;
  writer.put(expression === undefined ? 0 : writer.number(expression, field), field.width);
}

/** The width in bits of a displacement that states none. */
function impliedWidth(value: number | undefined, legacy: boolean): number {
  if (value === undefined) return 16;
  if (value === 0) return 0;
  return fitsByte(value) || (legacy && value === LEGACY_ZERO) ? 8 : 16;
}

/** Undefined where the dialect cannot write the operand: it uses a register without a name. */
export function readMemory(use: MemoryUse, reader: Reader): MemoryOperand | undefined {
  const mode = reader.take() - use.group;
  if (mode < SHORT_DISPLACEMENT) return { kind: "based", base: registers.long[mode & 7] };
  if (mode < DIRECT) {
    return { kind: "based", base: registers.long[mode & 7], ...readDisplacement(8, use, reader) };
  }
  if (mode < EXTENDED) {
    const address = reader.take(directWidth(mode));
    const expression = reader.expression(address, hex(address));
    return { kind: "direct", expression, width: 8 * directWidth(mode) };
  }

  const second = reader.take();
  if (mode !== EXTENDED) {
    const base = registerWithCode(second & ~3, "long", "banked");
    const step = 1 << (second & 3);
    const decrement = mode === DECREMENT;
    return (
      base && { kind: "stepping", base, decrement, step: step === use.size ? undefined : step }
    );
  }
  if (second === BYTE_INDEX || second === WORD_INDEX) {
    const base = registerWithCode(reader.take(), "long");
    const code = reader.take();
    const index =
      second === BYTE_INDEX
        ? registerWithCode(code, "byte")
        : registerWithCode(code, "word", "upper");
    return base && index && { kind: "indexed", base, index };
  }
  const base = registerWithCode(second - LONG_DISPLACEMENT, "long");
  return base && { kind: "based", base, ...readDisplacement(16, use, reader) };
}

function readDisplacement(
  width: number,
  use: MemoryUse,
  reader: Reader,
): Pick<BasedOperand, "expression" | "width"> {
  const legacy = reader.era === "legacy";
  const stored = toSigned(reader.take(width / 8), width / 8);
  const value = legacy && width === 8 && stored === 0 ? LEGACY_ZERO : stored;
  const isImplied = use.wide || impliedWidth(value, legacy) === width;
  return { expression: reader.expression(value), width: isImplied ? undefined : width };
}
