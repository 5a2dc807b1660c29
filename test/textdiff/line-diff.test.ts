import { diffArrays } from "diff";
import fc from "fast-check";
import { heaviestChain } from "../../src/source/chain.ts";
import { diffLines } from "../../src/textdiff/line-diff.ts";

const lines = (most) => fc.array(fc.nat(9).map(String), { maxLength: most, size: "max" });
const sizeOf = (hunks) =>
  hunks.reduce((sum, h) => sum + h.oldEnd - h.oldStart + h.newEnd - h.newStart, 0);

test("the hunks turn one list into the other", () => {
  const holds = (a, b) => {
    const patched = [...a];
    for (const { oldStart, oldEnd, newStart, newEnd } of diffLines(a, b).toReversed()) {
      patched.splice(oldStart, oldEnd - oldStart, ...b.slice(newStart, newEnd));
    }
    expect(patched).toEqual(b);
  };
  fc.assert(fc.property(lines(150), lines(150), holds), { seed: 1 });
});

test("a short diff is as small as that of the diff package", () => {
  const holds = (a, b) => {
    const least = diffArrays(a, b).reduce(
      (sum, part) => sum + (part.added || part.removed ? part.count : 0),
      0,
    );
    expect(sizeOf(diffLines(a, b))).toBe(least);
  };
  fc.assert(fc.property(lines(30), lines(30), holds), { seed: 1 });
});

test("many edits among repeated lines do not count the whole file", () => {
  const a = Array.from({ length: 20_000 }, () => "same");
  const b = a.map((line, at) => (at % 20 === 7 ? "other" : line));
  expect(sizeOf(diffLines(a, b))).toBe(2000);
});

test("the heaviest chain prefers weight to length", () => {
  expect(heaviestChain([5, 1, 2, 3])).toEqual([1, 2, 3]);
  expect(heaviestChain([5, 1, 2, 3], (index) => (index === 0 ? 10 : 1))).toEqual([0]);
});
