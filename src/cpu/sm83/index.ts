import type { Cpu } from "../../model/cpu.ts";
import { decode } from "./decode.ts";
import { pairing } from "./halves.ts";
import { formsOf } from "./instruction-set.ts";

const REGISTERS_AND_CONDITIONS = /^(?:[abcdehlz]|af|bc|de|hl[id]?|sp|n[cz])$/i;

/** The CPU of the Game Boy. */
export const sm83: Cpu = {
  name: "sm83",
  byteOrder: "little",
  pointerWidths: [2],
  halves: { width: 1, pairing },
  returnLead: 0,
  modes: 1,
  vectors: [],
  decode,
  isReservedName: (name) =>
    REGISTERS_AND_CONDITIONS.test(name) || formsOf(name.toLowerCase()) !== undefined,
};
