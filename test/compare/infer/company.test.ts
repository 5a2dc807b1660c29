import { banked, disguised, row } from "../../support/idioms.ts";
import { code, growing } from "../pairs.ts";

const NAMES = ["Ant", "Bee", "Cat", "Dog", "Elk", "Fox"];
const inBytes = (target) => `.byte {<(${target})}, {>(${target})}`;

/** The labels of the changes, where some lines under `Table` point at what lies behind a routine that grew. */
const changedWith = (...lines) =>
  disguised((isNew) => [
    ...["Early:", row(5, 20), "Table:", ...lines],
    ...[...growing("Main", isNew), ...code("Next", 1), "Notes:", row(7, 40)],
  ]).changed();

describe("a word that moved as its target did is a pointer", () => {
  test.each([
    ["where that is a routine", [inBytes("Next")]],
    ["beside another that moved", [inBytes("Notes+3"), inBytes("Notes+9")]],
    [
      "between two that point at what stayed",
      [inBytes("Early+2"), inBytes("Notes+9"), inBytes("Early+5")],
    ],
    ["behind a call", ["jsr Next", inBytes("Notes+9")]],
    [
      "in a record with two that are known",
      [".addr Next", ".byte 7", inBytes("Notes+9"), ".byte 7, 7", ".addr Notes"],
    ],
  ])("%s", (_, lines) => expect(changedWith(...lines)).toEqual(["Main"]));

  test.each([
    ["by itself", [inBytes("Notes+9")]],
    ["beside one that points at what stayed", [inBytes("Early+2"), inBytes("Notes+9")]],
    ["in a record with one that is known", [".addr Next", ".byte 7", inBytes("Notes+9")]],
  ])("but not %s", (_, lines) => expect(changedWith(...lines)).toEqual(["Table", "Main"]));
});

test("entries that count from before their tables are pointers, though they lead into instructions", () => {
  const { changed } = disguised((isNew) => [
    ...["Table:", ...NAMES.map((name) => inBytes(`${name}-2`)), ...growing("Main", isNew)],
    ...NAMES.flatMap((name, at) => [
      ...code(`Run${name}`, at + 1, 3),
      "jmp Main",
      `${name}:`,
      row(at, 4),
    ]),
  ]);
  expect(changed()).toEqual(["Main"]);
});

describe("pointers into the middle of data, behind one command byte", () => {
  const script = (count) =>
    disguised((isNew) => [
      "Script:",
      ...NAMES.slice(0, count).flatMap((_, at) => [
        row(at, 9 + at),
        ".byte 200",
        inBytes(`Notes+${5 * at + 1}`),
      ]),
      ...[...growing("Main", isNew), "Notes:", row(7, 40)],
    ]).changed();

  test("are believed where several moved", () => expect(script(5)).toEqual(["Main"]));
  test("are changes where two did", () => expect(script(2)).toContain("Script"));
});

describe("with banks, of which only the second grew", () => {
  const changed = (entries) =>
    disguised(
      (isNew) => [
        ...['.segment "B0"', "Still:", row(1, 120)],
        ...['.segment "B1"', ...growing("Grown", isNew), "Moved:", row(2, 120)],
        ...['.segment "B2"', row(3, 120), '.segment "CODE"', "Main:", "rts", "Table:"],
        ...entries.map(inBytes),
      ],
      banked(),
    ).changed();
  /** Every eighth entry leads into the bank that grew, and the others to where only the first bank stayed. */
  const table = (length) =>
    Array.from({ length }, (_, at) => (at % 8 === 3 ? `Moved+${at}` : `Still+${40 + at}`));

  test("a long table follows where four of its entries moved", () => {
    expect(changed(table(32))).toEqual(["Grown"]);
  });

  test("a shorter one is a change", () => {
    expect(changed(table(24))).toContain("Table");
  });
});
