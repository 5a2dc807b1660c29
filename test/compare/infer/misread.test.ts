import { Correspondence } from "../../../src/compare/correspondence.ts";
import { Framing, Unit } from "../../../src/compare/framing.ts";
import { rereadMovedOperands } from "../../../src/compare/infer/misread.ts";
import { AddressMap } from "../../../src/compare/match/address-map.ts";
import { code, growing, programsOf } from "../pairs.ts";

/** The routine at $801D moves to $8020. The lines that `rest` writes start at old offset 58. */
function rereadIn(rest, { isRaw = true, hole = undefined } = {}) {
  const programs = programsOf((isNew) => [
    ...[...growing("First", isNew), ...code("Second", 1)],
    ...rest(isNew ? "$20" : "$1d"),
  ]);
  const [from, to] = programs.map((program) => new Framing(program, isRaw));
  const { length } = from.image;
  const [start, end] = hole ?? [length, length];
  const pieces = [
    { old: 0, new: 0, size: 14 },
    { old: 14, new: 17, size: start - 14 },
    { old: end, new: end + 3, size: length - end },
  ];
  rereadMovedOperands(new Correspondence(from, to, new AddressMap(pieces, from.image, to.image)));
  const decoded = ({ units }) => [...units.keys()].filter((at) => units[at] === Unit.Decoded);
  expect(decoded(to)).toEqual(decoded(from).map((at) => at + 3));
  return decoded(from);
}

/** A byte of data, $A9, has swallowed the opcode of `jsr Second`. */
const swallowed = (low) => ["lda #$20", `.byte ${low}, $80`, "rts"];

test("an operand that moved with its target puts a listing back in step", () => {
  expect(rereadIn(swallowed)).toEqual([59]);
});

test("so does one that the map has left out for being out of step", () => {
  expect(rereadIn(swallowed, { hole: [58, 62] })).toEqual([59]);
});

test("a source that people have worked on keeps its reading", () => {
  expect(rereadIn(swallowed, { isRaw: false })).toEqual([]);
});

test("an operand that changed in another way shows nothing", () => {
  expect(rereadIn((low) => swallowed(low === "$20" ? "$21" : low))).toEqual([]);
});

describe("among bytes, a moved address is an operand", () => {
  const DATA = ".byte 2, 2, 2, 2, 2, 2, 2, 2, 2";

  test("where its instruction leads into code", () => {
    expect(rereadIn((low) => [DATA, `.byte $ad, ${low}, $80, $e8`, "rts"])).toEqual([67]);
  });

  test("where it is that of a jump just behind code", () => {
    expect(rereadIn((low) => [`.byte 2, $4c, ${low}, $80`, DATA])).toEqual([59]);
  });

  test("and nowhere else", () => {
    expect(rereadIn((low) => [DATA, `.byte $ad, ${low}, $80`, DATA])).toEqual([]);
  });
});
