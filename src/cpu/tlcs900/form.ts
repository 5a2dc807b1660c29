import { memoized } from "../../source/collections.ts";
import type { Era } from "../../model/cpu.ts";
import { DESTINATION, NO_DISPLACEMENT, readMemory, writeMemory, type MemoryUse } from "./memory.ts";
import { operandType, type OperandType, type ScalarType } from "./operand-types.ts";
import type { MemoryOperand, Operand, ValueOperand } from "./operand.ts";
import type { Reader } from "./reader.ts";
import type { Row } from "./row.ts";
import type { Writer } from "./writer.ts";

/** `width` bytes that hold a constant plus, where there is a type, one operand. */
export interface Sum {
  readonly kind: "sum";
  readonly constant: number;
  readonly width: number;
  readonly operand: number;
  readonly type: ScalarType | undefined;
}

export interface MemoryPrefix {
  readonly kind: "memory";
  readonly operand: number;
  readonly use: MemoryUse;
}

export type Piece = Sum | MemoryPrefix;

/** A row of the table, ready to turn operands into bytes and back. */
export interface Form {
  readonly row: Row;
  readonly types: readonly OperandType[];
  readonly pieces: readonly Piece[];
  /** The index of the first piece after the prefix. */
  readonly opcode: number;
  /** For a row with a `mode` and two more bytes: its pieces where the mode takes no such bytes. */
  readonly short?: readonly Piece[];
  /** The mnemonic that takes over where a branch's target is out of reach. */
  readonly longer?: string;
}

// Many rows share their text, and a small run spends a tenth of its time on the table.
const itemsOf = memoized((bytes: string) => (bytes === "" ? [] : bytes.split(/ +/)));
const termsOf = memoized((item: string) => item.split("+"));

export function compileForm(row: Row, era: Era): Form {
  const types = row.operands.map((name) => operandType(name, row.size, era));
  const items = itemsOf(row.bytes);
  const pieces = items.filter((item) => item !== ":").map((item) => compilePiece(item, row, types));
  const opcode = Math.max(0, items.indexOf(":"));
  const short = row.operands.includes("mode") ? withShortMode(pieces) : undefined;
  const longer = row.notes.includes("relaxes") ? `${row.mnemonic}l` : undefined;
  return { row, types, pieces, opcode, short, longer };
}

/** The fork drops the two bytes, unless others follow the opcode: then it puts them first. */
function withShortMode([first, mode, b2, b3, opcode, ...tail]: readonly Piece[]): Piece[] {
  return [first, mode, opcode, ...(tail.length > 0 ? [b2, b3, ...tail] : [])];
}

function piecesFor({ pieces, short }: Form, mode: number | undefined): readonly Piece[] {
  return short && mode !== undefined && (mode & 3) === NO_DISPLACEMENT ? short : pieces;
}

function compilePiece(item: string, row: Row, types: readonly OperandType[]): Piece {
  const z = 0x10 * (row.size >> 1);
  if (item === "src" || item === "dst") {
    const operand = types.findIndex((type) => type.kind === "memory");
    const { role, wide } = types[operand] as Extract<OperandType, { kind: "memory" }>;
    const group = item === "src" ? z : DESTINATION;
    return { kind: "memory", operand, use: { group, size: row.size, role, wide } };
  }

  let constant = 0;
  let operand = -1;
  const terms = termsOf(item);
  for (let position = 0; position < terms.length; position++) {
    const term = terms[position];
    // An operand's name may look like a number: in a sum, the number comes first.
    const isLeadingNumber = position === 0 && terms.length > 1;
    if (!isLeadingNumber && row.operands.includes(term)) operand = row.operands.indexOf(term);
    else constant += term === "z" ? z : termValue(term, row);
  }
  const type = operand < 0 ? undefined : (types[operand] as ScalarType);
  return { kind: "sum", constant, width: type?.field?.width || 1, operand, type };
}

function termValue(term: string, { mnemonic, operation, size }: Row): number {
  if (term === "w") return size === 2 ? 2 : 0;
  if (/^[0-9a-f]{2}$/.test(term)) return parseInt(term, 16);
  if (/^\d*k$/.test(term) && operation !== undefined) {
    return parseInt(term.slice(0, -1) || "1", 16) * operation;
  }
  throw new Error(`The table's row for ${mnemonic} has a bad term "${term}"`);
}

export function accepts({ types }: Form, operands: readonly Operand[]): boolean {
  if (types.length !== operands.length) return false;
  for (let index = 0; index < types.length; index++) {
    if (!types[index].accepts(operands[index])) return false;
  }
  return true;
}

/** The form must accept the operands. Throws LineError. */
export function writeForm(form: Form, operands: readonly Operand[], writer: Writer): void {
  const mode = form.short && (operands[form.pieces[1].operand] as ValueOperand);
  for (const piece of piecesFor(form, mode && writer.constants[mode.expression])) {
    if (piece.kind === "memory") {
      writeMemory(operands[piece.operand] as MemoryOperand, piece.use, writer);
    } else {
      const code = piece.type ? piece.type.encode(operands[piece.operand], writer) : 0;
      writer.put(piece.constant + code, piece.width);
    }
  }
}

/** The operands that this form would have for the bytes. Only writing them proves that they fit. */
export function readForm(form: Form, reader: Reader): Operand[] | undefined {
  const stored = new Map<number, Operand | undefined>();
  for (const piece of piecesFor(form, reader.bytes[1])) {
    if (piece.kind === "memory") {
      stored.set(piece.operand, readMemory(piece.use, reader));
    } else {
      const code = reader.take(piece.width) - piece.constant;
      if (piece.type) stored.set(piece.operand, piece.type.decode(code, reader));
      else if (code !== 0) return undefined;
    }
  }
  const operands = form.types.map((type, index) =>
    stored.has(index) || type.kind === "memory" ? stored.get(index) : type.decode(0, reader),
  );
  return operands.every((operand) => operand !== undefined) ? operands : undefined;
}
