/** The index of the last of the first `count` sorted values that is at most `key`, or -1. */
export function lastAtOrBefore(sorted: ArrayLike<number>, count: number, key: number): number {
  let low = 0;
  let high = count;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] <= key) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}
