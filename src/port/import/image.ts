import type { Cpu } from "../../model/cpu.ts";
import type { Segment } from "../../model/dialect.ts";
import { Bits } from "../../model/bits.ts";
import { offsetOf, regionAt } from "../../model/lookup.ts";
import { NONE, type Region } from "../../model/program.ts";

export interface Part extends Segment {
  readonly offset: number;
  /** False for a header or pictures, which the CPU does not see. */
  readonly isProgram: boolean;
}

/** A dump, and how its CPU sees it. */
export class PlacedImage {
  /** The parts that the CPU sees. Those that share addresses are banks. */
  readonly regions: readonly Region[];

  constructor(
    readonly bytes: Uint8Array,
    readonly cpu: Cpu,
    readonly parts: readonly Part[],
  ) {
    this.regions = parts
      .filter(({ isProgram }) => isProgram)
      .map((part) => ({ ...part, loadAddress: part.offset }));
  }

  /** The part that holds a byte of the program. */
  regionAt(offset: number): Region {
    return regionAt(this, offset) ?? this.regions[0];
  }

  /** What an address means to code at offset `from`. NONE outside the image and between rival banks. */
  offsetOf(address: number, from: number = NONE): number {
    return offsetOf(this, address, from);
  }

  /** Where the pointer at `offset` leads, or NONE. */
  pointerAt(offset: number, width: number): number {
    const region = this.regionAt(offset);
    if (offset + width > region.offset + region.size) return NONE;
    return this.offsetOf(Bits.word(width, this.cpu.byteOrder).read(this.bytes, offset), offset);
  }

  /** The CPU's vectors that lie in the image and lead into it. */
  vectors(): { name: string; offset: number; width: number; target: number }[] {
    return this.cpu.vectors.flatMap(({ name, address, width }) => {
      const offset = this.offsetOf(address);
      const target = offset === NONE ? NONE : this.pointerAt(offset, width);
      // Erased memory reads as a vector that leads to the last byte.
      const isErased = this.bytes.subarray(offset, offset + width).every((byte) => byte === 0xff);
      return target === NONE || isErased ? [] : { name, offset, width, target };
    });
  }
}
