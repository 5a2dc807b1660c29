import { code, growing, kindsIn, verdictsIn, word } from "../pairs.ts";

/** Eight bytes of code, for the halves of an address that goes from $8026 to $8120. */
const around = (lines) => (isNew) => {
  const address = isNew ? 0x8120 : 0x8026;
  return [
    ...lines(`#${word(address & 0xff)} ; ?`, `#${word(address >> 8)} ; ?`),
    ...["rts", ...growing("First", isNew, 250), ...code("Target", 1)],
  ];
};
const FOLLOW = ["follows, matched", "follows, matched"];

test("two numbers that are stored side by side are one address", () => {
  const write = around((low, high) => [`lda ${low}`, "sta $10", `lda ${high}`, "sta $11"]);
  expect(verdictsIn(write)).toEqual(FOLLOW);
});

test("so are two that are pushed, the high one first", () => {
  const write = around((low, high) => [`lda ${high}`, "pha", `lda ${low}`, "pha", "inx", "iny"]);
  expect(verdictsIn(write)).toEqual(FOLLOW);
});

test("two that are used as masks are not", () => {
  const write = around((low, high) => [`and ${low}`, "sta $10", `ora ${high}`, "sta $11"]);
  expect(verdictsIn(write)).toEqual(["changed", "changed"]);
});

test("one half alone is no witness", () => {
  const write = around((low) => [`lda ${low}`, "sta $10", "lda $12", "sta $11"]);
  expect(verdictsIn(write)).toEqual(["changed"]);
});

test("a number is the other half of one that is written with a label", () => {
  const write = around((low) => [`lda ${low}`, "sta $10", "lda #>Target", "sta $11"]);
  expect(verdictsIn(write)).toEqual(["follows, matched"]);
});

describe("two numbers that changed as an address would", () => {
  const load = (low, high) => [`lda #${low}`, "sta $10", `lda #${high}`, "sta $11"];
  const write = (labelled) => (isNew) => {
    const tail = 0x8000 + 8 * (labelled + 1) + 29 + (isNew ? 3 : 0);
    return [
      ...load(tail & 0xff, tail >> 8),
      ...Array(labelled).fill(load("<Tail", ">Tail")).flat(),
      ...[...growing("Middle", isNew), ...code("Tail", 2)],
    ];
  };

  test("follow it", () => expect(kindsIn(write(2))).toEqual(["insert"]));

  test("are a change in a source that writes all its other halves as labels", () => {
    expect(kindsIn(write(20))).toEqual(["replace", "insert"]);
  });
});
