import { changesIn, code, growing, kindsIn } from "../pairs.ts";

/** Three more bytes at offset 18, then `fill(isNew)` at Free. */
const withFill = (first, fill) => (isNew) => [
  ...[first, "rts", ...growing("First", isNew), "Free:", fill(isNew), ...code("Last", 1)],
];
const shrinks = (isNew) => `.res ${isNew ? 37 : 40}, 1`;
const shrinksAsBytes = (isNew) => `.byte ${Array(isNew ? 37 : 40).fill(1)}`;

test("a changed byte is shown as its whole instruction", () => {
  expect(changesIn((isNew) => ["inx", `lda $${isNew ? 13 : 12}34`, "rts"])).toEqual([
    ["replace", 1, 3, 3],
  ]);
});

test.each([shrinks, shrinksAsBytes])(
  "fill that absorbs a shift is padding, unless code reads it",
  (fill) => {
    expect(kindsIn(withFill("jsr Last", fill))).toEqual(["insert", "padding"]);
    expect(kindsIn(withFill("lda Free,x", fill))).toEqual(["insert", "delete"]);
  },
);

test("fill of another value is a change", () => {
  const fill = (isNew) => (isNew ? ".res 37, 0" : ".res 40, 1");
  expect(kindsIn(withFill("jsr Last", fill))).toEqual(["insert", "replace"]);
});

test("alignment is padding where it answers a shift, and a change where it makes one", () => {
  const write = (added, boundary) => (isNew) => [
    ...["ret", ...Array(isNew ? added : 0).fill("inc 1, wa")],
    ...["ldw bc, 1", "ldw de, 2", "ldw hl, 3", `.balign ${isNew ? boundary : 16}, 0xff`],
    ...["ldw bc, 4", "ldw de, 5", "ldw hl, 6", "ret"],
  ];
  expect(kindsIn(write(4, 16), "tlcs900")).toEqual(["insert", "padding"]);
  expect(kindsIn(write(0, 32), "tlcs900")).toEqual(["insert"]);
});
