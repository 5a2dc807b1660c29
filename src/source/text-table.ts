/** An entry of the pool is its number, its length, and its characters, four to a word. */
const HEADER = 2;
const BATCH = 256;

let scratch = Buffer.alloc(0);

/** Valid until the next call. It goes on for a word after the text, so that any word can be read whole. */
function asBytes(text: string): DataView {
  if (scratch.length < text.length + 4) scratch = Buffer.alloc(2 * text.length + 4);
  scratch.write(text, "latin1");
  return new DataView(scratch.buffer, scratch.byteOffset);
}

function mix(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, 0x9e3779b1);
  return product ^ (product >>> 15);
}

/** Up to three bytes, padded with zeros. */
function lastWord(bytes: DataView, start: number, end: number): number {
  return bytes.getInt32(start, true) & ~(-1 << (8 * (end - start)));
}

function hashOf(bytes: DataView, start: number, end: number): number {
  let hash = end - start;
  for (; start + 4 <= end; start += 4) hash = mix(hash, bytes.getInt32(start, true));
  return mix(hash, lastWord(bytes, start, end));
}

/**
 * Numbers the distinct stretches of binary strings, from 0 up. A Map would need a string object
 * for each look-up and keep one for each entry, which is most of the cost of reading a large tree.
 */
export class TextTable {
  count = 0;
  /** A text is first written behind the last entry, and stays there if it is new. */
  private pool = new Int32Array(1024);
  private used = 1;
  /** Open addressing. A bucket is an entry's place in the pool, or 0, followed by its hash. */
  private buckets = new Int32Array(1024);

  /** The memory that the texts take, in bytes. */
  get size(): number {
    return 4 * this.used;
  }

  /** A text that is new gets the next number. */
  numberOf(text: string, start: number, end: number): number {
    let next = this.begin(end - start);
    const { pool } = this;
    let hash = end - start;
    let word = 0;
    for (let at = start, shift = 0; at < end; at++) {
      word |= text.charCodeAt(at) << shift;
      if ((shift += 8) < 32) continue;
      hash = mix(hash, (pool[next++] = word));
      word = shift = 0;
    }
    pool[next++] = word;
    return this.finish(mix(hash, word), next);
  }

  /** The same for many stretches of one text, which is faster. */
  numbersOf(text: string, starts: Int32Array, ends: Int32Array): Int32Array {
    const bytes = asBytes(text);
    const numbers = new Int32Array(starts.length);
    const hashes = new Int32Array(BATCH);
    const candidates = new Int32Array(BATCH);
    for (let first = 0; first < starts.length; first += BATCH) {
      const count = Math.min(BATCH, starts.length - first);
      for (let at = 0; at < count; at++)
        hashes[at] = hashOf(bytes, starts[first + at], ends[first + at]);
      this.firstCandidates(hashes, count, candidates);
      for (let at = 0; at < count; at++) {
        const start = starts[first + at];
        const end = ends[first + at];
        numbers[first + at] = this.holds(candidates[at], bytes, start, end)
          ? this.pool[candidates[at]]
          : this.finish(hashes[at], this.copy(bytes, start, end));
      }
    }
    return numbers;
  }

  /** Most of a look-up is the wait for memory. In so short a loop, the CPU waits for many at once. */
  private firstCandidates(hashes: Int32Array, count: number, candidates: Int32Array): void {
    const { buckets } = this;
    const mask = buckets.length - 2;
    for (let at = 0; at < count; at++) {
      const bucket = hashes[at] & mask;
      candidates[at] = buckets[bucket + 1] === hashes[at] ? buckets[bucket] : 0;
    }
  }

  private holds(entry: number, bytes: DataView, start: number, end: number): boolean {
    const { pool } = this;
    if (entry === 0 || pool[entry + 1] !== end - start) return false;
    let word = entry + HEADER;
    for (; start + 4 <= end; start += 4)
      if (pool[word++] !== bytes.getInt32(start, true)) return false;
    return pool[word] === lastWord(bytes, start, end);
  }

  /** Writes a text behind the last entry, and gives its end in the pool. */
  private copy(bytes: DataView, start: number, end: number): number {
    let next = this.begin(end - start);
    const { pool } = this;
    for (; start + 4 <= end; start += 4) pool[next++] = bytes.getInt32(start, true);
    pool[next] = lastWord(bytes, start, end);
    return next + 1;
  }

  /** Gives the place for the text's first word. */
  private begin(length: number): number {
    const needed = this.used + HEADER + (length >> 2) + 1;
    if (needed > this.pool.length) {
      // Untouched capacity costs nothing, while each copy touches fresh memory.
      const full = this.pool.subarray(0, this.used);
      (this.pool = new Int32Array(needed * (needed < 1 << 20 ? 8 : 2))).set(full);
    }
    this.pool[this.used + 1] = length;
    return this.used + HEADER;
  }

  private finish(hash: number, end: number): number {
    const { pool, buckets, used } = this;
    const mask = buckets.length - 2;
    let bucket = hash & mask;
    for (; buckets[bucket] !== 0; bucket = (bucket + 2) & mask) {
      if (buckets[bucket + 1] !== hash) continue;
      const entry = buckets[bucket];
      let same = 1;
      while (used + same < end && pool[entry + same] === pool[used + same]) same++;
      if (used + same === end) return pool[entry];
    }
    buckets[bucket] = used;
    buckets[bucket + 1] = hash;
    this.used = end;
    pool[used] = this.count++;
    if (3 * this.count > buckets.length) this.buckets = spread(buckets);
    return pool[used];
  }
}

function spread(full: Int32Array): Int32Array<ArrayBuffer> {
  const buckets = new Int32Array(4 * full.length);
  const mask = buckets.length - 2;
  for (let from = 0; from < full.length; from += 2) {
    if (full[from] === 0) continue;
    let bucket = full[from + 1] & mask;
    while (buckets[bucket] !== 0) bucket = (bucket + 2) & mask;
    buckets[bucket] = full[from];
    buckets[bucket + 1] = full[from + 1];
  }
  return buckets;
}
