import type { Correspondence } from "../../compare/correspondence.ts";
import type { Piece } from "../../compare/match/address-map.ts";
import { Role } from "../../model/cpu.ts";
import { regionAt } from "../../model/lookup.ts";
import { rowAtOrBefore } from "../../model/offset-index.ts";
import { Form, NONE, Part, type Region } from "../../model/program.ts";
import { heaviestChain } from "../../source/chain.ts";
import { append } from "../../source/collections.ts";
import { runEnd, runStart } from "../plan/elastic.ts";
import { beginsRegion, type Bound, type MovedBound } from "./bounds.ts";
import { changeOf, majorityOf } from "./uses.ts";

/** A region of a size that this divides is a chip or a bank. */
const PAGE = 0x100;
const LONG_FILL = 32;

/** Finds the parent's bounds in the dump. A bound keeps its address wherever the bytes allow. */
export function moveBounds(bounds: readonly Bound[], addresses: Correspondence): MovedBound[] {
  const { from: parent, to: dump, map } = addresses;
  const bases = baseChanges(addresses);
  const inner = map.pieces.filter(({ size }) => size > 0);
  const inOrder = heaviestChain(
    inner.map((piece) => piece.new),
    (index) => inner[index].size,
  ).map((index) => inner[index]);
  const isSameSize = parent.image.length === dump.image.length;

  function offsetOf(bound: Bound, previous: MovedBound, base: number | undefined): number {
    const { offset, padding } = bound;
    const { statements } = parent.program;
    const last = rowAtOrBefore(statements, offset - 1);
    const filledFrom = last < 0 ? 0 : statements.offset[last] + statements.size[last];
    const [low, matched, trailing] = windowOf(inOrder, filledFrom, offset, dump.image.length);
    // A match that comes through the fill may run on into a short segment.
    const isInFill = dump.image[matched] === padding && parent.image[offset] !== padding;
    const high = isInFill ? runEnd(dump.image, matched, dump.image.length) : matched;
    const isPossible = (at: number): boolean =>
      at >= low && at <= high && (dump.image[at] !== padding || parent.image[offset] === padding);
    const unmoved = offset + previous.offset - previous.from.offset;
    if (beginsRegion(bound) || bound.isStated) {
      const sameAddress = beginsRegion(bound)
        ? base === undefined
          ? NONE
          : offset - base
        : previous.offset + bound.address - previous.address;
      // Long fill just before the segment's first line shows that it has moved, if that is possible at all.
      const followsFill =
        map.toNew(offset) === high && high - runStart(dump.image, padding, low, high) >= LONG_FILL;
      if (sameAddress === high || (isPossible(sameAddress) && !followsFill)) return sameAddress;
      const isBank = (regionAt(parent.program, offset - 1)?.size ?? 1) % PAGE === 0;
      if (beginsRegion(bound) && isBank && isSameSize) return unmoved;
      if (map.toNew(offset) === NONE && isPossible(unmoved)) return unmoved;
    }
    if (map.toNew(offset) === high) return high;
    if (padding === NONE) return Math.min(high, Math.max(low, trailing));
    return endOfLongestRun(dump.image, padding, low, high);
  }

  const moved: MovedBound[] = [];
  for (const from of bounds) {
    const previous = moved.at(-1);
    const base = from.region && bases.get(from.region);
    const found = !previous ? 0 : from.region ? offsetOf(from, previous, base) : dump.image.length;
    const offset = Math.min(dump.image.length, Math.max(previous?.offset ?? 0, found));
    const address =
      previous && !beginsRegion(from)
        ? previous.address + offset - previous.offset
        : from.address + (base === undefined ? 0 : base + offset - from.offset);
    moved.push({ from, offset, address });
  }
  return moved;
}

/** Where the last match before `start` ends, where the first from `end` on begins, and where that puts `end`. */
function windowOf(
  pieces: readonly Piece[],
  start: number,
  end: number,
  size: number,
): [low: number, high: number, trailing: number] {
  const before = pieces.findLast(({ old }) => old < start);
  const after = pieces.find(({ old, size }) => old + size > end);
  const high = after ? after.new + Math.max(0, end - after.old) : size;
  const low = before ? before.new + Math.min(before.size, start - before.old) : 0;
  return [low, high, after ? after.new + end - after.old : high];
}

function endOfLongestRun(image: Uint8Array, value: number, start: number, end: number): number {
  let best = { length: 0, end };
  for (let at = start, length = 0; at < end; at++) {
    length = image[at] === value ? length + 1 : 0;
    if (length > best.length) best = { length, end: at + 1 };
  }
  return best.end;
}

/** For each region: by how much `address − offset` differs in the dump, as the pointers into it show. */
function baseChanges(addresses: Correspondence): Map<Region, number | undefined> {
  const { from, map } = addresses;
  const { width, role, part, target } = from.fields;
  const votes = new Map<Region, { target: number; change: number; isSame: boolean }[]>();
  for (let field = 0; field < from.program.fields.count; field++) {
    const isAddress = role[field] === Role.Jump || from.formOf(field) === Form.Label;
    if (!isAddress || role[field] === Role.Relative || part[field] !== Part.Whole) continue;
    const [change, twinTarget] = [changeOf(addresses, field), map.toNew(target[field])];
    const region = regionAt(from.program, target[field]);
    if (width[field] === 1 || change === undefined || twinTarget === NONE || !region) continue;

    append(votes, region, {
      target: target[field],
      change: change - (twinTarget - target[field]),
      isSame: change === 0,
    });
  }
  return new Map(
    [...votes].map(([region, cast]) => {
      const change = majorityOf(cast.map((vote) => vote.change));
      // The calls of one routine alone may just go elsewhere now.
      const agreeing = cast.filter((vote) => vote.change === change);
      const isSure = agreeing.some(({ target, isSame }) => isSame || target !== agreeing[0].target);
      return [region, change === 0 || isSure ? change : undefined];
    }),
  );
}
