import type { Header } from "../../dump/header.ts";
import { DiffminError } from "../../source/diagnostic.ts";
import type { Part } from "./image.ts";

export const INES_CPU = "6502";

const BANK = 0x4000;
const [SWITCHED, FIXED] = [0x8000, 0xc000];
const NROM = 0;
/** The mappers that are read, each with the most banks of 16 KB that it has. */
const MOST_BANKS: Readonly<Partial<Record<number, number>>> = {
  [NROM]: 2,
  1: 16,
  2: 256,
  3: 2,
  7: 32,
  66: 8,
};
/** These switch the whole program at once, and fix no bank. */
const SWITCH_ALL = [7, 66];
const MAPPER_NAMES: Readonly<Partial<Record<number, string>>> = {
  0: "NROM",
  1: "MMC1",
  2: "UxROM",
  3: "CNROM",
  4: "MMC3",
  5: "MMC5",
  7: "AxROM",
  9: "MMC2",
  10: "MMC4",
  66: "GxROM",
};

function mapperOf(bytes: Uint8Array): number {
  const isNes2 = (bytes[7] & 0x0c) === 0x08;
  // Old tools signed their name from byte 7 on.
  const isSigned = !isNes2 && bytes.subarray(12, 16).some(Boolean);
  return (bytes[6] >> 4) | (isSigned ? 0 : bytes[7] & 0xf0) | (isNes2 ? (bytes[8] & 0x0f) << 8 : 0);
}

/** The header, the program's banks and the pictures of a cartridge. */
export function inesParts(name: string, bytes: Uint8Array, header: Header): Part[] {
  const { size: start, programSize = 0 } = header;
  const [end, banks] = [start + programSize, programSize / BANK];
  if (banks === 0 || end > bytes.length) {
    throw new DiffminError({
      message: `the iNES header of ${name} tells of ${programSize} bytes of program, and ${Math.max(0, bytes.length - start)} follow it`,
      hint: "Mend the header, or dump the cartridge again.",
    });
  }
  const mapper = mapperOf(bytes);
  const most = MOST_BANKS[mapper];
  if (most === undefined || banks > most) {
    const known = MAPPER_NAMES[mapper];
    throw new DiffminError({
      message: `${name} uses mapper ${mapper}${known ? ` (${known})` : ""}${most ? ` with ${banks} banks` : ""}, which is not supported`,
      hint: "Mappers 0, 1, 2, 3, 7 and 66 are. Of another, cut out one bank and give --cpu and --start-addr.",
    });
  }

  const program = (part: string, offset: number, size: number, address: number): Part => ({
    name: part,
    offset,
    size,
    address,
    isProgram: true,
  });
  // A single bank is seen at both addresses, and its reset vector tells which the code uses.
  const isHigh = banks === 1 && bytes[end - 3] << 8 >= FIXED;
  const size = SWITCH_ALL.includes(mapper) && banks % 2 === 0 ? 2 * BANK : BANK;
  const isFixed = (bank: number): boolean => size === BANK && bank === banks - 1;
  const regions =
    banks <= 2
      ? [program("PRG", start, programSize, isHigh ? FIXED : SWITCHED)]
      : Array.from({ length: programSize / size }, (_, bank) =>
          program(`PRG${bank}`, start + bank * size, size, isFixed(bank) ? FIXED : SWITCHED),
        );
  return [
    { name: "HEADER", offset: 0, size: start, address: 0, isProgram: false },
    ...regions,
    { name: "CHR", offset: end, size: bytes.length - end, address: 0, isProgram: false },
  ].filter(({ size }) => size > 0);
}
