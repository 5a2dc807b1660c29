import { addRow, createTable, type Table } from "../table.ts";
import { ByteBuffer } from "./byte-buffer.ts";

const FNV_PRIME = 0x01000193;
const TYPICAL_LENGTH = 32;

const entryColumns = { end: Int32Array, hash: Int32Array };

/**
 * Numbers the distinct stretches of binary strings, from 0 up. A Map would need a string object
 * for each look-up and keep one for each entry, which is most of the cost of reading a large tree.
 */
export class TextTable {
  private readonly texts: ByteBuffer;
  private readonly entries: Table<typeof entryColumns>;
  /**
   * Open addressing. The low bits of a hash choose the bucket, whose own low bits hold the entry's
   * number plus one. Its high bits are those of the hash, which spares most comparisons.
   */
  private buckets = new Int32Array(4096);

  constructor(capacity: number) {
    this.texts = new ByteBuffer(capacity * TYPICAL_LENGTH);
    this.entries = createTable(entryColumns, capacity);
  }

  get characters(): number {
    return this.texts.length;
  }

  /** A text that is new gets the next number. */
  numberOf(text: string, start: number, end: number): number {
    let hash = end - start;
    for (let at = start; at < end; at++) hash = Math.imul(hash ^ text.charCodeAt(at), FNV_PRIME);
    hash ^= hash >>> 15;
    const { buckets } = this;
    const low = buckets.length - 1;
    for (let bucket = hash & low; buckets[bucket] !== 0; bucket = (bucket + 1) & low) {
      if (((buckets[bucket] ^ hash) & ~low) !== 0) continue;
      const entry = (buckets[bucket] & low) - 1;
      if (this.holds(entry, text, start, end)) return entry;
    }
    return this.add(hash, text, start, end);
  }

  private holds(entry: number, text: string, start: number, end: number): boolean {
    const ends = this.entries.end;
    const shift = (entry === 0 ? 0 : ends[entry - 1]) - start;
    if (ends[entry] !== end + shift) return false;
    const { bytes } = this.texts;
    for (let at = start; at < end; at++) {
      if (bytes[at + shift] !== text.charCodeAt(at)) return false;
    }
    return true;
  }

  private add(hash: number, text: string, start: number, end: number): number {
    const { entries, texts } = this;
    const entry = addRow(entries);
    texts.appendText(text, start, end);
    entries.end[entry] = texts.length;
    entries.hash[entry] = hash;
    if (entry > 0.7 * this.buckets.length) {
      this.buckets = new Int32Array(4 * this.buckets.length);
      for (let earlier = 0; earlier < entry; earlier++) this.insert(earlier);
    }
    this.insert(entry);
    return entry;
  }

  private insert(entry: number): void {
    const { buckets } = this;
    const low = buckets.length - 1;
    const hash = this.entries.hash[entry];
    let bucket = hash & low;
    while (buckets[bucket] !== 0) bucket = (bucket + 1) & low;
    buckets[bucket] = (hash & ~low) | (entry + 1);
  }
}
