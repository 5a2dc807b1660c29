import { fitHeader } from "../../src/dump/header.ts";
import { Random } from "../support/generate/random.ts";

const random = new Random(1);
const image = Buffer.from(random.bytes(0x4000));
const header = (text: string, size: number) => Buffer.from(text.padEnd(size, "\0"), "latin1");
const ines = header("NES\x1a\x01", 16);

test.each([
  ["iNES header", [ines, image]],
  ["iNES header", [header("NES\x1a\x01\0\x04", 16 + 512), image]],
  ["iNES header and what follows its program", [ines, image, Buffer.alloc(0x2000, 1)]],
  ["FDS header", [header("FDS\x1a", 16), image]],
  ["LNX header", [header("LYNX", 64), image]],
  ["A78 header", [header("\x01ATARI7800", 128), image]],
  ["copier header", [header("\x02\0\0\0\0\0\0\0\xaa\xbb\x04", 512), image]],
  ["copier header", [Buffer.from(random.bytes(512)), image]],
])("leaves out the dump's %s", (name, parts) => {
  const { bytes, leftOut } = fitHeader(Buffer.concat(parts), image);
  expect([image.equals(bytes), leftOut]).toEqual([true, `the dump's ${name}`]);
});

test("finds a copier's header before another, larger version", () => {
  const other = Buffer.from(random.bytes(0x8000));
  expect(other.equals(fitHeader(Buffer.concat([header("", 512), other]), image).bytes)).toBe(true);
});

test("keeps the graphics where the image has them too", () => {
  const whole = Buffer.concat([image, Buffer.alloc(0x2000, 1)]);
  expect(whole.equals(fitHeader(Buffer.concat([ines, whole]), whole).bytes)).toBe(true);
});

test("gives a bare dump the header that the image builds", () => {
  const whole = Buffer.concat([ines, image]);
  const { bytes, leftOut } = fitHeader(image, whole);
  expect([whole.equals(bytes), leftOut]).toEqual([true, "the image's iNES header"]);
});

test.each([
  ["both have an iNES header", [header("NES\x1a\x02", 16), image], [ines, image]],
  ["both have a copier's", [header("\x01", 512), image], [header("\x02", 512), image]],
  ["the dump has 512 more bytes at its end", [image, header("", 512)], [image]],
])("leaves out nothing where %s", (_, dumpParts, imageParts) => {
  const dump = Buffer.concat(dumpParts);
  const { bytes, leftOut } = fitHeader(dump, Buffer.concat(imageParts));
  expect([dump.equals(bytes), leftOut]).toEqual([true, undefined]);
});
