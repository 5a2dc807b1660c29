import { Role, type Era } from "../../model/cpu.ts";
import { addressField } from "./memory.ts";
import type { Operand, Selector } from "./operand.ts";
import { hex, toSigned, type Reader } from "./reader.ts";
import { conditions, registers, type Register, type RegisterClass } from "./registers.ts";
import { anyNumber, type NumberField, type Writer } from "./writer.ts";

/** An operand that is stored as one number. */
export interface ScalarType {
  readonly kind: "scalar";
  /** What a parser must expect at this position. */
  readonly admits?: "memory" | "condition";
  /** A direct address that means the same with and without parentheses. */
  readonly isLooseAddress?: boolean;
  /** Undefined for a register or a condition. */
  readonly field?: NumberField;
  /** The numbers that it can add to an opcode. */
  readonly codes: readonly number[];
  accepts(operand: Operand): boolean;
  encode(operand: Operand, writer: Writer): number;
  decode(code: number, reader: Reader): Operand | undefined;
}

/** An operand that is stored as a whole prefix. */
export interface MemoryType {
  readonly kind: "memory";
  readonly admits: "memory";
  readonly role: Role;
  readonly wide: boolean;
  accepts(operand: Operand): boolean;
}

export type OperandType = ScalarType | MemoryType;

const upTo = (count: number): number[] => Array.from({ length: count }, (_, index) => index);

function oneOf(
  members: readonly Register[],
  code: (register: Register) => number = (register) => register.field,
): ScalarType {
  const codes = members.map(code);
  return {
    kind: "scalar",
    codes,
    accepts: (operand) => operand.kind === "register" && members.includes(operand.register),
    encode: (operand) => (operand.kind === "register" ? code(operand.register) : 0),
    decode(value) {
      const index = codes.indexOf(value);
      return index < 0 ? undefined : { kind: "register", register: members[index] };
    },
  };
}

const byCode = (members: readonly Register[]): ScalarType => oneOf(members, ({ code }) => code);
const only = (register: Register): ScalarType => oneOf([register], () => 0);

/** The field of the low byte of wa, bc, de and hl. The other four have no bytes, and keep theirs. */
const lowByteField = ({ field }: Register): number => (field < 4 ? 2 * field + 1 : field);

const condition: ScalarType = {
  kind: "scalar",
  admits: "condition",
  codes: upTo(conditions.length),
  accepts: (operand) => operand.kind === "condition",
  encode: (operand) => (operand.kind === "condition" ? operand.condition : 0),
  decode: (code) => ({ kind: "condition", condition: code }),
};

const plainIndirect: ScalarType = {
  kind: "scalar",
  codes: upTo(8),
  accepts: (operand) => operand.kind === "based" && operand.expression === undefined,
  encode: (operand) => (operand.kind === "based" ? operand.base.field : 0),
  decode: (code) => ({ kind: "based", base: registers.long[code] }),
};

/** How a stored number is written back: its value and its text. */
type Notation = (code: number, field: NumberField) => [value: number, text?: string];

const decimal: Notation = (code) => [code];
const signed: Notation = (code, { width }) => [toSigned(code, width)];
const hexadecimal: Notation = (code) => [code, hex(code)];
const decimalIfSmall: Notation = (code) => [code, code < 10 ? undefined : hex(code)];
/** The largest count is stored as zero. */
const count: Notation = (code, { max }) => [code === 0 ? max : code];

function value(field: NumberField, notation: Notation, selector?: Selector): ScalarType {
  return {
    kind: "scalar",
    field,
    codes: upTo(field.width === 0 ? (field.mask ?? 0) + 1 : 0),
    accepts: (operand) => operand.kind === "value" && operand.selector === selector,
    encode: (operand, writer) =>
      writer.number((operand as { expression: number }).expression, field),
    decode: (code, reader) => ({
      kind: "value",
      expression: reader.expression(...notation(code, field)),
      selector,
    }),
  };
}

/** A direct address that is no prefix: its width is the instruction's, not the writer's choice. */
function fixedAddress(field: NumberField, widthIsOptional: boolean): ScalarType {
  const width = 8 * field.width;
  return {
    ...value(field, hexadecimal),
    admits: "memory",
    accepts: (operand) =>
      operand.kind === "direct" &&
      (operand.width === width || (widthIsOptional && operand.width === undefined)),
    decode: (code, reader) => ({
      kind: "direct",
      expression: reader.expression(code, hex(code)),
      width,
    }),
  };
}

/** A value in parentheses that would now open a memory operand. */
function inIgnoredParentheses(type: ScalarType): ScalarType {
  return {
    ...type,
    accepts: (operand) =>
      operand.kind === "grouped" || (operand.kind === "direct" && operand.width === undefined),
  };
}

function looseAddress(width: number, role: Role): ScalarType {
  const field = { ...addressField(width, role), checked: "never", overflow: "truncate" } as const;
  return {
    ...value(field, hexadecimal),
    isLooseAddress: true,
    decode: (code, reader) => ({
      kind: "value",
      expression: reader.expression(code, hex(code)),
      parenthesised: true,
    }),
  };
}

function memory(indexes: readonly RegisterClass[], role = Role.Memory): MemoryType {
  return {
    kind: "memory",
    admits: "memory",
    role,
    wide: false,
    accepts: (operand) =>
      operand.kind === "indexed"
        ? indexes.includes(operand.index.class) && operand.index.name !== "sp"
        : operand.kind === "based" || operand.kind === "direct" || operand.kind === "stepping",
  };
}

function immediate(width: number): NumberField {
  const field = anyNumber(`An immediate of ${8 * width} bits`, width);
  return { ...field, role: Role.Immediate, takesHalf: width === 2 };
}

