import { alignUp } from "../layout.ts";
import { type Entry, type Mergeable, type Merged, poolsOf } from "./entries.ts";

/** The one of some equal entries that counts. */
interface Kept {
  readonly entry: Entry;
  readonly host: number;
  readonly alignment: number;
  /** The longer string that ends in it. */
  within?: Kept;
  at: number;
}

/** As GNU ld 2.40: entries stay in their order and their section, and a string may be another's end. */
export function mergeAsGnu(sections: readonly Mergeable[]): Merged[] {
  const results = sections.map((): Merged => ({ size: 0, alignment: 1, places: [] }));
  const pools = poolsOf(sections, (each) => [each.entrySize, each.holdsStrings, each.alignment]);
  for (const pool of pools) {
    if (canMerge(sections[pool[0]])) mergePool(sections, pool, results);
    else {
      for (const host of pool) {
        const { size, alignment, entries } = sections[host];
        const places = entries.map(({ start }) => ({ host, at: start, isStored: true }));
        results[host] = { size, alignment, places };
      }
    }
  }
  return results;
}

function canMerge({ entrySize, alignment, holdsStrings }: Mergeable): boolean {
  return entrySize % alignment === 0 || (holdsStrings && alignment % entrySize === 0);
}

function mergePool(
  sections: readonly Mergeable[],
  pool: readonly number[],
  results: Merged[],
): void {
  const { entrySize, alignment, holdsStrings } = sections[pool[0]];
  const byText = distinctEntries(sections, pool);
  const kept = [...byText.values()];
  if (holdsStrings) shareEnds(kept, entrySize);

  const stored = kept.filter(({ within }) => !within);
  for (const each of stored) {
    const merged = results[each.host];
    each.at = alignUp(merged.size, each.alignment);
    merged.size = each.at + each.entry.text.length;
    merged.alignment = alignment;
  }
  if (pool.every((index) => sections[index].size % alignment === 0)) {
    const last = results[kept[kept.length - 1].host];
    last.size = alignUp(last.size, alignment);
  }

  for (const index of pool) {
    for (const entry of sections[index].entries) {
      // Padding that is no entry reads as the end of the first string.
      const own = byText.get(entry.text) ?? stored[0];
      const holder = own.within ?? own;
      const at = holder.at + holder.entry.text.length - entry.text.length;
      results[index].places.push({ host: holder.host, at, isStored: holder.entry === entry });
    }
  }
}

/** The first of equal entries, unless a later one lies better aligned. */
function distinctEntries(
  sections: readonly Mergeable[],
  pool: readonly number[],
): Map<string, Kept> {
  const byText = new Map<string, Kept>();
  for (const host of pool) {
    const { entries, entrySize, holdsStrings, alignment: most } = sections[host];
    for (const entry of entries) {
      const { start, text } = entry;
      const isAligned = start % most === 0;
      if (holdsStrings && text.length === entrySize && !isAligned) continue;
      const alignment = !holdsStrings ? 1 : isAligned ? most : start & -start;
      if ((byText.get(text)?.alignment ?? 0) >= alignment) continue;
      byText.delete(text);
      byText.set(text, { entry, host, alignment, at: 0 });
    }
  }
  return byText;
}

/** Sorted by their reverse, the strings that end alike are neighbours, and only neighbours are tried. */
function shareEnds(strings: readonly Kept[], entrySize: number): void {
  const { alignment } = strings[0];
  const step =
    alignment > entrySize && strings.every((each) => each.alignment === alignment) ? alignment : 1;
  const sorted = strings
    .map((kept) => {
      const body = Buffer.from(kept.entry.text.slice(0, -entrySize), "latin1");
      return { kept, phase: body.length % step, reverse: body.reverse() };
    })
    .sort((a, b) => b.phase - a.phase || Buffer.compare(b.reverse, a.reverse))
    .map(({ kept }) => kept);
  let longer = sorted[0];
  for (const each of sorted.slice(1)) {
    const skipped = longer.entry.text.length - each.entry.text.length;
    const staysAligned = longer.alignment >= each.alignment && skipped % each.alignment === 0;
    if (staysAligned && longer.entry.text.endsWith(each.entry.text)) each.within = longer;
    else longer = each;
  }
}
