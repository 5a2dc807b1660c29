import { regionAt } from "../../model/lookup.ts";
import { append } from "../../source/collections.ts";
import type { Framing } from "../framing.ts";
import type { AddressMap, Piece } from "./address-map.ts";

/** A piece that lies in one region on each side, with its old address and how far that moved. */
interface Stretch extends Piece {
  readonly address: number;
  readonly shift: number;
}

export type Offsets = readonly [offset: number, twinOffset: number];

/** The pieces of a map, cut wherever a region of either side ends. */
export function stretchesOf(from: Framing, to: Framing, map: AddressMap): Stretch[] {
  const stretches: Stretch[] = [];
  for (const piece of map.pieces) {
    for (let at = 0, size; at < piece.size; at += size) {
      const [old, next] = [piece.old + at, piece.new + at];
      size = Math.min(piece.size - at, roomIn(from, old), roomIn(to, next));
      const address = from.addressOf(old);
      stretches.push({ old, new: next, size, address, shift: to.addressOf(next) - address });
    }
  }
  return stretches;
}

/** Between regions, each byte stands alone. */
function roomIn({ program }: Framing, offset: number): number {
  const region = regionAt(program, offset);
  return Math.max(1, region ? region.offset + region.size - offset : Infinity);
}

/** The map by how far addresses moved, which tells at once in which banks one address became another. */
export class BankIndex {
  private readonly byShift = new Map<number, Stretch[]>();

  constructor(from: Framing, to: Framing, map: AddressMap) {
    for (const stretch of stretchesOf(from, to, map))
      if (from.offsetOf(stretch.address, stretch.old) === stretch.old)
        append(this.byShift, stretch.shift, stretch);
  }

  get shifts(): number[] {
    return [...this.byShift.keys()];
  }

  /** The offsets, in each bank, at which address `a` became `b`. */
  agreeing(a: number, b: number): Offsets[] {
    const found: Offsets[] = [];
    for (const { old, new: next, size, address } of this.byShift.get(b - a) ?? [])
      if (a >= address && a < address + size) found.push([old + a - address, next + a - address]);
    return found;
  }
}
