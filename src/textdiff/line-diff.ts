import { diffArrays } from "diff";
import { heaviestChain } from "../source/chain.ts";
import type { Hunk } from "../source/hunk.ts";
import { forEachUniqueMatch } from "./unique-matches.ts";

/** Up to this many lines, an exact diff is cheaper than looking for anchors. */
const SMALL = 32;
/** The `diff` package is quadratic in the edits; past this a stretch is cut in two. */
const MAX_EDITS = 500;

const common = new Uint8Array((SMALL + 1) ** 2);

/** The stretches in which two lists of lines differ, in order. */
export function diffLines(a: readonly string[], b: readonly string[]): Hunk[] {
  const ids = new Map<string, number>();
  const idOf = (line: string): number => ids.get(line) ?? ids.set(line, ids.size).size - 1;
  return diffKeys(Int32Array.from(a, idOf), Int32Array.from(b, idOf));
}

/** As `diffLines`, for lines given as numbers. It anchors on unique lines and diffs only the gaps. */
export function diffKeys(a: Int32Array, b: Int32Array): Hunk[] {
  const hunks: Hunk[] = [];

  function compare(oldStart: number, oldEnd: number, newStart: number, newEnd: number): void {
    while (oldStart < oldEnd && newStart < newEnd && a[oldStart] === b[newStart]) {
      oldStart++;
      newStart++;
    }
    while (oldStart < oldEnd && newStart < newEnd && a[oldEnd - 1] === b[newEnd - 1]) {
      oldEnd--;
      newEnd--;
    }
    if (oldStart === oldEnd && newStart === newEnd) return;
    const whole = { oldStart, oldEnd, newStart, newEnd };
    if (oldStart === oldEnd || newStart === newEnd) hunks.push(whole);
    else if (oldEnd - oldStart <= SMALL && newEnd - newStart <= SMALL) diffSmall(whole);
    else if (splitAtAnchors(whole)) return;
    else diffUnanchored(whole);
  }

  function diffUnanchored(whole: Hunk): void {
    const [olds, news] = [
      a.subarray(whole.oldStart, whole.oldEnd),
      b.subarray(whole.newStart, whole.newEnd),
    ];
    const leastEdits = countMissing(olds, news) + countMissing(news, olds);
    if (leastEdits === olds.length + news.length) hunks.push(whole);
    else if (leastEdits > MAX_EDITS) halve(whole);
    else diffExactly(whole);
  }

  function splitAtAnchors({ oldStart, oldEnd, newStart, newEnd }: Hunk): boolean {
    const olds: number[] = [];
    const news: number[] = [];
    forEachUniqueMatch(a.subarray(oldStart, oldEnd), b.subarray(newStart, newEnd), (i, j) => {
      const [oldAt, newAt] = [oldStart + i, newStart + j];
      // A line that is equal by chance, such as a call to a moved address, seldom has an equal neighbour.
      if (a[oldAt - 1] !== b[newAt - 1] && a[oldAt + 1] !== b[newAt + 1]) return;
      olds.push(oldAt);
      news.push(newAt);
    });
    if (olds.length === 0) return false;
    let [oldAt, newAt] = [oldStart, newStart];
    for (const anchor of heaviestChain(news)) {
      compare(oldAt, olds[anchor], newAt, news[anchor]);
      oldAt = olds[anchor] + 1;
      newAt = news[anchor] + 1;
    }
    compare(oldAt, oldEnd, newAt, newEnd);
    return true;
  }

  /** A guess, for a long stretch of repeated lines with many edits. */
  function halve({ oldStart, oldEnd, newStart, newEnd }: Hunk): void {
    const [oldMiddle, newMiddle] = [(oldStart + oldEnd) >>> 1, (newStart + newEnd) >>> 1];
    compare(oldStart, oldMiddle, newStart, newMiddle);
    compare(oldMiddle, oldEnd, newMiddle, newEnd);
  }

  /** For a few lines, a table of common subsequences is many times cheaper than a call of the package. */
  function diffSmall({ oldStart, oldEnd, newStart, newEnd }: Hunk): void {
    const cell = (i: number, j: number): number => (i - oldStart) * (SMALL + 1) + j - newStart;
    for (let i = oldEnd; i >= oldStart; i--) {
      for (let j = newEnd; j >= newStart; j--) {
        if (i === oldEnd || j === newEnd) common[cell(i, j)] = 0;
        else if (a[i] === b[j]) common[cell(i, j)] = common[cell(i + 1, j + 1)] + 1;
        else common[cell(i, j)] = Math.max(common[cell(i + 1, j)], common[cell(i, j + 1)]);
      }
    }
    for (let i = oldStart, j = newStart; common[cell(i, j)] > 0;) {
      if (a[i] === b[j]) {
        if (i > oldStart || j > newStart) hunks.push({ oldStart, oldEnd: i, newStart, newEnd: j });
        return compare(i, oldEnd, j, newEnd);
      }
      if (common[cell(i + 1, j)] >= common[cell(i, j + 1)]) i++;
      else j++;
    }
    hunks.push({ oldStart, oldEnd, newStart, newEnd });
  }

  function diffExactly(whole: Hunk): void {
    const parts = diffArrays(
      Array.from(a.subarray(whole.oldStart, whole.oldEnd)),
      Array.from(b.subarray(whole.newStart, whole.newEnd)),
      { maxEditLength: MAX_EDITS },
    );
    if (!parts) return halve(whole);
    let { oldStart, newStart } = whole;
    let [oldEnd, newEnd] = [oldStart, newStart];
    for (const { added, removed, count } of [
      ...parts,
      { added: false, removed: false, count: 0 },
    ]) {
      if (removed) oldEnd += count;
      else if (added) newEnd += count;
      else {
        if (oldEnd > oldStart || newEnd > newStart)
          hunks.push({ oldStart, oldEnd, newStart, newEnd });
        oldStart = oldEnd += count;
        newStart = newEnd += count;
      }
    }
  }

  compare(0, a.length, 0, b.length);
  return hunks;
}

function countMissing(keys: Int32Array, from: Int32Array): number {
  const present = new Set(from);
  return keys.reduce((count, key) => count + Number(!present.has(key)), 0);
}
