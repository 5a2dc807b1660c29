import { code, growing, verdictsIn } from "../pairs.ts";

const either = (isNew, text) => text.replace(/(\S+)\|(\S+)/g, isNew ? "$2" : "$1");
/** In each line, `old|new` stands for one of the two. */
const verdicts = (...lines) => verdictsIn((isNew) => lines.map((line) => either(isNew, line)));

describe("in the image", () => {
  test("a call to another routine has changed, though that now lies at the old address", () => {
    const write = (isNew) => [
      ...[either(isNew, "jsr Late|Early ; ?"), "rts", ...growing("First", isNew)],
      ...["Early:", "inx", "iny", "rts", ...code("Late", 1)],
    ];
    expect(verdictsIn(write)).toEqual(["changed"]);
  });

  test("so has a call to a routine with the same bytes", () => {
    expect(verdicts("jsr One|Two ; ?", "rts", ...code("One", 1), ...code("Two", 1))).toEqual([
      "changed",
    ]);
  });

  test("so have calls to routines that kept their names and exchanged their code", () => {
    const write = (isNew) => [
      ...["jsr One ; ?", "jsr Two ; ?", "rts"],
      ...[...code("One", isNew ? 2 : 1), ...code("Two", isNew ? 1 : 2)],
    ];
    expect(verdictsIn(write)).toEqual(["changed", "changed"]);
  });

  test("so has a call that counts from a label over an insertion", () => {
    const write = (isNew) => ["jsr Work+20 ; ?", "rts", ...growing("Work", isNew, 2)];
    expect(verdictsIn(write)).toEqual(["changed"]);
  });

  test("a routine that was renamed follows by its bytes", () => {
    const write = (isNew) => [
      ...[either(isNew, "jsr Old|New ; ?"), "rts"],
      ...[...growing("First", isNew), ...code(either(isNew, "Old|New"), 1)],
    ];
    expect(verdictsIn(write)).toEqual(["follows, matched"]);
  });

  test("a routine that was rewritten follows by its name", () => {
    const write = (isNew) => [
      ...["jsr Work ; ?", "rts", ...growing("First", isNew)],
      ...(isNew ? ["sec", "sed", "Work:", "tax", "tay"] : ["clc", "Work:", "inx"]),
      ...code("Last", 1),
    ];
    expect(verdictsIn(write)).toEqual(["follows, named"]);
  });

  test("a label that stands at other bytes explains nothing", () => {
    const write = (isNew) => [
      ...["jsr Entry ; ?", "rts", ...code("First", 1)],
      ...code("Work", 2).toSpliced(isNew ? 5 : 4, 0, "Entry:"),
    ];
    expect(verdictsIn(write)).toEqual(["changed"]);
  });
});

describe("outside the image", () => {
  const REGISTERS = ["VOL1 = $4000", "SWEEP1 = $4001", "VOL2 = $4004", "SWEEP2 = $4005"];
  const MOVED = ["Vol = $4000|$4004", "Sweep = $4001|$4005"];
  const USES = ["sta Vol ; ?", "stx Sweep ; ?", "rts"];
  const CHANGED = ["changed", "changed"];

  test("equates that shift alike follow by name", () => {
    expect(verdicts(...MOVED, ...USES)).toEqual(["follows, named", "follows, named"]);
  });

  test("one equate alone has changed", () => {
    expect(verdicts(MOVED[0], "Sweep = $4001", ...USES)).toEqual(["changed", "unwitnessed"]);
  });

  test.each([
    ["other names", "sta VOL1|VOL2 ; ?", "stx SWEEP1|SWEEP2 ; ?"],
    ["numbers for names", "sta VOL1|$4004 ; ?", "stx SWEEP1|$4005 ; ?"],
    ["names for numbers", "sta $4000|VOL2 ; ?", "stx $4001|SWEEP2 ; ?"],
  ])("no shift explains %s that both versions keep apart", (_, ...uses) => {
    expect(verdicts(...REGISTERS, ...uses, "rts")).toEqual(CHANGED);
  });

  test("no shift explains addresses that another macro body works out", () => {
    const macro = [".macro put at", "sta at+0|at+2", "stx at+1|at+3", ".endmacro"];
    expect(verdicts(...macro, "put $300 ; ?", "rts")).toEqual(CHANGED);
  });

  test("equates do not land on variables that stayed", () => {
    const stayed = ["Low = $14", "High = $15", "sta Low", "sta High"];
    expect(verdicts("Vol = $10|$14", "Sweep = $11|$15", ...stayed, ...USES)).toEqual(CHANGED);
  });

  test("equates that stand for other registers now have changed", () => {
    expect(verdicts(...REGISTERS, "Vol = VOL1|VOL2", "Sweep = SWEEP1|SWEEP2", ...USES)).toEqual(
      CHANGED,
    );
  });
});
