import { statementAt } from "../model/lookup.ts";
import { NONE, type Program } from "../model/program.ts";
import type { Dump } from "./dump.ts";

const MOST_RUNS = 10;
const ERASED = 0xff;

export interface Mismatch {
  readonly differingBytes: number;
  /** Bytes that only the image has, and that only the file has. */
  readonly surplusBytes: number;
  readonly missingBytes: number;
  /** The first ten stretches of differing bytes, each within one statement. */
  readonly runs: readonly Placement[];
}

/** A stretch of the image, and where the file should have it. */
interface Placement {
  readonly offset: number;
  readonly size: number;
  readonly inFile: number;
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

/** HEX and S-record files may leave out erased bytes, and with the program the gaps between sections. */
export function findMismatch(image: Uint8Array, file: Dump, program?: Program): Mismatch {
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
      else if (runs.length < MOST_RUNS) runs.push({ offset, size: 1, inFile });
    }
  }

  const missingBytes = unmatched.reduce((count, each) => count + each, 0);
  return { differingBytes, surplusBytes, missingBytes, runs };
}
