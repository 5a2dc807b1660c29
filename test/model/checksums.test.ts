import { gameBoyChecksums, isValid, snesChecksums } from "../../src/model/checksums.ts";

test("the Game Boy's are those of rgbfix v1.0.3", () => {
  const image = Buffer.from(Uint8Array.from({ length: 0x8000 }, (_, at) => at * 7 + 3));
  for (const checksum of gameBoyChecksums) {
    expect(isValid(checksum, image)).toBe(false);
    checksum.bits.write(image, checksum.offset, checksum.compute(image));
  }
  expect(image.toString("hex", 0x14d, 0x150)).toBe("dcc06d");
});

test.each([
  ["a whole chip", 0x10000, 0, 0x1fe + 1 + 2],
  ["a half that is seen twice", 0x18000, 0, 0x1fe + 1 + 2 * 2],
  ["a copier's header", 0x10000, 512, 0x1fe + 1 + 2],
])("the SNES's checksum with %s", (_, size, header, expected) => {
  const image = new Uint8Array(header + size).fill(9, 0, header);
  image.set([0x34, 0x12, 0xcb, 0xed], header + 0x7fdc);
  [image[header], image[image.length - 1]] = [1, 2];
  expect(snesChecksums(image).map((each) => [each.offset - header, each.compute(image)])).toEqual([
    [0x7fde, expected],
    [0x7fdc, 0xffff - expected],
  ]);
});
