import { diffArrays } from "diff";
import { heaviestChain } from "./chain.ts";
import { forEachUniqueMatch } from "./unique-matches.ts";

/** A range on each side, counted from 0; the ends are exclusive. */
export interface Hunk {
  readonly oldStart: number;
  readonly oldEnd: number;
  readonly newStart: number;
  readonly newEnd: number;
}

/** Up to this many lines, an exact diff is cheaper than looking for anchors. */
const SMALL = 24;
/** The `diff` package is quadratic in the edits; past this a stretch counts as replaced whole. */
const MAX_EDITS = 1000;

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
    const small = oldEnd - oldStart + newEnd - newStart <= SMALL;
    if (oldStart === oldEnd || newStart === newEnd || (small && !shareLine(whole)))
      hunks.push(whole);
    else if (small || !splitAtAnchors(whole)) diffExactly(whole);
  }

  function shareLine({ oldStart, oldEnd, newStart, newEnd }: Hunk): boolean {
    for (let i = oldStart; i < oldEnd; i++) {
      for (let j = newStart; j < newEnd; j++) if (a[i] === b[j]) return true;
    }
    return false;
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

  function diffExactly(whole: Hunk): void {
    const parts = diffArrays(
      Array.from(a.subarray(whole.oldStart, whole.oldEnd)),
      Array.from(b.subarray(whole.newStart, whole.newEnd)),
      { maxEditLength: MAX_EDITS },
    );
    if (!parts) return void hunks.push(whole);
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
