import type { Hunk } from "../../source/hunk.ts";
import { Unit, type Framing } from "../framing.ts";
import type { Piece } from "./address-map.ts";
import { Cost, Costs } from "./costs.ts";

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

/** What the search asks of each byte of one side of a window, and of its end. */
class Side {
  readonly length: number;
  /** The unit that a byte of data belongs to, or 0. One byte replaces another only in data of one kind. */
  readonly data: Uint8Array;
  readonly skip: Uint8Array;
  readonly edge: Uint8Array;

  constructor(
    framing: Framing,
    readonly start: number,
    end: number,
  ) {
    const { units } = framing;
    this.length = end - start + 1;
    [this.data, this.skip, this.edge] = [0, 0, 0].map(() => new Uint8Array(this.length));
    let unit = units[framing.unitStart(start)];
    for (let at = 0; at < this.length; at++) {
      if (units[start + at] !== Unit.Inside) unit = units[start + at];
      this.data[at] = unit === Unit.Loose || unit === Unit.Text ? unit : 0;
      this.skip[at] = Costs.skip(framing, start + at);
      this.edge[at] = Costs.edge(framing, start + at);
    }
  }
}

/**
 * The cheapest way through a window of two images, as the pieces that it matches. Gaps open and
 * close only between units, so changes come out as whole statements. At worst quadratic in the window.
 */
export function cheapestPath(costs: Costs, { oldStart, oldEnd, newStart, newEnd }: Hunk): Piece[] {
  const [old, next] = [
    new Side(costs.old, oldStart, oldEnd),
    new Side(costs.new, newStart, newEnd),
  ];
  const namesakes = Int32Array.from(old.skip, (_, at) =>
    costs.guide.names.offsetFor(oldStart + at),
  );
  const narrow = cheapestWithin(FIRST_SLACK, costs, old, next, namesakes);
  // Each further diagonal takes two more bytes of gap, so the cost found bounds how far a better path strays.
  const labels = namesakes.filter((offset) => offset >= newStart && offset <= newEnd).length;
  const gapBytes = (narrow.cost + 2 * Cost.namesake * labels - Cost.gap) / Cost.gapFill;
  const slack = Math.floor((gapBytes - Math.abs(next.length - old.length)) / 2);
  return (slack <= FIRST_SLACK ? narrow : cheapestWithin(slack, costs, old, next, namesakes))
    .pieces;
}

function cheapestWithin(
  slack: number,
  costs: Costs,
  old: Side,
  next: Side,
  namesakes: Int32Array,
): { pieces: Piece[]; cost: number } {
  const [rows, columns] = [old.length, next.length];
  const matching = new Int32Array(rows * columns).fill(UNREACHED);
  const skipping = new Int32Array(rows * columns).fill(UNREACHED);
  const matchStep = new Uint8Array(rows * columns);
  const gapStep = new Uint8Array(rows * columns);
  const [oldImage, newImage] = [costs.old.image, costs.new.image];
  const advance = (cell: number, length: number, cost: number): void => {
    const reached = cell + length * (columns + 1);
    if (cost >= matching[reached]) return;
    matching[reached] = cost;
    matchStep[reached] = length;
  };

  matching[0] = 0;
  for (let row = 0; row < rows; row++) {
    const i = old.start + row;
    const first = Math.max(0, row + Math.min(0, columns - rows) - slack);
    const last = Math.min(columns - 1, row + Math.max(0, columns - rows) + slack);
    for (let column = first; column <= last; column++) {
      const cell = row * columns + column;
      const j = next.start + column;
      const viaOld = row > 0 ? skipping[cell - columns] + old.skip[row - 1] : UNREACHED;
      const viaNew = column > 0 ? skipping[cell - 1] + next.skip[column - 1] : UNREACHED;
      skipping[cell] = Math.min(viaOld, viaNew, UNREACHED);
      gapStep[cell] = viaOld <= viaNew ? GapStep.SkippedOld : GapStep.SkippedNew;
      if (cell === 0 || cell === rows * columns - 1 || costs.isBoundary(i, j)) {
        const edge = old.edge[row] + next.edge[column];
        if (skipping[cell] + edge < matching[cell]) {
          matching[cell] = skipping[cell] + edge;
          matchStep[cell] = FROM_GAP;
        }
        if (j === namesakes[row] && matching[cell] < UNREACHED) matching[cell] -= Cost.namesake;
        if (matching[cell] + Cost.gap + edge < skipping[cell]) {
          skipping[cell] = matching[cell] + Cost.gap + edge;
          gapStep[cell] = GapStep.Opened;
        }
      }
      const room = Math.min(rows - row, columns - column) - 1;
      if (room === 0 || matching[cell] >= UNREACHED) continue;
      // Of two equal routines, the one that starts under the same name is the same.
      const saved = j === namesakes[row] ? Cost.namesake : 0;
      if (oldImage[i] === newImage[j]) advance(cell, 1, matching[cell] - saved);
      else if (old.data[row] !== 0 && old.data[row] === next.data[column])
        advance(cell, 1, matching[cell] + Cost.data);
      const step = costs.valuesAt(i, j);
      if (step && step.width <= room) advance(cell, step.width, matching[cell] + step.cost);
    }
  }

  const pieces: Piece[] = [];
  let inGap = false;
  for (let cell = rows * columns - 1; cell > 0;) {
    if (inGap) {
      if (gapStep[cell] === GapStep.Opened) inGap = false;
      else cell -= gapStep[cell] === GapStep.SkippedOld ? columns : 1;
    } else if (matchStep[cell] === FROM_GAP) inGap = true;
    else {
      const size = matchStep[cell];
      cell -= size * (columns + 1);
      const [i, j] = [old.start + Math.floor(cell / columns), next.start + (cell % columns)];
      const following = pieces.at(-1);
      if (following?.old === i + size && following.new === j + size)
        pieces[pieces.length - 1] = { old: i, new: j, size: size + following.size };
      else pieces.push({ old: i, new: j, size });
    }
  }
  return { pieces: pieces.reverse(), cost: matching[rows * columns - 1] };
}
