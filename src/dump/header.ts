import type { Program } from "../model/program.ts";

/** What an emulator's format or a cartridge copier puts before the bytes of the chips. */
export interface Header {
  readonly name: string;
  readonly size: number;
  /** Where the header tells the program from the graphics that follow it. */
  readonly programSize?: number;
}

const COPIER: Header = { name: "copier", size: 512 };
/** Copiers use the first few bytes of their header, and leave the rest zero. */
const COPIER_FIELDS = 64;
const TRAINER_SIZE = 512;

export function markedHeader(bytes: Uint8Array): Header | undefined {
  const start = Buffer.from(bytes.subarray(0, 16)).toString("latin1");
  if (start.length < 16) return undefined;
  if (start.startsWith("FDS\x1a")) return { name: "FDS", size: 16 };
  if (start.startsWith("LYNX")) return { name: "LNX", size: 64 };
  if (start.startsWith("ATARI7800", 1)) return { name: "A78", size: 128 };
  if (!start.startsWith("NES\x1a")) return undefined;
  const isNes2 = (bytes[7] & 0x0c) === 0x08;
  const banks = bytes[4] + (isNes2 ? (bytes[9] & 0x0f) << 8 : 0);
  return {
    name: "iNES",
    size: 16 + (bytes[6] & 4 ? TRAINER_SIZE : 0),
    programSize: banks * 0x4000,
  };
}

function startsAsCopier(bytes: Uint8Array): boolean {
  return bytes.length > COPIER.size && !bytes.subarray(COPIER_FIELDS, COPIER.size).some(Boolean);
}

/** A copier's header has no mark. The sizes allow for it, and its zeros or the bytes after it show it. */
function hasCopierHeader(dump: Uint8Array, image: Uint8Array): boolean {
  if (Math.abs(dump.length - image.length) % (2 * COPIER.size) !== COPIER.size) return false;
  if (startsAsCopier(dump) && !startsAsCopier(image)) return true;
  const agreement = (skip: number): number =>
    image.reduce((count, byte, at) => count + Number(byte === dump[skip + at]), 0);
  return dump.length > image.length && agreement(COPIER.size) > agreement(0);
}

/** The image offset at which the chips begin, after any header that the program builds for itself. */
export function romStart({ image: whole, outputs: [{ offset, size }] }: Program): number {
  const image = whole.subarray(offset, offset + size);
  const isCopier = image.length % (2 * COPIER.size) === COPIER.size && startsAsCopier(image);
  return offset + (markedHeader(image)?.size ?? (isCopier ? COPIER.size : 0));
}

export interface FittedDump {
  readonly bytes: Uint8Array;
  /** What this leaves out of a comparison, as in "the dump's iNES header". */
  readonly leftOut?: string;
}

/** A raw dump with a header if the image, of this or a related version, has one, and without if not. */
export function fitHeader(dump: Uint8Array, image: Uint8Array): FittedDump {
  const own = markedHeader(image);
  if (own) {
    const isBare = !markedHeader(dump) && dump.length === image.length - own.size;
    if (!isBare) return { bytes: dump };
    const bytes = Buffer.concat([image.subarray(0, own.size), dump]);
    return { bytes, leftOut: `the image's ${own.name} header` };
  }
  const header = markedHeader(dump) ?? (hasCopierHeader(dump, image) ? COPIER : undefined);
  if (!header) return { bytes: dump };
  const { name, size, programSize = Infinity } = header;
  const bytes = dump.subarray(size);
  const leftOut = `the dump's ${name} header`;
  return image.length <= programSize && programSize < bytes.length
    ? { bytes: bytes.subarray(0, programSize), leftOut: `${leftOut} and what follows its program` }
    : { bytes, leftOut };
}
