import type { Cpu } from "../../model/cpu.ts";
import { decode } from "./decode.ts";
import { pairing } from "./halves.ts";
import { instructionSet, isMnemonicOf, type ModelName, modelNames } from "./instruction-set.ts";
import { paging } from "./paging.ts";

const VECTORS = { Reset: 0xfffc, Nmi: 0xfffa, Irq: 0xfffe };

/** The 6502's vectors serve its emulation mode. */
const VECTORS_65816 = {
  Reset: 0xfffc,
  Nmi: 0xffea,
  Irq: 0xffee,
  Break: 0xffe6,
  Coprocessor: 0xffe4,
  Abort: 0xffe8,
  EmulationNmi: 0xfffa,
  EmulationIrq: 0xfffe,
  EmulationCoprocessor: 0xfff4,
  EmulationAbort: 0xfff8,
};

/** The opcodes of `sec` and `bcc`, of `clc` and `bcs`, and of `clv` and `bvs`. */
const DEFEATED = new Map([
  [0x38, 0x90],
  [0x18, 0xb0],
  [0xb8, 0x70],
]);

function createCpu(name: ModelName): Cpu {
  return {
    name,
    byteOrder: "little",
    pointerWidths: name === "65816" ? [3, 2] : [2],
    halves: { width: 1, pairing: (...given) => pairing(instructionSet(name), ...given) },
    paging: name === "65816" ? paging : undefined,
    returnLead: 1,
    modes: name === "65816" ? 4 : 1,
    vectors: Object.entries(name === "65816" ? VECTORS_65816 : VECTORS).map(
      ([handler, address]) => ({ name: handler, address, width: 2 }),
    ),
    decode: (bytes, offset, address, mode = 0) =>
      decode(instructionSet(name), bytes, offset, address, mode),
    isNeverTaken: (bytes, offset) => DEFEATED.get(bytes[offset - 1]) === bytes[offset],
    isReservedName: (word) => /^[afsxyz]$/i.test(word) || isMnemonicOf(name, word),
  };
}

const cpus = modelNames.map(createCpu);

export const mos6502Cpu = (name: ModelName): Cpu => cpus[modelNames.indexOf(name)];

export const mos6502Family = Object.fromEntries(cpus.map((cpu) => [cpu.name, () => cpu]));
