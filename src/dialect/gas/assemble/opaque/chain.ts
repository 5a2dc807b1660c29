import type { Cpu } from "../../../../model/cpu.ts";
import { LineError } from "../../../../source/diagnostic.ts";
import type { Assembly } from "../assembly.ts";
import { Branch } from "../branch.ts";
import { Padding } from "../directives/padding.ts";
import type { Fragment, Section, Subsection } from "../section.ts";
import type { Templates } from "../templates.ts";
import { Opaque } from "./opaque.ts";

/** So many equal bytes in a row are taken to be no accident. */
export const ENOUGH = 12;
const MAX_MISSES = 8;
const MAX_INSTRUCTIONS_AHEAD = 16;

/** The address that something other than the layout gives to a place in a fragment. */
export interface Hint {
  readonly offset: number;
  readonly address: number;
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

/** For each subsection, 1 at the bytes that a fixup has yet to fill in. */
export function unknownBytes({ fixups }: Assembly): Map<Subsection, Uint8Array> {
  const masks = new Map<Subsection, Uint8Array>();
  for (const fixup of fixups) {
    const { fragment, slotOffset, width } = fixup;
    if (fixup.constant !== undefined || slotOffset >= fragment.size) continue;
    const { subsection, start } = fragment;
    let mask = masks.get(subsection);
    if (!mask) masks.set(subsection, (mask = new Uint8Array(subsection.buffer.length)));
    mask.fill(1, start + slotOffset, start + slotOffset + width);
  }
  return masks;
}

export interface Evidence {
  /** Cut so that its offsets are those of the image. */
  readonly dump: Uint8Array;
  readonly cpu: Cpu;
  readonly templates: Templates;
  readonly unknown: ReadonlyMap<Subsection, Uint8Array>;
  readonly hints: ReadonlyMap<Fragment, readonly Hint[]>;
}

/** Sections that follow one another in the image, held against the dump. Positions are image offsets. */
export class Chain {
  readonly fragments: readonly Fragment[];
  /** Bytes compared so far, which bounds the searching. */
  work = 0;
  private readonly starts = new Map<Section, number>();

  constructor(
    readonly sections: readonly Section[],
    /** Where whatever comes after the chain starts. */
    readonly limit: number,
    readonly evidence: Evidence,
  ) {
    this.fragments = sections.flatMap(({ fragments }) => fragments);
  }

  positionOf(section: Section, address: number): number {
    return address - (section.address ?? 0) + section.imageOffset;
  }

  /** Where a fragment starts if what precedes it ends at `position`. */
  enter(fragment: Fragment, position: number): number {
    const { section } = fragment;
    if (fragment !== section.fragments[0]) return position;
    const start = section === this.sections[0] ? position : alignedStart(section, position);
    this.starts.set(section, start);
    return start;
  }

  startOf(section: Section): number {
    return this.starts.get(section) ?? section.imageOffset;
  }

  instructionSize(position: number): number | undefined {
    const { cpu, dump } = this.evidence;
    return position < dump.length ? cpu.decode(dump, position, 0)?.size : undefined;
  }

  /** The size of a tail that is not opaque, or undefined where it cannot stand at `position`. */
  tailSize({ tail, section }: Fragment, position: number): number | undefined {
    if (tail instanceof Branch) {
      const template = this.opensWith(tail.long, position) ? tail.long : tail.short;
      return this.evidence.templates.rows.size[template];
    }
    try {
      return tail?.measure(position - this.startOf(section)) ?? 0;
    } catch (error) {
      if (error instanceof LineError) return undefined;
      throw error;
    }
  }

  /** Compares the fragments from `first` on with the dump, as far as the next statement of open size. */
  compare(first: number, position: number, tolerant: boolean): Comparison {
    const result: Comparison = { matched: 0, missed: 0, confirmed: 0, refuted: 0, end: undefined };
    const allowed = tolerant ? MAX_MISSES : 0;
    let instructions = 0;
    for (let index = first; index < this.fragments.length; index++) {
      const fragment = this.fragments[index];
      const { tail } = fragment;
      position = this.enter(fragment, position);
      this.compareFixed(fragment, position, result, allowed);
      if (result.missed > allowed) return result;
      for (const { offset, address } of this.evidence.hints.get(fragment) ?? []) {
        if (this.positionOf(fragment.section, address) === position + offset) result.confirmed++;
        else result.refuted++;
      }
      position += fragment.size;

      let size: number | undefined;
      if (!(tail instanceof Opaque)) size = this.compareTail(fragment, position, result, allowed);
      else if (tail.stands !== "instruction") size = tail.statedSize;
      // An unknown word may be a macro, so the decoder is relied on only for want of bytes.
      else if (result.matched < ENOUGH && instructions++ < MAX_INSTRUCTIONS_AHEAD) {
        size = this.instructionSize(position);
      }
      if (size === undefined) return result;
      position += size;
    }
    if (position > this.evidence.dump.length) result.missed++;
    result.end = position;
    return result;
  }

  private compareFixed(
    fragment: Fragment,
    position: number,
    result: Comparison,
    allowed: number,
  ): void {
    const { dump, unknown } = this.evidence;
    const { subsection, start, size } = fragment;
    const { bytes } = subsection.buffer;
    const mask = unknown.get(subsection);
    let at = 0;
    for (; at < size && result.missed <= allowed; at++) {
      if (mask?.[start + at] === 1) continue;
      if (bytes[start + at] === dump[position + at]) result.matched++;
      else result.missed++;
    }
    this.work += at + ENOUGH;
  }

  private compareTail(
    fragment: Fragment,
    position: number,
    result: Comparison,
    allowed: number,
  ): number | undefined {
    const { tail } = fragment;
    const size = this.tailSize(fragment, position);
    if (size === undefined) result.missed += MAX_MISSES + 1;
    else if (tail instanceof Branch) {
      if (this.opensWith(tail.short, position) || this.opensWith(tail.long, position))
        result.matched++;
      else result.missed++;
    } else if (tail instanceof Padding) {
      const { pattern } = tail;
      let at = 0;
      for (; at < size && result.missed <= allowed; at++) {
        if (pattern[at % pattern.length] === this.evidence.dump[position + at]) result.matched++;
        else result.missed++;
      }
      this.work += at;
    }
    return size;
  }

  private opensWith(template: number, position: number): boolean {
    const { dump, templates } = this.evidence;
    const { pool, rows, slots } = templates;
    for (let index = 0; index < slots.offset[rows.firstSlot[template]]; index++) {
      if (dump[position + index] !== pool.bytes[rows.at[template] + index]) return false;
    }
    return true;
  }
}

export function alignedStart(
  { alignment, address = 0, imageOffset }: Section,
  position: number,
): number {
  const distance = address - imageOffset;
  return Math.ceil((position + distance) / alignment) * alignment - distance;
}
