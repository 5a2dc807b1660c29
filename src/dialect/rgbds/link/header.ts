import { DiffminError } from "../../../source/diagnostic.ts";
import type { Arguments } from "../../arguments.ts";
import { numberFlag } from "../flags.ts";
import { BANK_SIZE } from "../memory.ts";
import { cartridgeNamed } from "./cartridge.ts";

export enum At {
  Logo = 0x104,
  Title = 0x134,
  GameId = 0x13f,
  Color = 0x143,
  NewLicensee = 0x144,
  Super = 0x146,
  Cartridge = 0x147,
  RomSize = 0x148,
  RamSize = 0x149,
  Destination = 0x14a,
  OldLicensee = 0x14b,
  Revision = 0x14c,
  HeaderChecksum = 0x14d,
  GlobalChecksum = 0x14e,
  End = 0x150,
}

/** With the longer header of the mapper TPP1. */
export const HEADER_END = At.End + 4;

/** What the boot ROM compares before it starts a cartridge. */
const LOGO = Buffer.from(
  "ceed6666cc0d000b03730083000c000d0008111f8889000edccc6ee6ddddd999bbbb67636e0eecccdddc999fbbb9333e",
  "hex",
);

/** Six tiles of one bit a pixel become blocks of four by four pixels, the upper ones first. */
function logoFromTiles(tiles: Uint8Array): Uint8Array {
  if (tiles.length !== LOGO.length)
    throw new DiffminError({ message: `the logo for rgbfix -L must have ${LOGO.length} bytes` });
  return Uint8Array.from(LOGO, (_, at) => {
    const row = 8 * ((at % 24) >> 2) + (at < 24 ? 0 : 4) + 2 * (at & 1);
    const shift = at & 2 ? 0 : 4;
    return ((tiles[row] >> shift) << 4) | ((tiles[row + 1] >> shift) & 0xf);
  });
}

/** To a power of two banks, of which there are at least two. */
function padded(image: Uint8Array, value: number): Uint8Array {
  const sizeCode = Math.max(0, Math.ceil(Math.log2(image.length / (2 * BANK_SIZE))));
  const whole = new Uint8Array(2 * BANK_SIZE * 2 ** sizeCode).fill(value, image.length);
  whole.set(image);
  whole[At.RomSize] = sizeCode;
  return whole;
}

function sum(bytes: Uint8Array): number {
  let total = 0;
  for (let at = 0; at < bytes.length; at++) total = (total + bytes[at]) & 0xffff;
  return total;
}

/** The image as rgbfix leaves it. Throws DiffminError. */
export function fixHeader(
  linked: Uint8Array,
  flags: Arguments,
  read: (path: string) => Uint8Array,
): Uint8Array {
  const type = flags.last("-m");
  const cartridge = type === undefined ? undefined : cartridgeNamed(type);
  if (linked.length < (cartridge?.tpp1 ? HEADER_END : At.End))
    throw new DiffminError({ message: "the image is too short for the header that rgbfix writes" });
  const padding = numberFlag("rgbfix", flags, "-p");
  const image = padding === undefined ? linked.slice() : padded(linked, padding);
  const has = (...names: string[]): boolean => flags.given(...names).length > 0;
  const putText = (at: At, flag: string, most: number): void =>
    image.set(Buffer.from(flags.last(flag) ?? "").subarray(0, most), at);
  const putNumber = (at: number, flag: string): void => {
    image[at] = numberFlag("rgbfix", flags, flag) ?? image[at];
  };

  const steps = (has("-v") ? "lhg" : "") + flags.all("-f").join("");
  if (/[^lhg]/i.test(steps))
    throw new DiffminError({ message: "rgbfix -f takes the letters l, h and g, in either case" });
  /** A capital letter asks for the inverse of the right value. */
  const step = (letter: string, at: At, right: () => ArrayLike<number>): void => {
    const [small, capital] = [letter, letter.toUpperCase()].map((each) => steps.lastIndexOf(each));
    if (small !== capital)
      image.set(
        Uint8Array.from(right(), (byte) => (capital > small ? ~byte : byte)),
        at,
      );
  };

  const logo = flags.last("-L");
  step("l", At.Logo, () => (logo === undefined ? LOGO : logoFromTiles(read(logo))));
  putText(At.Title, "-t", has("-i") ? 11 : has("-c", "-C") ? 15 : 16);
  putText(At.GameId, "-i", 4);
  if (has("-c", "-C")) image[At.Color] = flags.lastGiven("-c", "-C") === "-C" ? 0xc0 : 0x80;
  putText(At.NewLicensee, "-k", 2);
  if (has("-s")) image[At.Super] = 0x03;
  if (cartridge) image[At.Cartridge] = cartridge.code;
  if (cartridge?.tpp1) {
    image.set([0xc1, 0x65], At.RamSize);
    image.set([1, cartridge.tpp1.revision], At.End);
    putNumber(At.End + 2, "-r");
    image[At.End + 3] = cartridge.tpp1.features;
  } else {
    putNumber(At.RamSize, "-r");
    if (has("-j")) image[At.Destination] = 0x01;
  }
  putNumber(At.OldLicensee, "-l");
  putNumber(At.Revision, "-n");

  const header = image.subarray(At.Title, At.HeaderChecksum);
  step("h", At.HeaderChecksum, () => [-sum(header) - header.length]);
  step("g", At.GlobalChecksum, () => {
    const total = sum(image.fill(0, At.GlobalChecksum, At.End));
    return [total >> 8, total];
  });
  return image;
}
