import { Flow, Role } from "../../model/cpu.ts";
import { type Mode, type ModeName, modes, type Shape } from "./modes.ts";
import {
  bitOperations,
  cmos,
  commonUndocumented,
  dtv,
  halts,
  nmos,
  signatures,
  sixteenBit,
  sixteenBitSignatures,
  undocumented,
} from "./table.ts";

export interface Opcode extends Mode {
  readonly mnemonic: string;
  readonly mode: ModeName;
  readonly code: number;
  /** Undefined where the operand is never an address. */
  readonly role: Role | undefined;
  readonly flow: Flow;
  readonly unusual: boolean;
  /** Whether only cc65's master branch takes this spelling. */
  readonly isNew: boolean;
}

/** The opcodes of one mnemonic for each shape of operand, narrowest first. */
export type Operation = ReadonlyMap<Shape, readonly Opcode[]>;

export interface InstructionSet {
  readonly name: ModelName;
  readonly operations: ReadonlyMap<string, Operation>;
  readonly byCode: readonly (Opcode | undefined)[];
}

/** From the narrowest to the widest. */
const gridsByModel = {
  /** For sources that define another CPU's instructions as macros. */
  none: [] as string[],
  "6502": [...nmos, ...signatures],
  "6502x": [...nmos, ...undocumented, ...signatures],
  "6502dtv": [...nmos, ...commonUndocumented, ...dtv, ...signatures],
  "65sc02": [...nmos, ...cmos, ...signatures],
  // cc65 2.19 calls the W65C02 by this name. In master it has no halts.
  "65c02": [...nmos, ...cmos, ...bitOperations, ...halts, ...signatures],
  w65c02: [...nmos, ...cmos, ...bitOperations, ...halts, ...signatures],
  "65816": [...nmos, ...cmos, ...halts, ...sixteenBit, ...sixteenBitSignatures],
};

export type ModelName = keyof typeof gridsByModel;

export const modelNames: readonly ModelName[] = [
  "6502",
  "6502x",
  "6502dtv",
  "65sc02",
  "65c02",
  "w65c02",
  "65816",
];

export function isModelName(name: string): name is ModelName {
  return Object.hasOwn(gridsByModel, name);
}

const calls = new Set(["jsr", "jsl"]);
const jumps = new Set(["jmp", "jml"]);
const stops = new Set([...jumps, "bra", "brl", "rts", "rtl", "rti", "brk", "stp", "jam"]);
const withSignature = new Set(["brk", "cop", "wdm"]);
const seldomWritten = new Set([...withSignature, "stp", "wai"]);

function roleOf(mnemonic: string, mode: ModeName): Role | undefined {
  const { shape, width } = modes[mode];
  if (width === 0 || shape.includes(",s") || withSignature.has(mnemonic)) return undefined;
  if (shape === "#e" || mode === "blk" || mnemonic === "pea") return Role.Immediate;
  if (mode === "rel" || mode === "rll") return Role.Relative;
  return shape === "e" && (calls.has(mnemonic) || jumps.has(mnemonic)) ? Role.Jump : Role.Memory;
}

function flowOf(mnemonic: string, mode: ModeName): Flow {
  if (stops.has(mnemonic)) return Flow.Stop;
  if (calls.has(mnemonic)) return Flow.Call;
  return mode === "rel" || mode === "zpr" ? Flow.Branch : Flow.Next;
}

function opcodesIn(grid: string): Opcode[] {
  const [header, ...rows] = grid.split("\n").map((row) => row.trim().split(/ +/));
  return rows.flatMap(([mnemonic, ...cells]) =>
    cells.flatMap((cell, column) => {
      if (cell === "-") return [];
      const mode = header[column] as ModeName;
      const { shape, width, sized, register }: Mode = modes[mode];
      return {
        mnemonic,
        mode,
        code: parseInt(cell, 16),
        shape,
        width,
        sized,
        register,
        role: roleOf(mnemonic, mode),
        flow: flowOf(mnemonic, mode),
        unusual: undocumented.includes(grid) || seldomWritten.has(mnemonic),
        isNew: signatures.includes(grid) || sixteenBitSignatures.includes(grid),
      };
    }),
  );
}

function createInstructionSet(name: ModelName): InstructionSet {
  const opcodes = gridsByModel[name].flatMap(opcodesIn);
  const byCode = new Array<Opcode | undefined>(256).fill(undefined);
  for (const opcode of opcodes) byCode[opcode.code] ??= opcode;

  const operations = new Map<string, Map<Shape, Opcode[]>>();
  for (const opcode of opcodes.toSorted((a, b) => a.width - b.width)) {
    const operation = operations.get(opcode.mnemonic) ?? new Map<Shape, Opcode[]>();
    operations.set(opcode.mnemonic, operation);
    // The accumulator may be left unsaid.
    for (const shape of opcode.shape === "a" ? (["a", ""] as const) : [opcode.shape]) {
      operation.set(shape, [...(operation.get(shape) ?? []), opcode]);
    }
  }
  if (name === "65816") operations.set("cpa", new Map(operations.get("cmp")));
  return { name, operations, byCode };
}

const created = new Map<ModelName, InstructionSet>();

export function instructionSet(name: ModelName): InstructionSet {
  let set = created.get(name);
  if (!set) created.set(name, (set = createInstructionSet(name)));
  return set;
}

export function findOperation({ operations }: InstructionSet, name: string): Operation | undefined {
  if (name.length !== 3 && name.length !== 4) return undefined;
  return operations.get(name) ?? operations.get(name.toLowerCase());
}

/**
 * The opcode that ca65 takes for an expression whose address size is `size` bytes, or 0 if that is
 * not yet known. `override` is the width that `z:`, `a:` or `f:` asks for, or 0.
 */
export function chooseOpcode(
  candidates: readonly Opcode[],
  size: number,
  override: number,
): Opcode | undefined {
  for (const opcode of candidates) {
    if (override !== 0 && !(opcode.width === override && takesOverride(opcode))) continue;
    const isOnlyChoice = override !== 0 || candidates.length === 1;
    const needed = size === 0 && !isOnlyChoice ? 2 : size;
    // Beyond three bytes nothing fits, and the range check gives the better message.
    if (!opcode.sized || opcode.width >= needed || needed > 3) return opcode;
  }
  return undefined;
}

export function takesOverride({ sized, shape }: Opcode): boolean {
  return sized === true && shape.startsWith("e");
}

export function isMnemonicOf(model: ModelName, word: string): boolean {
  return findOperation(instructionSet(model), word) !== undefined;
}
