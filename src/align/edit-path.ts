import type { Block } from "./address-map.ts";
import { Mark, Unit, type Framing } from "./framing.ts";
import type { Hunk } from "../textdiff/line-diff.ts";
import { Fit, type Matcher } from "./matcher.ts";

/** Opening a gap is dear, so that a change stays in one piece instead of matching stray bytes. */
const OPEN_GAP = 20;
const GAP_BYTE = 4;
/** Cheaper, so that a gap falls in the padding rather than in equal bytes beside it. */
const GAP_FILL_BYTE = 3;
/** Edited data stays aligned: a pointer to a string keeps its twin, and loose bytes may yet prove to be addresses. */
const CHANGED_BYTE: Partial<Record<Unit, number>> = { [Unit.Text]: 7, [Unit.Loose]: 10 };
const FIT_COST = { [Fit.Shape]: 8, [Fit.Open]: 4, [Fit.Explained]: 0 };
/** Breaks ties in favour of a path through labels of one name. */
const SHARED_LABEL = 1;
const UNREACHED = 0x3fffffff;

/** How a cell's matching state was entered; positive values are the length of a diagonal step. */
const FROM_GAP = 0;
/** How a cell's gap state was entered. */
enum GapStep {
  Opened,
  SkippedOld,
  SkippedNew,
}

/** How many diagonals the first search takes in, on each side of those that no path can avoid. */
const FIRST_SLACK = 1;

/**
 * The cheapest way through a window of two images, as the blocks that it matches. Gaps open and
 * close only between units, so changes come out as whole statements. At worst quadratic in the window.
 */
export function cheapestPath(matcher: Matcher, window: Hunk): Block[] {
  const { oldStart, oldEnd, newStart, newEnd } = window;
  const narrow = cheapestWithin(FIRST_SLACK, matcher, window);
  // Each further diagonal takes two more bytes of gap, so the cost found bounds how far a better path strays.
  const labels = matcher.old.marks.subarray(oldStart, oldEnd + 1).filter(isLabelled).length;
  const gapBytes = (narrow.cost + SHARED_LABEL * labels - OPEN_GAP) / GAP_FILL_BYTE;
  const slack = Math.floor((gapBytes - Math.abs(newEnd - newStart - (oldEnd - oldStart))) / 2);
  return (slack <= FIRST_SLACK ? narrow : cheapestWithin(slack, matcher, window)).blocks;
}

function isLabelled(marks: number): boolean {
  return (marks & Mark.Labelled) !== 0;
}

function cheapestWithin(
  slack: number,
  matcher: Matcher,
  window: Hunk,
): { blocks: Block[]; cost: number } {
  const { oldStart, newStart } = window;
  const rows = window.oldEnd - oldStart + 1;
  const columns = window.newEnd - newStart + 1;
  const matching = new Int32Array(rows * columns).fill(UNREACHED);
  const skipping = new Int32Array(rows * columns).fill(UNREACHED);
  const matchStep = new Uint8Array(rows * columns);
  const gapStep = new Uint8Array(rows * columns);
  const oldImage = matcher.old.image;
  const newImage = matcher.new.image;
  const oldKinds = unitsOver(matcher.old, oldStart, rows);
  const newKinds = unitsOver(matcher.new, newStart, columns);
  const advance = (cell: number, length: number, cost: number): void => {
    const next = cell + length * (columns + 1);
    if (cost >= matching[next]) return;
    matching[next] = cost;
    matchStep[next] = length;
  };

  matching[0] = 0;
  for (let row = 0; row < rows; row++) {
    const i = oldStart + row;
    const namesake = matcher.addresses.namesakeOffset(i);
    const changeCost = CHANGED_BYTE[oldKinds[row] as Unit];
    const first = Math.max(0, row + Math.min(0, columns - rows) - slack);
    const last = Math.min(columns - 1, row + Math.max(0, columns - rows) + slack);
    for (let column = first; column <= last; column++) {
      const cell = row * columns + column;
      const j = newStart + column;
      const viaOld = row > 0 ? skipping[cell - columns] + skipCost(matcher.old, i - 1) : UNREACHED;
      const viaNew = column > 0 ? skipping[cell - 1] + skipCost(matcher.new, j - 1) : UNREACHED;
      skipping[cell] = Math.min(viaOld, viaNew, UNREACHED);
      gapStep[cell] = viaOld <= viaNew ? GapStep.SkippedOld : GapStep.SkippedNew;
      if (cell === 0 || cell === rows * columns - 1 || matcher.isBoundary(i, j)) {
        if (skipping[cell] < matching[cell]) {
          matching[cell] = skipping[cell];
          matchStep[cell] = FROM_GAP;
        }
        if (j === namesake) matching[cell] -= SHARED_LABEL;
        if (matching[cell] + OPEN_GAP < skipping[cell]) {
          skipping[cell] = matching[cell] + OPEN_GAP;
          gapStep[cell] = GapStep.Opened;
        }
      }
      const room = Math.min(rows - row, columns - column) - 1;
      if (room === 0 || matching[cell] === UNREACHED) continue;
      if (oldImage[i] === newImage[j]) advance(cell, 1, matching[cell]);
      else if (oldKinds[row] === newKinds[column] && changeCost !== undefined)
        advance(cell, 1, matching[cell] + changeCost);
      const fit = matcher.fit(i, j);
      if (fit !== Fit.None && matcher.width <= room)
        advance(cell, matcher.width, matching[cell] + FIT_COST[fit]);
    }
  }

  const cost = matching[rows * columns - 1];
  const blocks: Block[] = [];
  let inGap = false;
  for (let cell = rows * columns - 1; cell > 0;) {
    if (inGap) {
      if (gapStep[cell] === GapStep.Opened) inGap = false;
      else cell -= gapStep[cell] === GapStep.SkippedOld ? columns : 1;
    } else if (matchStep[cell] === FROM_GAP) inGap = true;
    else {
      const size = matchStep[cell];
      cell -= size * (columns + 1);
      blocks.push({
        old: oldStart + Math.floor(cell / columns),
        new: newStart + (cell % columns),
        size,
      });
    }
  }
  return { blocks: blocks.reverse(), cost };
}

function skipCost({ units }: Framing, offset: number): number {
  return units[offset] === Unit.Fill ? GAP_FILL_BYTE : GAP_BYTE;
}

/** For each byte of a range, the kind of unit that it is part of. */
function unitsOver(framing: Framing, start: number, length: number): Uint8Array {
  const kinds = new Uint8Array(length);
  let unit = framing.units[framing.unitStart(start)];
  for (let at = 0; at < length; at++) {
    if (framing.units[start + at] !== Unit.Inside) unit = framing.units[start + at];
    kinds[at] = unit;
  }
  return kinds;
}
