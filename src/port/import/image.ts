import { type Terrain, type Vector, vectorsOf } from "../../compare/infer/code/run.ts";
import type { Hint } from "../../compare/infer/code/trace.ts";
import { AddressSpace } from "../../model/address-space.ts";
import type { Cpu } from "../../model/cpu.ts";
import type { Segment } from "../../model/dialect.ts";
import { regionAt } from "../../model/lookup.ts";
import type { Region } from "../../model/program.ts";

export interface Part extends Segment {
  readonly offset: number;
  /** False for a header or pictures, which the CPU does not see. */
  readonly isProgram: boolean;
  readonly bank?: number;
}

/** A dump, and how its CPU sees it. Its regions are the parts that hold the program. */
export class PlacedImage extends AddressSpace {
  readonly terrain: Terrain;

  constructor(
    readonly bytes: Uint8Array,
    readonly cpu: Cpu,
    readonly parts: readonly Part[],
    /** What a header says of ranges within the program. */
    readonly hints: readonly Hint[] = [],
  ) {
    super(
      parts
        .filter(({ isProgram }) => isProgram)
        .map((part) => ({ ...part, loadAddress: part.offset })),
    );
    this.terrain = { image: bytes, cpu, memory: this };
  }

  /** The part that holds a byte of the program. */
  regionAt(offset: number): Region {
    return regionAt(this, offset) ?? this.regions[0];
  }

  vectors(): Vector[] {
    return vectorsOf(this.terrain);
  }
}
