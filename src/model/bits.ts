export type ByteOrder = "little" | "big";

/** `count` bits of one byte, from bit `shift` upwards. */
export interface BitRun {
  readonly byte: number;
  readonly shift: number;
  readonly count: number;
}

const WIDEST_WORD = 16;

/** Where the bits of one value lie among some bytes. They need not be whole, adjacent or in order. */
export class Bits {
  private static readonly all: Bits[] = [];
  private static readonly byRuns = new Map<string, Bits>();

  /** How many bytes it spans. */
  readonly size: number;
  /** How many values it can hold. */
  readonly range: number;
  /** Up to four whole bytes, the lowest first, as nearly all fields are. */
  private readonly isShortWord: boolean;

  private constructor(
    /** Stands for it in a table. That of a little-endian word is the word's size. */
    readonly id: number,
    private readonly runs: readonly BitRun[],
  ) {
    this.size = Math.max(0, ...runs.map(({ byte }) => byte + 1));
    this.range = 2 ** runs.reduce((sum, { count }) => sum + count, 0);
    this.isShortWord = id <= 4;
  }

  static {
    for (let size = 0; size <= WIDEST_WORD; size++) Bits.of(wholeBytes(size));
  }

  /** The least significant run comes first. Equal runs give the same object. */
  static of(runs: readonly BitRun[]): Bits {
    const key = runs.map(({ byte, shift, count }) => `${byte}.${shift}.${count}`).join();
    let bits = Bits.byRuns.get(key);
    if (!bits) {
      Bits.all.push((bits = new Bits(Bits.all.length, runs)));
      Bits.byRuns.set(key, bits);
    }
    return bits;
  }

  static word(size: number, order: ByteOrder): Bits {
    return order === "little" ? Bits.all[size] : Bits.of(wholeBytes(size).reverse());
  }

  static byId(id: number): Bits {
    return Bits.all[id];
  }

  /** The `count` least significant of these bits. */
  lowest(count: number): Bits {
    const runs: BitRun[] = [];
    for (const run of this.runs) {
      if (count > 0) runs.push({ ...run, count: Math.min(count, run.count) });
      count -= run.count;
    }
    return Bits.of(runs);
  }

  /** Unsigned, and rounded beyond 53 bits. */
  read(bytes: Uint8Array, at: number): number {
    const { runs } = this;
    let value = 0;
    if (this.isShortWord) {
      for (let byte = this.size - 1; byte >= 0; byte--) value = (value << 8) | bytes[at + byte];
      return value >>> 0;
    }
    for (let index = runs.length - 1; index >= 0; index--) {
      const { byte, shift, count } = runs[index];
      value = value * (1 << count) + ((bytes[at + byte] >> shift) & ((1 << count) - 1));
    }
    return value;
  }

  readSigned(bytes: Uint8Array, at: number): number {
    const value = this.read(bytes, at);
    return value < this.range / 2 ? value : value - this.range;
  }

  /** Stores as many of the value's low bits as fit, and leaves the bits around them alone. */
  write(bytes: Uint8Array, at: number, value: number): void {
    if (this.isShortWord) {
      for (let byte = 0; byte < this.size; byte++) bytes[at + byte] = value >> (8 * byte);
      return;
    }
    for (const { byte, shift, count } of this.runs) {
      const mask = ((1 << count) - 1) << shift;
      bytes[at + byte] = (bytes[at + byte] & ~mask) | ((value << shift) & mask);
      value = Math.floor(value / (1 << count));
    }
  }

  writeWide(bytes: Uint8Array, at: number, value: bigint): void {
    for (const { byte, shift, count } of this.runs) {
      const mask = ((1 << count) - 1) << shift;
      const low = Number(BigInt.asUintN(count, value));
      bytes[at + byte] = (bytes[at + byte] & ~mask) | (low << shift);
      value >>= BigInt(count);
    }
  }

  /** Whether two stretches of bytes agree in all of these bits. */
  areEqual(a: Uint8Array, i: number, b: Uint8Array, j: number): boolean {
    if (this.isShortWord) return this.read(a, i) === this.read(b, j);
    for (const { byte, shift, count } of this.runs)
      if (((a[i + byte] ^ b[j + byte]) >> shift) & ((1 << count) - 1)) return false;
    return true;
  }

  /** Whether two stretches of bytes differ in no bits but these. */
  coversDifference(a: Uint8Array, i: number, b: Uint8Array, j: number): boolean {
    if (this.isShortWord || this.range === 256 ** this.size) return true;
    const copy = Uint8Array.from(a.subarray(i, i + this.size));
    this.write(copy, 0, this.read(b, j));
    return copy.every((byte, at) => byte === b[j + at]);
  }
}

function wholeBytes(size: number): BitRun[] {
  return Array.from({ length: size }, (_, byte) => ({ byte, shift: 0, count: 8 }));
}
