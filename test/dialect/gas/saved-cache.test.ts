import { deserialize, serialize } from "node:v8";
import {
  restoreLineKnowledge,
  saveLineKnowledge,
} from "../../../src/dialect/gas/assemble/saved-cache.ts";
import { DistinctLines } from "../../../src/source/distinct-lines.ts";
import { assemble, hexOf } from "../../support/gas.ts";
import { assembled, lines } from "../../support/gas-cases.ts";

const imageOf = (source) =>
  hexOf(assemble(typeof source === "string" ? lines(source) : source).image);

function saveAndRestore() {
  const saved = serialize(saveLineKnowledge([{ cpu: "tlcs900", era: "current" }]));
  restoreLineKnowledge(deserialize(saved));
}

test("every case gives its image from restored lines, none of which is new", () => {
  const cases = Object.values(assembled).flat();
  for (const [source] of cases) imageOf(source);
  const before = DistinctLines.shared;
  saveAndRestore();
  expect(DistinctLines.shared).not.toBe(before);
  expect(cases.map(([source]) => imageOf(source))).toEqual(cases.map(([, image]) => image));
  expect(DistinctLines.shared.count).toBe(before.count);
});

describe.each([
  ["in one process", () => {}],
  ["across a restore", saveAndRestore],
])("%s, a line follows the meaning that its build gives it", (_, between) => {
  test.each([
    // 0x1b is `jp` with a 24-bit address.
    [
      "a constant, then a label",
      ".set Far, 0x123456 ¦ jp Far",
      "1b 56 34 12",
      "jp Far ¦ Far:",
      "1b 04 00 00",
    ],
    [
      "a label, then a constant",
      ".long Near ¦ Near:",
      "04 00 00 00",
      "Near = 9 ¦ .long Near",
      "09 00 00 00",
    ],
    ["a mnemonic, then a macro", "ret", "0e", ".macro ret ¦ .byte 1 ¦ .endm ¦ ret", "01"],
  ])("%s", (_, first, firstImage, second, secondImage) => {
    for (const [source, image] of [
      [first, firstImage],
      [second, secondImage],
      [first, firstImage],
    ]) {
      expect(imageOf(source)).toBe(image);
      between();
    }
  });
});
