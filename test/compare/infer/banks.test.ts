import { banked, disguised, row } from "../../support/idioms.ts";
import { code, growing } from "../pairs.ts";

/** Each bank has two routines at the same addresses. In the new version, `grown` have more before the second. */
function banks(isNew, grown = [0, 1]) {
  return [0, 1, 2].flatMap((bank) => [
    `.segment "B${bank}"`,
    ...code(`Init${bank}`, bank + 1).toSpliced(
      8,
      0,
      ...(isNew && grown.includes(bank) ? ["nop"] : []),
    ),
    ...code(`Tick${bank}`, bank + 5),
  ]);
}
const fixedBank = (...lines) => ['.segment "CODE"', "Main:", ...lines];
const bankOf = (label) => `{<.bank(${label})}`;
const TICKS = ["Tick0", "Tick1", "Tick2"];

describe.each([
  ["a store to the mapper", (to) => [`lda #${bankOf(to)}`, "sta $5000", `jsr {${to}}`]],
  ["a call that switches", (to) => [`ldy #${bankOf(to)}`, "jsr Far", `jsr {${to}}`]],
  ["registers", (to) => [`lda #{<${to}}`, `ldx #{>${to}}`, `ldy #${bankOf(to)}`, "jsr Far"]],
  ["the bytes behind a call", (to) => ["jsr Far", `.byte ${bankOf(to)}`, `.addr {${to}}`]],
])("a bank that is given by %s", (_, call) => {
  const pair = (targets, grown) =>
    disguised(
      (isNew) => [
        ...banks(isNew, grown),
        ...fixedBank(...targets(isNew).flatMap(call), "rts", "Far:", "sty $5000", "rts"),
      ],
      banked(),
    );

  test("decides between banks that moved alike, and holds for one that did not move", () => {
    const { changed, expectToFollow } = pair(() => TICKS);
    expect(changed()).toEqual(["Init0", "Init1"]);
    expectToFollow("Tick1", "Init2", "Tick2");
  });

  test("shows an edit that the shift of another bank would explain", () => {
    const edited = (isNew) => [...TICKS, ...TICKS, isNew ? "Tick2+1" : "Tick2"];
    expect(pair(edited).changed()).toContain("Main");
  });
});

test("an argument is not taken for the bank", () => {
  const write = (isNew) => [...banks(isNew), ...fixedBank("lda #1", "jsr {Tick0}", "rts")];
  expect(disguised(write, banked()).fixed()["v1/main.s"]).toMatch(/jsr \$801d/);
});

test("nor is a number that is stored in a variable", () => {
  const write = (isNew) => [
    ...banks(isNew),
    ...fixedBank("lda #1", "sta $10", "jsr {Tick0}", "rts"),
  ];
  expect(disguised(write, banked()).fixed()["v1/main.s"]).toMatch(/jsr \$801d/);
});

test("one that is stored into the image is, though it is the only one", () => {
  const write = (isNew) => [
    ...banks(isNew),
    ...fixedBank("lda #1", "sta $c080", "jsr {Tick1}", "rts"),
  ];
  expect(disguised(write, banked()).fixed()["v1/main.s"]).toMatch(/jsr Tick1/);
});

test("a far pointer that stayed while its target moved is a change", () => {
  const entry = (to) => [`.byte ${bankOf(to)}`, `.addr {${to}}`];
  const write = (isNew) => [
    ...banks(isNew),
    ...fixedBank("rts", "Jobs:", ...[...TICKS, ...TICKS].flatMap(entry), ".byte 1", ".addr $801d"),
  ];
  expect(disguised(write, banked()).changed()).toEqual(["Init0", "Init1", "Jobs"]);
});

describe("a table of far pointers", () => {
  const maps = (isNew) => {
    const cave = ["Cave:", row(3, 30)];
    return [
      ...['.segment "B0"', "Forest:", row(1, 30), ...(isNew ? [] : cave)],
      ...['.segment "B1"', "Castle:", row(2, 26), ...(isNew ? cave : [])],
      ...['.segment "B2"', "Tower:", row(4, 30)],
    ];
  };
  const PLACES = ["Forest", "Cave", "Castle", "Tower"];
  const table = (entry, config) =>
    disguised(
      (isNew) => [
        ...maps(isNew),
        ...fixedBank("lda Maps,x", "rts", "Maps:", ...PLACES.flatMap(entry)),
      ],
      config,
      banked(),
    );
  const inBytes = (to) => `.byte {<${to}}, {>${to}}, ${bankOf(to)}`;

  test.each([
    ["before", (to) => [`.byte ${bankOf(to)}`, `.addr {${to}}`]],
    ["behind", (to) => [`.addr {${to}}`, `.byte ${bankOf(to)}`]],
    ["behind, all in bytes", inBytes],
  ])("with the bank %s follows a move to another bank", (_, entry) => {
    const { changed, expectToFollow } = table(entry, banked());
    expect(changed()).toEqual(["Cave"]);
    expectToFollow(...PLACES);
  });

  test("counts banks in the order of the file where the link script numbers none, and writes no .bank", () => {
    const { changed, fixed } = table(inBytes, banked(false));
    expect(changed()).toEqual(["Cave"]);
    expect(fixed()["v1/main.s"]).toMatch(/\.addr Cave/);
    expect(fixed()["v1/main.s"]).not.toMatch(/\.bank/);
  });

  test("shows a bank byte that changed alone", () => {
    const write = (isNew) => [
      ...maps(isNew),
      ...fixedBank("rts", "Maps:", ...PLACES.with(3, isNew ? "Forest" : "Tower").map(inBytes)),
    ];
    expect(disguised(write, banked()).changed()).toContain("Maps");
  });
});

describe("bytes that changed just as some other bank moved are a change", () => {
  const changed = (bytes) =>
    disguised(
      (isNew) => [...banks(isNew, [1]), ...fixedBank("rts", "Speeds:", bytes)],
      banked(),
    ).changed();

  test("where they could be one pointer among three", () => {
    expect(changed(".byte 1, $80, {<Tick1}, $80, 3, $80")).toContain("Speeds");
  });

  test("where they stand beside a pointer into a third bank", () => {
    const write = (isNew) => [
      ...['.segment "B0"', ...growing("Init0", isNew, 5), ...code("Tick0", 1)],
      ...[
        '.segment "B1"',
        ...growing("Init1", isNew, 1).toSpliced(1, 0, "inx", "iny"),
        ...code("Tick1", 2),
      ],
      ...['.segment "B2"', ...code("Init2", 3)],
      ...fixedBank("rts", "Speeds:", ".byte {<Tick0}, $80, {<Tick1}, $80"),
    ];
    expect(disguised(write, banked()).changed()).toContain("Speeds");
  });

  test("where they could be a table of low bytes and one of high bytes", () => {
    expect(changed(".byte 0, {<Tick1}, 2, $80, $80, $80")).toContain("Speeds");
  });
});
