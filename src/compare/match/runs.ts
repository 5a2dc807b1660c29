/** A run is a stretch of one diagonal that holds no change, and so costs next to nothing to describe. */

import { NONE } from "../../model/program.ts";
import type { Hunk } from "../../source/hunk.ts";
import { lastAtOrBefore } from "../../source/search.ts";
import { isCode, Unit } from "../framing.ts";
import type { Piece } from "./address-map.ts";
import type { Costs } from "./costs.ts";
import type { Namesakes } from "./namesakes.ts";

/** The runs that meet some proposed pieces, each grown as far as it goes within `bounds`. */
export function growRuns(costs: Costs, proposals: readonly Piece[], bounds: Hunk): Piece[] {
  const runs: Piece[] = [];
  const grownTo = new Map<number, number>();
  for (const proposal of proposals.toSorted((a, b) => a.old - b.old)) {
    const shift = proposal.new - proposal.old;
    const first = Math.max(bounds.oldStart, bounds.newStart - shift, grownTo.get(shift) ?? 0);
    const last = Math.min(bounds.oldEnd, bounds.newEnd - shift);
    let at = Math.max(proposal.old, first);
    let start =
      at <= proposal.old + proposal.size ? at - costs.reachBack(at, at + shift, at - first) : at;
    for (; at <= Math.min(proposal.old + proposal.size, last); start = at) {
      const end = at + costs.reachForward(at, at + shift, last - at);
      const run = costs.between({ old: 0, new: shift }, start, end);
      if (run.size > 0) runs.push(run);
      grownTo.set(shift, (at = end + 1));
    }
  }
  return runs;
}

/** The labels of one name, as proposals, where the guide does not match them already. */
export function namesakeProposals({ guide: { names, map } }: Costs): Piece[] {
  const { from, to } = names.offsets;
  const proposals: Piece[] = [];
  for (let index = 0; index < from.length; index++)
    if (map.toNew(from[index]) !== to[index])
      proposals.push({ old: from[index], new: to[index], size: 0 });
  return proposals;
}

/**
 * Cuts a run where the labels of either side begin or cease to have their namesakes on it. Of two
 * routines with the same bytes, the one under the right name can then win.
 */
export function cutAtNamesakes(
  { old, guide: { names } }: Costs,
  run: Piece,
): { piece: Piece; isNamed: boolean }[] {
  const [shift, end] = [run.new - run.old, run.old + run.size];
  if (
    allAgree(names, run.old, run.size, shift) &&
    allAgree(names.reversed, run.new, run.size, -shift)
  )
    return [{ piece: run, isNamed: true }];
  const agreements = new Map<number, boolean>();
  const visit = ({ from, to }: Namesakes["offsets"], first: number, by: number): void => {
    let index = lastAtOrBefore(from, from.length, first - 1) + 1;
    for (; from[index] < first + run.size; index++) {
      const at = run.old + from[index] - first;
      agreements.set(at, agreements.get(at) === true || to[index] === from[index] + by);
    }
  };
  visit(names.offsets, run.old, shift);
  visit(names.reversed.offsets, run.new, -shift);

  // The last label speaks for its own routine or table, and not for whatever follows without one.
  const last = [...agreements.keys()].reduce((a, b) => Math.max(a, b), NONE);
  if (agreements.get(last) === false) {
    const isLike = (at: number): boolean =>
      old.units[at] !== Unit.Fill && isCode(old.units[at]) === isCode(old.units[last]);
    let rest = old.unitEnd(last);
    while (rest < end && isLike(rest)) rest = old.unitEnd(rest);
    if (rest < end) agreements.set(rest, true);
  }

  const parts = [];
  let [start, isNamed] = [run.old, true];
  for (const [at, agrees] of [...agreements].sort(([a], [b]) => a - b)) {
    if (agrees === isNamed) continue;
    if (at > start)
      parts.push({ piece: { old: start, new: start + shift, size: at - start }, isNamed });
    [start, isNamed] = [at, agrees];
  }
  return [...parts, { piece: { old: start, new: start + shift, size: end - start }, isNamed }];
}

function allAgree(
  { offsets: { from, to } }: Namesakes,
  start: number,
  size: number,
  shift: number,
): boolean {
  let index = lastAtOrBefore(from, from.length, start - 1) + 1;
  for (; from[index] < start + size; index++) if (to[index] !== from[index] + shift) return false;
  return true;
}
