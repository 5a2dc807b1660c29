import { type Terrain, type Vector, vectorsOf } from "../../compare/infer/code/run.ts";
import type { Hint } from "../../compare/infer/code/trace.ts";
import type { Cpu } from "../../model/cpu.ts";
import type { Segment } from "../../model/dialect.ts";
import { addressOf, regionAt } from "../../model/lookup.ts";
import { NONE, type Region } from "../../model/program.ts";
import { cached } from "../../source/collections.ts";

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
  private readonly inBanks = new Map<number, number[]>();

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
    const own = this.regionAt(from);
    const isOwn =
      from >= own.offset &&
      from < own.offset + own.size &&
      address >= own.address &&
      address < own.address + own.size;
    if (isOwn) return own.offset + address - own.address;
    const offsets = this.offsetsOf(address);
    return offsets.length === 1 ? offsets[0] : NONE;
  }

  offsetsOf(address: number): number[] {
    const find = (): number[] =>
      this.regions
        .filter((region) => address >= region.address && address < region.address + region.size)
        .map((region) => region.offset + address - region.address);
    return this.regions.length > 2 ? cached(this.inBanks, address, find) : find();
  }

  addressOf(offset: number): number {
    return addressOf(this, offset);
  }

  vectors(): Vector[] {
    return vectorsOf(this.terrain);
  }
}
