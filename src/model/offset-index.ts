import { NONE } from "./program.ts";

interface Rows {
  readonly count: number;
  /** Sorted. */
  readonly offset: Int32Array;
}

const STEP_BITS = 4;

/** For each table, its last row at or before every sixteenth offset. */
const indices = new WeakMap<Rows, Int32Array>();

/** The last row that starts at or before `offset`, or NONE. The table must not change any more. */
export function rowAtOrBefore(table: Rows, offset: number): number {
  if (offset < 0) return NONE;
  let index = indices.get(table);
  if (!index) indices.set(table, (index = makeIndex(table)));
  const step = offset >> STEP_BITS;
  if (step >= index.length) return table.count - 1;
  let row = index[step];
  while (row + 1 < table.count && table.offset[row + 1] <= offset) row++;
  return row;
}

function makeIndex({ count, offset }: Rows): Int32Array {
  const index = new Int32Array(count === 0 ? 0 : (offset[count - 1] >> STEP_BITS) + 1);
  for (let step = 0, row = NONE; step < index.length; step++) {
    while (row + 1 < count && offset[row + 1] <= step << STEP_BITS) row++;
    index[step] = row;
  }
  return index;
}
