import type { Area } from "./areas.ts";
import { type Checksum, gameBoyChecksums, isValid, snesChecksums } from "./checksums.ts";
import type { Program } from "./program.ts";

const registers = (start: number, end: number): Area => ({ kind: "registers", start, end });

/** The same range in each of the banks that mirror it. */
function inBanks(area: Area, ...ranges: (readonly [first: number, last: number])[]): Area[] {
  return ranges.flatMap(([first, last]) =>
    Array.from({ length: last - first + 1 }, (_, at) => {
      const base = (first + at) * 0x10000;
      return { ...area, start: base + area.start, end: base + area.end };
    }),
  );
}

/** What every program for a common machine can count on. How it uses its RAM is its own affair. */
export const machines = {
  nes: [registers(0x2000, 0x401f), { kind: "rom", start: 0x8000, end: 0xffff }],
  apple2: [registers(0xc000, 0xc0ff)],
  // The chips can be switched out for the RAM beneath them, but hardly a program lives there.
  c64: [registers(0x0000, 0x0001), registers(0xd000, 0xd7ff), registers(0xdc00, 0xdfff)],
  snes: [registers(0x2100, 0x21ff), registers(0x4016, 0x4017), registers(0x4200, 0x43ff)].flatMap(
    (area) => inBanks(area, [0x00, 0x3f], [0x80, 0xbf]),
  ),
  // A store into ROM goes to the mapper. Video and sprite memory are laid out by the hardware.
  gameboy: [
    { kind: "rom", start: 0x0000, end: 0x7fff },
    registers(0x8000, 0x9fff),
    { kind: "window", start: 0xa000, end: 0xbfff },
    registers(0xfe00, 0xff7f),
    registers(0xffff, 0xffff),
  ],
} as const satisfies Record<string, readonly Area[]>;

export type MachineName = keyof typeof machines;

export const machineNames = Object.keys(machines) as MachineName[];

const INES_SIGNATURE = "NES\x1a";

/** The machine that an image's header, the assembler's target system or else the CPU tells of. */
export function machineOf(image: Uint8Array, target = "", cpu = ""): MachineName | undefined {
  if (Buffer.from(image.subarray(0, 4)).toString("latin1") === INES_SIGNATURE) return "nes";
  if (cpu === "sm83") return "gameboy";
  if (cpu === "65816" && snesChecksums(image).length > 0) return "snes";
  return machineNames.find((name) => target.startsWith(name));
}

/** The checksums that the machine's header has and that are right, in the order of their working out. */
export function checksumsOf({ image, spec, cpu }: Program): Checksum[] {
  const machine = spec.machine ?? machineOf(image, spec.target, cpu.name);
  const all =
    machine === "snes" ? snesChecksums(image) : machine === "gameboy" ? gameBoyChecksums : [];
  return all.filter((checksum) => isValid(checksum, image));
}
