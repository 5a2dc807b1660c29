import type { Cpu } from "../../model/cpu.ts";

/** So many equal bytes in a row are taken to be no accident. */
export const ENOUGH = 12;
const MAX_MISSES = 8;
const MAX_INSTRUCTIONS_AHEAD = 16;

/** The address that something other than the layout gives to a place in a stretch. */
export interface Hint {
  readonly offset: number;
  readonly address: number;
}

/** A statement whose bytes come from the dump. */
export interface Gap {
  readonly stands: "instruction" | "source" | "binary";
  readonly statedSize: number | undefined;
}

/** A statement whose size follows from where it stands, such as an alignment. */
export interface Elastic {
  /** Whether what follows it stays in place when it moves. */
  readonly absorbsShift: boolean;
  /** Undefined where it cannot stand at `position`. */
  sizeAt(position: number): number | undefined;
  /** Counts the bytes that speak for and against it, as long as no more than `allowed` are missed. */
  compare(position: number, size: number, result: Comparison, allowed: number): void;
}

/** Assembled bytes that move as one, and what ends them. */
export interface Stretch<G extends Gap = Gap> {
  /** They are `size` bytes from `start` on in `bytes`. */
  readonly bytes: Uint8Array;
  readonly start: number;
  readonly size: number;
  /** Beside `bytes`: 1 at those that depend on a place that is not yet known. */
  readonly unknown: Uint8Array | undefined;
  /** A position less its address. */
  readonly distance: number;
  /** In the order of their offsets. */
  readonly hints: readonly Hint[];
  readonly gap: G | undefined;
  readonly elastic: Elastic | undefined;
  /** Counts what speaks for and against it at `position` among its unknown bytes. */
  readonly weigh?: (position: number, result: Comparison) => void;
  /** Where it starts if what precedes it ends at `position`, for one that may be aligned. */
  readonly enter: ((position: number) => number) | undefined;
}

export interface Comparison {
  matched: number;
  missed: number;
  /** The hinted labels passed, by whether they fell on their addresses. */
  confirmed: number;
  refuted: number;
  /** Where the chain ends, if the comparison got that far. */
  end: number | undefined;
}

/** Stretches that follow one another in the image, held against the dump. Positions are image offsets. */
export class Chain<G extends Gap = Gap> {
  /** Bytes compared so far, which bounds the searching. */
  work = 0;
  readonly hasHints: boolean;

  constructor(
    readonly stretches: readonly Stretch<G>[],
    /** Where whatever comes after the chain starts. */
    readonly limit: number,
    /** Cut so that its offsets are those of the image, and so that the chain cannot reach past it. */
    readonly dump: Uint8Array,
    private readonly cpu: Cpu,
  ) {
    this.hasHints = stretches.some(({ hints }) => hints.length > 0);
  }

  instructionSize(position: number): number | undefined {
    return position < this.dump.length ? this.cpu.decode(this.dump, position, 0)?.size : undefined;
  }

  /** Compares the stretches from `first` on with the dump, as far as the next statement of open size. */
  compare(first: number, position: number, tolerant: boolean): Comparison {
    const result: Comparison = { matched: 0, missed: 0, confirmed: 0, refuted: 0, end: undefined };
    const allowed = tolerant ? MAX_MISSES : 0;
    let instructions = 0;
    for (let index = first; index < this.stretches.length; index++) {
      const stretch = this.stretches[index];
      const { gap, elastic } = stretch;
      position = stretch.enter?.(position) ?? position;
      this.compareFixed(stretch, position, result, allowed);
      if (result.missed <= allowed) stretch.weigh?.(position, result);
      if (result.missed > allowed) return result;
      for (const { offset, address } of stretch.hints) {
        if (address + stretch.distance === position + offset) result.confirmed++;
        else result.refuted++;
      }
      position += stretch.size;

      let size: number | undefined;
      if (!gap) size = elastic ? this.compareElastic(elastic, position, result, allowed) : 0;
      else if (gap.stands !== "instruction") size = gap.statedSize;
      // An unknown word may be a macro, so the decoder is relied on only for want of bytes.
      else if (result.matched < ENOUGH && instructions++ < MAX_INSTRUCTIONS_AHEAD) {
        size = this.instructionSize(position);
      }
      if (size === undefined) return result;
      position += size;
    }
    if (position > this.dump.length) result.missed++;
    result.end = position;
    return result;
  }

  private compareFixed(
    { bytes, start, size, unknown }: Stretch,
    position: number,
    result: Comparison,
    allowed: number,
  ): void {
    const { dump } = this;
    let at = 0;
    for (; at < size && result.missed <= allowed; at++) {
      if (unknown?.[start + at] === 1) continue;
      if (bytes[start + at] === dump[position + at]) result.matched++;
      else result.missed++;
    }
    this.work += at + ENOUGH;
  }

  private compareElastic(
    elastic: Elastic,
    position: number,
    result: Comparison,
    allowed: number,
  ): number | undefined {
    const size = elastic.sizeAt(position);
    const compared = result.matched + result.missed;
    if (size === undefined) result.missed += MAX_MISSES + 1;
    else elastic.compare(position, size, result, allowed);
    this.work += result.matched + result.missed - compared;
    return size;
  }
}
