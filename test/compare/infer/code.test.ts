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

test("those operands may be variables that moved", () => {
  const write = (isNew) => [
    ...[0, 1].map((at) => `lda ${0x300 + at + (isNew ? 4 : 0)}`),
    ...code("First", 1),
    `.byte $a9, $01, $8d, ${isNew ? 4 : 0}, $03, $e8, $60`,
  ];
  expect(decodedIn(write)).toEqual([2, 3, 1, 1]);
});

test("bytes that merely decode are data", () => {
  expect(decodedIn(() => [...code("First", 1), "Table:", BYTES])).toEqual([]);
});

test("a record is data where the source has its pointer as a word", () => {
  const record = (isNew) => [
    ".byte $a9, $01, $20",
    `.word ${isNew ? "$8020" : "$801d"}`,
    ".byte $e8, $60",
  ];
  const write = (isNew) => [...growing("First", isNew), ...code("Second", 1), ...record(isNew)];
  expect(decodedIn(write)).toEqual([]);
});

test("code goes on behind the argument of a call among the bytes", () => {
  const take = ["pla", "sta $00", "pla", "sta $01", "ldy #1", "lda ($00),y", "inc $00"];
  const back = ["lda $01", "pha", "lda $00", "pha", "rts"];
  const write = () => [
    "jmp Work",
    "Take:",
    ...take,
    ...back,
    "Work:",
    ".byte $20, $03, $80, $02, $e8, $c8, $60",
  ];
  expect(decodedIn(write)).toEqual([3, 1, 1, 1]);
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

  test("the widths follow the code, and not the order of its lines", () => {
    const write = () => [
      "rep #$30",
      "jmp Late",
      "Early:",
      "sep #$30",
      "rts",
      "Late:",
      "jmp Work",
      "Work:",
      LOADS,
    ];
    expect(decodedIn(write, "65816")).toEqual([3, 3, 1]);
  });

  test("bytes that are reached with two widths stay bytes", () => {
    const write = () => ["rep #$30", "jsr Work", "sep #$30", "jsr Work", "rts", "Work:", LOADS];
    expect(decodedIn(write, "65816")).toEqual([]);
  });

  test("a sibling's instructions tell the width", () => {
    const instructions = [".a16", "lda #$e801", "inx", "iny", "rts"];
    const write = (isNew) => [
      ...code("First", 1),
      ...(isNew ? instructions : [".byte $a9, $01, $e8, $e8, $c8, $60"]),
    ];
    expect(decodedIn(write, "65816")).toEqual([3, 1, 1, 1]);
  });

  test("the size of an instruction in the source tells the width", () => {
    const write = () => [".a16", "lda #$1234", "jmp Work", "Work:", LOADS];
    expect(decodedIn(write, "65816")).toEqual([3, 2, 1, 1]);
  });
});
