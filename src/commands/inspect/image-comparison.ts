import { addressOf, statementAt } from "../../model/lookup.ts";
import { NONE, type Program } from "../../model/program.ts";
import type { Dump } from "../../dump/dump.ts";
import { sourceLine, type SourceLine } from "./source-line.ts";

const MOST_DIFFERENCES = 10;
const MOST_BYTES = 8;
const ERASED = 0xff;

/** Consecutive differing bytes of one statement. */
export interface Difference {
  readonly address: number;
  readonly size: number;
  /** At most the first eight of each. */
  readonly built: readonly number[];
  readonly expected: readonly number[];
  /** Undefined for bytes that the linker put there. */
  readonly source: SourceLine | undefined;
}

export interface ImageComparison {
  readonly identical: boolean;
  readonly differingBytes: number;
  /** Bytes that only the image has, and that only the file has. */
  readonly surplusBytes: number;
  readonly missingBytes: number;
  /** The first ten. */
  readonly differences: readonly Difference[];
}

/** A stretch of the image, and where the file should have it. */
interface Placement {
  readonly offset: number;
  readonly size: number;
  readonly inFile: number;
}

export function mainOutput({ image, outputs }: Program): Uint8Array {
  const { offset, size } = outputs[0];
  return image.subarray(offset, offset + size);
}

/** A programmer's HEX file may count from 0, whatever address the chip has in the machine. */
function placements(size: number, file: Dump, program: Program | undefined): Placement[] {
  const { address, bytes } = file;
  if (address === undefined || bytes.length === size) return [{ offset: 0, size, inFile: 0 }];
  const base = program?.outputs[0].offset ?? 0;
  const byAddress = (program?.regions ?? [])
    .map((region) => ({
      ...region,
      offset: region.offset - base,
      inFile: region.loadAddress - address,
    }))
    .filter(({ offset }) => offset >= 0 && offset < size);
  if (byAddress.some((each) => each.inFile < bytes.length && each.inFile + each.size > 0))
    return byAddress;
  return [{ offset: 0, size, inFile: address < size ? -address : 0 }];
}

/**
 * Compares a built output with a file. HEX and S-record files may leave out erased bytes and the
 * gaps between sections. Without the program, addresses are offsets and have no source line.
 */
export function compareImage(image: Uint8Array, file: Dump, program?: Program): ImageComparison {
  const base = program?.outputs[0].offset ?? 0;
  const statementOf = (offset: number): number =>
    program ? statementAt(program, base + offset) : NONE;
  const isSparse = file.address !== undefined;
  const unmatched = new Uint8Array(file.bytes.length).fill(1);
  for (const { start, end } of file.gaps) unmatched.fill(0, start, end);

  const runs: { offset: number; size: number; inFile: number }[] = [];
  let differingBytes = 0;
  let surplusBytes = 0;
  for (const placement of placements(image.length, file, program)) {
    for (let index = 0; index < placement.size; index++) {
      const offset = placement.offset + index;
      const inFile = placement.inFile + index;
      if (unmatched[inFile] !== 1) {
        const isLinkers = program !== undefined && statementOf(offset) === NONE;
        if (!isSparse || (image[offset] !== ERASED && !isLinkers)) surplusBytes++;
        continue;
      }
      unmatched[inFile] = 0;
      if (image[offset] === file.bytes[inFile]) continue;
      differingBytes++;
      const last = runs.at(-1);
      const follows = last && last.offset + last.size === offset;
      if (follows && statementOf(offset) === statementOf(last.offset)) last.size++;
      else if (runs.length < MOST_DIFFERENCES) runs.push({ offset, size: 1, inFile });
    }
  }

  const missingBytes = unmatched.reduce((count, each) => count + each, 0);
  const differences = runs.map(({ offset, size, inFile }) => {
    const shown = Math.min(size, MOST_BYTES);
    const statement = statementOf(offset);
    return {
      address: program ? addressOf(program, base + offset) : offset,
      size,
      built: [...image.subarray(offset, offset + shown)],
      expected: [...file.bytes.subarray(inFile, inFile + shown)],
      source:
        program && statement !== NONE
          ? sourceLine(program, program.statements.line[statement])
          : undefined,
    };
  });
  const identical = differingBytes + surplusBytes + missingBytes === 0;
  return { identical, differingBytes, surplusBytes, missingBytes, differences };
}

/** As in "3 bytes differ, and the image is 2 bytes longer". */
export function describeMismatch({
  differingBytes,
  surplusBytes,
  missingBytes,
}: ImageComparison): string {
  const clause = (count: number, one: string, many: string): string[] =>
    count === 0
      ? []
      : [`${count.toLocaleString("en-US")} ${count === 1 ? `byte ${one}` : `bytes ${many}`}`];
  return [
    ...clause(differingBytes, "differs", "differ"),
    ...clause(surplusBytes, "is only in the image", "are only in the image"),
    ...clause(missingBytes, "is missing from the image", "are missing from the image"),
  ].join(", and ");
}
