import { AddressMap, type Block } from "./address-map.ts";
import type { Correspondence } from "./correspondence.ts";
import { Matcher } from "./matcher.ts";
import { SEAM_STEPS } from "./seams.ts";
import { smoothLength, smoothParts } from "./smoothness.ts";
import { straightenTables } from "./split-tables.ts";
import { alignWindow } from "./window.ts";

/** A better map: wherever the given one has a gap or leaves a difference unexplained, aligns afresh. */
export function refineMap(addresses: Correspondence): AddressMap {
  const { from, to } = addresses;
  const matcher = new Matcher(addresses);
  const trusted = withoutDetours(matcher, addresses.map).flatMap((block) =>
    smoothParts(matcher, block),
  );
  let map = new AddressMap(trusted, from.image, to.image);
  const grow = (findMore: typeof alignClosedGaps): boolean => {
    const more = findMore(matcher, map).filter(({ size }) => size > 0);
    if (more.length > 0) map = new AddressMap([...map.blocks, ...more], from.image, to.image);
    return more.length > 0;
  };
  grow(alignClosedGaps);
  // Blocks that a seam's steps add can close further gaps.
  if (SEAM_STEPS.map(grow).includes(true)) grow(alignClosedGaps);
  return from.program.cpu.halfWidth === 1 ? straightenTables(addresses, map) : map;
}

function alignClosedGaps(matcher: Matcher, { gaps }: AddressMap): Block[] {
  return gaps.flatMap((gap) => (gap.closed ? alignWindow(matcher, gap) : []));
}

/**
 * Drops blocks that leave their neighbours' diagonal for no gain. In a table of evenly spaced
 * pointers, a shift by the spacing makes each entry equal to the next one.
 */
function withoutDetours(matcher: Matcher, { blocks }: AddressMap): Block[] {
  return blocks.filter((block, index) => {
    if (index === 0 || index === blocks.length - 1) return false;
    const by = blocks[index - 1].new - blocks[index - 1].old;
    const next = blocks[index + 1];
    if (by === block.new - block.old || by !== next.new - next.old) return true;
    return smoothLength(matcher, block.old, block.old + by, block.size, 1) < block.size;
  });
}
