import { RamMap } from "../../../src/compare/match/ram-map.ts";
import { NONE } from "../../../src/model/program.ts";

const mapOf = (uses) =>
  RamMap.from(uses.map(([old, next, isCertain]) => ({ old, new: next, isCertain })));

test.each([
  [
    "neighbours that shift alike have moved",
    [
      [10, 50],
      [12, 52],
    ],
    [50, 52],
  ],
  [
    "one address alone has not, however often it is used",
    [
      [10, 50],
      [10, 50],
    ],
    [NONE, NONE],
  ],
  [
    "nor have two that lie far apart",
    [
      [10, 50],
      [1010, 1050],
    ],
    [NONE, NONE],
  ],
  [
    "nor have two that shift differently",
    [
      [10, 50],
      [12, 53],
    ],
    [NONE, NONE],
  ],
  [
    "nor have two with a variable between them that stayed",
    [
      [10, 50],
      [11, 11],
      [12, 52],
    ],
    [NONE, NONE, NONE],
  ],
  [
    "one use that stayed outweighs those that did not",
    [
      [10, 50],
      [10, 50],
      [10, 10],
      [12, 52],
    ],
    [NONE, NONE, NONE, NONE],
  ],
  [
    "a use that went elsewhere is an edit of its own",
    [
      [10, 50],
      [10, 99],
      [12, 52],
    ],
    [50, 50, 52],
  ],
  [
    "nothing lands on a variable that stayed",
    [
      [10, 50],
      [12, 52],
      [50, 50],
      [52, 52],
    ],
    [NONE, NONE, NONE, NONE],
  ],
  [
    "a variable behind what the linker moved goes along",
    [
      [10, 50, true],
      [1010, 1050],
    ],
    [50, 1050],
  ],
  [
    "one far before it does not",
    [
      [10, 50],
      [1010, 1050, true],
    ],
    [NONE, 1050],
  ],
  ["what the linker moved needs no neighbour", [[10, 50, true]], [50]],
])("%s", (_, uses, expected) => {
  expect(uses.map(([old]) => mapOf(uses).toNew(old))).toEqual(expected);
});

test("a run holds what lies between its variables, and ends before one that stayed", () => {
  const map = mapOf([
    [10, 110],
    [60, 160],
    [62, 62],
  ]);
  expect(map.runs).toEqual([{ old: 10, new: 110, size: 52 }]);
  expect([map.toNew(40), map.inverse.toNew(140)]).toEqual([140, 40]);
});
