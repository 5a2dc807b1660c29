import { addRow, createTable } from "../table.ts";
import { ByteBuffer } from "./byte-buffer.ts";

const FNV_PRIME = 0x01000193;

/**
 * Numbers the distinct stretches of binary strings, from 0 up. A Map would need a string object
 * for each look-up and keep one for each entry, which is most of the cost of reading a large tree.
 */
export class TextTable {
  private readonly texts = new ByteBuffer();
  private readonly entries = createTable({ start: Int32Array, length: Int32Array });
  /** Open addressing, in pairs: a hash, and its entry's number plus one. */
  private buckets = new Int32Array(2048);

  get count(): number {
    return this.entries.count;
  }

  get characters(): number {
    return this.texts.length;
  }

  /** A text that is new gets the number that `count` had. */
  numberOf(text: string, start: number, end: number): number {
    let hash = end - start;
    for (let at = start; at < end; at++) hash = Math.imul(hash ^ text.charCodeAt(at), FNV_PRIME);
    hash ^= hash >>> 15;
    const { buckets } = this;
    const mask = buckets.length - 2;
    let bucket = hash & mask;
    for (; buckets[bucket + 1] !== 0; bucket = (bucket + 2) & mask) {
      const entry = buckets[bucket + 1] - 1;
      if (buckets[bucket] === hash && this.holds(entry, text, start, end)) return entry;
    }
    const entry = this.add(text, start, end);
    buckets[bucket] = hash;
    buckets[bucket + 1] = entry + 1;
    if (4 * entry > buckets.length) this.grow();
    return entry;
  }

  private holds(entry: number, text: string, start: number, end: number): boolean {
    if (this.entries.length[entry] !== end - start) return false;
    const { bytes } = this.texts;
    const shift = this.entries.start[entry] - start;
    for (let at = start; at < end; at++)
      if (bytes[at + shift] !== text.charCodeAt(at)) return false;
    return true;
  }

  private add(text: string, start: number, end: number): number {
    const entry = addRow(this.entries);
    this.entries.start[entry] = this.texts.appendText(text, start, end);
    this.entries.length[entry] = end - start;
    return entry;
  }

  private grow(): void {
    const old = this.buckets;
    const buckets = (this.buckets = new Int32Array(old.length * 2));
    const mask = buckets.length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let to = old[from] & mask;
      while (buckets[to + 1] !== 0) to = (to + 2) & mask;
      buckets[to] = old[from];
      buckets[to + 1] = old[from + 1];
    }
  }
}
