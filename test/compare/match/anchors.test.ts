import { findAnchors, withoutFields } from "../../../src/compare/match/anchors.ts";
import { hexOf } from "../../support/gas.ts";
import { noise } from "../../support/trees.ts";
import { programsOf } from "../pairs.ts";

function anchorsOf(old, next) {
  const [a, b] = [Buffer.concat(old), Buffer.concat(next)];
  const whole = { oldStart: 0, oldEnd: a.length, newStart: 0, newEnd: b.length };
  return findAnchors(a, b, [whole], 8).map((anchor) => [anchor.old, anchor.new, anchor.size]);
}
const [first, second, added] = [noise(1, 300), noise(2, 300), noise(3, 5)];

test("each stretch that both images have is one anchor, in any order", () => {
  expect(anchorsOf([first, second], [second, added, first])).toEqual([
    [0, 305, 300],
    [300, 0, 300],
  ]);
});

test("of a program that is stored twice, each copy goes with its own", () => {
  expect(
    anchorsOf([first, second, first, second], [first, added, second, first, added, second]),
  ).toEqual([
    [0, 0, 300],
    [300, 305, 600],
    [900, 910, 300],
  ]);
});

test("fill gives no anchor beyond its first window", () => {
  expect(anchorsOf([first, Buffer.alloc(300)], [second, Buffer.alloc(400)])).toEqual([
    [300, 300, 8],
  ]);
});

test("without its fields, code is its opcodes", () => {
  const [{ image, fields }] = programsOf(() => ["lda $1234", "jmp $8000", ".byte 7"]);
  expect(hexOf(withoutFields(image, fields))).toBe("ad 00 00 4c 00 00 07");
});
