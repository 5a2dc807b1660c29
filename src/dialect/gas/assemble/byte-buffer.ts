/** A growing array of bytes. Growing replaces `bytes`, so do not hold on to it. */
export class ByteBuffer {
  bytes: Uint8Array;
  length = 0;

  constructor(capacity = 64) {
    this.bytes = new Uint8Array(capacity);
  }

  /** Adds zeros and gives their offset. */
  extend(count: number): number {
    const start = this.length;
    this.length += count;
    if (this.length > this.bytes.length) {
      // Untouched capacity costs nothing, while each copy touches fresh memory.
      const grown = new Uint8Array(
        Math.max(this.length, this.bytes.length * (this.bytes.length < 1 << 22 ? 8 : 2)),
      );
      grown.set(this.bytes);
      this.bytes = grown;
    }
    return start;
  }

  appendText(text: string, start: number, end: number): number {
    const at = this.extend(end - start);
    const { bytes } = this;
    for (let index = start; index < end; index++)
      bytes[at + index - start] = text.charCodeAt(index);
    return at;
  }

  appendValues(values: readonly number[]): void {
    const at = this.extend(values.length);
    for (let index = 0; index < values.length; index++) this.bytes[at + index] = values[index];
  }

  append(source: Uint8Array, start: number, count: number): number {
    const at = this.extend(count);
    copyBytes(source, start, count, this.bytes, at);
    return at;
  }
}

export function copyBytes(
  source: Uint8Array,
  start: number,
  count: number,
  target: Uint8Array,
  at: number,
): void {
  // For a few bytes, making the subarray costs more than the loop.
  if (count > 48) target.set(source.subarray(start, start + count), at);
  else for (let index = 0; index < count; index++) target[at + index] = source[start + index];
}

/** Fills a range with copies of a pattern, the last of which may be cut short. */
export function repeatBytes(
  pattern: Uint8Array,
  target: Uint8Array,
  at: number,
  size: number,
): void {
  if (pattern.length === 1) target.fill(pattern[0], at, at + size);
  else
    for (let index = 0; index < size; index++) target[at + index] = pattern[index % pattern.length];
}
