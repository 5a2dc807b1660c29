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

enum Type {
  Data,
  End,
  SegmentBase,
  SegmentStart,
  LinearBase,
  LinearStart,
}

export const INTEL_HEX_RECORD = /:(?:[0-9a-f]{2}){5,260}/i;

export function readIntelHex(file: SourceFile): DataRecord[] {
  const records: DataRecord[] = [];
  let base = 0;
  let ended = false;
  let lastLine = 1;
  for (const { line, text } of recordLines(file, INTEL_HEX_RECORD, "an Intel HEX record")) {
    lastLine = line;
    if (ended) throw recordError(file, line, "there is more after the end-of-file record");
    const record = Buffer.from(text.slice(1), "hex");
    const bytes = record.subarray(4, -1);
    if (record[0] !== bytes.length) {
      throw recordError(file, line, `the record has ${bytes.length} data bytes, not ${record[0]}`);
    }
    if (byteSum(record) !== 0) throw recordError(file, line, "the record's checksum is wrong");

    const type = record[3];
    if (type === Type.Data) {
      records.push({ address: base + record.readUInt16BE(1), bytes, line });
    } else if (type === Type.SegmentBase || type === Type.LinearBase) {
      if (bytes.length !== 2) throw recordError(file, line, "a base address takes two bytes");
      base = bytes.readUInt16BE() * (type === Type.SegmentBase ? 0x10 : 0x10000);
    } else if (type === Type.End) {
      ended = true;
    } else if (type !== Type.SegmentStart && type !== Type.LinearStart) {
      throw recordError(file, line, `Intel HEX has no record of type ${type}`);
    }
  }
  if (!ended) throw recordError(file, lastLine, "the end-of-file record is missing");
  return records;
}

function record(type: Type, address: number, data: Iterable<number>): string {
  const payload = [...data];
  const bytes = [payload.length, ...bigEndian(address, 2), type, ...payload];
  return `:${hexDigits([...bytes, -byteSum(bytes) & 0xff])}`;
}

export function writeIntelHex(chunks: readonly Chunk[]): string[] {
  const lines: string[] = [];
  let page = 0;
  for (const { address, bytes } of splitIntoRecords(chunks)) {
    if (address >>> 16 !== page) {
      page = address >>> 16;
      lines.push(record(Type.LinearBase, 0, bigEndian(page, 2)));
    }
    lines.push(record(Type.Data, address, bytes));
  }
  lines.push(record(Type.End, 0, []));
  return lines;
}
