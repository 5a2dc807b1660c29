import { type Terrain, type Vector, vectorsOf } from "../../compare/infer/code/run.ts";
import type { Hint } from "../../compare/infer/code/trace.ts";
import type { Cpu } from "../../model/cpu.ts";
import type { Segment } from "../../model/dialect.ts";
import { addressOf, offsetOf, regionAt } from "../../model/lookup.ts";
import { NONE, type Region } from "../../model/program.ts";

export interface Part extends Segment {
  readonly offset: number;
  /** False for a header or pictures, which the CPU does not see. */
  readonly isProgram: boolean;
  readonly bank?: number;
}

/** A dump, and how its CPU sees it. */
export class PlacedImage {
  /** The parts that the CPU sees. Those that share addresses are banks. */
  readonly regions: readonly Region[];
  readonly terrain: Terrain;

  constructor(
    readonly bytes: Uint8Array,
    readonly cpu: Cpu,
    readonly parts: readonly Part[],
    /** What a header says of ranges within the program. */
    readonly hints: readonly Hint[] = [],
  ) {
    this.regions = parts
      .filter(({ isProgram }) => isProgram)
      .map((part) => ({ ...part, loadAddress: part.offset }));
    this.terrain = { image: bytes, cpu, memory: this };
  }

  /** The part that holds a byte of the program. */
  regionAt(offset: number): Region {
    return regionAt(this, offset) ?? this.regions[0];
  }

  /** What an address means to code at offset `from`. NONE outside the image and between rival banks. */
  offsetOf(address: number, from: number = NONE): number {
    return offsetOf(this, address, from);
  }

  offsetsOf(address: number): number[] {
    return this.regions
      .filter((region) => address >= region.address && address < region.address + region.size)
      .map((region) => region.offset + address - region.address);
  }

  addressOf(offset: number): number {
    return addressOf(this, offset);
  }

  vectors(): Vector[] {
    return vectorsOf(this.terrain);
  }
}
