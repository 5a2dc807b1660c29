import { endOfRun, viewOf } from "../../source/byte-runs.ts";
import type { Piece } from "./address-map.ts";

/** Hands out the bytes of two images, each at most once, which makes the map one-to-one. */
export class Claims {
  readonly pieces: Piece[] = [];
  private readonly olds: Uint8Array;
  private readonly news: Uint8Array;
  private readonly views: readonly [old: DataView, new: DataView];

  constructor(oldSize: number, newSize: number) {
    this.olds = new Uint8Array(oldSize);
    this.news = new Uint8Array(newSize);
    this.views = [viewOf(this.olds), viewOf(this.news)];
  }

  /** The stretches of a piece that are still free on both sides. */
  freeParts({ old, new: next, size }: Piece): Piece[] {
    const [olds, news] = this.views;
    const shift = next - old;
    const parts: Piece[] = [];
    for (let at = old, end = old + size; at < end;) {
      const free = this.news[at + shift] ? at : endOfRun(olds, 0, at, end);
      const until = endOfRun(news, 0, at + shift, free + shift) - shift;
      if (until > at) parts.push({ old: at, new: at + shift, size: until - at });
      at = endOfRun(news, 1, endOfRun(olds, 1, until, end) + shift, end + shift) - shift;
    }
    return parts;
  }

  claim(piece: Piece): void {
    this.olds.fill(1, piece.old, piece.old + piece.size);
    this.news.fill(1, piece.new, piece.new + piece.size);
    this.pieces.push(piece);
  }
}
