import type { Release } from "../release.ts";
import type { Config, MemoryArea, SegmentRule } from "./config.ts";
import type { Formula } from "./scanner.ts";
import type { LinkerSymbols } from "./symbols.ts";

/** One module's part of a segment. */
export interface InputSection {
  readonly segment: string;
  readonly size: number;
  readonly alignment: number;
  readonly bytes: Uint8Array;
  /** Set when it is placed. */
  placement: Placement | undefined;
}

export interface Placement {
  readonly segment: Segment;
  /** From the start of the segment. */
  readonly offset: number;
  readonly address: number;
}

export interface Segment {
  readonly rule: SegmentRule;
  readonly parts: readonly { readonly section: InputSection; readonly offset: number }[];
  readonly size: number;
  address: number;
  /** For reserved bytes, and for the gaps between its sections. */
  fill: number;
}

export interface PlacedArea {
  readonly area: MemoryArea;
  readonly start: number;
  readonly size: number;
  readonly fill: number;
  /** The segments that load or run here, each at its address in this area. */
  readonly slots: readonly { readonly segment: Segment; readonly address: number }[];
}

const MAX_ALIGNMENT = 0x10000;
const MAX_AREA_SIZE = 0x7fffffff;
const MAX_ADDRESS = 0x1000000;

const alignUp = (value: number, alignment: number): number =>
  Math.ceil(value / alignment) * alignment;

const bytes = (count: number): string => `${count} byte${count === 1 ? "" : "s"}`;

export function hasBytes({ type }: SegmentRule): boolean {
  return type !== "bss" && type !== "zp";
}

/** A segment that no module has takes no room, whatever its attributes. */
function gatherSegments(config: Config, sections: readonly InputSection[]): Segment[] {
  const byName = new Map<string, InputSection[]>();
  for (const section of sections) {
    if (!byName.get(section.segment)?.push(section)) byName.set(section.segment, [section]);
  }
  return [...config.segments.values()].flatMap((rule) => {
    let size = 0;
    const parts = byName.get(rule.name)?.map((section) => {
      const offset = alignUp(size, section.alignment);
      size = offset + section.size;
      return { section, offset };
    });
    return parts ? { rule, parts, size, address: 0, fill: 0 } : [];
  });
}

class Layout {
  private readonly fileSizes = new Map<string, number>();

  constructor(
    private readonly symbols: LinkerSymbols,
    private readonly release: Release,
  ) {}

  placeArea(area: MemoryArea, segments: readonly Segment[]): PlacedArea {
    const { symbols } = this;
    const start = this.bounded(area, "start", area.start, 0, 0xffffffff);
    this.define(area, "START", start, true);
    const size = symbols.evaluate(area.size);
    if ((size < 0 || size > MAX_AREA_SIZE) && this.release.isMaster()) {
      throw symbols.error(`the size of "${area.name}" must be from 0 to $7FFFFFFF`, area.at);
    }
    const fill = area.fillval ? this.bounded(area, "fillval", area.fillval, 0, 0xff) : 0;
    const fileOffset = this.fileSizes.get(area.file) ?? 0;

    const slots: PlacedArea["slots"][number][] = [];
    let end = start;
    let furthest = start;
    let written = 0;
    for (const segment of segments) {
      const { rule } = segment;
      if (slots.at(-1)?.segment.rule.type === "overwrite" && rule.type !== "overwrite") {
        throw symbols.error(`"${rule.name}" must come before the overwrite segments`, rule.at);
      }
      const address = this.addressIn(area, rule, start, end);
      const excess = address + segment.size - start - size;
      // 2.19 takes a negative size for a huge one.
      if (excess > 0 && size >= 0) {
        const message = `the segment "${rule.name}" overflows the memory area "${area.name}" by ${bytes(excess)}`;
        throw symbols.error(message, area.at);
      }
      if (rule.run === area) this.run(segment, address);
      if (rule.load === area) {
        segment.fill = rule.fillval ? this.bounded(rule, "fillval", rule.fillval, 0, 0xff) : fill;
        this.define(rule, "LOAD", address, true);
        if (rule.type === "overwrite") {
          written += this.release.pick(
            "overwrite",
            0,
            Math.max(0, address + segment.size - furthest),
          );
        } else if (hasBytes(rule) || area.fill) written += address + segment.size - end;
      }
      slots.push({ segment, address });
      end = address + segment.size;
      furthest = Math.max(furthest, end);
    }

    this.define(area, "SIZE", size, false);
    this.define(area, "LAST", end, true);
    this.define(area, "FILEOFFS", fileOffset, false);
    if (area.fill) written = this.release.pick("overwrite", written + start + size - end, size);
    this.fileSizes.set(area.file, fileOffset + written);
    return { area, start, size, fill, slots };
  }

  private addressIn(area: MemoryArea, rule: SegmentRule, start: number, end: number): number {
    const fixed = rule.start ?? rule.offset;
    if (rule.type === "overwrite" && !fixed) {
      throw this.symbols.error('an overwrite segment needs "start" or "offset"', rule.at);
    }
    if (rule.run !== area || !fixed) {
      const alignment = rule.run === area ? rule.align : rule.align_load;
      return alignUp(end, alignment ? this.bounded(rule, "align", alignment, 1, MAX_ALIGNMENT) : 1);
    }
    const attribute = rule.start ? "start" : "offset";
    const address = this.bounded(rule, attribute, fixed, 0, MAX_ADDRESS) + (rule.start ? 0 : start);
    const shortfall = (rule.type === "overwrite" ? start : end) - address;
    if (shortfall > 0) {
      const message = `the ${attribute} of the segment "${rule.name}" is too low by ${bytes(shortfall)}`;
      throw this.symbols.error(message, rule.at);
    }
    return address;
  }

  private run(segment: Segment, address: number): void {
    segment.address = address;
    for (const { section, offset } of segment.parts) {
      section.placement = { segment, offset, address: address + offset };
    }
    this.define(segment.rule, "RUN", address, true);
    this.define(segment.rule, "SIZE", segment.size, false);
  }

  private define(
    { name, at, define }: MemoryArea | SegmentRule,
    suffix: string,
    value: number,
    isAddress: boolean,
  ): void {
    if (define) this.symbols.define(`__${name}_${suffix}__`, () => value, isAddress, at);
  }

  private bounded(
    { name, at }: MemoryArea | SegmentRule,
    attribute: string,
    formula: Formula,
    least: number,
    most: number,
  ): number {
    const value = this.symbols.evaluate(formula);
    if (value >= least && value <= most) return value;
    const message = `"${attribute}" of "${name}" is ${value}, but must be from ${least} to ${most}`;
    throw this.symbols.error(message, at);
  }
}

/** Gives each section that the config knows its placement, and defines the layout's symbols. */
export function layOut(
  config: Config,
  sections: readonly InputSection[],
  symbols: LinkerSymbols,
  release: Release,
): PlacedArea[] {
  const segmentsByArea = new Map<MemoryArea, Segment[]>();
  for (const area of config.areas.values()) segmentsByArea.set(area, []);
  for (const segment of gatherSegments(config, sections)) {
    const { run, load } = segment.rule;
    for (const area of new Set([run, load])) segmentsByArea.get(area)?.push(segment);
  }
  const layout = new Layout(symbols, release);
  return Array.from(segmentsByArea, ([area, segments]) => layout.placeArea(area, segments));
}
