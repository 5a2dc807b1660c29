import { NONE } from "../../model/program.ts";
import { equalLength, viewOf } from "../../source/byte-runs.ts";
import { heaviestChain } from "../../source/chain.ts";
import type { Hunk } from "../../source/hunk.ts";
import { lastAtOrBefore } from "../../source/search.ts";

/** Bytes that stand for each other, at image offsets `old` and `new`. Their values may differ. */
export interface Piece {
  readonly old: number;
  readonly new: number;
  readonly size: number;
}

/** The unmatched bytes that follow a piece, on each side. */
export interface Gap extends Hunk {
  /** False at the edge of a moved piece, where different pieces follow on the two sides. */
  readonly closed: boolean;
}

/** How far an edge of a gap could be moved over bytes that are equal either way. */
const FURTHEST_SLIDE = 256;

/** The one-to-one map, in pieces, from the offsets of one image to those of another. */
export class AddressMap {
  /** In the old image's order, between two empty pieces that mark the images' ends. */
  readonly pieces: readonly Piece[];
  /** `gaps[i]` follows `pieces[i]`. */
  readonly gaps: readonly Gap[];
  private readonly starts: Int32Array;
  /** Where the last search ended, since the next is mostly near it. */
  private recent = 0;
  private inverted: AddressMap | undefined;

  constructor(
    matched: readonly Piece[],
    private readonly oldImage: Uint8Array,
    private readonly newImage: Uint8Array,
  ) {
    const inner = joinNeighbours(matched);
    const first = { old: 0, new: 0, size: 0 };
    const last = { old: oldImage.length, new: newImage.length, size: 0 };
    this.pieces = [first, ...inner, last];
    this.starts = Int32Array.from(this.pieces, (piece) => piece.old);
    const byNew = [first, ...inner.toSorted((a, b) => a.new - b.new), last];
    const following = new Map(byNew.map((piece, index) => [piece, byNew[index + 1]]));
    this.gaps = this.pieces.slice(0, -1).map((piece, index) => ({
      oldStart: piece.old + piece.size,
      oldEnd: this.pieces[index + 1].old,
      newStart: piece.new + piece.size,
      newEnd: (following.get(piece) ?? last).new,
      closed: following.get(piece) === this.pieces[index + 1],
    }));
  }

  /** The same map, from the new image to the old. */
  get inverse(): AddressMap {
    if (!this.inverted) {
      const swapped = this.pieces.map(({ old, new: at, size }) => ({ old: at, new: old, size }));
      this.inverted = new AddressMap(swapped, this.newImage, this.oldImage);
      this.inverted.inverted = this;
    }
    return this.inverted;
  }

  /** The map with further pieces, which must lie in its gaps. */
  with(more: readonly Piece[]): AddressMap {
    if (more.length === 0) return this;
    return new AddressMap([...this.pieces, ...more], this.oldImage, this.newImage);
  }

  /** Where the byte at `offset` is in the new image; NONE for a byte that was removed. */
  toNew(offset: number): number {
    return this.carry(offset, 1);
  }

  /** As `toNew`, for a few bytes that must all lie in one piece. */
  carry(offset: number, size: number): number {
    if (offset < 0) return NONE;
    const piece = this.pieces[this.pieceBefore(offset)];
    return offset + size <= piece.old + piece.size ? piece.new + offset - piece.old : NONE;
  }

  /** How many bytes of a range have a partner. */
  matchedIn(start: number, end: number): number {
    const { pieces } = this;
    let count = 0;
    for (let index = this.pieceBefore(start); pieces[index]?.old < end; index++) {
      const { old, size } = pieces[index];
      count += Math.max(0, Math.min(end, old + size) - Math.max(start, old));
    }
    return count;
  }

  /** False where no piece moved, and each gap is a plain insertion or deletion. */
  couldMatchMore(): boolean {
    return this.gaps.some(
      (gap) => !gap.closed || (gap.oldStart < gap.oldEnd && gap.newStart < gap.newEnd),
    );
  }

