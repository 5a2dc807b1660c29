import type { Span } from "../source/source-file.ts";
import type { Bits } from "./bits.ts";
import type { Cpu, Role } from "./cpu.ts";

/** A place in an encoding that holds the value of one expression. */
export interface Slot {
  /** Index into `ParsedInstruction.expressions`. */
  readonly expression: number;
  readonly offset: number;
  readonly width: number;
  /** Absent for a whole word in the CPU's byte order. */
  readonly bits?: Bits;
  /** Undefined for a value that is never an address, such as an index displacement. */
  readonly role: Role | undefined;
  /** What becomes of a late value that fits the width neither as signed nor as unsigned. */
  readonly overflow: "error" | "truncate";
  /** Whether `@hi16` and `@lo16` may stand here. */
  readonly takesHalf: boolean;
}

export interface Encoding {
  /** Complete for constant expressions; zero in the slots of the others. */
  readonly bytes: readonly number[];
  /** Constant or not. A constant in a `Role.Relative` slot is the raw displacement. */
  readonly slots: readonly Slot[];
  /** The longer form to use where the target of a relative slot is out of reach. */
  readonly relaxed?: Encoding;
}

export interface ParsedInstruction {
  /** The spans of the line that are expressions, for the assembler to parse and evaluate. */
  readonly expressions: readonly Span[];
  /**
   * `constants[i]` is the value of expression i if it folds at this point of the source, and
   * undefined otherwise. Throws LineError.
   */
  encode(constants: readonly (number | undefined)[]): Encoding;
}

/** What an assembler that has no instructions of its own needs of a CPU. */
export interface Encoder {
  /**
   * Reads the operands in `line` from `start` to `end`, which hold no comment. The mnemonic is in
   * lower case. Undefined for an unknown mnemonic; throws LineError for bad operands.
   */
  parse(mnemonic: string, line: string, start: number, end: number): ParsedInstruction | undefined;
  /** The width in bytes of each relocation type that `.reloc` accepts, and the half it takes. */
  readonly relocations: Readonly<Record<string, { width: number; half?: "low" | "high" }>>;
}

export function isEncoder(cpu: Cpu): cpu is Cpu & Encoder {
  return "parse" in cpu;
}
