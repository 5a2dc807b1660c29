import { comparedPart } from "../../src/dump/part.ts";

const dump = {
  bytes: Uint8Array.of(0, 1, 2, 3, 4, 5),
  address: 0x100,
  gaps: [
    { start: 0, end: 1 },
    { start: 3, end: 6 },
  ],
};

test("a part keeps its address and its gaps", () => {
  expect(comparedPart(dump, { romPart: { offset: 2, size: 2 } })).toEqual({
    bytes: Uint8Array.of(2, 3),
    address: 0x102,
    gaps: [{ start: 1, end: 2 }],
  });
});

test.each([{ offset: 7 }, { offset: 2, size: 5 }])("%j lies outside", (romPart) => {
  expect(() => comparedPart(dump, { rom: "a.rom", romPart })).toThrow("a.rom has 6 bytes");
});
