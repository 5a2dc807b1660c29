import type { SourceFile } from "../source/source-file.ts";
import {
  bigEndian,
  byteSum,
  hexDigits,
  recordError,
  recordLines,
  splitIntoRecords,
  type Chunk,
  type DataRecord,
} from "./records.ts";

/** The width of the address in S0 to S9. S4 is reserved. */
const ADDRESS_WIDTHS = [2, 2, 3, 4, 0, 2, 3, 4, 3, 2];

export const S_RECORD = /S[0-35-9](?:[0-9a-f]{2}){4,256}/i;

export function readSRecords(file: SourceFile): DataRecord[] {
  const records: DataRecord[] = [];
  let blockStart = 0;
  for (const { line, text } of recordLines(file, S_RECORD, "an S-record")) {
    const type = Number(text[1]);
    const width = ADDRESS_WIDTHS[type];
    const record = Buffer.from(text.slice(2), "hex");
    if (record[0] !== record.length - 1 || record[0] <= width) {
      throw recordError(file, line, "the record's length is wrong");
    }
    if (byteSum(record) !== 0xff) throw recordError(file, line, "the record's checksum is wrong");

    const address = record.readUIntBE(1, width);
    const count = records.length - blockStart;
    if (type >= 1 && type <= 3) {
      records.push({ address, bytes: record.subarray(1 + width, -1), line });
    } else if (type !== 5 && type !== 6) {
      blockStart = records.length;
    } else if (address !== count) {
      throw recordError(file, line, `the file has ${count} data records, not ${address}`);
    }
  }
  return records;
}

function record(type: number, address: number, data: Iterable<number>): string {
  const payload = [...bigEndian(address, ADDRESS_WIDTHS[type]), ...data];
  const bytes = [payload.length + 1, ...payload];
  return `S${type}${hexDigits([...bytes, ~byteSum(bytes) & 0xff])}`;
}

/** Uses the narrowest of S1, S2 and S3 that holds every address. */
export function writeSRecords(chunks: readonly Chunk[]): string[] {
  const end = chunks.reduce(
    (most, { address, bytes }) => Math.max(most, address + bytes.length),
    0,
  );
  const type = end <= 0x10000 ? 1 : end <= 0x1000000 ? 2 : 3;
  const data = [...splitIntoRecords(chunks)].map(({ address, bytes }) =>
    record(type, address, bytes),
  );
  return [record(0, 0, []), ...data, record(10 - type, 0, [])];
}
