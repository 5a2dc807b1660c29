import type { Cpu } from "../../model/cpu.ts";
import { decode } from "./decode.ts";
import { halvesAffinity } from "./halves.ts";
import { instructionSet, isMnemonicOf, type ModelName, modelNames } from "./instruction-set.ts";

function createCpu(name: ModelName): Cpu {
  return {
    name,
    byteOrder: "little",
    pointerWidths: name === "65816" ? [3, 2] : [2],
    halfWidth: 1,
    decode: (bytes, offset, address) => decode(instructionSet(name), bytes, offset, address),
    halvesAffinity,
    isReservedName: (word) => /^[afsxyz]$/i.test(word) || isMnemonicOf(name, word),
  };
}

const cpus = modelNames.map(createCpu);

export const mos6502Cpu = (name: ModelName): Cpu => cpus[modelNames.indexOf(name)];

export const mos6502Family = Object.fromEntries(cpus.map((cpu) => [cpu.name, () => cpu]));
