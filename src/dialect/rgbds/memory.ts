/** A type of section: the addresses and banks in which it can lie. */
export interface Memory {
  readonly name: MemoryName;
  readonly start: number;
  readonly size: number;
  readonly firstBank: number;
  readonly lastBank: number;
}

export const BANK_SIZE = 0x4000;

const RANGES = {
  ROM0: [0x0000, BANK_SIZE, 0, 0],
  ROMX: [0x4000, BANK_SIZE, 1, 0xffff],
  VRAM: [0x8000, 0x2000, 0, 1],
  SRAM: [0xa000, 0x2000, 0, 0xff],
  WRAM0: [0xc000, 0x1000, 0, 0],
  WRAMX: [0xd000, 0x1000, 1, 7],
  OAM: [0xfe00, 0xa0, 0, 0],
  HRAM: [0xff80, 0x7f, 0, 0],
} as const;

export type MemoryName = keyof typeof RANGES;

export type Memories = Readonly<Record<MemoryName, Memory>>;

export interface LinkMode {
  /** ROM0 takes in the addresses of ROMX. */
  readonly isTiny: boolean;
  /** WRAM0 takes in the addresses of WRAMX. */
  readonly hasWideRam: boolean;
  /** VRAM has one bank. */
  readonly isMonochrome: boolean;
}

export const memoryNames = Object.keys(RANGES) as MemoryName[];

export function memoryNamed(word: string): MemoryName | undefined {
  const name = word.toUpperCase();
  return memoryNames.find((each) => each === name);
}

export const holdsBytes = (name: MemoryName): boolean => name === "ROM0" || name === "ROMX";

export function memoriesOf({ isTiny, hasWideRam, isMonochrome }: LinkMode): Memories {
  const entries = memoryNames.map((name) => {
    const [start, size, firstBank, last] = RANGES[name];
    const isDoubled = (name === "ROM0" && isTiny) || (name === "WRAM0" && hasWideRam);
    const lastBank = name === "VRAM" && isMonochrome ? 0 : last;
    return [name, { name, start, size: isDoubled ? 2 * size : size, firstBank, lastBank }];
  });
  return Object.fromEntries(entries) as Memories;
}

/** The assembler does not know the linker's flags, so it allows what any of them does. */
export const widestMemories = memoriesOf({ isTiny: true, hasWideRam: true, isMonochrome: false });
