import type { Block } from "./address-map.ts";
import { Unit } from "./framing.ts";
import type { Matcher } from "./matcher.ts";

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
  let length = 0;
  let inFill = false;
  for (let at = direction === 1 ? 0 : -1; length < limit; at += direction, length++) {
    if (a[i + at] !== b[j + at] && !matcher.isSmooth(i + at, j + at)) break;
    const oldFill = oldUnits[i + at] === Unit.Fill;
    const newFill = newUnits[j + at] === Unit.Fill;
    // Padding ends where either side's does, even if equal bytes follow.
    if (inFill && oldFill !== newFill) break;
    inFill = oldFill && newFill;
  }
  return length;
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
