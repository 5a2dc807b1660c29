import { NONE, Part } from "../model/program.ts";
import { Role } from "../model/cpu.ts";
import type { Block } from "./address-map.ts";
import { findRuns } from "./anchors.ts";
import { heaviestChain } from "../source/chain.ts";
import type { Correspondence } from "./correspondence.ts";
import { cheapestPath } from "./edit-path.ts";
import type { Framing } from "./framing.ts";
import type { Hunk } from "../textdiff/line-diff.ts";
import type { Matcher } from "./matcher.ts";
import { between, MARGIN, smoothLength, smoothParts } from "./smoothness.ts";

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

function cellsOf({ oldStart, oldEnd, newStart, newEnd }: Hunk): number {
  return (oldEnd - oldStart) * (newEnd - newStart);
}

/** The blocks that match within a window of the two images, in order. */
export function alignWindow(matcher: Matcher, window: Hunk, search = 0): Block[] {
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
export function masked(framing: Framing, start: number, end: number): Uint8Array {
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
