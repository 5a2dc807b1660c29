import { NONE } from "../../model/program.ts";
import { cached } from "../../source/collections.ts";
import { lastAtOrBefore } from "../../source/search.ts";
import type { Piece } from "./address-map.ts";

/** The addresses outside the image that two matched operands hold. */
export interface Sighting {
  readonly old: number;
  readonly new: number;
  /** It needs no neighbour to be believed: the linker moved it. */
  readonly isCertain?: boolean;
}

/** How far apart two variables may lie and still be neighbours. */
export const NEIGHBOURHOOD = 0x100;
/** How far behind something that the linker moved a variable is still taken to be pushed along. */
const LINKER_REACH = 0x1000;
/** How far past the last variable of a run an address is still taken to be a part of it. */
const VARIABLE_REACH = 16;

/**
 * Where the addresses outside the image went, as far as their uses tell. Registers do not move, and
 * RAM moves in runs: neighbours shift alike, no use stays behind, and nothing lands on what stayed.
 */
export class RamMap {
  static readonly empty = new RamMap([]);
  private readonly starts: readonly number[];
  private inverted: RamMap | undefined;

  /** The runs that moved, in order. They overlap on neither side. */
  private constructor(readonly runs: readonly Piece[]) {
    this.starts = runs.map(({ old }) => old);
  }

  static from(sightings: readonly Sighting[]): RamMap {
    const variables = agreedMoves(sightings);
    const news = variables.map((each) => each.new).sort((a, b) => a - b);
    const nextNew = (address: number): number =>
      news[lastAtOrBefore(news, news.length, address) + 1] ?? Infinity;
    const runs: Piece[] = [];
    variables.forEach((variable, index) => {
      if (variable.new === NONE || shiftOf(variable) === 0) return;
      const after = variables.at(index + 1);
      const room = Math.min(
        (after?.old ?? Infinity) - variable.old,
        nextNew(variable.new) - variable.new,
      );
      // Between two variables that moved alike, all did.
      const size =
        after && shiftOf(after) === shiftOf(variable) ? room : Math.min(room, VARIABLE_REACH);
      const last = runs.at(-1);
      if (last && last.old + last.size === variable.old && shiftOf(last) === shiftOf(variable))
        runs[runs.length - 1] = { ...last, size: last.size + size };
      else runs.push({ old: variable.old, new: variable.new, size });
    });
    return new RamMap(runs);
  }

  get inverse(): RamMap {
    const swap = ({ old, new: next, size }: Piece): Piece => ({ old: next, new: old, size });
    return (this.inverted ??= new RamMap(this.runs.map(swap).sort((a, b) => a.old - b.old)));
  }

  runAt(address: number): Piece | undefined {
    const run = this.runs[lastAtOrBefore(this.starts, this.starts.length, address)] as
      Piece | undefined;
    return run && address < run.old + run.size ? run : undefined;
  }

  /** The new address of one that moved, or NONE. */
  toNew(address: number): number {
    const run = this.runAt(address);
    return run ? run.new + address - run.old : NONE;
  }
}

function shiftOf({ old, new: next }: Sighting): number {
  return next - old;
}

/** The uses of one old address. */
interface Variable {
  readonly old: number;
  /** How many shifted by each distance. */
  readonly votes: Map<number, number>;
  certainShift?: number;
}

/** Each old address, in order, with where it is now; with NONE where its uses were edited instead. */
function agreedMoves(sightings: readonly Sighting[]): Sighting[] {
  const byAddress = new Map<number, Variable>();
  for (const sighting of sightings) {
    const [{ old, isCertain }, shift] = [sighting, shiftOf(sighting)];
    const variable = cached(byAddress, old, (): Variable => ({ old, votes: new Map() }));
    variable.votes.set(shift, (variable.votes.get(shift) ?? 0) + 1);
    if (isCertain) variable.certainShift = shift;
  }
  const variables = [...byAddress.values()].sort((a, b) => a.old - b.old);
  const moves = variables.map(({ old, votes, certainShift }, index) => {
    if (certainShift !== undefined) return { old, new: old + certainShift, rank: 2 ** 32 };
    // A use that went elsewhere is an edit of its own, but one that stayed shows that the variable did.
    if (votes.has(0)) return { old, new: old, rank: 2 ** 31 };
    const [shift, uses] = [...votes]
      .filter(([each]) => hasCompany(variables, index, each))
      .reduce((best, each) => (each[1] > best[1] ? each : best), [NONE - old, 0]);
    return { old, new: old + shift, rank: uses };
  });
  const taken = new Set<number>();
  for (const move of moves.toSorted((a, b) => b.rank - a.rank)) {
    if (taken.has(move.new)) move.new = NONE;
    taken.add(move.new);
  }
  return moves;
}

/** Whether a neighbour shifted alike. */
function hasCompany(variables: readonly Variable[], index: number, shift: number): boolean {
  const { old } = variables[index];
  return [-1, 1].some((direction) => {
    const neighbour = variables[index + direction] as Variable | undefined;
    if (!neighbour?.votes.has(shift) || neighbour.votes.has(0)) return false;
    const pushes = direction < 0 && neighbour.certainShift === shift;
    return Math.abs(neighbour.old - old) <= (pushes ? LINKER_REACH : NEIGHBOURHOOD);
  });
}
