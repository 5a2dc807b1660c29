import { combine, evaluate, mapLeaves, zipLeaves } from "../../src/model/formula.ts";

const length = (end, start, less = 1) =>
  combine("-", combine("-", { leaf: end }, { leaf: start }), less);
const addresses = { Start: 0x8000, End: 0x8010 };

test("numbers fold, and labels do not", () => {
  expect(combine("<<", 3, 4)).toBe(48);
  expect(evaluate(length("End", "Start"), (name) => addresses[name])).toBe(15);
});

test.each([
  ["/", -7, 2, -3],
  ["%", -7, 2, -1],
  ["/", 7, 0, 0],
  ["<<", 0xe00000, 12, 0xe00000000],
  ["&", -1, 0xffffffff, 0xffffffff],
])("%s of %d and %d is %d", (operator, left, right, result) => {
  expect(evaluate(combine(operator, { leaf: left }, right), (leaf) => leaf)).toBe(result);
});

test("leaves are replaced all or not at all", () => {
  const known = (name) => (name in addresses ? { leaf: addresses[name] } : undefined);
  expect(mapLeaves(length("End", "Start"), known)).toEqual(length(0x8010, 0x8000));
  expect(mapLeaves(length("End", "Other"), known)).toBeUndefined();
});

test("two formulas pair their leaves only where all else is equal", () => {
  const formula = length("a", "b");
  expect(zipLeaves(formula, length("c", "d"))).toEqual(length(["a", "c"], ["b", "d"]));
  expect(zipLeaves(formula, length("a", "b", 5))).toBeUndefined();
  expect(zipLeaves(formula, { ...formula, operator: "+" })).toBeUndefined();
  expect(zipLeaves(formula, { leaf: "a" })).toBeUndefined();
});
