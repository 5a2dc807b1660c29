import { disguised } from "../../support/idioms.ts";
import { code, growing } from "../pairs.ts";

describe("a mirror", () => {
  const write = (last) => (isNew) => [
    "Main:",
    ...["jsr {Draw+$4000}", "jsr {Play+$4000}", "jsr {Wait+$4000}", "lda {Notes+$4000},x"],
    ...[`jmp {${last(isNew)}+$4000}`, ...growing("Init", isNew)],
    ...[...code("Draw", 2), ...code("Play", 3), ...code("Wait", 4), "Notes:", ".byte 1, 2, 3"],
  ];

  test("is found from the jumps that moved, and written from the labels", () => {
    const { changed, expectToFollow } = disguised(write(() => "Init"));
    expect(changed()).toEqual(["Init"]);
    expectToFollow("Init", "Play", "Notes");
  });

  test("shows a jump that was sent elsewhere", () => {
    expect(disguised(write((isNew) => (isNew ? "Play" : "Draw"))).changed()).toContain("Main");
  });

  test("is not made of variables that moved as the code did", () => {
    const variables = (isNew) => [
      ...["Main:", "inc {Draw-$7000}", "inc {Play-$7000}", "jsr $1000", "rts"],
      ...[...growing("Init", isNew), ...code("Draw", 2), ...code("Play", 3)],
    ];
    expect(disguised(variables).fixed()["v1/main.s"]).not.toMatch(/inc Draw/);
  });
});

describe("code that is copied to RAM", () => {
  const COPIES = {
    "an indexed loop": ["Copy:", "lda Driver,x", "sta $0600,x", "dex", "bpl Copy"],
    "a routine that is given both addresses": ["jsr Move", ".addr Driver, $0600"],
  };
  const write = (copy, target) => (isNew) => [
    ...["Main:", ...copy, "Run:", "jsr $0600", "jmp {Poll - Driver + $0600}", "Move:", "rts"],
    ...["Driver:", "lda $D000", "Again:", "ldx #1", ...(isNew ? ["stx $D001"] : [])],
    ...[`jsr {${target(isNew)} - Driver + $0600}`, "jmp {Again - Driver + $0600}"],
    ...["Poll:", "bit $D002", "bpl Poll", "Step:", "inc {Count - Driver + $0600}", "rts"],
    ...["Count:", ".byte 0"],
  ];

  test.each(Object.entries(COPIES))("by %s is written from its labels", (_, copy) => {
    const { changed, expectToFollow, fixed } = disguised(write(copy, () => "Poll"));
    expect(changed()).toEqual(["Again"]);
    expectToFollow("Driver", "Again", "Poll", "Count");
    expect(fixed()["v1/main.s"]).toMatch(/jsr \$0600/);
  });
});
