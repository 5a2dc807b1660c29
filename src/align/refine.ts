import { NONE, Part } from "../build/program.ts";
import { Role } from "../cpu/cpu.ts";
import { AddressMap, type Block } from "./address-map.ts";
import { findRuns } from "./anchors.ts";
import { heaviestChain } from "./chain.ts";
import type { Correspondence } from "./correspondence.ts";
import { cheapestPath } from "./edit-path.ts";
import { Unit, type Framing } from "./framing.ts";
import type { Hunk } from "./line-diff.ts";
import { Matcher } from "./matcher.ts";

/** Matched bytes on each side of a gap that are aligned again with it, since its edges may be off. */
const MARGIN = 16;
/** Larger windows are first split at anchors. */
const MAX_CELLS = 1 << 16;
/** The most that is searched exactly where no anchor helps. */
const LAST_RESORT_CELLS = 1 << 21;
/** The ways to look for anchors in a large window, tried in turn on what is left. */
const SEARCHES = [
  { view: "relocated", window: 12 },
  { view: "masked", window: 12 },
  { view: "relocated", window: 8 },
  { view: "masked", window: 6 },
] as const;

/** A better map: wherever the given one has a gap or leaves a difference unexplained, aligns afresh. */
export function refineMap(addresses: Correspondence): AddressMap {
  const { from, to, map } = addresses;
  const matcher = new Matcher(addresses);
  const trusted = withoutDetours(matcher, map).flatMap((block) => smoothParts(matcher, block));
  const cut = growBackAtSeams(matcher, new AddressMap(trusted, from.image, to.image));
  const filled = cut.gaps.flatMap((gap) => alignWindow(matcher, gap, 0));
  return new AddressMap([...cut.blocks, ...filled], from.image, to.image);
}

/**
 * Drops blocks that leave their neighbours' diagonal for no gain. In a table of evenly spaced
 * pointers, a shift by the spacing makes each entry equal to the next one.
 */
function withoutDetours(matcher: Matcher, { blocks }: AddressMap): Block[] {
  return blocks.filter((block, index) => {
    if (index === 0 || index === blocks.length - 1) return false;
    const by = blocks[index - 1].new - blocks[index - 1].old;
    const next = blocks[index + 1];
    if (by === block.new - block.old || by !== next.new - next.old) return true;
    return smoothLength(matcher, block.old, block.old + by, block.size, 1) < block.size;
  });
}

/** How many of up to `limit` bytes match, going forward from `i` and `j` or back from before them. */
function smoothLength(
  matcher: Matcher,
  i: number,
  j: number,
  limit: number,
  direction: 1 | -1,
): number {
  const { image: a, units: oldUnits } = matcher.old;
  const { image: b, units: newUnits } = matcher.new;
  let length = 0;
  let inFill = false;
  for (let at = direction === 1 ? 0 : -1; length < limit; at += direction, length++) {
    if (a[i + at] !== b[j + at] && !matcher.isSmooth(i + at, j + at)) break;
    const oldFill = oldUnits[i + at] === Unit.Fill;
    const newFill = newUnits[j + at] === Unit.Fill;
    // Padding ends where either side's does, even if equal bytes follow.
    if (inFill && oldFill !== newFill) break;
    inFill = oldFill && newFill;
  }
  return length;
}

/** The part of a block from `start` to `end`, drawn in to the nearest boundaries of both sides. */
function between(
  matcher: Matcher,
  block: Pick<Block, "old" | "new">,
  start: number,
  end: number,
): Block {
  while (start < end && !matcher.isBoundary(block.old + start, block.new + start)) start++;
  while (start < end && !matcher.isBoundary(block.old + end, block.new + end)) end--;
  return { old: block.old + start, new: block.new + start, size: Math.max(0, end - start) };
}

/** What is left of a block without its margins and the surroundings of each unexplained byte. */
function smoothParts(matcher: Matcher, block: Block): Block[] {
  const parts: Block[] = [];
  for (let start = 0; start < block.size;) {
    const end =
      start + smoothLength(matcher, block.old + start, block.new + start, block.size - start, 1);
    if (end - start > 2 * MARGIN) parts.push(between(matcher, block, start + MARGIN, end - MARGIN));
    start = end + 1;
  }
  return parts.filter(({ size }) => size > 0);
}

/** A gap is aligned as the sequel of the block before it, so a moved block must claim its own start. */
function growBackAtSeams(matcher: Matcher, map: AddressMap): AddressMap {
  const newRoom = new Map(map.gaps.map(({ newStart, newEnd }) => [newEnd, newEnd - newStart]));
  const grown = map.blocks.map((block, index) => {
    const gap = map.gaps[index - 1];
    if (index === 0 || gap.closed) return block;
    const room = Math.min(gap.oldEnd - gap.oldStart, newRoom.get(block.new) ?? 0);
    return between(
      matcher,
      block,
      -smoothLength(matcher, block.old, block.new, room, -1),
      block.size,
    );
  });
  return new AddressMap(grown, matcher.old.image, matcher.new.image);
}

function cellsOf({ oldStart, oldEnd, newStart, newEnd }: Hunk): number {
  return (oldEnd - oldStart) * (newEnd - newStart);
}

