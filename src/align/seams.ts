import { NONE } from "../model/program.ts";
import { lastAtOrBefore } from "../source/search.ts";
import type { AddressMap, Block } from "./address-map.ts";
import { chooseBlocks, findRuns } from "./anchors.ts";
import { Mark, type Framing } from "./framing.ts";
import type { Hunk } from "../textdiff/line-diff.ts";
import type { Matcher } from "./matcher.ts";
import { between, smoothLength } from "./smoothness.ts";
import { alignWindow, masked } from "./window.ts";

/** A shorter stretch that turns up elsewhere is an idiom, not a move, unless its label came along. */
const SMALLEST_MOVE = 24;
const SMALLEST_LABELLED_MOVE = 6;

/**
 * Where blocks have changed places, unmatched bytes have no single counterpart. These steps look
 * for theirs, each on the map that the one before leaves.
 */
export const SEAM_STEPS = [
  findLabelledMoves,
  findSmallMoves,
  reachBackToEntry,
  extendForward,
  extendBackward,
] as const;

type Range = readonly [start: number, end: number];

/** The unmatched ranges of one image that are long enough to hold a move, in order. */
function leftovers({ gaps }: AddressMap, side: "old" | "new", least: number): Range[] {
  return gaps
    .map((gap): Range => (side === "old" ? [gap.oldStart, gap.oldEnd] : [gap.newStart, gap.newEnd]))
    .filter(([start, end]) => end - start >= least)
    .sort((a, b) => a[0] - b[0]);
}

/** Code under a label of one name, unmatched on both sides, that has the same opcodes. */
function findLabelledMoves(matcher: Matcher, map: AddressMap): Block[] {
  const { old, new: next, addresses } = matcher;
  const news = leftovers(map, "new", SMALLEST_LABELLED_MOVE);
  const newStarts = news.map(([start]) => start);
  const runs = leftovers(map, "old", SMALLEST_LABELLED_MOVE).flatMap(([start, end]) => {
    const found = [];
    for (let i = start; i < end; i++) {
      const j = old.marks[i] & Mark.Labelled ? addresses.namesakeOffset(i) : NONE;
      const room =
        j === NONE
          ? 0
          : Math.min(end - i, (news[lastAtOrBefore(newStarts, news.length, j)]?.[1] ?? 0) - j, 256);
      if (room < SMALLEST_LABELLED_MOVE) continue;
      const [a, b] = [masked(old, i, i + room), masked(next, j, j + room)];
      const differing = a.findIndex(
        (byte, at) => byte !== b[at] && old.image[i + at] !== next.image[j + at],
      );
      const size = differing < 0 ? room : differing;
      found.push({ old: i, new: j, size, weight: size });
    }
    return found;
  });
  if (runs.length === 0) return [];
  const blocks = chooseBlocks(runs, old.image.length, next.image.length, SMALLEST_LABELLED_MOVE);
  return blocks.map((block) => between(matcher, block, 0, block.size));
}

/** Blocks that were removed here and added there, but hold too many addresses to have raw anchors. */
function findSmallMoves(matcher: Matcher, map: AddressMap): Block[] {
  const old = new Pile(matcher.old, leftovers(map, "old", SMALLEST_MOVE));
  const next = new Pile(matcher.new, leftovers(map, "new", SMALLEST_MOVE));
  const runs = findRuns(old.bytes, next.bytes, SMALLEST_MOVE / 2);
  return chooseBlocks(runs, old.bytes.length, next.bytes.length, SMALLEST_MOVE).flatMap((run) => {
    const [[i, oldEnd], [j, newEnd]] = [old.rangeFrom(run.old), next.rangeFrom(run.new)];
    const block = between(
      matcher,
      { old: i, new: j },
      0,
      Math.min(run.size, oldEnd - i, newEnd - j),
    );
    return block.size >= SMALLEST_MOVE ? [block] : [];
  });
}

/** Ranges of an image, masked and laid end to end. */
class Pile {
  readonly bytes: Uint8Array;
  private readonly starts = [0];

  constructor(
    framing: Framing,
    private readonly ranges: readonly Range[],
  ) {
    this.bytes = Buffer.concat(ranges.map(([start, end]) => masked(framing, start, end)));
    ranges.forEach(([start, end], index) => this.starts.push(this.starts[index] + end - start));
  }

  /** The rest of the image's range that holds the pile's byte `at`. */
  rangeFrom(at: number): Range {
    const index = lastAtOrBefore(this.starts, this.ranges.length, at);
    return [this.ranges[index][0] + at - this.starts[index], this.ranges[index][1]];
  }
}

function extendForward(matcher: Matcher, { gaps }: AddressMap): Block[] {
  return gaps.flatMap((gap) => (gap.closed ? [] : extension(matcher, gap, 1)));
}

function extendBackward(matcher: Matcher, map: AddressMap): Block[] {
  return windowsBeforeSeams(map).flatMap((window) => extension(matcher, window, -1));
}

/** A moved block claims its own entry point first, lest an equal first opcode go to the block before it. */
function reachBackToEntry(matcher: Matcher, map: AddressMap): Block[] {
  return windowsBeforeSeams(map).map(({ oldStart, oldEnd, newStart, newEnd }) => {
    let length = smoothLength(
      matcher,
      oldEnd,
      newEnd,
      Math.min(oldEnd - oldStart, newEnd - newStart),
      -1,
    );
    while (length > 0 && !matcher.old.marks[oldEnd - length] && !matcher.new.marks[newEnd - length])
      length--;
    return between(matcher, { old: oldEnd, new: newEnd }, -length, 0);
  });
}

/** The unmatched bytes, on both sides, before each block that follows different blocks in the two images. */
function windowsBeforeSeams({ blocks, gaps }: AddressMap): Hunk[] {
  const newStarts = new Map(
    gaps
      .filter((gap) => gap.newStart < gap.newEnd)
      .map(({ newStart, newEnd }) => [newEnd, newStart]),
  );
  return gaps.flatMap(({ oldStart, oldEnd, closed }, index) => {
    const newEnd = blocks[index + 1].new;
    const newStart = newStarts.get(newEnd);
    return closed || newStart === undefined ? [] : [{ oldStart, oldEnd, newStart, newEnd }];
  });
}

/** What matches in a window from one of its ends, for as long as more matches than not. */
function extension(matcher: Matcher, window: Hunk, direction: 1 | -1): Block[] {
  const { oldStart, oldEnd, newStart, newEnd } = window;
  const edge = direction === 1 ? { old: oldStart, new: newStart } : { old: oldEnd, new: newEnd };
  const room = Math.min(oldEnd - oldStart, newEnd - newStart);
  const smooth = smoothLength(matcher, edge.old, edge.new, room, direction);
  const plain =
    direction === 1 ? between(matcher, edge, 0, smooth) : between(matcher, edge, -smooth, 0);

  const path = alignWindow(matcher, window);
  if (direction === -1) path.reverse();
  let [matched, best, kept] = [0, plain.size, 0];
  path.forEach((block, index) => {
    matched += block.size;
    const reach = (side: "old" | "new"): number =>
      direction === 1 ? block[side] + block.size - edge[side] : edge[side] - block[side];
    const gain = 2 * matched - Math.max(reach("old"), reach("new"));
    if (gain > best) [best, kept] = [gain, index + 1];
  });
  return kept > 0 ? path.slice(0, kept) : [plain];
}
