import { alignUp } from "../layout.ts";
import { type Mergeable, type Merged, type Merger, poolsOf } from "./entries.ts";

/** LLD deals the entries out to 32 threads by five bits of their hash, and that order stays. */
function shardOf(hash: bigint): number {
  return Number((hash >> 27n) & 31n);
}

/** As without -O2. All that is left of a pool stands in the place of its first section. */
export function lldMerger(hash: (bytes: Buffer) => bigint, hashesTerminator: boolean): Merger {
  const shardOfEntry = (text: string, { holdsStrings, entrySize }: Mergeable): number => {
    const hashed = holdsStrings && !hashesTerminator ? text.slice(0, -entrySize) : text;
    return shardOf(hash(Buffer.from(hashed, "latin1")));
  };

  return (sections) => {
    const results = sections.map((): Merged => ({ size: 0, alignment: 1, places: [] }));
    const pools = poolsOf(sections, (each) => [
      each.entrySize,
      each.holdsStrings && each.alignment,
    ]);
    for (const pool of pools) {
      const [host] = pool;
      const merged = results[host];
      merged.alignment = pool.reduce((most, index) => Math.max(most, sections[index].alignment), 1);
      const texts = new Set(
        pool.flatMap((index) => sections[index].entries.map(({ text }) => text)),
      );
      const ordered = [...texts]
        .map((text) => ({ text, shard: shardOfEntry(text, sections[host]) }))
        .sort((a, b) => a.shard - b.shard);
      const offsets = new Map<string, number>();
      for (const { text } of ordered) {
        const at = alignUp(merged.size, merged.alignment);
        offsets.set(text, at);
        merged.size = at + text.length;
      }
      for (const index of pool) {
        for (const { text } of sections[index].entries) {
          results[index].places.push({
            host,
            at: offsets.get(text) ?? 0,
            isStored: texts.delete(text),
          });
        }
      }
    }
    return results;
  };
}
