import { changesIn, code, growing, kindsIn } from "../pairs.ts";

const swapped = (isNew, first, second) => (isNew ? [...second, ...first] : [...first, ...second]);

test("of two routines that change places, the smaller has moved", () => {
  const write = (isNew) => swapped(isNew, code("Large", 1, 30), code("Small", 2));
  expect(changesIn(write)).toEqual([["move", 61, 29, 29]]);
});

test("an edit inside a moved routine is a change of its own", () => {
  const write = (isNew) =>
    swapped(isNew, code("Large", 1, 60), code("Small", 2, 30).with(15, `lda #${Number(isNew)}`));
  expect(changesIn(write)).toEqual([
    ["move", 121, 61, 61],
    ["replace", 149, 2, 2],
  ]);
});

test("a short stretch has moved only if it is a thing with a name", () => {
  const write = (start) => (isNew) =>
    swapped(isNew, code("Large", 1, 30), code("Tiny", 2, 4).slice(start));
  expect(kindsIn(write(0))).toEqual(["move"]);
  expect(kindsIn(write(1))).toEqual(["insert", "delete"]);
});

test("of two routines with the same bytes, the one whose name is gone was deleted", () => {
  const write = (gone) => (isNew) =>
    ["One", "Two"].flatMap((name) => (isNew && name === gone ? [] : code(name, 1)));
  expect(changesIn(write("One"))).toEqual([["delete", 0, 29, 0]]);
  expect(changesIn(write("Two"))).toEqual([["delete", 29, 29, 0]]);
});

test("that holds where the run before them is the longer", () => {
  const write = (isNew) => [
    ...code("Long", 2, 40),
    ...(isNew ? [] : code("One", 1)),
    ...code("Two", 1),
    ...code("Last", 3),
  ];
  expect(changesIn(write)).toEqual([["delete", 81, 29, 0]]);
});

test("a program that is stored twice has its edit twice", () => {
  const copy = (isNew) => [...growing("A1", isNew).slice(1), ...code("B1", 1, 40).slice(1)];
  expect(changesIn((isNew) => [...copy(isNew), ...copy(isNew)])).toEqual([
    ["insert", 14, 0, 3],
    ["insert", 124, 0, 3],
  ]);
});

test("code in which every operand differs is matched by its opcodes", () => {
  const use = (isNew, at) => `${["lda", "sta", "inc"][at % 3]} ${0x300 + at + (isNew ? 0x123 : 0)}`;
  expect(changesIn((isNew) => [...Array(200).keys()].map((at) => use(isNew, at)))).toEqual([]);
});
