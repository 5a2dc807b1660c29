import { changesIn, code } from "../compare/pairs.ts";
import { disguised, row } from "../support/idioms.ts";
import { fixProject } from "../support/project.ts";
import { ca65Project } from "../support/trees.ts";

const extra = (isNew, ...lines) => (isNew ? lines : []);

test.each([1, 2, 4])("an index that starts at %i is counted from its table", (first) => {
  const { changed, expectToFollow } = disguised((isNew) => [
    ...["Main:", `lda {Speeds-${first}},x`, `ldy {Timers-${first}},x`, "sta $0300", "rts"],
    ...extra(isNew, ...code("Pause", 1)),
    ...["Speeds:", row(1), ...extra(isNew, "Bonus:", row(3)), "Timers:", row(2)],
  ]);
  expect(changed()).toEqual(["Pause", "Bonus"]);
  expectToFollow("Speeds", "Timers");
});

describe("the end of an object", () => {
  test.each([
    ["grows", 8, 11],
    ["shrinks", 11, 8],
  ])("follows the last table as it %s into the fill", (_, before, after) => {
    const { changed, fixed } = disguised((isNew) => [
      ...[
        "Main:",
        "lda Bounds",
        "rts",
        "Bounds:",
        ".addr {Tune}, {Tune + " + (isNew ? after : before) + "}",
      ],
      ...["Tune:", row(1, isNew ? after : before)],
    ]);
    expect(changed()).toEqual(["Tune"]);
    for (const tree of ["v1", "v2"])
      expect(fixed()[`${tree}/main.s`]).toMatch(/Tune, Tune_End\n[^]*\nTune_End:\n$/);
  });

  test("is not what an entry means whose own object was replaced", () => {
    const { fixed } = disguised((isNew) => [
      ...["Texts:", ".addr {First}, {Second}, {Third}", "First:", row(1)],
      ...["Second:", isNew ? row(2, 20) : row(5), "Third:", row(3)],
    ]);
    expect(fixed()["v1/main.s"]).toMatch(/First, Second, Third/);
  });

  test("is told from the start of the next where a version parts them", () => {
    const { changed, fixed } = disguised((isNew) => [
      ...["Blocks:", ".addr {Font}, {Font + 12}", ".addr {Sprites}, {Palette}"],
      ...[
        "Font:",
        row(1),
        ...extra(isNew, "Icons:", row(2)),
        "Sprites:",
        row(3),
        "Palette:",
        row(4),
      ],
    ]);
    expect(changed()).toEqual(["Icons"]);
    expect(fixed()["v1/main.s"]).toMatch(
      /Font, Font_End\n.*Sprites, Palette[^]*Font_End:\nSprites:/,
    );
    expect(fixed()["v2/main.s"]).toMatch(/Font, Font_End\n[^]*Font_End:\nIcons:/);
  });
});

test("Label + n is counted from the object that it reaches, once a version has another n", () => {
  const tree = (size) => [
    ...["Screens:", `.addr Title + 4, Title + ${size}, Title + ${size + 4}`],
    ...["Title:", row(1, size), "Menu:", row(2)],
  ];
  const { files } = fixProject(ca65Project({ v1: tree(12), v2: tree(16) }), { cpu: "6502" });
  for (const name of ["v1", "v2"])
    expect(files[`${name}/main.s`]).toMatch(/\.addr Title \+ 4, Menu, Menu\+4/);
});

describe("of two routines with the same bytes", () => {
  const twin = (name) => code(name, 3, 5);
  const main = ["Main:", "jsr First", "jsr Second", "rts"];

  test.each([
    ["behind", ["First", "Second", "Added"], 7 + 22],
    ["between", ["First", "Added", "Second"], 7 + 11],
    ["before", ["Added", "First", "Second"], 7],
  ])("the one that was added %s is the one with the new name", (_, names, at) => {
    const write = (isNew) => [
      ...main,
      ...(isNew ? names : ["First", "Second"]).flatMap(twin),
      ...code("Tail", 1),
    ];
    expect(changesIn(write)).toEqual([["insert", at, 0, 11]]);
  });

  test("each keeps its callers when they trade places", () => {
    const write = (isNew) => [
      ...[...main, ...twin(isNew ? "Second" : "First"), ...code("Middle", 1)],
      ...[...twin(isNew ? "First" : "Second"), row(5, 200)],
    ];
    expect(new Set(changesIn(write).map(([kind]) => kind))).toEqual(new Set(["move"]));
  });
});
