/**
 * The one cost model of matching: about how many bits it takes to describe the new image, given the
 * old. The best map is the one with the shortest description.
 */

import { Role } from "../../model/cpu.ts";
import { statementAt } from "../../model/lookup.ts";
import { NONE, Part } from "../../model/program.ts";
import { equalLength } from "../../source/byte-runs.ts";
import type { Correspondence } from "../correspondence.ts";
import { Unit, WIDEST_FIELD, type Framing } from "../framing.ts";
import { pointerWidthAt } from "../infer/pointers.ts";
import { valueAsIn } from "../infer/twins.ts";
import type { Piece } from "./address-map.ts";

export const Cost = {
  /** An equal byte, or an address that moved with its target. */
  explained: 0,
  /** Half an address, or one outside the image: only a later stage can judge it. */
  open: 8,
  /** Another value in the same kind of operand. */
  value: 16,
  /** Another byte in data. Less than removing one and adding one, so that edited data stays in step. */
  data: 14,
  /** Dear, so that a change stays in one piece instead of matching stray bytes. */
  gap: 40,
  gapByte: 8,
  /** Cheaper, so that a gap falls in the padding rather than in equal bytes beside it. */
  gapFill: 6,
  /** What a label saves whose name need not be told anew. */
  namesake: 5,
} as const;

/** In bytes. A shorter stretch that turns up elsewhere is an idiom, and cheaper told as new. */
export const SMALLEST_MOVE = 24;
/** The same for a thing of its own, whose name or pointers would have to be told too. */
export const SMALLEST_WHOLE_MOVE = 5;

const WORD_RANGE = 0x10000;

/** Some bytes of both images, taken as one value. */
export interface Step {
  readonly width: number;
  readonly cost: number;
}

/** What the cost model makes of two images, with an earlier map as its guide to where addresses went. */
export class Costs {
  readonly old: Framing;
  readonly new: Framing;
  /** By how much half an address can have changed. */
  private readonly halfShifts = new Set<number>();
  /** 1 for the low 16 bits of each distance that a place has moved by. Most pairs of words fail this quick test. */
  private readonly wordShifts = new Uint8Array(WORD_RANGE);

  constructor(readonly guide: Correspondence) {
    this.old = guide.from;
    this.new = guide.to;
    const { range } = this.old.word(this.old.program.cpu.halves?.width ?? 0);
    const { shifts } = guide;
    for (const shift of shifts)
      for (const by of [shift, Math.floor(shift / range), Math.ceil(shift / range)])
        this.halfShifts.add(((by % range) + range) % range);
    const { from, to } = guide.names.offsets;
    for (const shift of shifts) this.wordShifts[shift & (WORD_RANGE - 1)] = 1;
    for (let at = 0; at < from.length; at++)
      this.wordShifts[
        (this.new.addressOf(to[at]) - this.old.addressOf(from[at])) & (WORD_RANGE - 1)
      ] = 1;
  }

  /** The values, known or hidden in bytes, that start at offset `i` of the old image and `j` of the new. */
  valuesAt(i: number, j: number): Step | undefined {
    const field = this.old.fieldAt(i);
    const twin = this.new.fieldAt(j);
    const known =
      field !== NONE
        ? this.fieldStep(this.guide, field, twin, j)
        : twin !== NONE
          ? this.fieldStep(this.guide.reversed, twin, NONE, i)
          : undefined;
    if (known) return known;
    const width = this.mayBeShifted(i, j) ? pointerWidthAt(this.guide, i, j) : 0;
    return width > 0 ? { width, cost: Cost.explained } : undefined;
  }

  /** What skipping one byte costs. */
  static skip({ units }: Framing, offset: number): number {
    return units[offset] === Unit.Fill ? Cost.gapFill : Cost.gapByte;
  }

  /** Among equally cheap gaps, the best has its edges where lines begin, and better still routines. */
  static edge({ marks, units, program }: Framing, offset: number): number {
    if (marks[offset] !== 0) return 0;
    const isInRow =
      units[offset] === Unit.Loose &&
      program.statements.offset[statementAt(program, offset)] !== offset;
    return isInRow ? 2 : 1;
  }

