import { Bits } from "../../src/model/bits.ts";
import { bytesOf, hexOf } from "../support/gas.ts";

/** The low nibble of one byte, above all of the next. */
const twelve = Bits.of([
  { byte: 1, shift: 0, count: 8 },
  { byte: 0, shift: 0, count: 4 },
]);

function written(bits, before, value) {
  const bytes = bytesOf(before);
  bits[typeof value === "bigint" ? "writeWide" : "write"](bytes, 0, value);
  return hexOf(bytes);
}

test("a word is read in its byte order", () => {
  const bytes = bytesOf("00 12 34 56");
  expect(Bits.word(3, "little").read(bytes, 1)).toBe(0x563412);
  expect(Bits.word(3, "big").read(bytes, 1)).toBe(0x123456);
});

test("packed bits are read and written without their neighbours", () => {
  expect([twelve.size, twelve.range]).toEqual([2, 4096]);
  expect(twelve.read(bytesOf("a1 23"), 0)).toBe(0x123);
  expect(written(twelve, "a1 23", 0x7456)).toBe("a4 56");
});

test("a negative value is in two's complement", () => {
  expect(written(twelve, "a0 00", -2)).toBe("af fe");
  expect(twelve.readSigned(bytesOf("af fe"), 0)).toBe(-2);
  expect(twelve.readSigned(bytesOf("a7 ff"), 0)).toBe(2047);
});

test("all of 64 bits can be written and told apart", () => {
  const [quad, zeros] = [Bits.word(8, "big"), "00".repeat(8)];
  expect(written(quad, zeros, -2)).toBe("ff ff ff ff ff ff ff fe");
  expect(written(quad, zeros, 0x8000000000000001n)).toBe("80 00 00 00 00 00 00 01");
  expect(quad.areEqual(bytesOf("8000000000000001"), 0, bytesOf("8000000000000002"), 0)).toBe(false);
});

test("a difference lies inside the bits or outside them", () => {
  const [bytes, otherValue, otherOpcode] = ["a1 23", "a4 56", "b1 23"].map(bytesOf);
  expect(twelve.areEqual(bytes, 0, otherValue, 0)).toBe(false);
  expect(twelve.coversDifference(bytes, 0, otherValue, 0)).toBe(true);
  expect(twelve.areEqual(bytes, 0, otherOpcode, 0)).toBe(true);
  expect(twelve.coversDifference(bytes, 0, otherOpcode, 0)).toBe(false);
});

test("the lowest bits of a big-endian word are in its last byte", () => {
  expect(written(Bits.word(2, "big").lowest(8), "11 22", 0x33)).toBe("11 33");
});

test("equal layouts are one object, which its id gives back", () => {
  expect(Bits.word(1, "big")).toBe(Bits.word(1, "little"));
  expect(Bits.byId(twelve.id)).toBe(twelve);
});
