import { Flow, Role } from "../../model/cpu.ts";
import { EMBEDDED_MASK, type ValueOperand, valueOperands } from "./operands.ts";
import { PREFIX, type Row, rows } from "./table.ts";

export interface Value extends ValueOperand {
  /** Of the first byte that holds it, from the start of the instruction. */
  readonly offset: number;
  /** Undefined where it is never an address. */
  readonly role: Role | undefined;
}

/** One spelling of one opcode. */
export interface Form {
  readonly mnemonic: string;
  /** In lower case, with `n` for the expression: `a`, `nz`, `[hl+]`, `[$ff00+c]`, `[n]`, `sp+n`. */
  readonly operands: readonly string[];
  /** The whole instruction, with zeros for the value. */
  readonly bytes: readonly number[];
  /** No instruction has more than one. */
  readonly value: Value | undefined;
  readonly flow: Flow;
}

const jumps = new Set(["jp", "jr", "ret", "reti"]);

function roleOf(mnemonic: string, { shape, kind, isNumber }: ValueOperand): Role | undefined {
  if (isNumber) return undefined;
  if (kind === "relative") return Role.Relative;
  if (shape === "[n]") return Role.Memory;
  return mnemonic === "jp" || mnemonic === "call" ? Role.Jump : Role.Immediate;
}

function flowOf(mnemonic: string, [first = ""]: readonly string[]): Flow {
  if (mnemonic === "call" || mnemonic === "rst") return Flow.Call;
  if (!jumps.has(mnemonic)) return Flow.Next;
  return /^n?[zc]$/.test(first) ? Flow.Branch : Flow.Stop;
}

function formOf([code, spelling]: Row): Form {
  const [mnemonic, ...written] = spelling.split(/[ ,]/);
  const opcode = code > 0xff ? [PREFIX, code & 0xff] : [code];
  const operand = written.map((each) => valueOperands[each]).find(Boolean);
  // The CPU skips the byte after `stop`, so that is always part of it.
  const width = operand?.width ?? (mnemonic === "stop" ? 1 : 0);
  return {
    mnemonic,
    operands: written.map((each) => valueOperands[each]?.shape ?? each),
    bytes: [...opcode, ...new Array<number>(width).fill(0)],
    value: operand && {
      ...operand,
      offset: opcode.length - (width === 0 ? 1 : 0),
      role: roleOf(mnemonic, operand),
    },
    flow: flowOf(mnemonic, written),
  };
}

interface InstructionSet {
  /** By mnemonic, and then by the operands joined with commas. */
  readonly operations: ReadonlyMap<string, ReadonlyMap<string, Form>>;
  /** The prefixed opcodes follow the 256 others. */
  readonly byCode: readonly (Form | undefined)[];
}

function createInstructionSet(): InstructionSet {
  const operations = new Map<string, Map<string, Form>>();
  const byCode = new Array<Form | undefined>(0x200).fill(undefined);
  for (const row of rows) {
    const form = formOf(row);
    const forms = operations.get(form.mnemonic) ?? new Map<string, Form>();
    operations.set(form.mnemonic, forms.set(form.operands.join(), form));
    const code = row[0] > 0xff ? 0x100 + (row[0] & 0xff) : row[0];
    const last = form.value?.width === 0 ? code + EMBEDDED_MASK : code;
    for (let each = code; each <= last; each += 8) byCode[each] ??= form;
  }
  return { operations, byCode };
}

let created: InstructionSet | undefined;

const instructionSet = (): InstructionSet => (created ??= createInstructionSet());

/** The forms of a mnemonic in lower case, by their operands joined with commas. */
export function formsOf(mnemonic: string): ReadonlyMap<string, Form> | undefined {
  return instructionSet().operations.get(mnemonic);
}

export function mnemonics(): string[] {
  return [...instructionSet().operations.keys()];
}

/** Undefined for the eleven opcodes that lock the CPU, and for an instruction that is cut off. */
export function formAt(bytes: Uint8Array, offset: number): Form | undefined {
  if (offset >= bytes.length) return undefined;
  const isPrefixed = bytes[offset] === PREFIX && offset + 1 < bytes.length;
  const form = instructionSet().byCode[isPrefixed ? 0x100 + bytes[offset + 1] : bytes[offset]];
  return form && offset + form.bytes.length <= bytes.length ? form : undefined;
}
