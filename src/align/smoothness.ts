import type { Block } from "./address-map.ts";
import { Unit } from "./framing.ts";
import type { Matcher } from "./matcher.ts";
import { equalLength, LONGEST_STEP } from "./runs.ts";

/** Matched bytes on each side of a gap that are aligned again with it, since its edges may be off. */
export const MARGIN = 16;

/** How many of up to `limit` bytes match, going forward from `i` and `j` or back from before them. */
export function smoothLength(
  matcher: Matcher,
  i: number,
  j: number,
  limit: number,
  direction: 1 | -1,
): number {
  const { image: a, units: oldUnits } = matcher.old;
  const { image: b, units: newUnits } = matcher.new;
  let inFill = false;
  for (let length = 0; length < limit; length++) {
    // Up to the last of the bytes that are equal and framed alike, nothing can end the match.
    if (direction === 1)
      length += Math.max(0, alikeLength(matcher, i + length, j + length, limit - length) - 1);
    const at = direction === 1 ? length : -1 - length;
    if (a[i + at] !== b[j + at] && !matcher.isSmooth(i + at, j + at)) return length;
    const oldFill = oldUnits[i + at] === Unit.Fill;
    const newFill = newUnits[j + at] === Unit.Fill;
    // Padding ends where either side's does, even if equal bytes follow.
    if (inFill && oldFill !== newFill) return length;
    inFill = oldFill && newFill;
  }
  return Math.max(0, limit);
}

function alikeLength({ old, new: next }: Matcher, i: number, j: number, limit: number): number {
  // Where the framings differ at once, a long comparison of the bytes would be in vain.
  if (old.units[i] !== next.units[j]) return 0;
  const equal = equalLength(old.views.image, i, next.views.image, j, Math.min(limit, LONGEST_STEP));
  return equalLength(old.views.units, i, next.views.units, j, equal);
}

/** The part of a block from `start` to `end`, drawn in to the nearest boundaries of both sides. */
export function between(
  matcher: Matcher,
  block: Pick<Block, "old" | "new">,
  start: number,
  end: number,
): Block {
  while (start < end && !matcher.isBoundary(block.old + start, block.new + start)) start++;
  while (start < end && !matcher.isBoundary(block.old + end, block.new + end)) end--;
  return { old: block.old + start, new: block.new + start, size: Math.max(0, end - start) };
}

/** What is left of a block without its margins and the surroundings of each unexplained byte. */
export function smoothParts(matcher: Matcher, block: Block): Block[] {
  const parts: Block[] = [];
  for (let start = 0; start < block.size;) {
    const end =
      start + smoothLength(matcher, block.old + start, block.new + start, block.size - start, 1);
    if (end - start > 2 * MARGIN) parts.push(between(matcher, block, start + MARGIN, end - MARGIN));
    start = end + 1;
  }
  return parts.filter(({ size }) => size > 0);
}
