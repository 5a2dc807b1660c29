import type { Piece } from "../link/image.ts";
import type { Span } from "../../../source/source-file.ts";
import { NONE, type Region } from "../../../model/program.ts";
import { mergeRegions, type Recorder } from "../../../model/recorder.ts";
import { addRow, selectRows } from "../../../model/table.ts";
import { Section } from "./section.ts";

const overwrites = ({ content, size }: Piece): boolean =>
  size > 0 && content instanceof Section && content.placement?.segment.rule.type === "overwrite";

/** What remains of a span after these pieces have been written over it. */
function uncovered(span: Span, covers: readonly Piece[]): Span[] {
  return covers.reduce(
    (spans, { offset, size }) =>
      spans
        .flatMap(({ start, end }) => [
          { start, end: Math.min(end, offset) },
          { start: Math.max(start, offset + size), end },
        ])
        .filter(({ start, end }) => start < end),
    [span],
  );
}

/** For each piece, the later ones that may be written over it. */
function coversOf(pieces: readonly Piece[]): (readonly Piece[])[] {
  const covers = new Array<readonly Piece[]>(pieces.length);
  let later: readonly Piece[] = [];
  for (let index = pieces.length - 1; index >= 0; index--) {
    covers[index] = later;
    if (overwrites(pieces[index])) later = [pieces[index], ...later];
  }
  return covers;
}

/** One region, and one more for each `.org` or `.reloc` within the piece. */
function regionsOfPiece(
  piece: Piece,
  covers: readonly Piece[],
  bank: number | undefined,
): Region[] {
  const { content, size, offset, area } = piece;
  const origins = content instanceof Section ? content.origins : [];
  const runs = [{ offset: 0, address: undefined }, ...origins];
  return runs.flatMap((run, index) => {
    const span = { start: offset + run.offset, end: offset + (runs[index + 1]?.offset ?? size) };
    const address = run.address ?? piece.address + run.offset;
    return uncovered(span, covers).map(({ start, end }) => ({
      name: area.name,
      offset: start,
      size: end - start,
      address: address + start - span.start,
      loadAddress: piece.loadAddress + start - offset,
      ...(bank === undefined ? {} : { bank }),
    }));
  });
}

/** The regions whose addresses some other region has too. */
function findBanks(regions: readonly Region[]): Set<Region> {
  const banks = new Set<Region>();
  let widest: Region | undefined;
  for (const region of regions.toSorted((a, b) => a.address - b.address)) {
    const reach = widest ? widest.address + widest.size : 0;
    if (widest && region.address < reach) banks.add(widest).add(region);
    if (region.address + region.size > reach) widest = region;
  }
  return banks;
}

/**
 * A switchable bank is not joined to the fixed one that follows it in the file: the code there
 * may mean any of the banks.
 */
export function regionsOf(
  pieces: readonly Piece[],
  bankOf: (area: Piece["area"]) => number | undefined,
): Region[] {
  const covers = coversOf(pieces);
  const byArea = new Map<Piece["area"], Region[][]>();
  pieces.forEach((piece, index) => {
    const regions = regionsOfPiece(piece, covers[index], bankOf(piece.area));
    if (!byArea.get(piece.area)?.push(regions)) byArea.set(piece.area, [regions]);
  });
  const regions = [...byArea.values()].flatMap((lists) => mergeRegions(lists.flat()));
  const banks = findBanks(regions);
  const others = mergeRegions(regions.filter((region) => !banks.has(region)));
  return [...banks, ...others].sort((a, b) => a.offset - b.offset);
}

/** Each section's image offset, or NONE. */
export function sectionStarts(pieces: readonly Piece[], count: number): Int32Array {
  const starts = new Int32Array(count).fill(NONE);
  for (const { content, offset } of pieces) {
    if (content instanceof Section) starts[content.chunk] = offset;
  }
  return starts;
}

/** Takes what overwrite segments hide out of the placed statements and fields. */
export function removeOverwritten(recorder: Recorder, pieces: readonly Piece[]): void {
  if (!pieces.some(overwrites)) return;
  const { statements, fields } = recorder;
  const coversByChunk = new Map<number, readonly Piece[]>();
  coversOf(pieces).forEach((covers, index) => {
    const { content } = pieces[index];
    if (content instanceof Section) coversByChunk.set(content.chunk, covers);
  });
  const visible = (chunk: number, start: number, size: number): Span[] =>
    uncovered({ start, end: start + size }, coversByChunk.get(chunk) ?? []);

  const keptStatements: number[] = [];
  for (let row = 0, { count } = statements; row < count; row++) {
    for (const span of visible(
      statements.chunk[row],
      statements.offset[row],
      statements.size[row],
    )) {
      const part = addRow(statements);
      statements.offset[part] = span.start;
      statements.size[part] = span.end - span.start;
      statements.kind[part] = statements.kind[row];
      statements.line[part] = statements.line[row];
      keptStatements.push(part);
    }
  }
  keptStatements.sort((a, b) => statements.offset[a] - statements.offset[b]);
  selectRows(statements, keptStatements);

  const keptFields = Array.from({ length: fields.count }, (_, row) => row).filter((row) => {
    const span = visible(fields.chunk[row], fields.offset[row], fields.width[row]).at(0);
    return span !== undefined && span.end - span.start === fields.width[row];
  });
  selectRows(fields, keptFields);
}
