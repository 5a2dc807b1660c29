import type { Bits, ByteOrder } from "./bits.ts";
import type { Notation, Statement } from "./syntax.ts";

/** What an instruction or directive does with a value. */
export enum Role {
  /** A branch or call stored as a distance from the end of its instruction. */
  Relative,
  /** A jump or call stored as an address. */
  Jump,
  /** An address that is read, written or taken, also as the base of an index. */
  Memory,
  Immediate,
  Data,
}

/** Where execution goes after an instruction. */
export enum Flow {
  Next,
  Call,
  /** A conditional jump or return: it may also go on. */
  Branch,
  /** An unconditional jump or return. */
  Stop,
}

/** Bits of an instruction that could hold an address. */
export interface InstructionField {
  /** From the start of the instruction. */
  readonly offset: number;
  readonly width: number;
  /** Absent for a whole word in the CPU's byte order. */
  readonly bits?: Bits;
  readonly role: Role;
  /** Unsigned; for `Role.Relative`, the target address. */
  readonly value: number;
  /** For `Role.Memory`: the instruction fetches from there, so it is no mere number and no register's. */
  readonly isRead?: boolean;
  /** For `Role.Memory`: an index is added, so the table may begin a little further on. */
  readonly isIndexed?: boolean;
}

export const STACK_POINTER = "sp";

/** Where an instruction takes a value from and puts it. Each CPU names its registers and cells as it likes. */
export interface Transfer {
  readonly from?: readonly string[];
  readonly to?: readonly string[];
  /** It fetches `size` bytes from the address that these hold; with `isTwice`, from the one found there. */
  readonly through?: readonly string[];
  readonly size?: number;
  readonly isTwice?: boolean;
  /** Should that address be on the stack: how many bytes below its top, where the instruction tells. */
  readonly depth?: number;
  /** The bytes that it pushes, or if negative, pulls. */
  readonly pushes?: number;
}

/** What an instruction does with memory other than the stack. One that changes a cell reads and writes. */
export interface Access {
  readonly reads: boolean;
  readonly writes: boolean;
  /** An index or a pointer decides the address. */
  readonly isComputed: boolean;
}

export interface Instruction {
  readonly size: number;
  readonly flow: Flow;
  readonly fields: readonly InstructionField[];
  /** Legal but seldom written (halt, break, a never-taken branch): a sign of data read as code. */
  readonly unusual: boolean;
  /** The CPU's mode after it, where it sets one. Multiples of `Cpu.modes` keep those that it has saved. */
  readonly nextMode?: number;
  /** The address to which it jumps or calls, where no field holds all of that. */
  readonly destination?: number;
  /** Without it, no routine's code shows that it takes data from behind its call. */
  transfer?(): Transfer;
  /** Without it, only its fields tell of stores, and no new label says what its routine does. */
  access?(): Access;
  /**
   * A spelling that assembles to exactly these bytes, or undefined where the dialect has none.
   * `names[i]`, where given, is an address expression to write for `fields[i]`.
   */
  print(notation: Notation, names?: readonly (string | undefined)[]): Statement | undefined;
}

/** How far the code shows that two values are the halves of one address. */
export enum Pairing {
  No,
  Possible,
  Sure,
}

export interface Halves {
  readonly width: number;
  /**
   * For the values that two nearby instructions load. `distance` counts instructions from the one
   * at `low` to the one at `high`, so it is negative where the high half comes first.
   */
  pairing(bytes: Uint8Array, low: number, high: number, distance: number): Pairing;
}

/** What some registers and the top of the stack hold, a byte each. A negative one is not known. */
export type Held = readonly number[];

/** The registers that make a whole address of a short one, such as a data bank. */
export interface Paging {
  /** So many of the held bytes, from the first on, are those registers. */
  readonly count: number;
  /** What is taken to hold in a routine that nothing is seen to call. */
  readonly usual: Held;
  after(held: Held, bytes: Uint8Array, offset: number, address: number, mode: number): Held;
  /** What is added to the operand of the instruction at `offset`. Undefined where that is not known. */
  baseOf(held: Held, bytes: Uint8Array, offset: number, address: number): number | undefined;
}

/** Where the CPU fetches the address of a handler. */
export interface Vector {
  /** A name for the handler's label. */
  readonly name: string;
  readonly address: number;
  /** 0 where the handler itself stands at the address. */
  readonly width: number;
}

export type Era = "current" | "legacy";

export interface Cpu {
  readonly name: string;
  readonly byteOrder: ByteOrder;
  /** The widths in which data holds a whole address, widest first. */
  readonly pointerWidths: readonly number[];
  /** Absent where no code handles an address in two parts. */
  readonly halves?: Halves;
  /** Absent where every operand holds its whole address. */
  readonly paging?: Paging;
  /** By how much an address that is pushed for a return lies before the code that it leads to. */
  readonly returnLead: number;
  /** How many modes decide what bytes mean, such as the widths of registers. It starts in mode 0. */
  readonly modes: number;
  /** Of several that lead to one handler, the first names it. */
  readonly vectors: readonly Vector[];
  /** Undefined where the bytes at `offset`, which run at `address`, are no instruction. */
  decode(
    bytes: Uint8Array,
    offset: number,
    address: number,
    mode?: number,
  ): Instruction | undefined;
  /** Whether the one-byte instruction before the branch at `offset` sees to it that it is not taken. */
  isNeverTaken?(bytes: Uint8Array, offset: number): boolean;
  /** Whether an operand would read this name as a register, a condition or the like. */
  isReservedName(name: string): boolean;
  /** A quick test. Where it fails for a mnemonic, the three methods below have nothing to say. */
  hasSeveralSpellings?(mnemonic: string): boolean;
  /** For a mnemonic that the configured era's assembler refuses: why. */
  refusedSpelling?(statement: Statement): string | undefined;
  /** For a refused spelling: the statement that gives the same bytes, with the same expressions. */
  acceptedSpelling?(statement: Statement, notation: Notation): Statement | undefined;
  /** The index of an operand that is a direct address written without parentheses it may have. */
  bareAddressOperand?(statement: Statement): number | undefined;
}
