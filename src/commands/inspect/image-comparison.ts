import { addressOf, statementAt } from "../../model/lookup.ts";
import { NONE, type Program } from "../../model/program.ts";
import { findMismatch } from "../../dump/compare.ts";
import type { Dump } from "../../dump/dump.ts";
import { fitHeader } from "../../dump/header.ts";
import { sourceLine, type SourceLine } from "./source-line.ts";

const MOST_BYTES = 8;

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
  /** What was not compared, as in "the dump's iNES header". */
  readonly leftOut?: string;
}

export function mainOutput({ image, outputs }: Program): Uint8Array {
  const { offset, size } = outputs[0];
  return image.subarray(offset, offset + size);
}

/**
 * Compares a built output with a file, but for a header that only one of them has. Without the
 * program, addresses are offsets and have no source line.
 */
export function compareImage(image: Uint8Array, dump: Dump, program?: Program): ImageComparison {
  const base = program?.outputs[0].offset ?? 0;
  const { bytes, leftOut } =
    dump.address === undefined ? fitHeader(dump.bytes, image) : { bytes: dump.bytes };
  const file = { ...dump, bytes };
  const { differingBytes, surplusBytes, missingBytes, runs } = findMismatch(image, file, program);
  const differences = runs.map(({ offset, size, inFile }) => {
    const shown = Math.min(size, MOST_BYTES);
    const statement = program ? statementAt(program, base + offset) : NONE;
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
  return {
    identical,
    differingBytes,
    surplusBytes,
    missingBytes,
    differences,
    ...(leftOut && { leftOut }),
  };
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
