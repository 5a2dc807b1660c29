/** Anchors propose where two images match. They are quick to find, and decide nothing. */

import type { Program } from "../../model/program.ts";
import { Bits } from "../../model/bits.ts";
import type { Hunk } from "../../source/hunk.ts";
import type { Piece } from "./address-map.ts";

const HASH_BASE = 0x01000193;
/** Large inputs keep one window in eight. The choice is by content, so both sides keep the same. */
const SAMPLE_FROM = 1 << 17;
/** Matches on one diagonal that are at most this far apart belong to one anchor. */
const MAX_HOLE = 192;
/** A window that the sides have unequally often still counts, if neither has it more often than this. */
const FEW_COPIES = 4;
const NO_ENTRY = -1;

/** A stretch of one diagonal, with the number of its bytes that are known to match. */
export interface Anchor extends Piece {
  readonly weight: number;
}

/**
 * Finds the windows of `window` bytes that both images have within the hunks. A window need not be
 * unique, since a program may be stored twice: its first copy goes with the first, and so on.
 */
export function findAnchors(
  a: Uint8Array,
  b: Uint8Array,
  hunks: readonly Hunk[],
  window: number,
): Anchor[] {
  const olds = hunks.map(({ oldStart, oldEnd }) => [oldStart, oldEnd] as const);
  const news = hunks.map(({ newStart, newEnd }) => [newStart, newEnd] as const);
  const isSampled = Math.max(sizeOf(olds), sizeOf(news)) >= SAMPLE_FROM;
  const first = hashWindows(a, olds, window, isSampled);
  const second = hashWindows(
    b,
    news.sort(([x], [y]) => x - y),
    window,
    isSampled,
  );
  const anchors: { old: number; new: number; size: number; weight: number }[] = [];
  const byDiagonal = new Map<number, (typeof anchors)[number]>();
  pairEqualKeys(first.hashes, second.hashes, (i, j) => {
    const old = first.offsets[i];
    const at = second.offsets[j];
    for (let k = 0; k < window; k++) if (a[old + k] !== b[at + k]) return;
    const last = byDiagonal.get(at - old);
    if (last && old - (last.old + last.size) <= MAX_HOLE) {
      const size = old + window - last.old;
      last.weight += Math.min(window, size - last.size);
      last.size = size;
    } else {
      anchors.push({ old, new: at, size: window, weight: window });
      byDiagonal.set(at - old, anchors[anchors.length - 1]);
    }
  });
  return anchors;
}

/** The image with every field zeroed, which leaves the opcodes to match where all addresses have moved. */
export function withoutFields(
  image: Uint8Array,
  { count, offset, bits }: Pick<Program["fields"], "count" | "offset" | "bits">,
): Uint8Array {
  const bytes = Uint8Array.from(image);
  for (let row = 0; row < count; row++) Bits.byId(bits[row]).write(bytes, offset[row], 0);
  return bytes;
}

type Range = readonly [start: number, end: number];

function sizeOf(ranges: readonly Range[]): number {
  return ranges.reduce((sum, [start, end]) => sum + end - start, 0);
}

function hashWindows(
  bytes: Uint8Array,
  ranges: readonly Range[],
  window: number,
  isSampled: boolean,
): { hashes: Int32Array; offsets: Int32Array } {
  const hashes = new Int32Array(sizeOf(ranges));
  const offsets = new Int32Array(hashes.length);
  let leaving = 1;
  for (let k = 0; k < window; k++) leaving = Math.imul(leaving, HASH_BASE);
  let count = 0;
  for (const [start, end] of ranges) {
    let hash = 0;
    for (let last = start; last < end; last++) {
      const previous = hash;
      hash = (Math.imul(hash, HASH_BASE) + bytes[last]) | 0;
      if (last - window >= start) hash = (hash - Math.imul(leaving, bytes[last - window])) | 0;
      if (last + 1 - window < start || (isSampled && Math.imul(hash, 0x85ebca6b) >>> 29 !== 0))
        continue;
      // Fill matches itself on every diagonal.
      if (hash === previous) continue;
      hashes[count] = hash;
      offsets[count++] = last + 1 - window;
    }
  }
  return { hashes: hashes.subarray(0, count), offsets: offsets.subarray(0, count) };
}

/** Visits the nth occurrence of a key in one list with its nth in the other, in the order of the first. */
function pairEqualKeys(
  first: Int32Array,
  second: Int32Array,
  visit: (firstIndex: number, secondIndex: number) => void,
): void {
  // An open-addressing table: a Map of a million keys would cost more than all the matching.
  const bits = Math.max(2, 32 - Math.clz32(first.length * 2));
  const holders = new Int32Array(1 << bits).fill(NO_ENTRY);
  const slotOf = (key: number): number => {
    let slot = Math.imul(key, 0x9e3779b1) >>> (32 - bits);
    while (holders[slot] !== NO_ENTRY && first[holders[slot]] !== key)
      slot = (slot + 1) & (holders.length - 1);
    return slot;
  };
  // Each key is known by the index of its first occurrence.
  const firstCounts = new Int32Array(first.length);
  const owners = new Int32Array(first.length);
  for (let index = 0; index < first.length; index++) {
    const slot = slotOf(first[index]);
    if (holders[slot] === NO_ENTRY) holders[slot] = index;
    owners[index] = holders[slot];
    firstCounts[holders[slot]]++;
  }
  const secondCounts = new Int32Array(first.length);
  const heads = new Int32Array(first.length).fill(NO_ENTRY);
  const nexts = new Int32Array(second.length);
  for (let index = second.length - 1; index >= 0; index--) {
    const owner = holders[slotOf(second[index])];
    if (owner === NO_ENTRY) continue;
    secondCounts[owner]++;
    nexts[index] = heads[owner];
    heads[owner] = index;
  }
  for (let index = 0; index < first.length; index++) {
    const owner = owners[index];
    const partner = heads[owner];
    const here = firstCounts[owner];
    const there = secondCounts[owner];
    if (partner === NO_ENTRY || (here !== there && Math.max(here, there) > FEW_COPIES)) continue;
    heads[owner] = nexts[partner];
    visit(index, partner);
  }
}
