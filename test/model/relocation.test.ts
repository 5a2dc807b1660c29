import { Bits } from "../../src/model/bits.ts";
import { combine } from "../../src/model/formula.ts";
import { Part } from "../../src/model/program.ts";
import { applyRelocation, holdsPart } from "../../src/model/relocation.ts";
import { bytesOf, hexOf } from "../support/gas.ts";

const ORIGIN = 0x128000;
const at = (offset) => ({ space: "image", offset });
const word = (size) => Bits.word(size, "little");

test.each([
  ["a pointer", { bits: word(3) }, "00 83 12"],
  ["Label-1", { bits: word(2), addend: -1 }, "ff 82"],
  ["a low half", { part: Part.Low, addend: -1 }, "ff"],
  ["a high half, after its addend", { part: Part.High, addend: -1 }, "82"],
  ["a high half of 16 bits", { bits: word(2), part: Part.High }, "12 00"],
  ["the third byte", { part: Part.Upper }, "12"],
  ["a bank", { part: Part.Bank }, "03"],
  ["a branch backwards", { base: at(0x304), addend: -1 }, "fb"],
  ["a length", { target: combine("-", { leaf: at(0x300) }, { leaf: at(0x2f0) }) }, "10"],
  ["a pointer in 64 bits", { bits: word(8), addend: 1 }, "01 83 12 00 00 00 00 00"],
])("%s", (_, given, bytes) => {
  const plain = { bits: word(1), part: Part.Whole, target: { leaf: at(0x300) }, addend: 0 };
  const relocation = { ...plain, ...given };
  const image = new Uint8Array(relocation.bits.size);
  applyRelocation(image, 0, relocation, {
    addressOf: ({ offset }) => ORIGIN + offset,
    bankOf: ({ offset }) => offset >> 8,
  });
  expect(hexOf(image)).toBe(bytes);
});

test("bits hold one part of an address and not another", () => {
  const holds = (part) => holdsPart(bytesOf("00 83"), 1, word(1), part, 0x128300);
  expect([Part.Low, Part.High, Part.Upper].map(holds)).toEqual([false, true, false]);
});
