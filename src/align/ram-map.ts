import { NONE } from "../model/program.ts";
import { lastAtOrBefore } from "../source/search.ts";

/** The addresses outside the image that two aligned operands hold. */
export interface Sighting {
  readonly old: number;
  readonly new: number;
  /** Both are written with the same name, which settles that they are one variable. */
  readonly named: boolean;
}

/** How far past a moved variable an address is still taken to be a part of it. */
const VARIABLE_REACH = 16;

/** Where the addresses outside the image went, as far as the instructions that use them tell. */
export class RamMap {
  /** Sorted, with `news[i]` the partner of `olds[i]`. */
  readonly olds: readonly number[];
  readonly news: readonly number[];
  private inverted: RamMap | undefined;

  private constructor(pairs: readonly (readonly [number, number])[]) {
    const sorted = pairs.toSorted((a, b) => a[0] - b[0]);
    this.olds = sorted.map(([old]) => old);
    this.news = sorted.map(([, at]) => at);
  }

  static readonly empty = new RamMap([]);

  /**
   * One operand that differs may as well name another variable, so a move needs a second sign: a
   * shared name, further uses that agree, or a neighbour that moved as far. `imageEnd` is the
   * neighbour of the variables that follow the image.
   */
  static from(sightings: readonly Sighting[], imageEnd: { old: number; new: number }): RamMap {
    const votes = new Map<number, Map<number, number>>();
    const stayed = new Set<number>();
    const named = new Map<number, number>();
    for (const sighting of sightings) {
      const tally = votes.get(sighting.old) ?? new Map<number, number>();
      votes.set(sighting.old, tally.set(sighting.new, (tally.get(sighting.new) ?? 0) + 1));
      if (sighting.old === sighting.new) stayed.add(sighting.old);
      if (sighting.named) named.set(sighting.old, sighting.new);
    }
    const candidates = [...votes]
      .map(([old, tally]) => {
        const [[best, count], second] = [...tally].sort((a, b) => b[1] - a[1]);
        return {
          old,
          new: named.get(old) ?? best,
          count,
          tied: tally.size > 1 && second[1] === count,
        };
      })
      .filter(({ old, tied }) => named.has(old) || !tied)
      .sort((a, b) => a.old - b.old);

    const accepted = candidates.filter(({ old, new: at, count }, index) => {
      if (old === at || named.has(old)) return true;
      if (stayed.has(at)) return false;
      const by = at - old;
      const likeNeighbour = [candidates[index - 1], candidates[index + 1]].some(
        (neighbour: (typeof candidates)[number] | undefined) =>
          neighbour && neighbour.new - neighbour.old === by,
      );
      return (
        count > 1 || likeNeighbour || (old >= imageEnd.old && by === imageEnd.new - imageEnd.old)
      );
    });
    const pairs = accepted.map(({ old, new: at }) => [old, at] as const);
    if (!votes.has(imageEnd.old) && imageEnd.old !== imageEnd.new)
      pairs.push([imageEnd.old, imageEnd.new]);
    return new RamMap(pairs);
  }

  get inverse(): RamMap {
    return (this.inverted ??= new RamMap(this.olds.map((old, index) => [this.news[index], old])));
  }

  /** The partner of an address that was seen, or that lies in or between variables that moved alike. */
  toNew(address: number): number {
    const { olds, news } = this;
    const index = lastAtOrBefore(olds, olds.length, address);
    if (index < 0) return NONE;
    const by = news[index] - olds[index];
    const enclosed = index + 1 < olds.length && news[index + 1] - olds[index + 1] === by;
    return enclosed || address - olds[index] < VARIABLE_REACH ? address + by : NONE;
  }
}
