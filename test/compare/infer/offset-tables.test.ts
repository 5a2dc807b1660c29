import { disguised, row } from "../../support/idioms.ts";

const NAMES = ["Walk", "Jump", "Duck", "Swim", "Fall"];
const frames = (isNew, isLabelled = true) =>
  NAMES.flatMap((name, at) => [
    ...(isLabelled ? [`${name}:`] : []),
    row(at + 1, 8 + at),
    ...(isNew && at === 1 ? [".byte 200, 201, 202"] : []),
  ]);
const offsets = (directive, base, names = NAMES) =>
  `${directive} ${names.map((name) => `{${name} - ${base}}`).join(", ")}`;

test.each([
  ["bytes from the base that the code names", ".byte", "Frames"],
  ["words from the base that the code names", ".word", "Frames"],
  ["bytes from the table's own start", ".byte", "Offsets"],
])("a table of %s follows its targets", (_, directive, base) => {
  const { changed, expectToFollow } = disguised((isNew) => [
    ...["Main:", "ldy Offsets,x", `lda ${base},y`, "rts"],
    ...[
      "Offsets:",
      offsets(directive, base),
      "Speeds:",
      row(9),
      "Frames:",
      row(8),
      ...frames(isNew),
    ],
  ]);
  expect(changed()).toEqual(["Jump"]);
  expectToFollow("Speeds", "Walk", "Swim");
});

test("an entry that was edited is a change", () => {
  const write = (isNew) => [
    ...["Main:", "ldy Offsets,x", "lda Walk,y", "rts", "Offsets:"],
    ...[offsets(".byte", "Walk", [...NAMES, isNew ? "Jump" : "Swim"]), ...frames(isNew)],
  ];
  expect(disguised(write).changed()).toEqual(["Offsets", "Jump"]);
});

test("one number that changed by the shift makes no table", () => {
  const write = (isNew) => [
    ...["Main:", "ldy Speeds,x", "lda Frames,y", "rts", "Speeds:"],
    ...[`.byte 1, 3, 5, ${isNew ? 33 : 30}`, "Frames:", ...frames(isNew, false)],
  ];
  expect(disguised(write).changed()).toContain("Speeds");
});

test("a table of words is one where its high bytes are read from one further on", () => {
  const write = (isNew) => [
    ...["Main:", "lda Offsets,x", "adc Frames,y", "lda Offsets+1,x", "rts"],
    ...["Offsets:", ...NAMES.map((name) => `.byte {<(${name} - Frames)}, {>(${name} - Frames)}`)],
    ...["Speeds:", row(9), "Frames:", row(8), ...frames(isNew)],
  ];
  const { changed, expectToFollow } = disguised(write);
  expect(changed()).toEqual(["Jump"]);
  expectToFollow("Speeds", "Walk", "Swim");
});
