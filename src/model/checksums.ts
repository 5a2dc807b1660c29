import { Bits } from "./bits.ts";

/** Bytes of an image that follow from its other bytes. */
export interface Checksum {
  readonly name: string;
  readonly offset: number;
  readonly bits: Bits;
  /** Does not depend on its own bytes, but may on those of a checksum that is listed before it. */
  compute(image: Uint8Array): number;
}

function sum(image: Uint8Array, start: number, end: number): number {
  let total = 0;
  for (let at = start; at < end; at++) total += image[at];
  return total;
}

export function isValid(checksum: Checksum, image: Uint8Array): boolean {
  const { offset, bits } = checksum;
  return offset + bits.size <= image.length && bits.read(image, offset) === checksum.compute(image);
}

export const gameBoyChecksums: readonly [header: Checksum, global: Checksum] = [
  {
    name: "header checksum",
    offset: 0x14d,
    bits: Bits.word(1, "big"),
    compute: (image) => -(sum(image, 0x134, 0x14d) + (0x14d - 0x134)) & 0xff,
  },
  {
    name: "global checksum",
    offset: 0x14e,
    bits: Bits.word(2, "big"),
    compute: (image) => (sum(image, 0, 0x14e) + sum(image, 0x150, image.length)) & 0xffff,
  },
];

const SNES_WORD = Bits.word(2, "little");
/** Where the complement stands in LoROM, HiROM and ExHiROM. The checksum follows it. */
const SNES_PLACES = [0x7fdc, 0xffdc, 0x40ffdc];
const COPIER_HEADER = 512;

/** The sum of `size` bytes as a chip of the next power of two shows them, with what is left over repeated. */
function mirroredSum(image: Uint8Array, start: number, size: number): number {
  const half = 2 ** Math.floor(Math.log2(size));
  const whole = sum(image, start, start + half);
  if (half === size) return whole;
  const repeats = half / 2 ** Math.ceil(Math.log2(size - half));
  return whole + repeats * mirroredSum(image, start + half, size - half);
}

/** Empty where no place of the header has a word beside its complement. */
export function snesChecksums(image: Uint8Array): Checksum[] {
  const start = image.length % (2 * COPIER_HEADER) === COPIER_HEADER ? COPIER_HEADER : 0;
  const wordAt = (offset: number): number => SNES_WORD.read(image, offset);
  const offset = SNES_PLACES.map((place) => start + place).find(
    (at) => at + 4 <= image.length && wordAt(at) + wordAt(at + 2) === 0xffff,
  );
  if (offset === undefined) return [];
  const compute = (bytes: Uint8Array): number => {
    const blanked = Uint8Array.from(bytes);
    blanked.set([0xff, 0xff, 0, 0], offset);
    return mirroredSum(blanked, start, bytes.length - start) & 0xffff;
  };
  return [
    { name: "checksum", offset: offset + 2, bits: SNES_WORD, compute },
    { name: "complement", offset, bits: SNES_WORD, compute: (bytes) => compute(bytes) ^ 0xffff },
  ];
}
