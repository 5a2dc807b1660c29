import { ca65SyntaxWith } from "../../syntax/ca65/index.ts";
import type { Cpu } from "../cpu.ts";
import { decode } from "./decode.ts";
import { halvesAffinity } from "./halves.ts";
import { findOperation, instructionSet, type ModelName, modelNames } from "./instruction-set.ts";

function createCpu(name: ModelName): Cpu {
  const isMnemonic = (word: string): boolean =>
    findOperation(instructionSet(name), word) !== undefined;
  return {
    name,
    syntax: ca65SyntaxWith(isMnemonic),
    pointerWidths: name === "65816" ? [3, 2] : [2],
    halfWidth: 1,
    decode: (bytes, offset, address) => decode(instructionSet(name), bytes, offset, address),
    halvesAffinity,
    isReservedName: (word) => /^[afsxyz]$/i.test(word) || isMnemonic(word),
  };
}

const cpus = modelNames.map(createCpu);

export const mos6502Cpu = (name: ModelName): Cpu => cpus[modelNames.indexOf(name)];

export const mos6502Family = Object.fromEntries(cpus.map((cpu) => [cpu.name, () => cpu]));
