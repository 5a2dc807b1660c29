import { sm83 } from "../../cpu/sm83/index.ts";
import { gameBoyChecksums, isValid } from "../../model/checksums.ts";
import { DiffminError } from "../../source/diagnostic.ts";
import { type Part, PlacedImage } from "./image.ts";

/** From the logo to the global checksum. */
const HEADER = { offset: 0x104, size: 0x4c, is: "data" } as const;

const BANK = 0x4000;
const MOST_BANKS = 512;
/** The first row of the logo, which the console checks before it runs a cartridge. */
const LOGO_START = "ceed6666";

/** Undefined for a dump that is no Game Boy's. `cpu` is the one that the user has named. */
export function placeCartridge(
  name: string,
  bytes: Uint8Array,
  cpu?: string,
): PlacedImage | undefined {
  if (cpu === undefined ? !isGameBoy(name, bytes) : cpu.toLowerCase() !== sm83.name)
    return undefined;
  const hasHeader = bytes.length >= HEADER.offset + HEADER.size;
  return new PlacedImage(bytes, sm83, banksOf(name, bytes), hasHeader ? [HEADER] : []);
}

/** A cartridge that was never finished has no logo, but then its checksums or its name tell. */
function isGameBoy(name: string, bytes: Uint8Array): boolean {
  const logo = bytes.subarray(HEADER.offset, HEADER.offset + 4);
  return (
    Buffer.from(logo).toString("hex") === LOGO_START ||
    /\.(?:gbc?|sgb)$/i.test(name) ||
    gameBoyChecksums.every((checksum) => isValid(checksum, bytes))
  );
}

/** The first bank is always in view, and every common mapper shows one of the others after it. */
function banksOf(name: string, { length }: Uint8Array): Part[] {
  if (length > MOST_BANKS * BANK) {
    throw new DiffminError({
      message: `${name} has ${length} bytes, more than the ${MOST_BANKS} banks of a Game Boy cartridge`,
      hint: "Check that it is a Game Boy's, and dump it again.",
    });
  }
  return Array.from({ length: Math.ceil(length / BANK) }, (_, bank) => ({
    name: `ROM${bank}`,
    offset: bank * BANK,
    size: Math.min(BANK, length - bank * BANK),
    address: bank === 0 ? 0 : BANK,
    bank,
    isProgram: true,
  }));
}
