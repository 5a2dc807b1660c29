import { DiffminError } from "../source/diagnostic.ts";
import type { SourceFile, Span } from "../source/source-file.ts";
import type { Sources } from "../source/sources.ts";
import { INTEL_HEX_RECORD, readIntelHex } from "./intel-hex.ts";
import { recordError, type DataRecord } from "./records.ts";
import { readSRecords, S_RECORD } from "./s-record.ts";
import { asText, consistsOf, isPlainText } from "./text.ts";

export interface Dump {
  readonly bytes: Uint8Array;
  /** Where the first byte is stored. A raw dump does not say. */
  readonly address: number | undefined;
  /** The ranges of `bytes` that no record gave. They read as erased memory does, 0xff. */
  readonly gaps: readonly Span[];
}

const MAX_EXTENT = 256 * 2 ** 20;

const formats = [
  { record: INTEL_HEX_RECORD, extension: /\.(ihex|ihx)$/i, read: readIntelHex },
  { record: S_RECORD, extension: /\.(srec|s19|s28|s37|mot)$/i, read: readSRecords },
];

/** Reads a raw image, Intel HEX or S-records. The content decides which, and failing that the name. */
export function readDump(path: string, sources: Sources): Dump {
  const bytes = sources.bytes(path);
  if (!bytes) {
    throw new DiffminError({
      message: `cannot find the dump ${path}`,
      hint: 'Put the file there, or correct its path in the command or in the tree\'s "rom" setting.',
    });
  }
  const file = asText(path, bytes);
  const format =
    formats.find(({ record }) => consistsOf(file, record)) ??
    formats.find(({ extension }) => extension.test(path));
  if (format) return joinRecords(file, format.read(file));
  if (!isPlainText(file, bytes)) return { bytes, address: undefined, gaps: [] };
  const hint = file.text.startsWith("version https://git-lfs")
    ? "It only points to a file in Git LFS. Fetch that with `git lfs pull`."
    : "Convert it to raw bytes, as `xxd -r` does for a listing and `srec_cat` for other record formats.";
  throw recordError(file, 1, "the dump is text, but neither Intel HEX nor S-records", hint);
}

function joinRecords(file: SourceFile, all: readonly DataRecord[]): Dump {
  const records = all.filter(({ bytes }) => bytes.length > 0).sort((a, b) => a.address - b.address);
  if (records.length === 0) throw recordError(file, 1, "the dump has no data records");
  const { address } = records[0];
  const endOf = (record: DataRecord): number => record.address + record.bytes.length - address;
  const far = records.find((record) => endOf(record) > MAX_EXTENT);
  if (far) {
    const hint = "Keep only the records of the image itself.";
    throw recordError(file, far.line, "the records span more than 256 MiB", hint);
  }

  const size = records.reduce((most, record) => Math.max(most, endOf(record)), 0);
  const bytes = new Uint8Array(size).fill(0xff);
  const gaps: Span[] = [];
  let filled = 0;
  for (const record of records) {
    const start = record.address - address;
    if (start > filled) gaps.push({ start: filled, end: start });
    const repeated = record.bytes.subarray(0, Math.max(0, filled - start));
    if (repeated.some((byte, index) => byte !== bytes[start + index])) {
      throw recordError(file, record.line, "another record gives other bytes for these addresses");
    }
    bytes.set(record.bytes, start);
    filled = Math.max(filled, endOf(record));
  }
  return { bytes, address, gaps };
}
