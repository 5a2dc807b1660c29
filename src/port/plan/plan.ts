import { Form, Kind, NONE } from "../../model/program.ts";
import { heaviestChain } from "../../source/chain.ts";
import { append } from "../../source/collections.ts";
import { lastAtOrBefore } from "../../source/search.ts";
import { Caution, type Concessions, Yield, type Yielded } from "../draft/concessions.ts";
import type { Survey } from "../survey/survey.ts";
import { majorityOf } from "../survey/uses.ts";
import { paddedEnd, runStart, Stretch, stretchOf } from "./elastic.ts";
import { Fitter, type Kept, type Revisers } from "./fitting.ts";
import type { Item } from "./sequence.ts";

/** Bytes of the dump that no line of the parent gives in its place. */
export interface Hole {
  readonly start: number;
  /** From here up to `limit` the linker fills, unless a statement reaches further. */
  readonly end: number;
  readonly limit: number;
  /** What stays on its two sides, and what lies between those in the parent. */
  readonly before: Item;
  readonly after: Item;
  readonly between: readonly Item[];
}

/** An item that keeps its place in the source, and its bytes in the dump. */
interface Anchor {
  readonly index: number;
  readonly offset: number;
  readonly size: number;
}

/** In bytes: what one use of a label weighs against lines that would have to move for it. */
const VOTE = 6;
const MOST_VOTES = 4;

/** Decides which of the parent's lines and labels stay, and what is left of the dump between them. */
export class Plan {
  readonly kept = new Map<number, Kept>();
  /** The offsets of the labels that stay. */
  readonly staying = new Map<number, number>();
  /** The labels that belong elsewhere, by their offset in the dump. */
  readonly moving = new Map<number, number[]>();
  readonly holes: Hole[] = [];
  /** The macro calls that would have to give other bytes in another segment. */
  readonly misfits = new Set<number>();
  private readonly yielded: Yielded;
  private readonly labelOffsets: Float64Array;
  private readonly items: readonly Item[];

  constructor(
    private readonly survey: Survey,
    items: readonly Item[],
    private readonly twins: Int32Array,
    revisers: Revisers,
    private readonly concessions: Concessions,
    /** The lines that are better written anew, or taken from another version. */
    readonly outdone: ReadonlySet<number>,
  ) {
    this.yielded = concessions.of(survey);
    this.items = items.filter(({ is, line }) => is !== "far" || this.yielded.of(line) < Yield.Line);
    this.labelOffsets = Float64Array.from(
      items.flatMap((item) => {
        const place = item.is === "label" ? survey.places.of(item.symbol) : undefined;
        return place && place.votes > 0 ? place.offset : [];
      }),
    ).sort();
    const fitter = new Fitter(
      survey,
      concessions.caution < Caution.Borrowing ? revisers : undefined,
      this.nextLabel,
    );
    const anchors = this.findAnchors();
    for (let at = 1; at < anchors.length; at++) this.fill(anchors[at - 1], anchors[at], fitter);
    for (const item of items) {
      const place =
        item.is === "label" && !this.staying.has(item.symbol) && survey.places.of(item.symbol);
      if (place && !this.yielded.labels.has(item.symbol))
        append(this.moving, place.offset, item.symbol);
    }
  }

  private readonly nextLabel = (offset: number): number => {
    const { labelOffsets } = this;
    return (
      labelOffsets.at(lastAtOrBefore(labelOffsets, labelOffsets.length, offset) + 1) ?? Infinity
    );
  };

  /** The heaviest choice of items that the dump has in the parent's order. */
  private findAnchors(): Anchor[] {
    const { items } = this;
    const candidates = items.flatMap((item, index) => {
      const found = this.locate(item);
      return found ? { index, ...found } : [];
    });
    const chain = heaviestChain(
      candidates.map(
        ({ offset, size, index }) => offset + (size > 0 ? 0.5 : index / (4 * items.length)),
      ),
      (at) => candidates[at].weight,
    );
    const anchors: Anchor[] = [];
    for (const anchor of chain.map((at) => candidates[at])) {
      const reach = (): number => (anchors.at(-1)?.offset ?? 0) + (anchors.at(-1)?.size ?? 0);
      if (items[anchor.index].is === "bound") while (reach() > anchor.offset) anchors.pop();
      if (reach() <= anchor.offset) anchors.push(anchor);
    }
    return anchors;
  }

