import type { Program } from "../build/program.ts";
import { DiffminError } from "../source/diagnostic.ts";
import { AddressMap } from "./address-map.ts";
import { chooseBlocks, findRuns } from "./anchors.ts";
import { findChanges, type ByteChange } from "./changes.ts";
import { discoverCode } from "./code-discovery.ts";
import { Correspondence } from "./correspondence.ts";
import { Evidence } from "./evidence.ts";
import { Framing } from "./framing.ts";
import { joinHalves, joinLoneHalves } from "./halves.ts";
import { findHiddenPointers } from "./hidden-pointers.ts";
import { completeTables } from "./tables.ts";
import { refineMap } from "./refine.ts";
import { mapRam, projectFields } from "./twins.ts";

const ANCHOR_WINDOW = 8;
/** The matching bytes that it takes to believe in a block wherever it lies. */
const STRONG_RUN = 24;
/** Images of at least this size that share less than one part in so many are unrelated. */
const UNRELATED = { size: 4096, share: 50 };

/** Two versions, aligned. */
export interface Comparison {
  readonly map: AddressMap;
  readonly old: Evidence;
  readonly new: Evidence;
  readonly changes: readonly ByteChange[];
}

export function compare(oldProgram: Program, newProgram: Program): Comparison {
  return compareAll([new Framing(oldProgram)], new Framing(newProgram))[0];
}

/** The same comparison, seen from the other side. */
export function reversed({ map, old, new: next, changes }: Comparison): Comparison {
  const opposite = { insert: "delete", delete: "insert" } as const;
  const swapped = changes.map(({ kind, oldStart, oldEnd, newStart, newEnd }) => ({
    kind: kind === "insert" || kind === "delete" ? opposite[kind] : kind,
    oldStart: newStart,
    oldEnd: newEnd,
    newStart: oldStart,
    newEnd: oldEnd,
  }));
  return {
    map: map.inverse,
    old: next,
    new: old,
    changes: swapped.sort((a, b) => a.oldStart - b.oldStart),
  };
}

/**
 * Aligns each version with the lead, which is the new side of every comparison. The framings
 * learn from each other on the way. Maps from an earlier run on the same images save the search.
 */
export function compareAll(
  others: readonly Framing[],
  lead: Framing,
  known?: readonly AddressMap[],
): Comparison[] {
  let pairs = others.map(
    (other, index) => new Correspondence(other, lead, known?.[index] ?? roughMap(other, lead)),
  );
  const discover = (): void => {
    discoverCode(
      lead,
      pairs.map((pair) => pair.reversed),
    );
    for (const pair of pairs) discoverCode(pair.from, [pair]);
  };
  const refine = (): void => {
    pairs = pairs.map((pair) => new Correspondence(pair.from, lead, refineMap(pair), pair.ram));
  };
  // The map shows where code hides, and the operands of that code sharpen the map.
  if (!known && pairs.length > 0) {
    discover();
    refine();
    pairs = pairs.map(withRam);
    refine();
  }
  discover();

  pairs = pairs.map(withRam);
  for (const pair of pairs) {
    shareFields(pair);
    joinHalves(pair);
    findHiddenPointers(pair);
  }
  for (const framing of [lead, ...others]) {
    completeTables(framing);
    joinLoneHalves(framing);
  }
  pairs.forEach(shareFields);
  return pairs.map((pair) => {
    const [old, next] = Evidence.gather(pair);
    return { map: pair.map, old, new: next, changes: findChanges(old) };
  });
}

function withRam(pair: Correspondence): Correspondence {
  return new Correspondence(pair.from, pair.to, pair.map, mapRam(pair));
}

function shareFields(pair: Correspondence): void {
  projectFields(pair);
  projectFields(pair.reversed);
}

function roughMap(old: Framing, next: Framing): AddressMap {
  const [a, b] = [old.image, next.image];
  if (Buffer.compare(a, b) === 0) return new AddressMap([{ old: 0, new: 0, size: a.length }], a, b);
  const blocks = chooseBlocks(findRuns(a, b, ANCHOR_WINDOW), a.length, b.length, STRONG_RUN);
  const shared = blocks.reduce((sum, { size }) => sum + size, 0);
  const content = Math.min(varietyOf(a), varietyOf(b));
  if (content >= UNRELATED.size && shared * UNRELATED.share < content) {
    throw new DiffminError({
      message: `${old.program.spec.name} and ${next.program.spec.name} are unrelated: their images share only ${shared} bytes`,
      hint: "Name two versions of one program.",
    });
  }
  return new AddressMap(blocks, a, b);
}

/** Roughly how many bytes of an image are not repetition, which offers no anchors even between close versions. */
function varietyOf(image: Uint8Array): number {
  const seen = new Uint8Array(1 << 20);
  let count = 0;
  for (let at = 3; at < image.length && count < 1 << 16; at++) {
    const slot =
      Math.imul(
        image[at] | (image[at - 1] << 8) | (image[at - 2] << 16) | (image[at - 3] << 24),
        0x9e3779b1,
      ) >>> 12;
    count += 1 - seen[slot];
    seen[slot] = 1;
  }
  return count;
}
