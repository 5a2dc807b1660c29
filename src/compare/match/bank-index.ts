import { regionAt } from "../../model/lookup.ts";
import { append } from "../../source/collections.ts";
import type { Framing } from "../framing.ts";
import type { AddressMap, Piece } from "./address-map.ts";

/** A piece that lies in one region on each side, with its old address. */
interface Stretch extends Piece {
  readonly address: number;
}

export type Offsets = readonly [offset: number, twinOffset: number];

/** The map by how far addresses moved, which tells at once in which banks one address became another. */
export class BankIndex {
  private readonly byShift = new Map<number, Stretch[]>();

  constructor(from: Framing, to: Framing, map: AddressMap) {
    const roomIn = ({ program }: Framing, offset: number): number => {
      const region = regionAt(program, offset);
      const room = region ? region.offset + region.size - offset : 0;
      return room > 0 ? room : 1;
    };
    for (const piece of map.pieces) {
      for (let at = 0, size; at < piece.size; at += size) {
        const [old, next] = [piece.old + at, piece.new + at];
        size = Math.min(piece.size - at, roomIn(from, old), roomIn(to, next));
        const address = from.addressOf(old);
        if (from.offsetOf(address, old) !== old) continue;
        append(this.byShift, to.addressOf(next) - address, { old, new: next, size, address });
      }
    }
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
