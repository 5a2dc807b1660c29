import { code, growing, verdictsIn, word } from "../pairs.ts";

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
