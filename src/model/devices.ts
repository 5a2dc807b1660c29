import { cached } from "../source/collections.ts";
import { type MachineName, machineOf } from "./machines.ts";
import type { Program } from "./program.ts";

type Device = readonly [start: number, end: number, name: string];

/** What a machine's registers are for. One that is another thing when read than when written is left out. */
const devices: Record<MachineName, readonly Device[]> = {
  nes: [
    [0x2000, 0x2001, "PpuControl"],
    [0x2002, 0x2002, "PpuStatus"],
    [0x2003, 0x2004, "Oam"],
    [0x2005, 0x2005, "Scroll"],
    [0x2006, 0x2007, "Vram"],
    [0x4000, 0x4013, "Sound"],
    [0x4014, 0x4014, "Oam"],
    [0x4015, 0x4015, "Sound"],
    [0x4016, 0x4016, "Joypad"],
  ],
  apple2: [
    [0xc010, 0xc010, "Keyboard"],
    [0xc030, 0xc030, "Speaker"],
    [0xc050, 0xc057, "Display"],
    [0xc064, 0xc067, "Paddle"],
  ],
  c64: [
    [0xd000, 0xd3ff, "Vic"],
    [0xd400, 0xd7ff, "Sid"],
    [0xdc00, 0xddff, "Cia"],
  ],
  snes: [
    [0x2100, 0x213f, "Ppu"],
    [0x2140, 0x2143, "Sound"],
    [0x420b, 0x420c, "Dma"],
    [0x4218, 0x421f, "Joypad"],
    [0x4300, 0x437f, "Dma"],
  ],
  gameboy: [
    [0xff00, 0xff00, "Joypad"],
    [0xff01, 0xff02, "Serial"],
    [0xff04, 0xff07, "Timer"],
    [0xff10, 0xff3f, "Sound"],
    [0xff40, 0xff45, "Lcd"],
    [0xff46, 0xff46, "Oam"],
    [0xff47, 0xff49, "Palette"],
  ],
};

const known = new WeakMap<Program, readonly Device[]>();

export function deviceAt(program: Program, address: number): string | undefined {
  return cached(known, program, () => {
    const { spec, image, cpu } = program;
    const machine = spec.machine ?? machineOf(image, spec.target, cpu.name);
    return machine ? devices[machine] : [];
  }).find(([start, end]) => address >= start && address <= end)?.[2];
}
