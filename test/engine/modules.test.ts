import { fixProject } from "../support/project.ts";

const CONFIG = `
  MEMORY { ZP: start = $10, size = $20, file = ""; ROM: start = $8000, size = $100, file = %O; }
  SEGMENTS { ZEROPAGE: load = ZP, type = zp; CODE: load = ROM, type = ro; }`;

/** Fixes trees of two modules, main.s and sound.s, and gives the first one's files as lines. */
function fixed(trees, settings = {}) {
  const files = {};
  const specs = {};
  for (const [tree, own] of Object.entries<Record<string, string[]>>(trees)) {
    for (const [name, lines] of Object.entries(own))
      files[`${tree}/${name}`] = `${lines.join("\n")}\n`;
    files[`${tree}/rom.cfg`] = CONFIG;
    const entries = ["main.s", "sound.s"].map((name) => `/project/${tree}/${name}`);
    specs[tree] = { entries, ...settings };
  }
  const result = fixProject(files, {
    cpu: "6502",
    specs,
    rules: ["symbolic-operand", "symbolic-branch"],
  });
  expect(result.dropped).toEqual([]);
  const [first] = Object.keys(trees);
  return (name) => result.files[`${first}/${name}`].trimEnd().split("\n");
}

const MAIN = ["Main:", "  jsr $8005", "  rts"];
const SOUND = ["Mute:", "  rts", "Play:", "  inx", "  rts"];

test("a label of another module is exported and imported, below the opening comments", () => {
  const file = fixed({ v1: { "main.s": ["; Main.", ...MAIN], "sound.s": SOUND } });
  expect(file("main.s")).toEqual(["; Main.", ".import Play", "Main:", "  jsr Play", "  rts"]);
  expect(file("sound.s")).toEqual([".export Play", ...SOUND]);
});

test("declarations follow the others, in their layout, and never in a condition", () => {
  const main = ["\t.IMPORT\tMute", ".if 1", ".import Other", ".endif", ...MAIN];
  const file = fixed({ v1: { "main.s": main, "sound.s": ["\t.EXPORT\tMute", "", ...SOUND] } });
  expect(file("main.s").slice(0, 3)).toEqual(["\t.IMPORT\tMute", "\t.IMPORT\tPlay", ".if 1"]);
  expect(file("sound.s").slice(0, 3)).toEqual(["\t.EXPORT\tMute", "\t.EXPORT\tPlay", ""]);
});

test("an export stands beside its label where the others do", () => {
  const file = fixed({ v1: { "main.s": MAIN, "sound.s": [".export Mute", ...SOUND] } });
  expect(file("sound.s").slice(3, 5)).toEqual([".export Play", "Play:"]);
});

test("a header that both modules include gets a .global", () => {
  const include = '.include "all.inc"';
  const header = [".ifndef ALL", "ALL = 1", ".global Mute", ".endif"];
  const file = fixed({
    v1: { "main.s": [include, ...MAIN], "sound.s": [include, ...SOUND], "all.inc": header },
  });
  expect(file("all.inc").slice(2)).toEqual([".global Mute", ".global Play", ".endif"]);
  expect(file("main.s")).toEqual([include, "Main:", "  jsr Play", "  rts"]);
  expect(file("sound.s")).toEqual([include, ...SOUND]);
});

test("nothing is declared twice, or where the assembler imports by itself", () => {
  const sound = [".export Play", "", ...SOUND];
  const file = fixed({ v1: { "main.s": MAIN, "sound.s": sound } }, { autoImport: true });
  expect(file("main.s")).toEqual(["Main:", "  jsr Play", "  rts"]);
  expect(file("sound.s")).toEqual(sound);
});

test("a new label within a scope is exported there", () => {
  const sound = [".proc Mute", "  nop", "  inx", "  rts", ".endproc"];
  const file = fixed({ v1: { "main.s": MAIN, "sound.s": sound } });
  expect(file("sound.s").slice(2, 5)).toEqual([".export Main_Sub1", "Main_Sub1:", "  inx"]);
  expect(file("main.s")).toContain("  jsr Main_Sub1");
});

test("a name that means something else in the using module is not imported", () => {
  const file = fixed({ v1: { "main.s": ["Play = 3", ...MAIN], "sound.s": SOUND } });
  expect(file("main.s")).not.toContain(".import Play");
  expect(file("main.s").join()).toMatch(/\.import (Play_Code),.*jsr \1/);
});

test("variables that moved in the zero page get the zp forms", () => {
  const tree = (at) => ({
    "main.s": [
      "Main:",
      `  lda $1${at}`,
      `  sta $1${at + 1}`,
      `  inc $1${at}`,
      `  dec $1${at + 1}`,
      "  rts",
    ],
    "sound.s": [".zeropage", `Pad: .res ${at}`, "Volume: .res 1", "Pitch: .res 1"],
  });
  const file = fixed({ v1: tree(1), v2: tree(3) });
  expect(file("main.s").slice(0, 4)).toEqual([
    ".importzp Pitch",
    ".importzp Volume",
    "Main:",
    "  lda Volume",
  ]);
  expect(file("sound.s").slice(0, 2)).toEqual([".exportzp Pitch", ".exportzp Volume"]);
});

test.each([
  ["in a list", [".import Mute, Other"], [".import Mute, Play, Other"]],
  ["at the head of a list", [".import Mute"], [".import Play, Mute"]],
  [
    "on a line",
    [".import Mute", ".import Other"],
    [".import Mute", ".import Play", ".import Other"],
  ],
])("a name that the sibling imports %s is imported there too", (_, own, theirs) => {
  const main = [...theirs, "Main:", "  jsr Play", "  rts"];
  const file = fixed({
    v1: { "main.s": [...own, ...MAIN], "sound.s": SOUND },
    v2: { "main.s": main, "sound.s": [".export Play", ...SOUND] },
  });
  expect(file("main.s")).toEqual(main);
});
