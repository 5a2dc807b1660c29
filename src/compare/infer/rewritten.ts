import { NONE } from "../../model/program.ts";
import type { Hunk } from "../../source/hunk.ts";
import { lastAtOrBefore } from "../../source/search.ts";
import type { Correspondence } from "../correspondence.ts";
import type { Offsets } from "../match/bank-index.ts";
import { forEachMismatch, isUnexplained } from "./mismatches.ts";

/** In bytes. Fewer between two changes may be matched by chance, and do not show where anything went. */
const SOLID = 16;

/** What differs, apart from fill and from the values that are known to be addresses. In the old image's order. */
export function unexplained(pair: Correspondence): Hunk[] {
  const { from, to, map } = pair;
  const isFill = (bytes: Uint8Array): boolean => bytes.every((byte) => byte === bytes[0]);
  const gaps = map.gaps.filter(
    ({ oldStart, oldEnd, newStart, newEnd }) =>
      !isFill(from.image.subarray(oldStart, oldEnd)) ||
      !isFill(to.image.subarray(newStart, newEnd)),
  );
  const edits: Hunk[] = [];
  forEachMismatch(pair, (i, j) => {
    if (!isUnexplained(pair, i)) return;
    const last = edits.at(-1);
    if (last?.oldEnd === i && last.newEnd === j)
      edits[edits.length - 1] = { ...last, oldEnd: i + 1, newEnd: j + 1 };
    else edits.push({ oldStart: i, oldEnd: i + 1, newStart: j, newEnd: j + 1 });
  });
  return [...gaps, ...edits].sort((a, b) => a.oldStart - b.oldStart);
}

/** The stretches that changed so much that their bytes cannot tell which places in them are the same. */
export class Rewritten {
  private readonly stretches: Hunk[] = [];
  private readonly starts: readonly number[];

  constructor(
    private readonly pair: Correspondence,
    changes: readonly Hunk[],
  ) {
    for (const change of changes) {
      const last = this.stretches.at(-1);
      const isNear =
        last &&
        change.oldStart - last.oldEnd < SOLID &&
        Math.abs(change.newStart - last.newEnd) < SOLID;
      if (!isNear) this.stretches.push(change);
      else
        this.stretches[this.stretches.length - 1] = {
          ...last,
          oldEnd: change.oldEnd,
          newEnd: change.newEnd,
        };
    }
    this.starts = this.stretches.map(({ oldStart }) => oldStart - SOLID);
  }

  /** The offsets, in each bank, at which address `a` and address `b` lie in or beside one such stretch. */
  placesOf(a: number, b: number): Offsets[] {
    const { from, to } = this.pair;
    return from.memory.offsetsOf(a).flatMap((offset): Offsets[] => {
      const index = lastAtOrBefore(this.starts, this.starts.length, offset);
      for (const { oldEnd, newStart, newEnd } of this.stretches.slice(
        Math.max(0, index - 1),
        index + 1,
      )) {
        const twin = to.offsetOf(b, Math.min(newEnd, Math.max(newStart, newEnd - oldEnd + offset)));
        const isInside =
          offset < oldEnd + SOLID && twin > newStart - SOLID && twin < newEnd + SOLID;
        if (twin !== NONE && isInside) return [[offset, twin]];
      }
      return [];
    });
  }
}
