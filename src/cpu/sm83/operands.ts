/** What an instruction does with the value of its one expression. */
export type ValueKind =
  /** Stored as it is, signed or unsigned. */
  | "byte"
  | "word"
  /** An address from $FF00 to $FFFF, of which the low byte is stored. */
  | "high-page"
  /** An address, stored as a signed distance from the end of the instruction. */
  | "relative"
  /** One of $00, $08 … $38, which is added to the opcode. */
  | "restart"
  /** From 0 to 7. Eight times the value is added to the opcode. */
  | "bit";

export interface ValueOperand {
  /** The operand as an assembler sees it, with `n` for the expression. */
  readonly shape: "n" | "[n]" | "sp+n";
  readonly kind: ValueKind;
  /** The bytes that it adds to the opcode. */
  readonly width: number;
  /** It counts or pads, and is no address nor part of one. */
  readonly isNumber?: true;
  readonly isSigned?: true;
}

/** The operands of the table that hold an expression. Any other is written as it stands. */
export const valueOperands: Readonly<Record<string, ValueOperand | undefined>> = {
  n8: { shape: "n", kind: "byte", width: 1 },
  n16: { shape: "n", kind: "word", width: 2 },
  "[n8]": { shape: "[n]", kind: "high-page", width: 1 },
  "[n16]": { shape: "[n]", kind: "word", width: 2 },
  near: { shape: "n", kind: "relative", width: 1 },
  e8: { shape: "n", kind: "byte", width: 1, isNumber: true, isSigned: true },
  "sp+e8": { shape: "sp+n", kind: "byte", width: 1, isNumber: true, isSigned: true },
  pad: { shape: "n", kind: "byte", width: 1, isNumber: true },
  vec: { shape: "n", kind: "restart", width: 0, isNumber: true },
  u3: { shape: "n", kind: "bit", width: 0, isNumber: true },
};

export const HIGH_PAGE = 0xff00;

/** Where a `restart` or a `bit` lies in the last byte of the opcode. */
export const EMBEDDED_MASK = 0x38;
