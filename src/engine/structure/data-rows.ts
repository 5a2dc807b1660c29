import type { Statement, Syntax } from "../../model/syntax.ts";
import { BYTES_PER_ROW, byteRow } from "../fix/recut.ts";

/** So many equal bytes are written as fill. */
const SHORTEST_FILL = 64;

/** The statement for bytes of no known meaning from `start` on: fill, or one row. It ends where `goesOn` fails. */
export function dataAt(
  syntax: Syntax,
  image: Uint8Array,
  start: number,
  goesOn: (offset: number) => boolean,
): { statement: Statement; size: number } {
  const fillAt = (from: number): number => {
    let end = from + 1;
    while (image[end] === image[from] && goesOn(end)) end++;
    return end - from >= SHORTEST_FILL ? end - from : 0;
  };
  const fill = fillAt(start);
  if (fill > 0) return { statement: syntax.fill(fill, image[start]), size: fill };
  let size = 1;
  while (size < BYTES_PER_ROW && goesOn(start + size) && fillAt(start + size) === 0) size++;
  return { statement: byteRow(syntax, image.subarray(start, start + size)), size };
}
