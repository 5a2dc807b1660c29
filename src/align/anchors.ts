import type { Block } from "./address-map.ts";
import { endOfRun, viewOf } from "./runs.ts";
import { forEachUniqueMatch } from "./unique-matches.ts";

const HASH_BASE = 0x01000193;
/** Large inputs keep one window in eight. The choice is by content, so both sides keep the same. */
const SAMPLE_FROM = 1 << 17;
/** Matches on one diagonal that are at most this far apart belong to one run. */
const MAX_HOLE = 192;

/** A stretch of one diagonal, with the number of its bytes that are known to match. */
export interface Run extends Block {
  readonly weight: number;
}

/** Finds windows of `window` bytes that occur once in each input, and joins them into runs. */
export function findRuns(a: Uint8Array, b: Uint8Array, window: number): Run[] {
  const sampled = Math.max(a.length, b.length) >= SAMPLE_FROM;
  const first = hashWindows(a, window, sampled);
  const second = hashWindows(b, window, sampled);
  const runs: { old: number; new: number; size: number; weight: number }[] = [];
  const openRuns = new Map<number, (typeof runs)[number]>();
  forEachUniqueMatch(first.hashes, second.hashes, (i, j) => {
    const [old, at] = [first.positions[i], second.positions[j]];
    for (let k = 0; k < window; k++) if (a[old + k] !== b[at + k]) return;
    const run = openRuns.get(at - old);
    if (run && old - (run.old + run.size) <= MAX_HOLE) {
      const size = old + window - run.old;
      run.weight += Math.min(window, size - run.size);
      run.size = size;
    } else {
      runs.push({ old, new: at, size: window, weight: window });
      openRuns.set(at - old, runs[runs.length - 1]);
    }
  });
  return runs;
}

function hashWindows(
  bytes: Uint8Array,
  window: number,
  sampled: boolean,
): { hashes: Int32Array; positions: Int32Array } {
  const hashes = new Int32Array(bytes.length);
  const positions = new Int32Array(bytes.length);
  let leaving = 1;
  for (let k = 0; k < window; k++) leaving = Math.imul(leaving, HASH_BASE);
  let count = 0;
  let hash = 0;
  for (let end = 0; end < bytes.length; end++) {
    hash = (Math.imul(hash, HASH_BASE) + bytes[end]) | 0;
    if (end >= window) hash = (hash - Math.imul(leaving, bytes[end - window])) | 0;
    if (end + 1 < window || (sampled && Math.imul(hash, 0x85ebca6b) >>> 29 !== 0)) continue;
    hashes[count] = hash;
    positions[count++] = end + 1 - window;
  }
  return { hashes: hashes.subarray(0, count), positions: positions.subarray(0, count) };
}

/**
 * Chooses blocks that overlap on neither side, in the old side's order: the heaviest runs first,
 * and of the others what is still free. Order is not required, so moved blocks are found too.
 */
export function chooseBlocks(
  runs: readonly Run[],
  oldSize: number,
  newSize: number,
  least: number,
): Block[] {
  const oldTaken = new Uint8Array(oldSize);
  const newTaken = new Uint8Array(newSize);
  const [oldView, newView] = [viewOf(oldTaken), viewOf(newTaken)];
  const freeLength = (i: number, j: number, limit: number): number =>
    newTaken[j] ? 0 : endOfRun(newView, 0, j, j + endOfRun(oldView, 0, i, i + limit) - i) - j;
  const blocks: Block[] = [];
  for (const run of runs
    .filter(({ weight }) => weight >= least)
    .sort((x, y) => y.weight - x.weight)) {
    for (let start = 0; start < run.size; start++) {
      const size = freeLength(run.old + start, run.new + start, run.size - start);
      if (size >= least) {
        blocks.push({ old: run.old + start, new: run.new + start, size });
        oldTaken.fill(1, run.old + start, run.old + start + size);
        newTaken.fill(1, run.new + start, run.new + start + size);
      }
      start += size;
    }
  }
  return blocks.sort((x, y) => x.old - y.old);
}
