import { NONE } from "../../model/program.ts";
import { type Hunk, isEmptyHunk } from "../../source/hunk.ts";
import type { Correspondence } from "../correspondence.ts";
import type { Framing } from "../framing.ts";
import { startsText, startsRoutine } from "../targets.ts";
import { AddressMap, type Piece } from "./address-map.ts";
import { Claims } from "./claims.ts";
import { Costs, SMALLEST_MOVE, SMALLEST_WHOLE_MOVE } from "./costs.ts";
import { cutAtNamesakes, growRuns, namesakeProposals } from "./runs.ts";
import { Aligner, MARGIN } from "./window.ts";

/** How far before its end a run may give way at a label, a routine or a string, which its neighbour may want. */
const OVERSHOOT = 5;

/**
 * A map of a shorter description than the guide's. The longest runs claim their bytes first, in any
 * order, so that moves are found; then the cheapest path is searched around every gap.
 */
export function refineMap(guide: Correspondence): AddressMap {
  const costs = new Costs(guide);
  const aligner = new Aligner(costs);
  const [a, b] = [guide.from.image, guide.to.image];
  const whole = { oldStart: 0, oldEnd: a.length, newStart: 0, newEnd: b.length };
  const claims = new Claims(a.length, b.length);
  const claimFrom = (proposals: readonly Piece[]): AddressMap => {
    claimRuns(costs, claims, growRuns(costs, proposals, whole));
    return new AddressMap(claims.pieces, a, b);
  };
  const { gaps } = claimFrom([...guide.map.pieces, ...namesakeProposals(costs)]);
  let map = new AddressMap(withoutMargins(costs, claimFrom(aligner.anchorsIn(gaps))), a, b);

  map = map.with(
    map.gaps.flatMap((gap) => (gap.closed ? aligner.align(gap) : aligner.extend(gap, 1))),
  );
  map = map.with(beforeMoves(map).flatMap((window) => aligner.extend(window, -1)));
  return withoutMovedFill(guide, map);
}

/** What one bank's fill loses, another's may gain. That is no move. */
function withoutMovedFill({ from, to }: Correspondence, map: AddressMap): AddressMap {
  const isFill = ({ old, size }: Piece): boolean =>
    from.image.subarray(old, old + size).every((byte) => byte === from.image[old]);
  const strays = new Set(map.outOfOrder().filter(isFill));
  if (strays.size === 0) return map;
  return new AddressMap(
    map.pieces.filter((piece) => !strays.has(piece)),
    from.image,
    to.image,
  );
}

function claimRuns(costs: Costs, claims: Claims, runs: readonly Piece[]): void {
  const candidates = runs
    .filter(({ size }) => size >= SMALLEST_WHOLE_MOVE)
    .flatMap((run) => cutAtNamesakes(costs, withoutOvershoot(costs, run)));
  const worth = ({ piece, isNamed }: (typeof candidates)[number]): number =>
    piece.size + (isNamed ? OVERSHOOT : 0);
  for (const { piece } of candidates.sort((x, y) => worth(y) - worth(x))) {
    for (const free of claims.freeParts(piece)) {
      const part = costs.between(free, 0, free.size);
      if (part.size >= SMALLEST_MOVE || isWholeThing(costs, part)) claims.claim(part);
    }
  }
}

/** Routines begin and end alike, so a run may reach a little into its neighbours by chance. */
function withoutOvershoot({ old, new: next, guide }: Costs, run: Piece): Piece {
  const both = (holds: (framing: Framing, offset: number) => boolean, at: number): boolean =>
    holds(old, run.old + at) && holds(next, run.new + at);
  const strength = (at: number): number => {
    if (guide.names.offsetFor(run.old + at) !== NONE) return 2;
    return Number(both(startsRoutine, at) || both(startsText, at));
  };
  const cutBy = (edge: (by: number) => number): number => {
    const reach = Math.min(OVERSHOOT, run.size >> 1);
    const strengths = Array.from({ length: reach + 1 }, (_, by) => strength(edge(by)));
    return strengths.indexOf(Math.max(...strengths));
  };
  const [head, tail] = [cutBy((by) => by), cutBy((by) => run.size - by)];
  return { old: run.old + head, new: run.new + head, size: run.size - head - tail };
}

function isWholeThing({ old, new: next, guide }: Costs, piece: Piece): boolean {
  if (piece.size < SMALLEST_WHOLE_MOVE) return false;
  if (guide.names.labelAt(piece.old, piece.new) !== NONE) return true;
  const end = old.image.indexOf(0, piece.old);
  return startsText(old, piece.old) && startsText(next, piece.new) && end < piece.old + piece.size;
}

/** A run's very ends may belong to the gap beside it, so they are searched again with that. */
function withoutMargins(costs: Costs, { pieces, gaps }: AddressMap): Piece[] {
  return pieces.slice(1, -1).map((piece, index) => {
    const [before, after] = [gaps[index], gaps[index + 1]];
    // A piece that has moved keeps a core, or the gaps would close over it.
    const most = before.closed && after.closed ? MARGIN : Math.min(MARGIN, piece.size >> 2);
    const [head, tail] = [before, after].map((gap) => (gap.closed && !isEmptyHunk(gap) ? most : 0));
    const core = costs.between(piece, head, piece.size - tail);
    return core.size > 0 || (before.closed && after.closed) ? core : piece;
  });
}

/** The unmatched bytes, on both sides, before each piece that follows different pieces in the two images. */
function beforeMoves({ pieces, gaps }: AddressMap): Hunk[] {
  const newStarts = new Map(
    gaps
      .filter((gap) => gap.newStart < gap.newEnd)
      .map(({ newStart, newEnd }) => [newEnd, newStart]),
  );
  return gaps.flatMap(({ oldStart, oldEnd, closed }, index) => {
    const newEnd = pieces[index + 1].new;
    const newStart = newStarts.get(newEnd);
    return closed || newStart === undefined ? [] : [{ oldStart, oldEnd, newStart, newEnd }];
  });
}
