/**
 * Shows that a report is complete, by rebuilding the new image from the old one and the report alone.
 * It shares no code with matching or verdicts, so that a fault there cannot excuse itself here.
 */

import type { Checksum } from "../model/checksums.ts";
import { applyRelocation, type Layout, type Relocation } from "../model/relocation.ts";

interface Stretch {
  readonly old: number;
  readonly new: number;
  readonly size: number;
}

interface Edit {
  readonly kind: string;
  readonly oldStart: number;
  readonly oldEnd: number;
  readonly newStart: number;
  readonly newEnd: number;
}

export interface Version {
  readonly image: Uint8Array;
  addressOf(offset: number): number;
  bankOf(offset: number): number;
}

interface Definition {
  readonly value: number;
  readonly offset: number;
}

/** All that a report says of the difference between two images. */
export interface Account {
  /** The stretches of the image that stand for each other. */
  readonly pieces: readonly Stretch[];
  /** The stretches of memory outside the image that moved. */
  readonly runs: readonly Stretch[];
  /** The places within changes that are assumed to be the same. */
  readonly places: readonly Stretch[];
  readonly relocations: Iterable<Relocation>;
  readonly changes: readonly Edit[];
  /** Those that are worked out from the rest, at one offset in both images. */
  readonly checksums?: readonly Checksum[];
  /** An old symbol that both versions have, as the old (0) or the new (1) defines it. */
  symbol(row: number, side: number): Definition | undefined;
}

/** What is wrong with an account, or undefined if it gives the new image and leaves nothing out. */
export function findFlaw(old: Version, next: Version, account: Account): string | undefined {
  const { pieces, runs, changes } = account;
  if (overlaps(pieces) || overlaps(runs)) return "the map is not one-to-one";
  const rebuilt = new Uint8Array(next.image.length);
  const [isUsed, isMade] = [new Uint8Array(old.image.length), new Uint8Array(rebuilt.length)];
  for (const { old: from, new: to, size } of pieces) {
    if (from + size > isUsed.length || to + size > isMade.length)
      return "a piece lies outside an image";
    rebuilt.set(old.image.subarray(from, from + size), to);
    isUsed.fill(1, from, from + size);
    isMade.fill(1, to, to + size);
  }

  const [inImage, inMemory, inChanges] = [pieces, runs, account.places].map(mover);
  const [oldLayout, newLayout] = [old, next].map((version, side): Layout => ({
    addressOf({ space, offset }) {
      if (space === "symbol") return account.symbol(offset, side)?.value ?? NaN;
      if (space === "memory") return side === 0 ? offset : inMemory(offset);
      let at = side === 0 ? offset : (space === "place" ? inChanges : inImage)(offset);
      while (space === "fill" && at > 0 && version.image[at - 1] === version.image[at]) at--;
      return version.addressOf(at);
    },
    bankOf({ space, offset }) {
      if (space === "symbol") return version.bankOf(account.symbol(offset, side)?.offset ?? NaN);
      return version.bankOf(side === 0 ? offset : inImage(offset));
    },
  }));
  const restated = Uint8Array.from(old.image);
  for (const relocation of account.relocations) {
    applyRelocation(restated, relocation.offset, relocation, oldLayout);
    applyRelocation(rebuilt, inImage(relocation.offset), relocation, newLayout);
  }
  if (Buffer.compare(restated, old.image) !== 0)
    return `a relocation gives another byte at old offset ${firstDifference(restated, old.image)}`;

  for (const { kind, oldStart, oldEnd, newStart, newEnd } of changes) {
    if (kind === "move") {
      if (inImage(oldStart) === newStart && inImage(oldEnd - 1) === newEnd - 1) continue;
      return `the move from old offset ${oldStart} is not in the map`;
    }
    const added = next.image.subarray(newStart, newEnd);
    // Padding is told by its size and one value.
    rebuilt.set(kind === "padding" ? added.map(() => added[0]) : added, newStart);
    isUsed.fill(1, oldStart, oldEnd);
    isMade.fill(1, newStart, newEnd);
  }
  for (const checksum of account.checksums ?? []) {
    const { offset, bits } = checksum;
    bits.write(rebuilt, offset, checksum.compute(rebuilt));
    for (const covered of [isUsed, isMade]) covered.fill(1, offset, offset + bits.size);
  }
  if (isUsed.includes(0)) return `nothing tells what became of old offset ${isUsed.indexOf(0)}`;
  if (isMade.includes(0)) return `nothing tells where new offset ${isMade.indexOf(0)} comes from`;
  if (Buffer.compare(rebuilt, next.image) !== 0)
    return `it gives another byte at new offset ${firstDifference(rebuilt, next.image)}`;
  return keepsOrder(pieces, changes) ? undefined : "a piece is out of order without a move";
}

function firstDifference(a: Uint8Array, b: Uint8Array): number {
  return a.findIndex((byte, at) => byte !== b[at]);
}

function overlaps(stretches: readonly Stretch[]): boolean {
  return (["old", "new"] as const).some((side) =>
    stretches
      .filter(({ size }) => size > 0)
      .sort((a, b) => a[side] - b[side])
      .some(
        (each, index, all) => index > 0 && all[index - 1][side] + all[index - 1].size > each[side],
      ),
  );
}

/** Where a place went; NaN where no stretch says. An empty stretch stands for its one place. */
function mover(stretches: readonly Stretch[]): (offset: number) => number {
  const sorted = stretches.toSorted((a, b) => a.old - b.old || a.size - b.size);
  return (offset) => {
    let [low, high] = [0, sorted.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (sorted[middle].old <= offset) low = middle + 1;
      else high = middle;
    }
    const found = sorted[low - 1] as Stretch | undefined;
    return found && offset < found.old + Math.max(1, found.size)
      ? found.new + offset - found.old
      : NaN;
  };
}

function keepsOrder(pieces: readonly Stretch[], changes: readonly Edit[]): boolean {
  const moved = mover(
    changes
      .filter(({ kind }) => kind === "move")
      .map(({ oldStart, oldEnd, newStart }) => ({
        old: oldStart,
        new: newStart,
        size: oldEnd - oldStart,
      })),
  );
  return pieces
    .filter(({ old, size }) => size > 0 && Number.isNaN(moved(old)))
    .sort((a, b) => a.old - b.old)
    .every((each, index, all) => index === 0 || all[index - 1].new < each.new);
}
