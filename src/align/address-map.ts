import { NONE } from "../model/program.ts";
import { lastAtOrBefore } from "../source/search.ts";
import type { Hunk } from "../textdiff/line-diff.ts";

/** Bytes that stand for each other, at image offsets `old` and `new`. */
export interface Block {
  readonly old: number;
  readonly new: number;
  readonly size: number;
}

/** The unmatched bytes that follow a block, on each side. */
export interface Gap extends Hunk {
  /** False at the edge of a moved block, where different blocks follow on the two sides. */
  readonly closed: boolean;
}

/** The piecewise map from the offsets of one image to those of another. */
export class AddressMap {
  /** In the old image's order, between two empty blocks that mark the images' ends. */
  readonly blocks: readonly Block[];
  /** `gaps[i]` follows `blocks[i]`. */
  readonly gaps: readonly Gap[];
  private readonly starts: Int32Array;
  private readonly slides: ({ forward: number; backward: number } | undefined)[] = [];
  private recent = 0;
  private inverted: AddressMap | undefined;

  constructor(
    matched: readonly Block[],
    private readonly oldImage: Uint8Array,
    private readonly newImage: Uint8Array,
  ) {
    const inner = joinNeighbours(matched);
    const first = { old: 0, new: 0, size: 0 };
    const last = { old: oldImage.length, new: newImage.length, size: 0 };
    this.blocks = [first, ...inner, last];
    this.starts = Int32Array.from(this.blocks, (block) => block.old);
    const byNew = [first, ...inner.toSorted((a, b) => a.new - b.new), last];
    const following = new Map(byNew.map((block, index) => [block, byNew[index + 1]]));
    this.gaps = this.blocks.slice(0, -1).map((block, index) => ({
      oldStart: block.old + block.size,
      oldEnd: this.blocks[index + 1].old,
      newStart: block.new + block.size,
      newEnd: (following.get(block) ?? last).new,
      closed: following.get(block) === this.blocks[index + 1],
    }));
  }

  /** The same map, from the new image to the old. */
  get inverse(): AddressMap {
    if (!this.inverted) {
      const swapped = this.blocks.map(({ old, new: at, size }) => ({ old: at, new: old, size }));
      this.inverted = new AddressMap(swapped, this.newImage, this.oldImage);
      this.inverted.inverted = this;
    }
    return this.inverted;
  }

  /** Where the byte at `offset` is in the new image; NONE for a byte that was changed or removed. */
  toNew(offset: number): number {
    const block = this.blocks[this.blockBefore(offset)];
    return offset < block.old + block.size ? block.new + offset - block.old : NONE;
  }

  /** As `toNew`, for a few bytes whose first and last must both be carried over, and equally far. */
  carry(offset: number, size: number): number {
    const { old, new: next, size: blockSize } = this.blocks[this.blockBefore(offset)];
    const twin = next + offset - old;
    if (offset + size <= old + blockSize) return twin;
    return offset < old + blockSize && this.toNew(offset + size - 1) === twin + size - 1
      ? twin
      : NONE;
  }

  /** How many bytes of a range have a partner. */
  matchedIn(start: number, end: number): number {
    const { blocks } = this;
    let count = 0;
    for (let index = this.blockBefore(start); blocks[index]?.old < end; index++) {
      const { old, size } = blocks[index];
      count += Math.max(0, Math.min(end, old + size) - Math.max(start, old));
    }
    return count;
  }

  /** As `toNew`, but also for places in code that was replaced, and for the image's end. */
  project(offset: number): number {
    const index = this.blockBefore(offset);
    const block = this.blocks[index];
    const ahead = block.new + offset - block.old;
    if (offset < block.old + block.size || index === this.gaps.length) return ahead;
    const gap = this.gaps[index];
    const behind = gap.newEnd + offset - gap.oldEnd;
    if (ahead < gap.newEnd && this.meetAtGap(index, offset, ahead)) return ahead;
    return behind > gap.newStart && this.meetAtGap(index, offset, behind) ? behind : NONE;
  }

  /**
   * Whether two offsets are the same place. One offset can have two partners: a label before
   * inserted code may have stayed before it or moved behind it.
   */
  corresponds(oldOffset: number, newOffset: number): boolean {
    const index = this.blockBefore(oldOffset);
    const block = this.blocks[index];
    if (oldOffset <= block.old + block.size && newOffset - block.new === oldOffset - block.old) {
      return true;
    }
    if (this.meetAtGap(index, oldOffset, newOffset)) return true;
    // Where a moved block begins, an offset means that block rather than the end of the one before.
    return (
      index > 0 && this.gaps[index - 1].closed && this.meetAtGap(index - 1, oldOffset, newOffset)
    );
  }

  /** The further partners of an offset near a gap, which `project` does not give. */
  alternatives(offset: number): number[] {
    const index = this.blockBefore(offset);
    return [index - 1, index]
      .filter((at) => at >= 0 && at < this.gaps.length)
      .flatMap((at) => {
        const { oldStart, oldEnd, newStart, newEnd } = this.gaps[at];
        const partners = [newStart + offset - oldStart, newEnd + offset - oldEnd];
        return partners.filter((partner) => this.meetAtGap(at, offset, partner));
      });
  }

  private meetAtGap(index: number, oldOffset: number, newOffset: number): boolean {
    if (index < 0 || index >= this.gaps.length || (index === 0 && !this.gaps[0].closed))
      return false;
    const gap = this.gaps[index];
    const fromStart = oldOffset - gap.oldStart;
    const fromEnd = gap.oldEnd - oldOffset;
    const leading = fromStart >= 0 && fromStart === newOffset - gap.newStart;
    const trailing = gap.closed && fromEnd >= 0 && fromEnd === gap.newEnd - newOffset;
    if (!leading && !trailing) return false;
    if (leading && trailing) return true;
    const { forward, backward } = (this.slides[index] ??= this.slide(gap));
    return leading ? fromStart <= forward : fromEnd <= backward;
  }

  /** How far the bytes stay equal from each edge of a gap: so far the edge could as well lie. */
  private slide({ oldStart, oldEnd, newStart, newEnd }: Gap): {
    forward: number;
    backward: number;
  } {
    const { oldImage, newImage } = this;
    let forward = 0;
    let backward = 0;
    while (
      oldStart + forward < oldImage.length &&
      oldImage[oldStart + forward] === newImage[newStart + forward]
    ) {
      forward++;
    }
    while (
      backward < oldEnd &&
      oldImage[oldEnd - backward - 1] === newImage[newEnd - backward - 1]
    ) {
      backward++;
    }
    return { forward, backward };
  }

  /** The index of the last block that starts at or before an old offset. */
  blockBefore(offset: number): number {
    const { starts, recent } = this;
    if (starts[recent] <= offset && offset < starts[recent + 1]) return recent;
    return (this.recent = lastAtOrBefore(starts, starts.length, offset));
  }
}

function joinNeighbours(blocks: readonly Block[]): Block[] {
  const joined: Block[] = [];
  for (const block of blocks.filter(({ size }) => size > 0).sort((a, b) => a.old - b.old)) {
    const last = joined.at(-1);
    if (last && last.old + last.size === block.old && last.new + last.size === block.new) {
      joined[joined.length - 1] = { old: last.old, new: last.new, size: last.size + block.size };
    } else joined.push(block);
  }
  return joined;
}
