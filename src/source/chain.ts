import { lastAtOrBefore } from "./search.ts";

/** The indices, in order, of the strictly increasing subsequence with the greatest total weight. */
export function heaviestChain(
  values: readonly number[],
  weightOf: (index: number) => number = () => 1,
): number[] {
  if (isIncreasing(values)) return values.map((_, index) => index);
  const sorted = new Float64Array(values).sort();
  const totals = new Float64Array(values.length);
  const previous = new Int32Array(values.length);
  // A Fenwick tree over ranks, holding the end of the best chain so far.
  const tree = new Int32Array(values.length + 1).fill(-1);
  const beats = (a: number, b: number): boolean => a >= 0 && (b < 0 || totals[a] > totals[b]);
  let last = -1;
  values.forEach((value, index) => {
    const rank = lastAtOrBefore(sorted, sorted.length, value) + 1;
    let best = -1;
    for (let node = rank - 1; node > 0; node -= node & -node) {
      if (beats(tree[node], best)) best = tree[node];
    }
    previous[index] = best;
    totals[index] = weightOf(index) + (best < 0 ? 0 : totals[best]);
    for (let node = rank; node < tree.length; node += node & -node) {
      if (beats(index, tree[node])) tree[node] = index;
    }
    if (beats(index, last)) last = index;
  });
  const chain: number[] = [];
  for (; last >= 0; last = previous[last]) chain.push(last);
  return chain.reverse();
}

export function isIncreasing(values: ArrayLike<number>): boolean {
  for (let at = 1; at < values.length; at++) if (values[at - 1] >= values[at]) return false;
  return true;
}