  isBoundary(i: number, j: number): boolean {
    return this.old.units[i] !== Unit.Inside && this.new.units[j] !== Unit.Inside;
  }

  /** How many of up to `limit` bytes from `i` and `j` on hold no change. */
  reachForward(i: number, j: number, limit: number): number {
    const [a, b] = [this.old.views.image, this.new.views.image];
    let length = 0;
    while (length < limit) {
      length += equalLength(a, i + length, b, j + length, limit - length);
      const explained = length < limit ? this.explainedFrom(i + length, j + length) : 0;
      if (explained === 0) break;
      length += explained;
    }
    return Math.max(0, Math.min(length, limit));
  }

  /** How many of up to `limit` bytes before `i` and `j` hold no change. */
  reachBack(i: number, j: number, limit: number): number {
    const [a, b] = [this.old.image, this.new.image];
    let length = 1;
    while (
      length <= limit &&
      (a[i - length] === b[j - length] || this.explainedFrom(i - length, j - length) > 0)
    )
      length++;
    return length - 1;
  }

  /** The part of a diagonal from `start` to `end`, drawn in to the nearest boundaries of both sides. */
  between(origin: Pick<Piece, "old" | "new">, start: number, end: number): Piece {
    while (start < end && !this.isBoundary(origin.old + start, origin.new + start)) start++;
    while (start < end && !this.isBoundary(origin.old + end, origin.new + end)) end--;
    return { old: origin.old + start, new: origin.new + start, size: Math.max(0, end - start) };
  }

  private mayBeShifted(i: number, j: number): boolean {
    if (this.old.program.cpu.byteOrder !== "little") return true;
    const [a, b] = [this.old.image, this.new.image];
    const shift = b[j] - a[i] + ((b[j + 1] - a[i + 1]) << 8);
    return this.wordShifts[shift & (WORD_RANGE - 1)] === 1;
  }

  /** For bytes that differ: how many from there on belong to a value that is no evident change. */
  private explainedFrom(i: number, j: number): number {
    for (let back = 0; back < WIDEST_FIELD && back <= i && back <= j; back++) {
      const step = this.valuesAt(i - back, j - back);
      if (step && step.width > back && step.cost <= Cost.open) return step.width - back;
    }
    return 0;
  }

  private fieldStep(
    guide: Correspondence,
    field: number,
    twin: number,
    twinOffset: number,
  ): Step | undefined {
    const { from, to } = guide;
    const { offset, width, bits } = from.fields;
    const isAlike =
      twin === NONE ? to.isLoose(twinOffset, width[field]) : to.fields.bits[twin] === bits[field];
    return isAlike &&
      from.bitsOf(field).coversDifference(from.image, offset[field], to.image, twinOffset)
      ? { width: width[field], cost: this.fieldCost(guide, field, twin, twinOffset) }
      : undefined;
  }

  private fieldCost(
    guide: Correspondence,
    field: number,
    twin: number,
    twinOffset: number,
  ): number {
    const { from, to, names } = guide;
    const { offset, width, role, part, value } = from.fields;
    const symbol = from.symbolOf(field);
    const twinSymbol = twin === NONE ? NONE : to.symbolOf(twin);
    if (symbol !== NONE && twinSymbol !== NONE && names.of(symbol) === twinSymbol)
      return Cost.explained;
    if (part[field] !== Part.Whole || (twin !== NONE && to.fields.part[twin] !== Part.Whole))
      return Cost.open;
    const twinValue =
      twin === NONE ? valueAsIn(from, field, to, twinOffset) : to.fields.value[twin];
    if (role[field] === Role.Immediate && width[field] === from.program.cpu.halves?.width) {
      const { range } = from.bitsOf(field);
      const by = guide === this.guide ? twinValue - value[field] : value[field] - twinValue;
      if (this.halfShifts.has((by + range) % range)) return Cost.open;
    }
    if (guide.linkValues(value[field], offset[field], twinValue, twinOffset)) return Cost.explained;
    const isOutside = !from.memory.isInImage(value[field]) && !to.memory.isInImage(twinValue);
    return isOutside && role[field] <= Role.Memory ? Cost.open : Cost.value;
  }
}
