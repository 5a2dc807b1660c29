import { NONE } from "../../model/program.ts";
import type { Hunk } from "../../source/hunk.ts";
import { lastAtOrBefore } from "../../source/search.ts";
import type { Correspondence } from "../correspondence.ts";
import type { Offsets } from "../match/bank-index.ts";
import type { ByteChange } from "../verdict/changes.ts";

/** In bytes. Fewer between two changes may be matched by chance, and do not show where anything went. */
const SOLID = 16;

/** The stretches that changed so much that their bytes cannot tell which places in them are the same. */
export class Rewritten {
  private readonly stretches: Hunk[] = [];
  private readonly starts: readonly number[];

  constructor(
    private readonly pair: Correspondence,
    changes: readonly ByteChange[],
  ) {
    for (const change of changes) {
      if (change.kind === "move" || change.kind === "padding") continue;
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
