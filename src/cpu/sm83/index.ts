import type { Cpu } from "../../model/cpu.ts";
import { decode } from "./decode.ts";
import { pairing } from "./halves.ts";
import { formsOf } from "./instruction-set.ts";

const REGISTERS_AND_CONDITIONS = /^(?:[abcdehlz]|af|bc|de|hl[id]?|sp|n[cz])$/i;

/** Where the boot ROM hands over, and where each interrupt goes. */
const ENTRIES = {
  Start: 0x100,
  VBlank: 0x40,
  LcdStatus: 0x48,
  Timer: 0x50,
  Serial: 0x58,
  Joypad: 0x60,
};

/** The CPU of the Game Boy. */
export const sm83: Cpu = {
  name: "sm83",
  byteOrder: "little",
  pointerWidths: [2],
  halves: { width: 1, pairing },
  returnLead: 0,
  modes: 1,
  vectors: Object.entries(ENTRIES).map(([name, address]) => ({ name, address, width: 0 })),
  decode,
  isReservedName: (name) =>
    REGISTERS_AND_CONDITIONS.test(name) || formsOf(name.toLowerCase()) !== undefined,
};
