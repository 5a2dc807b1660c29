import type { Release } from "../release.ts";
import type { Config, MemoryArea } from "./config.ts";
import { hasBytes, type InputSection, type PlacedArea, type Segment } from "./layout.ts";
import { MAIN_OUTPUT } from "./scanner.ts";
import type { LinkerSymbols } from "./symbols.ts";

/** A stretch of the image that belongs to a memory area. Later pieces may overwrite earlier ones. */
export interface Piece {
  readonly area: MemoryArea;
  readonly offset: number;
  readonly size: number;
  readonly address: number;
  readonly loadAddress: number;
  /** A section, or the value of every byte. */
  readonly content: InputSection | number;
}

export interface LinkedImage {
  readonly image: Uint8Array;
  readonly outputs: { name: string; offset: number; size: number }[];
  readonly pieces: readonly Piece[];
}

const ATARI_SIGNATURE = 0xffff;
const ATARI_RUN_VECTOR = 0x2e0;
const ATARI_INIT_VECTOR = 0x2e2;

/** A piece whose offset counts from the start of its area. */
type AreaPiece = Omit<Piece, "area">;

function piecesOfSegment(segment: Segment, offset: number, loadAddress: number): AreaPiece[] {
  const piece = (from: number, size: number, content: Piece["content"]): AreaPiece => ({
    offset: offset + from,
    size,
    address: segment.address + from,
    loadAddress: loadAddress + from,
    content,
  });
  let end = 0;
  return segment.parts.flatMap(({ section, offset: from }) => {
    const gap = piece(end, from - end, segment.fill);
    end = from + section.size;
    return [gap, piece(from, section.size, section)];
  });
}

/** Without `fill`, a segment that is not stored here leaves no gap, so the later ones move down. */
function piecesOfArea(
  { area, start, size, fill, slots }: PlacedArea,
  release: Release,
): AreaPiece[] {
  const pieces: AreaPiece[] = [];
  let length = 0;
  const pad = (address: number, count: number, value: number): void => {
    if (count <= 0) return;
    pieces.push({ offset: length, size: count, address, loadAddress: address, content: value });
    length += count;
  };

  let end = start;
  let furthest = start;
  for (const { segment, address } of slots) {
    const { rule } = segment;
    const isStored = hasBytes(rule) && rule.load === area;
    const overwrites = rule.type === "overwrite" && rule.run === area;
    if (overwrites && isStored) {
      const gap = address - start - length;
      if (gap > 0) pad(start + length, gap, release.pick("overwrite", 0, fill));
    } else if (isStored || area.fill) pad(end, address - end, fill);

    if (isStored) {
      const offset = overwrites ? address - start : length;
      pieces.push(...piecesOfSegment(segment, offset, address));
      length = Math.max(length, offset + segment.size);
    } else if (area.fill) pad(address, segment.size, segment.fill);
    end = address + segment.size;
    furthest = Math.max(furthest, end);
  }
  if (area.fill) {
    // 2.19 counts from the end of the last overwrite segment, and so makes the area too long.
    const from = release.pick("overwrite", end, furthest);
    pad(from, start + size - from, fill);
  }
  return pieces;
}

class ImageWriter {
  readonly pieces: Piece[] = [];
  /** The 16-bit words of a file format's own, by offset. */
  readonly words = new Map<number, number>();
  size = 0;

  constructor(
    private readonly config: Config,
    private readonly symbols: LinkerSymbols,
    private readonly release: Release,
  ) {}

  binary(areas: readonly PlacedArea[]): void {
    for (const placed of areas) {
      const start = this.size;
      for (const piece of piecesOfArea(placed, this.release))
        this.add(placed.area, piece, start + piece.offset);
    }
  }

  /** Each run of consecutive addresses is a block, headed by its first and its last address. */
  atari(areas: readonly PlacedArea[]): void {
    const { init, run } = this.config.atari;
    const fileStart = this.size;
    let header: number | undefined;
    for (const placed of areas) {
      const { area } = placed;
      if (placed.slots.some(({ segment }) => segment.rule.type === "overwrite")) {
        throw this.symbols.error("an Atari executable cannot have overwrite segments", area.at);
      }
      const areaStart = this.size;
      for (const piece of piecesOfArea(placed, this.release)) {
        if (piece.size > 0) {
          const follows =
            header !== undefined && this.words.get(header + 2) === piece.loadAddress - 1;
          const joins = follows && (this.size > areaStart || this.release.isMaster("atariBlocks"));
          if (header === undefined || !joins) {
            if (this.size === fileStart) this.addWords(ATARI_SIGNATURE);
            header = this.size;
            this.addWords(piece.loadAddress, 0);
          }
          this.words.set(header + 2, piece.loadAddress + piece.size - 1);
        }
        this.add(area, piece, this.size);
      }
      if (this.size > areaStart && init.has(area)) {
        this.vector(ATARI_INIT_VECTOR, init.get(area));
        header = undefined;
      }
    }
    this.vector(ATARI_RUN_VECTOR, run);
  }

  private vector(address: number, routine: { name: string; at: number } | undefined): void {
    if (!routine) return;
    this.addWords(address, address + 1, this.symbols.valueOf(routine.name, routine.at));
  }

  private addWords(...words: number[]): void {
    for (const word of words) {
      this.words.set(this.size, word);
      this.size += 2;
    }
  }

  private add(area: MemoryArea, piece: AreaPiece, offset: number): void {
    this.pieces.push({ ...piece, area, offset });
    this.size = Math.max(this.size, offset + piece.size);
  }
}

/** Joins all output files, the main one first. The sections' bytes must be final. */
export function writeImage(
  config: Config,
  areas: readonly PlacedArea[],
  symbols: LinkerSymbols,
  release: Release,
  maxSize: number,
): LinkedImage {
  const files = new Map<string, PlacedArea[]>([[MAIN_OUTPUT, []]]);
  for (const placed of areas.filter(({ area }) => area.file !== "")) {
    if (!files.get(placed.area.file)?.push(placed)) files.set(placed.area.file, [placed]);
  }
  if (files.size > 1 && files.get(MAIN_OUTPUT)?.length === 0) files.delete(MAIN_OUTPUT);

  const writer = new ImageWriter(config, symbols, release);
  const outputs = Array.from(files, ([name, members]) => {
    const offset = writer.size;
    if (config.atari.files.has(name)) writer.atari(members);
    else writer.binary(members);
    return { name, offset, size: writer.size - offset };
  });
  const { pieces, words } = writer;
  const excess = pieces.find(({ offset, size }) => offset + size > maxSize);
  if (excess) throw symbols.error(`an image may have at most ${maxSize} bytes`, excess.area.at);

  const image = new Uint8Array(writer.size);
  for (const { offset, size, content } of pieces) {
    if (typeof content === "number") image.fill(content, offset, offset + size);
    else image.set(content.bytes.subarray(0, size), offset);
  }
  for (const [offset, word] of words) image.set([word & 0xff, word >> 8], offset);
  return { image, outputs, pieces };
}