  private locate(item: Item): { offset: number; size: number; weight: number } | undefined {
    const { survey } = this;
    if (item.is === "bound")
      return { offset: item.bound.offset, size: 0, weight: survey.dump.image.length * VOTE };
    if (item.is === "far") {
      const offset = survey.addresses.map.carry(item.offset, item.size);
      return offset === NONE ? undefined : { offset, size: item.size, weight: item.size };
    }
    if (item.is === "line") {
      const offset = this.canStay(item.line) ? this.twins[item.line] : NONE;
      if (offset === NONE) return undefined;
      const size = paddedEnd(survey, item.line, offset + survey.statedSize(item.line)) - offset;
      const isCut =
        this.nextLabel(offset) < offset + size &&
        survey.program.lines.kind[item.line] !== Kind.MacroCall;
      return isCut ? undefined : { offset, size, weight: size };
    }
    if (item.is === "measure") return this.locateMeasure(item);
    const place = survey.places.of(item.symbol);
    if (!place) return undefined;
    // A label stands for the fill or the file after it, which is no anchor itself.
    const weight = place.votes > 0 ? VOTE * Math.min(place.votes, MOST_VOTES) : 0.5;
    return { offset: place.offset, size: 0, weight };
  }

  /** A length such as `* - Table` lies as much further from that label as its uses have grown. */
  private locateMeasure({
    symbol,
    offset,
  }: Item & { symbol: number }): { offset: number; size: 0; weight: number } | undefined {
    const { program, parent, uses, places } = this.survey;
    const cast = (uses.get(symbol) ?? []).filter(
      ({ field }) => parent.formOf(field) === Form.Derived,
    );
    const change = majorityOf(cast.map((use) => use.change));
    const length = program.symbols[symbol].value;
    const start = parent.labels
      .at(offset - length)
      .map((label) => places.of(label))
      .find(Boolean);
    if (change === undefined || !start || length <= 0) return undefined;
    return { offset: start.offset + length + change, size: 0, weight: 1 };
  }

  private canStay(line: number): boolean {
    return this.yielded.of(line) < Yield.Line && !this.outdone.has(line);
  }

  /** Fits the lines between two anchors, and notes the holes that are left. */
  private fill(left: Anchor, right: Anchor, fitter: Fitter): void {
    const { items, survey } = this;
    const start = left.offset + left.size;
    const item = items[right.index];
    if (item.is === "line")
      this.kept.set(item.line, { line: item.line, offset: right.offset, size: right.size });
    else if (item.is === "label") this.staying.set(item.symbol, right.offset);
    if (right.index === left.index + 1 && start === right.offset) return;

    const padding = this.paddingBefore(right.index);
    const end =
      padding === NONE ? right.offset : runStart(survey.dump.image, padding, start, right.offset);
    const indexes = new Map<number, number>();
    for (let index = left.index + 1; index < right.index; index++) {
      const { is, line } = items[index];
      if (is === "far") this.misfits.add(line);
      if (is === "line" && this.canStay(line) && !this.hasMoved(line, start, right.offset))
        indexes.set(line, index);
    }
    let previous = left;
    for (const kept of fitter.fit([...indexes.keys()], start, end, right.offset)) {
      const anchor = { ...kept, index: indexes.get(kept.line) ?? NONE };
      this.kept.set(kept.line, kept);
      this.addHole(previous, anchor, kept.offset);
      previous = anchor;
    }
    this.addHole(previous, right, end);
  }

  /** The linker's fill that may come before an item. The labels that begin a segment come after its bound. */
  private paddingBefore(index: number): number {
    const item = this.items[index];
    return item.is === "bound" && !this.concessions.unpadded.has(item.bound.from)
      ? item.bound.from.padding
      : NONE;
  }

  private hasMoved(line: number, start: number, end: number): boolean {
    const { program } = this.survey;
    if (program.lines.size[line] <= VOTE || stretchOf(program, line) === Stretch.Fill) return false;
    const twin = this.twins[line];
    return twin !== NONE && (twin < start || twin >= end);
  }

  private addHole(left: Anchor, right: Anchor, end: number): void {
    const { items } = this;
    const start = left.offset + left.size;
    const between = items.slice(left.index + 1, right.index);
    if (start >= end) return;
    this.holes.push({
      start,
      end,
      limit: right.offset,
      before: items[left.index],
      after: items[right.index],
      between,
    });
  }
}
