import { DiffminError } from "../source/diagnostic.ts";
import { writeIntelHex } from "./intel-hex.ts";
import type { Chunk } from "./records.ts";
import { writeSRecords } from "./s-record.ts";

export type { Chunk };

const writers = { ihex: writeIntelHex, srec: writeSRecords };

/** The content of an Intel HEX or S-record file, with the CR LF line ends that objcopy writes. */
export function formatImage(format: keyof typeof writers, chunks: readonly Chunk[]): Uint8Array {
  const sorted = chunks
    .filter(({ bytes }) => bytes.length > 0)
    .sort((a, b) => a.address - b.address);
  const clash = sorted.find(
    ({ address }, index) =>
      index > 0 && address < sorted[index - 1].address + sorted[index - 1].bytes.length,
  );
  if (clash) {
    throw new DiffminError({
      message: `two parts of the image load at 0x${clash.address.toString(16)}, which ${format} cannot express`,
      hint: "Use --format bin.",
    });
  }
  return Buffer.from(`${writers[format](sorted).join("\r\n")}\r\n`, "latin1");
}
