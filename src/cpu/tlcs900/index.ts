import { memoized } from "../../source/collections.ts";
import type { Cpu, Era } from "../../model/cpu.ts";
import type { Encoder } from "../../model/encoder.ts";
import { Decoder } from "./decoder.ts";
import { parseInstruction } from "./encoder.ts";
import { pairing } from "./halves.ts";
import { InstructionSet } from "./instruction-set.ts";
import { Printer } from "./printer.ts";
import { conditionByName, registerByName } from "./registers.ts";
import {
  acceptedSpelling,
  bareAddressOperand,
  hasSeveralSpellings,
  refusedSpelling,
} from "./spelling.ts";

const relocations: Encoder["relocations"] = {
  R_TLCS900_32: { width: 4 },
  R_TLCS900_24: { width: 3 },
  R_TLCS900_LO16: { width: 2, half: "low" },
  R_TLCS900_HI16: { width: 2, half: "high" },
};

/** The table's later entries differ from chip to chip. */
const vectors = [
  "Reset",
  "Swi1",
  "Swi2",
  "Swi3",
  "Swi4",
  "Swi5",
  "Swi6",
  "Swi7",
  "Nmi",
  "Watchdog",
].map((name, index) => ({ name, address: 0xffff00 + 4 * index, width: 4 }));

const byEra: Partial<Record<Era, Cpu & Encoder>> = {};

/** The Toshiba TLCS-900/H, in the dialect of the LLVM fork of that era. */
export function tlcs900(era: Era): Cpu & Encoder {
  return (byEra[era] ??= create(era));
}

function create(era: Era): Cpu & Encoder {
  const set = new InstructionSet(era);
  const printer = new Printer(set);
  let decoder: Decoder | undefined;
  return {
    name: "tlcs900",
    byteOrder: "little",
    pointerWidths: [4, 3],
    halves: { width: 2, pairing },
    returnLead: 0,
    modes: 1,
    vectors,
    relocations,
    parse: (mnemonic, line, start, end) => parseInstruction(set, mnemonic, line, start, end),
    decode: (bytes, offset, address) =>
      (decoder ??= new Decoder(set, printer)).decode(bytes, offset, address),
    isReservedName: (name) =>
      registerByName.has(name.toLowerCase()) || conditionByName.has(name.toLowerCase()),
    hasSeveralSpellings: memoized((word) => hasSeveralSpellings(set, word)),
    refusedSpelling: (statement) => refusedSpelling(set, statement),
    acceptedSpelling: (statement, notation) => acceptedSpelling(set, printer, statement, notation),
    bareAddressOperand: (statement) => bareAddressOperand(set, statement),
  };
}
