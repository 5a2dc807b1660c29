import { addressOf } from "../../model/lookup.ts";
import { Form, Kind, NONE } from "../../model/program.ts";
import { append } from "../../source/collections.ts";
import { DiffminError } from "../../source/diagnostic.ts";
import { lastAtOrBefore } from "../../source/search.ts";
import type { Gap, Hint, Stretch } from "./chain.ts";
import type { Draft, DraftSection, MissingFile } from "./draft.ts";
import { misfit } from "./messages.ts";

/** A missing file, or else padding whose size depends on one. */
export interface Hole extends Gap {
  readonly file: MissingFile | undefined;
}

/** A stretch of the draft's image, and what is known so far of its place in the dump. */
export interface Piece extends Stretch<Hole> {
  distance: number;
  hints: readonly Hint[];
  weigh?: Stretch["weigh"];
  position: number;
  tailSize: number;
  /** Whether enough speaks for `position` that the dump's bytes there may be read as its own. */
  isSure: boolean;
  /** In the draft. */
  readonly address: number;
  readonly group: Group;
}

/** Sections that follow one another. */
export interface Group {
  readonly first: DraftSection;
  readonly pieces: Piece[];
  /** Where it ends in the draft. */
  end: number;
}

/** A draft's image, cut at each statement whose size is open. */
export class Outline {
  readonly groups: Group[] = [];
  /** In the order of the draft's image. */
  readonly pieces: Piece[] = [];
  private readonly byChunk = new Map<number, Piece[]>();
  private readonly starts: number[];
  private readonly unknown: Uint8Array;

  /** `padding` has the lines whose fill absorbs a shift. Throws DiffminError. */
  constructor(
    readonly draft: Draft,
    files: readonly MissingFile[],
    padding: ReadonlySet<number>,
  ) {
    this.unknown = this.unknownBytes();
    const holes = this.holesByChunk(files, padding);
    const sections = draft
      .sections()
      .filter(({ offset, size }) => size > 0 && offset < draft.program.outputs[0].size);
    for (const section of sections.sort((a, b) => a.offset - b.offset))
      this.cut(section, holes.get(section.chunk) ?? []);
    this.starts = this.pieces.map(({ start }) => start);

    const placed = new Set(this.pieces.map(({ gap }) => gap?.file));
    const lost = files.find((file) => !placed.has(file) && file.size !== 0);
    if (lost) throw new DiffminError(misfit(lost.cause, "outside"));
  }

  pieceAt(offset: number): Piece | undefined {
    const piece = this.pieces[lastAtOrBefore(this.starts, this.starts.length, offset)] as
      Piece | undefined;
    return piece && offset <= piece.start + piece.size ? piece : undefined;
  }

  /** A label at the end of a section has the offset of the next one's start, but does not move with it. */
  pieceOf(symbol: number): Piece | undefined {
    if (symbol === NONE) return undefined;
    const { offset, line } = this.draft.program.symbols[symbol];
    if (offset === NONE) return undefined;
    const last = this.byChunk.get(this.draft.recorder.lines.chunk[line])?.at(-1);
    return last && offset === last.start + last.size ? last : this.pieceAt(offset);
  }

  private unknownBytes(): Uint8Array {
    const { image, fields, symbols } = this.draft.program;
    const { count, offset, width, form, symbol } = fields;
    const unknown = new Uint8Array(image.length);
    for (let row = 0; row < count; row++) {
      const isInRam = form[row] === Form.Label && symbols[symbol[row]]?.offset === NONE;
      if (form[row] >= Form.Label && !isInRam)
        unknown.fill(1, offset[row], offset[row] + width[row]);
    }
    return unknown;
  }

  private holesByChunk(
    files: readonly MissingFile[],
    padding: ReadonlySet<number>,
  ): Map<number, DraftHole[]> {
    const { statements, lines } = this.draft.recorder;
    const byLine = new Map<number, MissingFile[]>();
    for (const file of files) if (file.size !== 0) append(byLine, file.line, file);
    const holes = new Map<number, DraftHole[]>();
    for (let row = 0; row < statements.count; row++) {
      const [kind, line] = [statements.kind[row], statements.line[row]];
      const file = kind === Kind.Opaque ? byLine.get(line)?.shift() : undefined;
      if (file || kind === Kind.Align || (kind === Kind.Fill && padding.has(line))) {
        const [offset, size] = [statements.offset[row], statements.size[row]];
        append(holes, statements.chunk[row], { offset, size, file });
      }
    }
    // An alignment that the draft happens to meet has no statement.
    for (let row = 0; row < lines.count; row++) {
      if (lines.kind[row] === Kind.Align && lines.size[row] === 0 && lines.offset[row] !== NONE)
        append(holes, lines.chunk[row], { offset: lines.offset[row], size: 0, file: undefined });
    }
    for (const each of holes.values()) each.sort((a, b) => a.offset - b.offset || a.size - b.size);
    return holes;
  }

  private cut(section: DraftSection, holes: readonly DraftHole[]): void {
    const { program } = this.draft;
    const { offset, size, place, alignment, chunk } = section;
    let group = this.groups.at(-1);
    const follows = place === "follows" && group !== undefined;
    if (!group || !follows) this.groups.push((group = { first: section, pieces: [], end: 0 }));
    group.end = offset + size;

    let start = offset;
    let canMove = group.pieces.some(({ gap }) => gap && gap.statedSize === undefined);
    const add = (end: number, gap: Hole | undefined): void => {
      // At a section's end, the address of its offset may be that of another bank.
      const address =
        start === offset + size ? addressOf(program, start - 1) + 1 : addressOf(program, start);
      const align = (position: number): number =>
        position + ((((start - position) % alignment) + alignment) % alignment);
      const piece: Piece = {
        ...{ bytes: program.image, start, size: end - start, unknown: this.unknown },
        ...{ distance: start - address, hints: [], gap, elastic: undefined },
        enter: follows && start === offset && alignment > 1 ? align : undefined,
        ...{ position: start, tailSize: 0, isSure: false, address, group },
      };
      for (const list of [this.pieces, group.pieces]) list.push(piece);
      append(this.byChunk, chunk, piece);
    };
    for (const { offset: at, size: length, file } of holes) {
      if (!file && !canMove) continue;
      add(at, { stands: "binary", statedSize: file?.size, file });
      start = at + length;
      canMove ||= file?.size === undefined;
    }
    add(offset + size, undefined);
  }
}

interface DraftHole {
  readonly offset: number;
  readonly size: number;
  readonly file: MissingFile | undefined;
}