function relative(width: number): ScalarType {
  const field = anyNumber("A constant here is a displacement, not a target, and", width);
  return value({ ...field, role: Role.Relative, overflow: "error" }, signed);
}

function small(what: string, min: number, max: number, width: number): NumberField {
  return { what, min, max, width, mustBeConstant: true, mask: width === 0 ? max - min : undefined };
}

const THREE_BITS = small("This number", 0, 7, 0);
const RAW_BYTE: NumberField = {
  ...anyNumber("A raw byte", 1),
  mustBeConstant: true,
  checked: "never",
};
const SHIFT_COUNT = small("A shift count", 1, 16, 1);

const ofSize = (size: number): readonly Register[] =>
  size === 1 ? registers.byte : size === 2 ? registers.word : registers.long;

/** The operand names of the table. `size` is that of the row's data, in bytes. */
const TYPES: Readonly<Record<string, (size: number, era: Era) => OperandType>> = {
  R: (size) => oneOf(ofSize(size)),
  r: (size) => oneOf(ofSize(size)),
  rr: () => oneOf(registers.word),
  xrr: () => oneOf(registers.long),
  // The result of a multiplication or division, which is twice the size of its source.
  RR: (size) =>
    size === 1 ? oneOf(registers.word.slice(0, 4), lowByteField) : oneOf(registers.long),
  // The registers that are RR for bytes, standing for their long namesakes.
  wa_hl: () => oneOf(registers.word.slice(0, 4)),
  // A long name for a shorter register.
  X: (size) => oneOf(registers.long, size === 1 ? lowByteField : undefined),
  // A register's position, whatever its size.
  any: (size) => oneOf([...ofSize(size), ...registers.byte, ...registers.word, ...registers.long]),
  a: () => only(registers.byte[1]),
  sr: () => only(registers.status[0]),
  // These are stored as register-file codes.
  q: () => byCode(registers.upper),
  base: () => byCode(registers.long),
  index8: () => byCode(registers.byte),
  index16: () => byCode(registers.word),

  cc: () => condition,
  ncc: () => value(small("A condition number", 0, 15, 0), decimal),

  imm: (size) => value(immediate(size), decimalIfSmall),
  "imm:opc": (size) => value(immediate(size), decimalIfSmall, "opc"),
  "imm:io": (size) => value({ ...immediate(size), mustBeConstant: true }, decimalIfSmall, "io"),
  "(imm)": (size) => inIgnoredParentheses(value(immediate(size), decimalIfSmall)),
  n3: () => value(THREE_BITS, decimal),
  "n:i3": () => value({ ...THREE_BITS, what: "An :i3 value", checked: "always" }, decimal, "i3"),
  bit3: () => value(small("A bit number", 0, 7, 0), decimal),
  bit: (size) => value(small("A bit number", 0, 8 * size - 1, 1), decimal),
  level: () => value(small("An interrupt level", 0, 7, 1), decimal),
  step: () => value(small("The count", 1, 8, 0), count),
  count: (_, era) =>
    era === "legacy" ? value(SHIFT_COUNT, decimal) : value({ ...SHIFT_COUNT, mask: 15 }, count),
  // Numbers that are never addresses.
  n8: () => value(anyNumber("This number", 1), decimalIfSmall),
  n16: () => value({ ...anyNumber("This number", 2), takesHalf: true }, signed),

  rel8: () => relative(1),
  rel16: () => relative(2),
  "(rel16)": () => inIgnoredParentheses(relative(2)),
  to16: () => value(addressField(2, Role.Jump), hexadecimal),
  to24: () => value(addressField(3, Role.Jump), hexadecimal),

  mem: () => memory(["word"]),
  "mem+": () => memory(["word", "upper", "byte"]),
  "mem-": () => memory([]),
  target: () => memory(["word"], Role.Jump),
  "(xrr)": () => plainIndirect,
  "(xrr+d16)": () => ({
    ...memory([]),
    wide: true,
    accepts: (operand) => operand.kind === "based" && operand.width !== 8,
  }),
  "(nn)": () => fixedAddress(addressField(2, Role.Memory), true),
  "(n:8)": () => fixedAddress({ ...addressField(1, Role.Memory), mustBeConstant: true }, false),
  addr16: () => looseAddress(2, Role.Memory),
  addr24: () => looseAddress(3, Role.Memory),
  from16: () => value(addressField(2, Role.Memory), hexadecimal),
  io: () => value(addressField(1, Role.Memory), hexadecimal),
  target24: () => looseAddress(3, Role.Jump),

  // The raw families write each byte as an operand.
  b: () => value(RAW_BYTE, hexadecimal),
  n: () => value(RAW_BYTE, decimal),
  byte: () => value({ ...RAW_BYTE, role: Role.Immediate }, decimalIfSmall),
  port: () => value({ ...RAW_BYTE, role: Role.Memory }, hexadecimal),
  addr8: () => value({ ...small("An 8-bit address", 0, 255, 1), role: Role.Memory }, hexadecimal),
  target8: () => value({ ...small("An 8-bit address", 0, 255, 1), role: Role.Jump }, hexadecimal),
};

const made = new Map<string, OperandType>();

const RAW_BYTE_NAMES = /^(b\d+|lo|hi|code|mode)$/;

/** A prime tells two operands of one type apart. */
export function operandType(name: string, size: number, era: Era): OperandType {
  const key = `${name} ${size} ${era}`;
  let type = made.get(key);
  if (!type) {
    const plain = name.replace(RAW_BYTE_NAMES, "b").replace("'", "");
    if (!Object.hasOwn(TYPES, plain)) throw new Error(`The table has no operand type "${name}"`);
    type = TYPES[plain](size, era);
    made.set(key, type);
  }
  return type;
}
