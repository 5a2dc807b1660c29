import { Correspondence } from "../../../src/compare/correspondence.ts";
import { Framing } from "../../../src/compare/framing.ts";
import { AddressMap } from "../../../src/compare/match/address-map.ts";
import { cheapestPath } from "../../../src/compare/match/cheapest-path.ts";
import { Costs } from "../../../src/compare/match/costs.ts";
import { programsOf } from "../pairs.ts";

/** The matched pieces, with no earlier map for a guide. */
function pathOf(old, next) {
  const [from, to] = programsOf((isNew) => (isNew ? next : old)).map((each) => new Framing(each));
  const costs = new Costs(new Correspondence(from, to, new AddressMap([], from.image, to.image)));
  const whole = { oldStart: 0, oldEnd: from.image.length, newStart: 0, newEnd: to.image.length };
  return cheapestPath(costs, whole).map((piece) => [piece.old, piece.new, piece.size]);
}

test("another operand keeps its instruction in step", () => {
  expect(pathOf(["lda #1", "rts"], ["lda #2", "rts"])).toEqual([[0, 0, 3]]);
});

test("edited data stays in step", () => {
  expect(pathOf([".byte 1, 2, 3, 4"], [".byte 1, 9, 8, 4"])).toEqual([[0, 0, 4]]);
});

test("a gap takes whole instructions, though their operands are equal", () => {
  expect(pathOf(["inx", "lda $1234", "rts"], ["inx", "ldx $1234", "rts"])).toEqual([
    [0, 0, 1],
    [4, 4, 1],
  ]);
});

test("a stray equal byte does not split a change", () => {
  expect(pathOf(["inx", "clc", "dex", "rts"], ["iny", "clc", "dey", "rts"])).toEqual([[3, 3, 1]]);
});

test("the path leaves the diagonal where an insertion and a deletion cancel", () => {
  const kept = ["inx", "iny", "dex", "dey", "clc", "sec", "tax", "tay", "txa", "tya", "pha", "pla"];
  const other = Array(4).fill("nop");
  expect(pathOf([...other, ...kept], [...kept, ...other])).toEqual([[4, 0, 12]]);
});

test("a label of one name decides between equal paths", () => {
  const around = (before, after) => [
    ...Array(before).fill("inx"),
    "Here:",
    ...Array(after).fill("inx"),
  ];
  const gapAt = (next) => pathOf(["clc", ...around(3, 3), "rts"], ["clc", ...next, "rts"])[1][0];
  expect(gapAt(around(4, 3))).toBeLessThanOrEqual(4);
  expect(gapAt(around(3, 4))).toBeGreaterThanOrEqual(4);
});
