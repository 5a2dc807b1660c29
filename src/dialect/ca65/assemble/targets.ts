import type { ModelName } from "../../../cpu/mos6502/instruction-set.ts";
import type { Release } from "../release.ts";

/** Runs of character codes that differ from ASCII: the first code, and what they become. */
type Changes = Readonly<Record<number, readonly number[]>>;

const run = (first: number, count: number): number[] =>
  Array.from({ length: count }, (_, index) => first + index);

const petscii: Changes = {
  0x08: [0x14, 0x09, 0x0d, 0x11, 0x93, 0x0a],
  0x11: [0x0b],
  0x14: [0x08],
  0x41: [...run(0xc1, 26), 0x5b, 0xbf, 0x5d, 0x5e, 0xa4, 0xad],
  0x61: [...run(0x41, 26), 0xb3, 0xdd, 0xab, 0xb1, 0xdf],
  0x93: [0x0c],
  0xc0: run(0x60, 32),
};
const atascii: Changes = { 0x07: [0xfd, 0x08, 0x7f, 0x9b, 0x0b, 0x7d] };
const ohio: Changes = { 0x7c: [0x7d, 0x7c, 0x7f, 0x7e] };
const blanks = (count: number): number[] => new Array<number>(count).fill(0xa0);
const agat: Changes = {
  0x20: [...run(0xa0, 64), ...run(0x40, 31), ...blanks(65), ...run(0x60, 32)],
  0x80: [0x1b, 0x5c, 0x10, 0x12, 0x1d, 0x1f, 0x13, 0x1c, 0x11, 0x1e, 0x14, 0xa0, 0x02, 0x5f],
  0x95: [0x9e, 0x04, 0xa0, 0x3c, 0x3e, 0xa0, 0xa0, 0x30, 0x32, 0xa0, 0x2f],
  0xa3: [0x0f],
  0xb3: [0x9f],
};

interface Target {
  /** Whether only cc65's master branch has it. */
  readonly isNew?: true;
  /** Each is defined as `__NAME__`, beside the one that the target's own name gives. */
  readonly families?: readonly string[];
  readonly cpu?: ModelName;
  /** Where master has another. */
  readonly masterCpu?: ModelName;
  readonly characters?: Changes;
}

const commodore: Target = { families: ["CBM"], characters: petscii };

const targets: Readonly<Record<string, Target>> = {
  none: {},
  agat: { isNew: true, characters: agat },
  apple2: {},
  apple2enh: { families: ["APPLE2"], cpu: "65c02" },
  atari: { characters: atascii },
  atari2600: {},
  atari5200: { characters: atascii },
  atari7800: { isNew: true },
  atarixl: { families: ["ATARI"], characters: atascii },
  atmos: {},
  bbc: {},
  c128: commodore,
  c16: commodore,
  c64: commodore,
  cbm510: commodore,
  cbm610: commodore,
  creativision: {},
  cx16: { ...commodore, cpu: "65c02", masterCpu: "w65c02" },
  gamate: {},
  "geos-apple": { families: ["GEOS"], cpu: "65c02" },
  "geos-cbm": { families: ["GEOS"] },
  kim1: { isNew: true },
  lynx: { cpu: "65sc02" },
  nes: {},
  osic1p: { characters: ohio },
  pet: commodore,
  plus4: { ...commodore, families: ["CBM", "C16"] },
  rp6502: { isNew: true, cpu: "w65c02" },
  sim6502: {},
  sim65c02: { cpu: "65c02" },
  supervision: { cpu: "65sc02" },
  sym1: { isNew: true },
  telestrat: {},
  vic20: commodore,
};

export const targetNames: readonly string[] = Object.keys(targets);

export const isMasterTarget = (name: string): boolean => targets[name].isNew === true;

export function targetCpu(name: string, release: Release): ModelName {
  const { cpu = "6502", masterCpu = cpu } = targets[name];
  return release.pick("targetCpu", cpu, masterCpu);
}

export function targetDefines(name: string): Record<string, number> {
  const own = name === "none" ? [] : [name.toUpperCase().replace("-", "_")];
  const names = [...(targets[name].families ?? []), ...own];
  return Object.fromEntries(names.map((each) => [`__${each}__`, 1]));
}

export function targetCharacterMap(name: string): Uint8Array {
  const map = Uint8Array.from(run(0, 256));
  for (const [first, codes] of Object.entries(targets[name].characters ?? {})) {
    map.set(codes, Number(first));
  }
  return map;
}
