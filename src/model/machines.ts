import type { Area } from "./areas.ts";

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
} as const satisfies Record<string, readonly Area[]>;

export type MachineName = keyof typeof machines;

export const machineNames = Object.keys(machines) as MachineName[];

const INES_SIGNATURE = "NES\x1a";

/** The machine that an image's header, or else the assembler's target system, tells of. */
export function machineOf(image: Uint8Array, target = ""): MachineName | undefined {
  if (Buffer.from(image.subarray(0, 4)).toString("latin1") === INES_SIGNATURE) return "nes";
  return machineNames.find((name) => target.startsWith(name));
}
