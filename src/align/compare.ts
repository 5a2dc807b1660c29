import type { Program } from "../model/program.ts";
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
const UNRELATED = { size: 256, share: 50 };
/** As far as variety is counted. */
const MOST_VARIETY = 1 << 16;

/** Two versions, aligned. */
export interface Comparison {
  readonly map: AddressMap;
  readonly old: Evidence;
  readonly new: Evidence;
  readonly changes: readonly ByteChange[];
}

/** Throws DiffminError where the two are not versions of one program. */
export function compare(oldProgram: Program, newProgram: Program): Comparison {
  const map = roughMap(oldProgram.image, newProgram.image);
  if (!map) {
    throw new DiffminError({
      message: `${oldProgram.spec.name} and ${newProgram.spec.name} are unrelated: their images have next to nothing in common`,
      hint: "Name two versions of one program.",
    });
  }
  const pair = new Correspondence(new Framing(oldProgram), new Framing(newProgram), map);
  return compareAll([pair], pair.to)[0];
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
 * Aligns each version with the lead, which is the new side of every pair. The framings learn from
 * each other on the way. The pairs come with their rough maps.
 */
export function compareAll(given: readonly Correspondence[], lead: Framing): Comparison[] {
  let pairs = given;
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
  if (pairs.length > 0) {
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
  for (const framing of [lead, ...pairs.map(({ from }) => from)]) {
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

/** The map that raw bytes give. Undefined for images that are unrelated. */
export function roughMap(a: Uint8Array, b: Uint8Array): AddressMap | undefined {
  if (Buffer.compare(a, b) === 0) return new AddressMap([{ old: 0, new: 0, size: a.length }], a, b);
  const blocks = chooseBlocks(findRuns(a, b, ANCHOR_WINDOW), a.length, b.length, STRONG_RUN);
  const shared = blocks.reduce((sum, { size }) => sum + size, 0);
  const enough = Math.max(UNRELATED.size, shared * UNRELATED.share + 1);
  const isUnrelated = hasVariety(a, enough) && hasVariety(b, enough);
  return isUnrelated ? undefined : new AddressMap(blocks, a, b);
}

/** Whether about so many bytes are not repetition, which offers no anchors even between close versions. */
function hasVariety(image: Uint8Array, least: number): boolean {
  if (least > Math.min(image.length, MOST_VARIETY)) return false;
  const seen = new Uint8Array(1 << 20);
  let count = 0;
  for (let at = 3; at < image.length && count < least; at++) {
    const slot =
      Math.imul(
        image[at] | (image[at - 1] << 8) | (image[at - 2] << 16) | (image[at - 3] << 24),
        0x9e3779b1,
      ) >>> 12;
    count += 1 - seen[slot];
    seen[slot] = 1;
  }
  return count >= least;
}
