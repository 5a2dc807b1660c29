import { lastAtOrBefore } from "../../source/search.ts";
import { type Chain, type Comparison, ENOUGH, type Gap } from "./chain.ts";

/** How much a tail of open size is allowed for, in working back from a label to the start of a run. */
const SLACK = 8;
const MAX_TAILS_BEFORE_HINT = 16;
const HINTS_TRIED = 3;
const MAX_WORK = 400_000_000;

export class Outcome<G extends Gap> {
  /** The first statement for which no size fits. */
  unplaced: G | undefined = undefined;
  /** Those whose size rests on too little. */
  readonly guessed: G[] = [];
  /** How many are followed by bytes that the dump does not quite have. */
  misfits = 0;
}

/** Where a stretch lies in the dump, and the size of the statement that ends it. */
export interface Placed {
  readonly position: number;
  readonly tailSize: number;
}

/**
 * Places the stretches of a chain from first to last, and stops before one whose gap has no size.
 * `unclaimedAddresses` are those of the symbol file's names that the source lacks, in order.
 */
export function settleSizes<G extends Gap>(
  chain: Chain<G>,
  position: number,
  unclaimedAddresses: readonly number[],
  outcome: Outcome<G>,
): Placed[] {
  const placed: Placed[] = [];
  for (const [index, { size, gap, elastic, enter }] of chain.stretches.entries()) {
    position = enter?.(position) ?? position;
    const start = position + size;
    let end: number | undefined;
    if (!gap) end = start + (elastic?.sizeAt(start) ?? 0);
    else if (gap.statedSize !== undefined) end = start + gap.statedSize;
    else end = new EndSearch(chain, gap, index + 1, start).find(unclaimedAddresses, outcome);
    if (end === undefined || (gap && end > chain.dump.length)) {
      outcome.unplaced = gap;
      break;
    }
    placed.push({ position, tailSize: end - start });
    position = end;
  }
  return placed;
}

/** Looks for where one opaque statement ends, which is where the run of known bytes after it starts. */
class EndSearch<G extends Gap> {
  private readonly decoded: number[] = [];
  private hinted: number[] = [];

  constructor(
    private readonly chain: Chain<G>,
    private readonly gap: G,
    /** The index of the run's first stretch. */
    private readonly run: number,
    private readonly start: number,
  ) {
    const size = gap.stands === "instruction" ? chain.instructionSize(start) : undefined;
    if (size !== undefined) this.decoded.push(start + size);
  }

  find(unclaimedAddresses: readonly number[], outcome: Outcome<G>): number | undefined {
    const certain = this.certain();
    const end = certain ?? this.likely(unclaimedAddresses);
    if (end === undefined) return undefined;
    const { matched, missed } = this.chain.compare(this.run, end, true);
    if (missed > 0) outcome.misfits++;
    if (certain === undefined && matched < ENOUGH / 2) outcome.guessed.push(this.gap);
    return end;
  }

  /** An end that the decoder or a label proposes and the bytes bear out. */
  private certain(): number | undefined {
    const byDecoder = this.first(this.decoded, (fit) => fit.matched >= ENOUGH || fit.refuted === 0);
    if (byDecoder !== undefined) return byDecoder;
    this.hinted = this.hintedEnds();
    const isConfirmed = (fit: Comparison): boolean =>
      fit.confirmed > 0 || fit.end === this.chain.limit;
    return (
      this.first(this.hinted, isConfirmed) ??
      this.first(this.decoded, () => true) ??
      // The source may differ from the dump in a few bytes.
      this.bestProposed((fit) => fit.matched >= Math.max(ENOUGH, 2 * fit.missed))
    );
  }

  /** An end found by searching for the run's bytes, or failing that the least bad proposal. */
  private likely(unclaimedAddresses: readonly number[]): number | undefined {
    const { chain, start } = this;
    const { length } = chain.dump;
    const ceiling = Math.min(this.ceiling(), length);
    const least = this.gap.stands === "instruction" ? start + 1 : start;
    const nearest = this.first(range(least, ceiling), () => true);
    if (nearest !== undefined && chain.compare(this.run, nearest, false).matched >= ENOUGH)
      return nearest;
    return (
      // A name that only the symbol file has may be the old name of the run's label.
      this.first(this.positionsOf(unclaimedAddresses, ceiling), () => true) ??
      nearest ??
      this.first(range(Math.max(least, ceiling), length), (fit) => fit.matched >= ENOUGH) ??
      this.bestProposed((fit) => fit.matched >= fit.missed) ??
      this.first(range(Math.max(least, ceiling), length), () => true)
    );
  }

  private first(ends: Iterable<number>, accepts: (fit: Comparison) => boolean): number | undefined {
    for (const end of ends) {
      if (this.chain.work > MAX_WORK) break;
      const fit = this.chain.compare(this.run, end, false);
      if (fit.missed === 0 && accepts(fit)) return end;
    }
    return undefined;
  }

  private bestProposed(accepts: (fit: Comparison) => boolean): number | undefined {
    return [...this.decoded, ...this.hinted]
      .map((end) => ({ end, fit: this.chain.compare(this.run, end, true) }))
      .filter(({ fit }) => accepts(fit))
      .sort((a, b) => b.fit.matched - b.fit.missed - (a.fit.matched - a.fit.missed))
      .at(0)?.end;
  }

  /** Works back from the first labels of the run that have an address, and from the chain's end. */
  private hintedEnds(): number[] {
    const { chain, start } = this;
    const ceiling = Math.min(this.ceiling(), chain.dump.length);
    const ends = new Set<number>();
    let distance = 0;
    let tails = 0;
    let hints = 0;
    const propose = (position: number): void => {
      const earliest = Math.max(start, position - distance - SLACK * tails);
      for (let end = Math.min(position - distance, ceiling); end >= earliest; end--) ends.add(end);
    };
    for (let index = this.run; index < chain.stretches.length; index++) {
      const stretch = chain.stretches[index];
      for (const { offset, address } of stretch.hints) {
        propose(address + stretch.distance - offset);
        if (++hints === HINTS_TRIED) return [...ends];
      }
      distance += stretch.size;
      const { gap, elastic } = stretch;
      if (gap?.statedSize !== undefined) distance += gap.statedSize;
      else if (gap && gap.stands !== "instruction") return [...ends];
      else if (elastic?.absorbsShift) break;
      else if (index === chain.stretches.length - 1) propose(chain.limit);
      else if (++tails > MAX_TAILS_BEFORE_HINT) break;
    }
    return [...ends];
  }

  /** The furthest of the labels that come soon after the first, so that one wrong address does no harm. */
  private ceiling(): number {
    const { chain } = this;
    const positions: number[] = [];
    for (let index = this.run; index < chain.stretches.length; index++) {
      const stretch = chain.stretches[index];
      chain.work++;
      for (const { address } of stretch.hints) {
        positions.push(address + stretch.distance);
        if (positions.length > HINTS_TRIED) return Math.max(...positions.slice(1));
      }
      if (!chain.hasHints) break;
    }
    return Infinity;
  }

  private *positionsOf(addresses: readonly number[], ceiling: number): Generator<number> {
    const { distance } = this.chain.stretches[this.run - 1];
    let index = lastAtOrBefore(addresses, addresses.length, this.start - distance) + 1;
    for (; addresses[index] + distance <= ceiling; index++) yield addresses[index] + distance;
  }
}

function* range(first: number, last: number): Generator<number> {
  for (let value = first; value <= last; value++) yield value;
}