function alignWindow(matcher: Matcher, window: Hunk, search: number): Block[] {
  if (cellsOf(window) === 0) return [];
  if (cellsOf(window) <= MAX_CELLS) return cheapestPath(matcher, window);

  const { oldStart, oldEnd, newStart, newEnd } = window;
  const room = Math.min(oldEnd - oldStart, newEnd - newStart);
  const ahead = smoothLength(matcher, oldStart, newStart, room, 1);
  const behind = smoothLength(matcher, oldEnd, newEnd, room - ahead, -1);
  const ends = [
    between(matcher, { old: oldStart, new: newStart }, 0, ahead - MARGIN),
    between(matcher, { old: oldEnd, new: newEnd }, MARGIN - behind, 0),
  ].filter(({ size }) => size > 0);
  if (ends.length > 0) return alignAround(matcher, window, ends, search);
  if (search < SEARCHES.length) {
    return alignAround(matcher, window, anchorsIn(matcher, window, SEARCHES[search]), search + 1);
  }
  return cellsOf(window) <= LAST_RESORT_CELLS
    ? cheapestPath(matcher, window)
    : likelyDiagonal(matcher, window);
}

function alignAround(
  matcher: Matcher,
  window: Hunk,
  fixed: readonly Block[],
  search: number,
): Block[] {
  let { oldStart, newStart } = window;
  return [...fixed, { old: window.oldEnd, new: window.newEnd, size: 0 }].flatMap((block) => {
    const before = { oldStart, oldEnd: block.old, newStart, newEnd: block.new };
    oldStart = block.old + block.size;
    newStart = block.new + block.size;
    return [...alignWindow(matcher, before, search), block];
  });
}

function anchorsIn(
  matcher: Matcher,
  window: Hunk,
  { view, window: length }: (typeof SEARCHES)[number],
): Block[] {
  const { oldStart, oldEnd, newStart, newEnd } = window;
  const runs = findRuns(
    view === "masked"
      ? masked(matcher.old, oldStart, oldEnd)
      : relocated(matcher.addresses, oldStart, oldEnd),
    view === "masked"
      ? masked(matcher.new, newStart, newEnd)
      : matcher.new.image.subarray(newStart, newEnd),
    length,
  );
  const blocks: Block[] = [];
  let [oldFree, newFree] = [oldStart, newStart];
  for (const index of heaviestChain(
    runs.map((run) => run.new),
    (at) => runs[at].weight,
  )) {
    const run = { old: oldStart + runs[index].old, new: newStart + runs[index].new };
    const start = Math.max(0, oldFree - run.old, newFree - run.new);
    // A run may bridge a change, so only its smooth start is relied on.
    const length = smoothLength(
      matcher,
      run.old + start,
      run.new + start,
      runs[index].size - start,
      1,
    );
    const bridged = smoothParts(matcher, {
      old: run.old + start + length,
      new: run.new + start + length,
      size: runs[index].size - start - length,
    });
    for (const block of [between(matcher, run, start, start + length), ...bridged]) {
      if (block.size === 0) continue;
      blocks.push(block);
      [oldFree, newFree] = [block.old + block.size, block.new + block.size];
    }
  }
  return blocks;
}

/** A range of the image with every field zeroed, which leaves the opcodes. */
function masked(framing: Framing, start: number, end: number): Uint8Array {
  const bytes = Uint8Array.from(framing.image.subarray(start, end));
  for (let offset = start; offset < end; offset++) {
    const field = framing.fieldAt(offset);
    if (field !== NONE) bytes.fill(0, offset - start, offset - start + framing.fields.width[field]);
  }
  return bytes;
}

/** A range of the old image with its absolute addresses moved as the map says. */
function relocated(addresses: Correspondence, start: number, end: number): Uint8Array {
  const { image, fields } = addresses.from;
  const bytes = Uint8Array.from(image.subarray(start, end));
  for (let offset = start; offset < end; offset++) {
    const field = addresses.from.fieldAt(offset);
    if (field === NONE || fields.role[field] === Role.Relative || fields.part[field] !== Part.Whole)
      continue;
    const moved =
      fields.target[field] === NONE ? NONE : addresses.translate(fields.value[field], offset);
    for (let byte = 0; moved !== NONE && byte < fields.width[field]; byte++) {
      bytes[offset - start + byte] = moved >>> (8 * byte);
    }
  }
  return bytes;
}

/** For bitmaps and fill, which have no anchors: the window's first or last diagonal, if most of it is equal. */
function likelyDiagonal(matcher: Matcher, { oldStart, oldEnd, newStart, newEnd }: Hunk): Block[] {
  const size = Math.min(oldEnd - oldStart, newEnd - newStart);
  const equalBytes = (block: Block): number => {
    let count = 0;
    for (let at = 0; at < size; at++)
      count += Number(matcher.isSmooth(block.old + at, block.new + at));
    return count;
  };
  const first = { old: oldStart, new: newStart, size };
  const last = { old: oldEnd - size, new: newEnd - size, size };
  const [atFirst, atLast] = [equalBytes(first), equalBytes(last)];
  return Math.max(atFirst, atLast) * 2 > size
    ? [between(matcher, atFirst >= atLast ? first : last, 0, size)]
    : [];
}
