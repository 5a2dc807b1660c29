import { Unit } from "../../../src/compare/framing.ts";
import { code, compared, growing } from "../pairs.ts";

/** The sizes of the instructions that were found among the old version's bytes. */
function decodedIn(write, cpu = "6502") {
  const { from } = compared(write, cpu).old.addresses;
  return [...from.units.keys()]
    .filter((at) => from.units[at] === Unit.Decoded)
    .map((at) => from.unitEnd(at) - at);
}
const BYTES = ".byte $a9, $01, $8d, $00, $03, $e8, $60";

test("bytes are code where control reaches them", () => {
  expect(decodedIn(() => ["jmp Work", "Work:", BYTES])).toEqual([2, 3, 1, 1]);
});

test("bytes are code where the sibling has instructions", () => {
  const instructions = ["lda #1", "sta $300", "inx", "rts"];
  const write = (isNew) => [...code("First", 1), ...(isNew ? instructions : [BYTES])];
  expect(decodedIn(write)).toEqual([2, 3, 1, 1]);
});

test("bytes are code where their operands follow the map", () => {
  const call = (isNew) => `.byte $a9, $01, $20, ${isNew ? "$20" : "$1d"}, $80, $e8, $60`;
  const write = (isNew) => [...growing("First", isNew), ...code("Second", 1), call(isNew)];
  expect(decodedIn(write)).toEqual([2, 3, 1, 1]);
});

test("bytes that merely decode are data", () => {
  expect(decodedIn(() => [...code("First", 1), "Table:", BYTES])).toEqual([]);
});

describe("on the 65816", () => {
  const LOADS = ".byte $a9, $01, $e8, $a2, $02, $e8, $60";

  test.each([
    ["sep #$30", [2, 1, 2, 1, 1]],
    ["rep #$20", [3, 2, 1, 1]],
    ["rep #$10", [2, 1, 3, 1]],
    ["rep #$30", [3, 3, 1]],
  ])("the widths after %s reach the routine that is called", (setting, sizes) => {
    expect(decodedIn(() => [setting, "jsr Work", "rts", "Work:", LOADS], "65816")).toEqual(sizes);
  });

  test("a width that is set among the bytes holds from there", () => {
    const write = () => ["jmp Work", "Work:", ".byte $c2, $20", LOADS];
    expect(decodedIn(write, "65816")).toEqual([2, 3, 2, 1, 1]);
  });

  test("the size of an instruction in the source tells the width", () => {
    const write = () => [".a16", "lda #$1234", "jmp Work", "Work:", LOADS];
    expect(decodedIn(write, "65816")).toEqual([3, 2, 1, 1]);
  });
});
