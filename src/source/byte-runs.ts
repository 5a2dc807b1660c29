// Most of an image is long stretches in which nothing happens. These pass over four bytes at a time.

/** How far to look ahead in one array where a second may end the run at once, and again and again. */
export const LONGEST_STEP = 256;

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

/** How many of up to `limit` bytes are equal, from `i` in `a` and `j` in `b`. */
export function equalLength(a: DataView, i: number, b: DataView, j: number, limit: number): number {
  let length = 0;
  while (length + 4 <= limit && a.getInt32(i + length, true) === b.getInt32(j + length, true))
    length += 4;
  while (length < limit && a.getUint8(i + length) === b.getUint8(j + length)) length++;
  return length;
}

/** The first offset from `start` on that does not hold `value`, or else `end`. */
export function endOfRun(bytes: DataView, value: number, start: number, end: number): number {
  const word = Math.imul(value, 0x01010101);
  while (start + 4 <= end && bytes.getInt32(start, true) === word) start += 4;
  while (start < end && bytes.getUint8(start) === value) start++;
  return Math.min(start, end);
}
