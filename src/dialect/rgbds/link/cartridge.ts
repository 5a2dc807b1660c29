import { DiffminError } from "../../../source/diagnostic.ts";
import { wholeNumber } from "../syntax/numbers.ts";

/** The header's code for each mapper with its extras. */
const CODES: Readonly<Record<string, number>> = {
  ROM: 0x00,
  ROM_ONLY: 0x00,
  MBC1: 0x01,
  "MBC1+RAM": 0x02,
  "MBC1+RAM+BATTERY": 0x03,
  MBC2: 0x05,
  "MBC2+BATTERY": 0x06,
  "ROM+RAM": 0x08,
  "ROM+RAM+BATTERY": 0x09,
  MMM01: 0x0b,
  "MMM01+RAM": 0x0c,
  "MMM01+RAM+BATTERY": 0x0d,
  "MBC3+TIMER": 0x0f,
  "MBC3+TIMER+BATTERY": 0x0f,
  "MBC3+TIMER+RAM": 0x10,
  "MBC3+TIMER+RAM+BATTERY": 0x10,
  MBC3: 0x11,
  "MBC3+RAM": 0x12,
  "MBC3+RAM+BATTERY": 0x13,
  MBC5: 0x19,
  "MBC5+RAM": 0x1a,
  "MBC5+RAM+BATTERY": 0x1b,
  "MBC5+RUMBLE": 0x1c,
  "MBC5+RUMBLE+RAM": 0x1d,
  "MBC5+RUMBLE+RAM+BATTERY": 0x1e,
  MBC6: 0x20,
  "MBC7+SENSOR+RUMBLE+RAM+BATTERY": 0x22,
  POCKET_CAMERA: 0xfc,
  BANDAI_TAMA5: 0xfd,
  TAMA5: 0xfd,
  HUC3: 0xfe,
  "HUC1+RAM+BATTERY": 0xff,
};

const TPP1_FEATURES = new Map(
  Object.entries({ RAM: 0, RUMBLE: 1, MULTIRUMBLE: 3, TIMER: 4, BATTERY: 8 }),
);

/** The mapper, and then its extras in a fixed order. */
function partsOf(name: string): string[] {
  const [mapper, ...extras] = name
    .toUpperCase()
    .split("+")
    .map((part) => part.trim());
  return [mapper.replaceAll(" ", "_"), ...extras.sort()];
}

export interface Cartridge {
  readonly code: number;
  /** The mapper TPP1 has a longer header. */
  readonly tpp1?: { readonly revision: number; readonly features: number };
}

/** What `rgbfix -m` means. Throws DiffminError. */
export function cartridgeNamed(name: string): Cartridge {
  const parts = partsOf(name);
  const known = Object.entries(CODES).find(([each]) => partsOf(each).join() === parts.join());
  const code = known?.[1] ?? wholeNumber(name.trim());
  if (code !== undefined && code <= 0xff) return { code };
  const revision = /^TPP1_*1\.(\d+)$/.exec(parts[0])?.[1];
  const extras = parts.slice(1);
  if (revision !== undefined && extras.every((extra) => TPP1_FEATURES.has(extra))) {
    const features = extras.reduce((bits, extra) => bits | (TPP1_FEATURES.get(extra) ?? 0), 0);
    return { code: 0xbc, tpp1: { revision: Number(revision), features } };
  }
  throw new DiffminError({
    message: `rgbfix -m knows no cartridge "${name}"`,
    hint: 'Give a number, or a name such as MBC3+RAM+BATTERY, in "toolFlags".',
  });
}
