import { routine } from "../../support/trees.ts";
import { code, growing, kindsIn, verdictsIn, word } from "../pairs.ts";

/** One statement of three bytes. Stays is at $8004, and Moves at $8021, or at $8024 in the new version. */
const around =
  (old, next = old) =>
  (isNew) => [
    `${isNew ? next : old} ; ?`,
    ...(/^\./.test(old) ? ["nop"] : []),
    "rts",
    ...growing("Stays", isNew),
    ...code("Moves", 1),
    ...["Table:", ".byte 1, 2, 3, 4", "End:", ".byte 5"],
  ];

test.each([
  ["jsr Moves", "jsr Moves", "follows, named"],
  [".addr Table+2", ".addr Table+2", "follows, named"],
  ["jsr $8021", "jsr $8024", "follows, matched"],
  ["jsr Moves", "jsr $8024", "follows, matched"],
  [".word $8021", ".word $8024", "follows, matched"],
  [".word $8020", ".word $8023", "follows, matched"],

  [".word $8021", ".word $8021", "constant"],
  ["sta $8021", "sta $8021", "constant"],
  ["jsr $8021", "jsr $8021", "changed"],
  ["lda $803e", "lda $803e", "changed"],
  ["jsr $8004", "jsr $8004", "unwitnessed"],
  ["lda $0300", "lda $0300", "unwitnessed"],
  ["jsr $8021", "jsr $8026", "changed"],
  ["jsr $8004", "jsr $8007", "changed"],
  ["lda $0300", "lda $0303", "changed"],
])("%s and %s: %s", (old, next, verdict) => {
  expect(verdictsIn(around(old, next))).toEqual([verdict]);
});

test("numeric variables that shift alike follow by assumption", () => {
  const write = (isNew) => [
    ...[0x300, 0x301].map((at) => `lda ${at + (isNew ? 4 : 0)} ; ?`),
    "rts",
  ];
  expect(verdictsIn(write)).toEqual(["follows, assumed", "follows, assumed"]);
});

test("an immediate that stayed while its place moved is a constant", () => {
  const write = (isNew) => [
    "ld xwa, 0xe0004f ; ?",
    ...routine("A1", 1),
    ...(isNew ? ["nop"] : []),
    ...routine("B1", 2),
    ...routine("C1", 3),
  ];
  expect(verdictsIn(write, "tlcs900")).toEqual(["constant"]);
});

test("a word that changed by the shift is a change where it means the inside of an instruction", () => {
  const write = (isNew) => [
    `.word ${isNew ? "$8023" : "$8020"} ; ?`,
    ...growing("First", isNew),
    "lda $1234",
    "rts",
  ];
  expect(verdictsIn(write)).toEqual(["changed"]);
});

test("a number that is spelt as a pattern is no witness", () => {
  const binary = (value) => `.word %${value.toString(2)}`;
  expect(verdictsIn(around(binary(0x8021), binary(0x8024)))).toEqual(["changed"]);
});

describe("an expression", () => {
  test.each([
    [".word Moves-Stays", ".word Moves-Stays", "follows, named"],
    [".word Moves-Stays", ".word 32", "follows, named"],
    [".word Moves-Stays-1", ".word Moves-Stays-5", "changed"],
    [".word Moves-Stays", ".word Table-Stays", "changed"],
    [".word (Moves-Stays)*2", ".word (Moves-Stays)+2", "changed"],
    [".addr Table+1", ".addr Table+2", "changed"],
    ["sta Table+3", "sta Table", "changed"],
  ])("%s and %s: %s", (old, next, verdict) => {
    expect(verdictsIn(around(old, next))).toEqual([verdict]);
  });

  test.each([
    ".word <Moves",
    ".word >Moves",
    "lda a:<Moves",
    ".dword >Moves",
    ".word <(Moves-Stays)",
  ])("%s, a half in a wider field, follows", (line) => {
    const write = (isNew) => [`${line} ; ?`, ...growing("Stays", isNew, 250), ...code("Moves", 1)];
    expect(verdictsIn(write)).toEqual(["follows, named"]);
  });

  test.each([
    [".quad B1", ".quad B1", "follows, named"],
    [".quad B1-A1", ".quad B1-A1", "follows, named"],
    [".quad 0x1000000000000001", ".quad 0x1000000000000002", "changed"],
  ])("%s and %s: %s", (old, next, verdict) => {
    const write = (isNew) => [
      `${isNew ? next : old} ; ?`,
      ...routine("A1", 1).toSpliced(5, 0, ...(isNew ? ["nop"] : [])),
      ...routine("B1", 2),
    ];
    expect(verdictsIn(write, "tlcs900")).toEqual([verdict]);
  });
});

describe("with new code before a routine", () => {
  /** The routine is at $8024, and so is the new code. */
  const write =
    (added, ...calls) =>
    (isNew) => [
      ...calls.map((call) => `jsr ${word(isNew ? call : 0x8024)} ; ?`),
      ...["rts", ...code("First", 1), ...(isNew ? added : []), ...code("Second", 2).slice(1)],
    ];

  test("calls may go to its start if it runs into the routine", () => {
    expect(verdictsIn(write(["inx", "iny"], 0x8024, 0x8024))).toEqual([
      "unwitnessed",
      "unwitnessed",
    ]);
  });

  test("they have changed if it returns", () => {
    expect(verdictsIn(write(["inx", "rts"], 0x8024, 0x8024))).toEqual(["changed", "changed"]);
  });

  test("of two calls that part ways, one has changed", () => {
    expect(verdictsIn(write(["inx", "iny"], 0x8024, 0x8026))).toEqual([
      "changed",
      "follows, matched",
    ]);
  });
});

test("a branch that keeps its distance over an insertion has changed", () => {
  const write = (isNew) => ["bne *+31", ...growing("Skipped", isNew), ...code("Next", 1)];
  expect(kindsIn(write)).toEqual(["replace", "insert"]);
});
