import { statementAt } from "../../model/lookup.ts";
import { NONE } from "../../model/program.ts";
import { Chain, type Comparison, ENOUGH } from "./chain.ts";
import type { Group, Hole, Outline, Piece } from "./outline.ts";
import { Outcome, settleSizes } from "./sizes.ts";
import type { Sighting } from "./uses.ts";

/** Gives each piece its position in the dump, by its bytes and by where its labels were sighted. */
export class Placer {
  /** For each group that floats, where a search has found its first bytes, or NONE. */
  private readonly searched = new Map<Group, number>();

  constructor(
    private readonly outline: Outline,
    private readonly dump: Uint8Array,
    private readonly sightingOf: (piece: Piece) => Sighting | undefined,
  ) {}

  compareAlone(piece: Piece): Comparison {
    const { cpu } = this.outline.draft.program;
    const chain = new Chain([{ ...piece, gap: undefined }], NONE, this.dump, cpu);
    return chain.compare(0, piece.position, true);
  }

  placeAll(): Outcome<Hole> {
    const { groups, pieces } = this.outline;
    for (const piece of pieces) {
      const sighting = this.sightingOf(piece);
      piece.hints = sighting ? [{ offset: 0, address: sighting.address }] : [];
      piece.isSure = false;
    }
    const starts = groups.map((group) => this.startOf(group));
    const outcome = new Outcome<Hole>();
    let end = 0;
    groups.forEach((group, index) => {
      const start = starts[index] ?? (group.first.place === "floats" ? group.first.offset : end);
      const isSure = starts[index] !== undefined || group.first.place === "appended";
      const others = starts.filter((each): each is number => each !== undefined && each > start);
      end = this.place(group, start, isSure, Math.min(...others), outcome);
    });
    return outcome;
  }

  /** Undefined where it depends on what precedes the group, or where nothing shows it. */
  private startOf(group: Group): number | undefined {
    const { first, pieces } = group;
    if (first.place !== "floats") return first.place === "appended" ? undefined : first.offset;
    const [head] = pieces;
    const chain = this.chainOf(group, NONE, this.dump.length);
    const sighting = this.sightingOf(head);
    if (sighting) {
      const { bankSize = 0 } = this.outline.draft;
      const start = head.start + sighting.address - head.address + sighting.banks * bankSize;
      const { matched, missed } = chain.compare(0, start, true);
      if (start >= 0 && matched >= 2 * missed) return start;
    }
    if (!this.searched.has(group)) this.searched.set(group, this.search(chain, head));
    const start = this.searched.get(group);
    return start === NONE ? undefined : start;
  }

  private search(chain: Chain<Hole>, head: Piece): number {
    const isAt = (start: number): boolean => {
      const { matched, missed } = chain.compare(0, start, false);
      return missed === 0 && matched >= ENOUGH;
    };
    if (isAt(head.start)) return head.start;
    for (let start = 0; head.size >= ENOUGH && start < this.dump.length; start++)
      if (isAt(start)) return start;
    return NONE;
  }

  private chainOf({ pieces }: Group, limit: number, ceiling: number): Chain<Hole> {
    return new Chain(pieces, limit, this.dump.subarray(0, ceiling), this.outline.draft.program.cpu);
  }

  /** Returns where the group ends. `next` is the start of the nearest one after it. */
  private place(
    group: Group,
    start: number,
    isSure: boolean,
    next: number,
    outcome: Outcome<Hole>,
  ): number {
    const { first, pieces } = group;
    const { bankSize } = this.outline.draft;
    // Moving within a bank changes the addresses, and moving in the file or by whole banks does not.
    let moved = first.place === "appended" ? start - first.offset : 0;
    if (bankSize)
      moved = (Math.floor(start / bankSize) - Math.floor(first.offset / bankSize)) * bankSize;
    for (const piece of pieces) piece.distance = piece.start - piece.address + moved;
    const ceiling = Math.min(first.offset + first.room + moved, next, this.dump.length);

    const chain = this.chainOf(group, this.withoutFill(group, start, ceiling), ceiling);
    const placed = settleSizes(chain, start, [], outcome);
    let [end, isTied] = [start, isSure];
    placed.forEach(({ position, tailSize }, index) => {
      const piece = Object.assign(pieces[index], { position, tailSize });
      const { matched, missed, confirmed } = this.compareAlone(piece);
      const isShown = isTied || confirmed > 0 || matched >= ENOUGH;
      piece.isSure = isShown && (missed === 0 || matched >= 4 * missed);
      isTied = piece.isSure && (!piece.gap || piece.gap.statedSize !== undefined);
      end = position + piece.size + tailSize;
    });
    return end;
  }

  /** Where the group ends at the least, if the linker fills what is left up to `ceiling`. */
  private withoutFill({ pieces, end }: Group, start: number, ceiling: number): number {
    const { program } = this.outline.draft;
    const fill = program.image.at(end);
    if (fill === undefined || statementAt(program, end) !== NONE) return ceiling;
    let limit = ceiling;
    while (limit > start && this.dump[limit - 1] === fill) limit--;
    const ownStart = pieces.findLast(({ gap }) => gap)?.start ?? end;
    const tail = pieces.find((piece) => piece.start > ownStart)?.start ?? end;
    for (let at = end - 1; at >= tail && program.image[at] === fill; at--) limit++;
    return Math.min(limit, ceiling);
  }
}
