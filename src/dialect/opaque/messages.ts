import { addressOf, lineLocation, statementAt } from "../../model/lookup.ts";
import { NONE, type Program } from "../../model/program.ts";
import type { Diagnostic } from "../../source/diagnostic.ts";

export const DUMP_REMEDY =
  'To take its bytes from a dump instead, set "rom" and "symbols" for the tree in diffmin.json.';

export const GUESSED = {
  message: "little shows where this statement ends in the dump",
  hint: "Put a label after it that the symbol file has, or bring that file up to date.",
};

const MISFITS = {
  unplaced: "the dump does not have the bytes that follow it",
  outside: "its section is not in the dump",
};

export type Misfit = keyof typeof MISFITS;

/** `cause` says why the statement cannot be assembled. */
export function misfit(cause: Diagnostic, why: Misfit): Diagnostic {
  const hint = 'Check that the tree\'s "rom" and "symbols" belong to this version.';
  return { ...cause, message: `${cause.message}, and ${MISFITS[why]}`, hint };
}

export interface Difference {
  /** The image offset of the first byte that differs. */
  readonly first: number;
  readonly warning: Diagnostic;
}

/** Where the bytes that were built from source are not the dump's. */
export function differenceFrom(dump: Uint8Array, program: Program): Difference | undefined {
  const { statements, outputs } = program;
  const image = program.image.subarray(0, outputs[0].size);
  if (Buffer.compare(image, dump) === 0) return undefined;
  let [first, count] = [NONE, 0];
  for (let at = Math.max(image.length, dump.length) - 1; at >= 0; at--) {
    if (image[at] !== dump[at]) [first, count] = [at, count + 1];
  }
  const place = `0x${addressOf(program, first).toString(16)}`;
  const statement = statementAt(program, first);
  const warning = {
    message: `the source differs from the dump in ${count} ${count === 1 ? "byte" : "bytes"}, first at ${place}`,
    location: statement === NONE ? undefined : lineLocation(program, statements.line[statement]),
    hint: "The bytes taken from the dump can be trusted only if it is this version's.",
  };
  return { first, warning };
}
