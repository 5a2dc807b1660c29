import { LineError } from "../../../../source/diagnostic.ts";
import type { Comparison, Elastic, Hint, Stretch } from "../../../opaque/chain.ts";
import type { Assembly } from "../assembly.ts";
import { Branch } from "../branch.ts";
import { Padding } from "../directives/padding.ts";
import type { Fragment, Section, Subsection, Tail } from "../section.ts";
import type { Templates } from "../templates.ts";
import { Opaque } from "./opaque.ts";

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
  readonly templates: Templates;
  readonly unknown: ReadonlyMap<Subsection, Uint8Array>;
  readonly hints: ReadonlyMap<Fragment, readonly Hint[]>;
}

const NO_HINTS: readonly Hint[] = [];

/** The fragments of sections that follow one another in the image, one stretch for each. */
export function stretchesOf(sections: readonly Section[], evidence: Evidence): Stretch<Opaque>[] {
  return sections.flatMap((section, index) => {
    // An alignment counts from wherever the section was last entered.
    const entered = { at: section.imageOffset };
    const enter = (position: number): number =>
      (entered.at = index === 0 ? position : alignedStart(section, position));
    return section.fragments.map((fragment): Stretch<Opaque> => {
      const { subsection, start, size, tail } = fragment;
      const isOpaque = tail instanceof Opaque;
      return {
        bytes: subsection.buffer.bytes,
        start,
        size,
        unknown: evidence.unknown.get(subsection),
        distance: section.imageOffset - (section.address ?? 0),
        hints: evidence.hints.get(fragment) ?? NO_HINTS,
        gap: isOpaque ? tail : undefined,
        elastic: tail && !isOpaque ? new ElasticTail(tail, entered, evidence) : undefined,
        enter: fragment === section.fragments[0] ? enter : undefined,
      };
    });
  });
}

class ElasticTail implements Elastic {
  readonly absorbsShift: boolean;

  constructor(
    private readonly tail: Tail,
    private readonly entered: { readonly at: number },
    private readonly evidence: Evidence,
  ) {
    this.absorbsShift = tail instanceof Padding && tail.absorbsShift;
  }

  sizeAt(position: number): number | undefined {
    const { tail } = this;
    if (tail instanceof Branch) {
      const template = this.opensWith(tail.long, position) ? tail.long : tail.short;
      return this.evidence.templates.rows.size[template];
    }
    try {
      return tail.measure(position - this.entered.at);
    } catch (error) {
      if (error instanceof LineError) return undefined;
      throw error;
    }
  }

  compare(position: number, size: number, result: Comparison, allowed: number): void {
    const { tail } = this;
    if (tail instanceof Branch) {
      if (this.opensWith(tail.short, position) || this.opensWith(tail.long, position))
        result.matched++;
      else result.missed++;
    } else if (tail instanceof Padding) {
      const { pattern } = tail;
      for (let at = 0; at < size && result.missed <= allowed; at++) {
        if (pattern[at % pattern.length] === this.evidence.dump[position + at]) result.matched++;
        else result.missed++;
      }
    }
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