  /** As `toNew`, but also for the edges of what was replaced, and for the image's end. */
  project(offset: number): number {
    const index = this.pieceBefore(offset);
    const piece = this.pieces[index];
    const ahead = piece.new + offset - piece.old;
    if (offset < piece.old + piece.size || index === this.gaps.length) return ahead;
    const gap = this.gaps[index];
    const behind = gap.newEnd + offset - gap.oldEnd;
    if (ahead < gap.newEnd && this.edgeAt(index, offset, ahead)) return ahead;
    return behind > gap.newStart && this.edgeAt(index, offset, behind) ? behind : NONE;
  }

  /** Whether two offsets are matched, or lie alike at the edge of a piece. */
  corresponds(offset: number, twinOffset: number): boolean {
    return this.toNew(offset) === twinOffset || this.edgeFor(offset, twinOffset) !== undefined;
  }

  /**
   * The piece that would match two offsets if it reached a little further. So an offset can have two
   * partners: a label before inserted code may have stayed before it or moved behind it.
   */
  edgeFor(offset: number, twinOffset: number): Piece | undefined {
    const index = this.pieceBefore(offset);
    return this.edgeAt(index, offset, twinOffset) ?? this.edgeAt(index - 1, offset, twinOffset);
  }

  /** The partners that an offset has by `edgeFor`. */
  alternatives(offset: number): number[] {
    const index = this.pieceBefore(offset);
    return this.pieces
      .slice(Math.max(0, index - 1), index + 2)
      .map((piece) => piece.new + offset - piece.old)
      .filter((partner) => this.edgeFor(offset, partner));
  }

  /** The pieces that moved past others, taking the greatest weight of bytes to have stayed in place. */
  outOfOrder(): Piece[] {
    const inner = this.pieces.slice(1, -1);
    const chain = heaviestChain(
      inner.map((piece) => piece.new),
      (index) => inner[index].size,
    );
    const stayed = new Set(chain);
    return inner.filter((_, index) => !stayed.has(index));
  }

  /** The index of the last piece that starts at or before an old offset. */
  pieceBefore(offset: number): number {
    const { starts, recent } = this;
    if (starts[recent] <= offset && offset < starts[recent + 1]) return recent;
    return (this.recent = lastAtOrBefore(starts, starts.length, offset));
  }

  private edgeAt(index: number, offset: number, twinOffset: number): Piece | undefined {
    const gap = this.gaps[index] as Gap | undefined;
    if (!gap || (index === 0 && !gap.closed)) return undefined;
    const [fromStart, fromEnd] = [offset - gap.oldStart, gap.oldEnd - offset];
    const leads = fromStart >= 0 && fromStart === twinOffset - gap.newStart;
    const trails = gap.closed && fromEnd >= 0 && fromEnd === gap.newEnd - twinOffset;
    if (leads && (trails || this.areEqual(gap.oldStart, gap.newStart, fromStart)))
      return this.pieces[index];
    return trails && this.areEqual(offset, twinOffset, fromEnd)
      ? this.pieces[index + 1]
      : undefined;
  }

  private areEqual(i: number, j: number, size: number): boolean {
    const { oldImage, newImage } = this;
    if (size > FURTHEST_SLIDE || j < 0 || i + size > oldImage.length || j + size > newImage.length)
      return false;
    return size === 0 || equalLength(viewOf(oldImage), i, viewOf(newImage), j, size) === size;
  }
}

function joinNeighbours(pieces: readonly Piece[]): Piece[] {
  const joined: Piece[] = [];
  for (const piece of pieces.filter(({ size }) => size > 0).sort((a, b) => a.old - b.old)) {
    const last = joined.at(-1);
    if (last && last.old + last.size === piece.old && last.new + last.size === piece.new) {
      joined[joined.length - 1] = { old: last.old, new: last.new, size: last.size + piece.size };
    } else joined.push({ old: piece.old, new: piece.new, size: piece.size });
  }
  return joined;
}
