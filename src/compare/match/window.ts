import { heaviestChain } from "../../source/chain.ts";
import type { Hunk } from "../../source/hunk.ts";
import type { Piece } from "./address-map.ts";
import { findAnchors } from "./anchors.ts";
import { cheapestPath } from "./cheapest-path.ts";
import { type Costs, SMALLEST_WHOLE_MOVE } from "./costs.ts";
import { growRuns } from "./runs.ts";

/** Matched bytes on each side of a gap that are searched again with it, since its edges may be off. */
export const MARGIN = 16;
/** The cheapest path is searched in windows of up to this side, or of as many cells. */
const SEARCH_SIDE = 256;

type Direction = 1 | -1;

function cellsOf({ oldStart, oldEnd, newStart, newEnd }: Hunk): number {
  return (oldEnd - oldStart) * (newEnd - newStart);
}

/** Finds a cheap path through a window of any size, by cutting it into ones that can be searched. */
export class Aligner {
  constructor(private readonly costs: Costs) {}

  anchorsIn(hunks: readonly Hunk[]): Piece[] {
    const { old, new: next } = this.costs;
    return findAnchors(old.image, next.image, hunks, SMALLEST_WHOLE_MOVE + 1);
  }

  /** The pieces that match within a window whose both ends are known to meet. */
  align(window: Hunk): Piece[] {
    if (cellsOf(window) === 0) return [];
    if (cellsOf(window) <= SEARCH_SIDE ** 2) return cheapestPath(this.costs, window);
    const cores = this.coresIn(window);
    if (cores.length > 0) return this.alignAround(window, cores);
    const ahead = this.extend(window, 1);
    const behind = this.extend(beyond(window, ahead.at(-1), 1), -1);
    return [...ahead, ...behind];
  }

  /** What matches in a window from one of its ends, for as long as more matches than not. */
  extend(window: Hunk, direction: Direction): Piece[] {
    const pieces: Piece[] = [];
    for (let rest = window; cellsOf(rest) > 0; rest = beyond(rest, pieces.at(-1), direction)) {
      const more = this.worthwhileStart(cornerOf(rest, direction), direction);
      if (more.length === 0) break;
      pieces.push(...more);
    }
    return pieces;
  }

  /** The middles of the runs that keep their order and together are the longest. */
  private coresIn(window: Hunk): Piece[] {
    const { costs } = this;
    const ends = [
      { old: window.oldStart, new: window.newStart, size: 0 },
      { old: window.oldEnd, new: window.newEnd, size: 0 },
    ];
    const runs = growRuns(costs, [...ends, ...this.anchorsIn([window])], window)
      .filter(({ size }) => size > MARGIN)
      .sort((a, b) => a.old - b.old);
    const cores: Piece[] = [];
    for (const index of heaviestChain(
      runs.map((run) => run.new),
      (at) => runs[at].size,
    )) {
      const [run, last] = [runs[index], cores.at(-1)];
      const taken = last ? Math.max(last.old - run.old, last.new - run.new) + last.size : 0;
      const margin = Math.min(MARGIN, run.size >> 2);
      const core = costs.between(run, Math.max(0, taken) + margin, run.size - margin);
      if (core.size > 0) cores.push(core);
    }
    return cores;
  }

  private alignAround(window: Hunk, cores: readonly Piece[]): Piece[] {
    let { oldStart, newStart } = window;
    return [...cores, { old: window.oldEnd, new: window.newEnd, size: 0 }].flatMap((core) => {
      const before = { oldStart, oldEnd: core.old, newStart, newEnd: core.new };
      [oldStart, newStart] = [core.old + core.size, core.new + core.size];
      return [...this.align(before), core];
    });
  }

  /** The path from one corner, up to where it has matched the most beyond what it has not. */
  private worthwhileStart(corner: Hunk, direction: Direction): Piece[] {
    const { costs } = this;
    const path = cheapestPath(costs, corner);
    const runs = path.flatMap((piece) => growRuns(costs, [piece], boundsOf(piece)));
    const gainOf = (steps: readonly Piece[]): { gain: number; last?: Piece } => {
      let [matched, best] = [0, { gain: 0, last: undefined as Piece | undefined }];
      for (const run of steps) {
        matched += run.size;
        const rest = beyond(corner, run, direction);
        const gain =
          2 * matched - Math.max(...sidesOf(corner).map((side, at) => side - sidesOf(rest)[at]));
        if (gain > best.gain) best = { gain, last: run };
      }
      return best;
    };
    // The path must reach the far corner, and may give up a short run at the near one for that.
    const start =
      direction === 1
        ? { old: corner.oldStart, new: corner.newStart }
        : { old: corner.oldEnd, new: corner.newEnd };
    const plain = growRuns(costs, [{ ...start, size: 0 }], corner);
    const { gain, last } = gainOf(direction === 1 ? runs : runs.reverse());
    if (!last || gain <= gainOf(plain).gain) return plain;
    const [from, to] =
      direction === 1 ? [corner.oldStart, last.old + last.size] : [last.old, corner.oldEnd];
    const kept = path
      .map((piece) =>
        costs.between(piece, Math.max(0, from - piece.old), Math.min(piece.size, to - piece.old)),
      )
      .filter(({ size }) => size > 0);
    return direction === 1 ? kept : kept.reverse();
  }
}

function sidesOf({ oldStart, oldEnd, newStart, newEnd }: Hunk): [number, number] {
  return [oldEnd - oldStart, newEnd - newStart];
}

function boundsOf({ old, new: next, size }: Piece): Hunk {
  return { oldStart: old, oldEnd: old + size, newStart: next, newEnd: next + size };
}

/** What is left of a window past a piece. */
function beyond(window: Hunk, piece: Piece | undefined, direction: Direction): Hunk {
  if (!piece) return window;
  return direction === 1
    ? { ...window, oldStart: piece.old + piece.size, newStart: piece.new + piece.size }
    : { ...window, oldEnd: piece.old, newEnd: piece.new };
}

/** As much of a window, from one end, as can be searched. */
function cornerOf(window: Hunk, direction: Direction): Hunk {
  const [old, next] = sidesOf(window).map((side) => Math.min(side, SEARCH_SIDE));
  return direction === 1
    ? { ...window, oldEnd: window.oldStart + old, newEnd: window.newStart + next }
    : { ...window, oldStart: window.oldEnd - old, newStart: window.newEnd - next };
}
