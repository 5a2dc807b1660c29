import type { Bits } from "./bits.ts";
import { evaluate, type Formula } from "./formula.ts";
import type { Location } from "./memory-map.ts";
import { Part } from "./program.ts";

const UPPER_UNIT = 0x10000;

/** Says that some bits of the image hold `part(target + addend − base)`. */
export interface Relocation {
  readonly offset: number;
  readonly bits: Bits;
  readonly part: Part;
  /** One location, or arithmetic on several, as a length is. */
  readonly target: Formula<Location>;
  readonly addend: number;
  /** For a branch, the place of its own bits. */
  readonly base?: Location;
}

/** Where one version has its locations. */
export interface Layout {
  addressOf(location: Location): number;
  bankOf(location: Location): number;
}

/** Whether the bits at `offset` hold that part of an address. */
export function holdsPart(
  image: Uint8Array,
  offset: number,
  bits: Bits,
  part: Part,
  address: number,
): boolean {
  const expected = new Uint8Array(bits.size);
  writePart(expected, 0, bits, part, address);
  return bits.areEqual(image, offset, expected, 0);
}

/** Stores a relocation's value at `offset`, for the addresses that its locations have there. */
export function applyRelocation(
  image: Uint8Array,
  offset: number,
  { bits, part, target, addend, base }: Relocation,
  layout: Layout,
): void {
  const valueOf = (location: Location): number =>
    part === Part.Bank ? layout.bankOf(location) : layout.addressOf(location);
  const value = evaluate(target, valueOf) + addend - (base ? valueOf(base) : 0);
  writePart(image, offset, bits, part, value);
}

function writePart(
  image: Uint8Array,
  offset: number,
  bits: Bits,
  part: Part,
  address: number,
): void {
  const scale = part === Part.High ? bits.range : part === Part.Upper ? UPPER_UNIT : 1;
  bits.write(image, offset, Math.floor(address / scale));
}
