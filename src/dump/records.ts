import { DiffminError } from "../source/diagnostic.ts";
import type { SourceFile } from "../source/source-file.ts";

/** Bytes that are stored at consecutive addresses. */
export interface Chunk {
  readonly address: number;
  readonly bytes: Uint8Array;
}

export interface DataRecord extends Chunk {
  readonly line: number;
}

const RECORD_SIZE = 16;
const ADDRESS_LIMIT = 2 ** 32;

export function recordError(
  file: SourceFile,
  line: number,
  message: string,
  hint = "The file may be damaged; make the dump again.",
): DiffminError {
  const location = { file: file.path, line, column: 1, text: file.line(line).slice(0, 200) };
  return new DiffminError({ message, location, hint });
}

/** A line that starts as a record does, or is one but for its start. */
const DAMAGED =
  /^(?::[\da-f]{2}|S\d[\da-f]{4}|(?![;#*/]).{0,2}[\da-f]{10,}$|(?![;#*/]).*:[\da-f]{10})/i;

/** The records of a file. Other lines are remarks, unless that would pass over a damaged record. */
export function* recordLines(
  file: SourceFile,
  record: RegExp,
  name: string,
): Generator<{ line: number; text: string }> {
  const pattern = new RegExp(`^(${record.source})(?:\\s+[;#*/].*)?$`, "is");
  for (let line = 1; line <= file.lineStarts.length; line++) {
    const written = file.line(line).replaceAll("\x1a", "").replaceAll("\0", "").trim();
    const text = pattern.exec(written)?.[1];
    if (text) yield { line, text };
    else if (DAMAGED.test(written)) {
      throw recordError(
        file,
        line,
        `not ${name}`,
        'The file may be damaged. If this is a remark, start it with ";".',
      );
    }
  }
}

export function byteSum(bytes: Iterable<number>): number {
  let sum = 0;
  for (const byte of bytes) sum += byte;
  return sum & 0xff;
}

export function hexDigits(bytes: readonly number[]): string {
  return Buffer.from(bytes).toString("hex").toUpperCase();
}

export function bigEndian(value: number, width: number): number[] {
  return Array.from({ length: width }, (_, index) => (value >>> (8 * (width - 1 - index))) & 0xff);
}

/** Pieces that each fit one record. None crosses a 64 KiB boundary, where Intel HEX would wrap. */
export function* splitIntoRecords(chunks: readonly Chunk[]): Generator<Chunk> {
  for (const { address, bytes } of chunks) {
    if (address < 0 || address + bytes.length > ADDRESS_LIMIT) {
      throw new DiffminError({
        message: `the bytes at 0x${address.toString(16)} do not fit in 32-bit addresses`,
        hint: "Use --format bin.",
      });
    }
    for (let at = 0; at < bytes.length;) {
      const size = Math.min(RECORD_SIZE, 0x10000 - ((address + at) % 0x10000));
      yield { address: address + at, bytes: bytes.subarray(at, at + size) };
      at += size;
    }
  }
}
