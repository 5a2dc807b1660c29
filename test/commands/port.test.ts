import { readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { report } from "../../src/index.ts";
import { run } from "../support/cli.ts";
import { only, steps } from "../port/porting.ts";
import { scratch, writeFiles } from "../support/scratch.ts";
import { ca65Project, linesOf, noise, project, routine } from "../support/trees.ts";
import { cleanPair, contentsOf, LINK_SCRIPT, textOf, V1_IMAGE } from "./small-trees.ts";

const pair = cleanPair();
const parent = Object.fromEntries(Object.entries(pair).filter(([path]) => path.startsWith("v2/")));
const FILES = { ...parent, "v1.rom": V1_IMAGE };
const PORT = ["port", "v2", "--rom", "v1.rom", "-o", "v1"];

test("writes the tree that the dump was made from", async () => {
  const cwd = scratch(FILES);
  const { status, stdout } = await run(PORT, { cwd });
  expect(status).toBe(0);
  expect(stdout).toMatch(/ 16 bytes carried over\n +0 bytes decoded\n +0 bytes left unclassified/);
  expect(contentsOf(cwd)).toMatchObject(pair);
});

test("adds the tree to diffmin.json, and keeps that file's comments", async () => {
  const config = '{\n  // Ours.\n  "trees": {\n    "v2": { "cpu": "tlcs900" }\n  }\n}\n';
  const cwd = scratch({ ...FILES, "diffmin.json": config });
  await run(PORT, { cwd });
  const text = textOf(cwd, "diffmin.json");
  expect(JSON.parse(text.replace("// Ours.", "")).trees).toEqual({
    v2: { cpu: "tlcs900" },
    v1: { cpu: "tlcs900", path: "v1", rom: "v1.rom" },
  });
  expect(text).toContain("// Ours.");
  expect((await run(["verify", "v1"], { cwd })).stdout).toContain("v1: matches v1.rom");
});

const bitmapTree = {
  "v2/main.s": 'Logo:\n\t.incbin "logo.bin"\n',
  "v2/logo.bin": noise(1, 1000),
  "v2/rom.ld": LINK_SCRIPT,
};
const distantDump = Buffer.concat([noise(1, 300), noise(2, 700)]);

test.each([
  ["a folder that has files", { ...FILES, "v1/notes.txt": "Mine." }, "is not an empty folder"],
  ["a missing dump", parent, "cannot find the dump"],
  ["an empty dump", { ...parent, "v1.rom": "" }, "the dump is empty"],
  ["a dump of another program", { ...bitmapTree, "v1.rom": noise(2, 1000) }, "are unrelated"],
  ["a dump with little in common", { ...bitmapTree, "v1.rom": distantDump }, "another program"],
])("refuses %s, and writes nothing", async (_, files, message) => {
  const cwd = scratch(files);
  const before = contentsOf(cwd);
  const { status, stderr } = await run(PORT, { cwd });
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
  expect(contentsOf(cwd)).toEqual(before);
});

test("--force ports a dump with little in common", async () => {
  const cwd = scratch({ ...bitmapTree, "v1.rom": distantDump });
  expect((await run([...PORT, "--force"], { cwd })).status).toBe(0);
  const { bytes } = await run(["build", "v1", "-o", "-"], { cwd });
  expect(bytes.equals(distantDump)).toBe(true);
});

test.each([
  [["v2", "v1.rom"], "delete"],
  [["v1.rom", "v2"], "insert"],
])("report %j compares with the dump, and writes nothing", ([older, newer], kind) => {
  const cwd = scratch(FILES);
  expect(report(older, newer, { cwd }).report.changes).toMatchObject([{ kind, label: "Reset" }]);
  expect(readdirSync(cwd).sort()).toEqual(["v1.rom", "v2"]);
});

const configOf = (cwd) => JSON.parse(textOf(cwd, "diffmin.json"));
const imageOf = async (cwd, tree) => (await run(["build", tree, "-o", "-"], { cwd })).bytes;

/** Builds the tree `model`, keeps its image as new.rom and takes it out of the project. */
async function withDump(files, model, config) {
  const cwd = scratch({ ...files, "diffmin.json": JSON.stringify(config) });
  const dump = await imageOf(cwd, model);
  const trees = Object.fromEntries(Object.entries(config.trees).filter(([name]) => name !== model));
  rmSync(join(cwd, model), { recursive: true });
  writeFiles(cwd, { "new.rom": dump, "diffmin.json": JSON.stringify({ trees }) });
  return { cwd, dump };
}

describe("--as-define", () => {
  const tree = (isNew) => [
    `SPEED = ${isNew ? 3 : 2}`,
    ...["lda #SPEED", ...steps(0), ".if DEMO", "brk", ".endif", "jsr Work"],
    ...only(!isNew, "dey"),
    ...[...steps(40), "rts", "Work:", ...only(isNew, "inx"), ...steps(80), "rts"],
    '.incbin "font.bin"',
  ];
  const files = {
    ...ca65Project({ game: tree(false), model: tree(true) }),
    "game/font.bin": noise(1, 50),
    "model/font.bin": Buffer.concat([noise(1, 49), noise(2, 1)]),
  };
  const version = (path, DEMO) => ({ path, cpu: "6502", defines: { DEMO } });
  const trees = {
    retail: version("game", 0),
    demo: version("game", 1),
    model: version("model", 0),
  };
  const ADD = ["port", "retail", "--rom", "new.rom", "--as-define"];

  test("adds the version as conditionals, and leaves the older ones as they were", async () => {
    const { cwd, dump } = await withDump(files, "model", { trees });
    const before = [await imageOf(cwd, "retail"), await imageOf(cwd, "demo")];
    const { stdout } = await run([...ADD, "PAL"], { cwd });
    expect(stdout).toContain("Proven unchanged: retail, demo.");
    expect(configOf(cwd).trees.PAL).toMatchObject({
      path: "game",
      defines: { DEMO: 0, PAL: 1 },
      rom: "new.rom",
    });
    expect([
      await imageOf(cwd, "retail"),
      await imageOf(cwd, "demo"),
      await imageOf(cwd, "PAL"),
    ]).toEqual([...before, dump]);
    const text = linesOf(textOf(cwd, "game/main.s")).join("|");
    expect(text).toContain(".ifdef PAL|SPEED = 3|.else|SPEED = 2|.endif");
    expect(text).toContain(".ifndef PAL|dey|.endif");
    expect(text).toContain('.ifdef PAL|.incbin "font_pal.bin"|.else|.incbin "font.bin"|.endif');
  });

  test.each([
    [["SPEED"], "defines SPEED already"],
    [["DEMO"], "defines DEMO already"],
    [["2nd"], "cannot be the name of a define"],
    [["PAL", "-o", "pal"], "either -o or --as-define"],
  ])("refuses %j, and writes nothing", async (rest, message) => {
    const { cwd } = await withDump(files, "model", { trees });
    const before = contentsOf(cwd);
    const { status, stderr } = await run([...ADD, ...rest], { cwd });
    expect([status, stderr, contentsOf(cwd)]).toEqual([
      2,
      expect.stringContaining(message),
      before,
    ]);
  });
});

describe("a parent with parts that come from its dump", () => {
  const tree = (isNew) => [
    ...routine("First", 1).toSpliced(4, 0, ...only(isNew, "inc 1, wa")),
    ...["call Last", "Logo:", '.incbin "generated/logo.bin"'],
    ...routine("Last", 2),
    ...only(!isNew, "Gone:", "push xiz", "extz wa", "pop xiz", "reti"),
  ];

  test("gets the new dump and a symbol file with the new addresses", async () => {
    const files = {
      ...project({ v1: tree(false), model: tree(true) }),
      "v1/generated/logo.bin": noise(1, 300),
      "model/generated/logo.bin": Buffer.concat([noise(1, 300), noise(2, 20)]),
    };
    const { cwd, dump } = await withDump(files, "model", { trees: { v1: {}, model: {} } });
    const symbols = (await run(["symbols", "v1"], { cwd })).stdout;
    const trees = { v1: { rom: "v1.rom", symbols: "v1_symbols.txt" } };
    writeFiles(cwd, {
      "v1.rom": await imageOf(cwd, "v1"),
      "v1_symbols.txt": symbols,
      "diffmin.json": JSON.stringify({ trees }),
    });
    rmSync(join(cwd, "v1/generated"), { recursive: true });

    const { stdout, stderr } = await run(["port", "v1", "--rom", "new.rom", "-o", "v2"], { cwd });
    expect(stdout + stderr).toMatch(
      /left out of the symbol file: Gone\.[^]*320 bytes cannot be built/,
    );
    expect(configOf(cwd).trees.v2).toMatchObject({ rom: "new.rom", symbols: "v2_symbols.txt" });
    expect(linesOf(textOf(cwd, "v2/main.s"))).toEqual(tree(true));
    expect(textOf(cwd, "v2_symbols.txt")).toMatch(/e0016b .*Last/i);
    expect(await imageOf(cwd, "v2")).toEqual(dump);
    expect(report("v1", "new.rom", { cwd }).report.changes).toContainEqual(
      expect.objectContaining({ kind: "insert", label: "First" }),
    );
  });
});

test("--as-define makes a diffmin.json where there is none", async () => {
  const cwd = scratch(FILES);
  await run(["port", "v2", "--rom", "v1.rom", "--as-define", "OLD"], { cwd });
  expect(configOf(cwd).trees).toEqual({
    v2: { path: "v2" },
    OLD: { path: "v2", defines: { OLD: 1 }, rom: "v1.rom" },
  });
  expect([...(await imageOf(cwd, "OLD"))]).toEqual([...V1_IMAGE]);
});

test("a header outside the tree that has to differ is copied into the new one", async () => {
  const tree = ['.include "../common/limits.inc"', "lda #LIVES", ...steps(0), "rts"];
  const files = {
    ...ca65Project({ v1: tree, model: ["LIVES = 5", ...tree.slice(1)] }),
    "common/limits.inc": "LIVES = 3\n",
  };
  const { cwd, dump } = await withDump(files, "model", { trees: { v1: {}, model: {} } });
  await run(["port", "v1", "--rom", "new.rom", "-o", "v2"], { cwd });
  expect([textOf(cwd, "common/limits.inc"), textOf(cwd, "v2/limits_v2.inc")]).toEqual([
    "LIVES = 3\n",
    "LIVES = 5\n",
  ]);
  expect(await imageOf(cwd, "v2")).toEqual(dump);
});

test("a dump of the first of several output files leaves the others as they are", async () => {
  const tree = (isNew) => [
    ...steps(0),
    ...only(isNew, "inx"),
    "Back:",
    ...steps(40),
    "jmp Overlay",
    '.segment "OVERLAY"',
    "Overlay:",
    ...steps(80, 60),
    "jmp Back",
  ];
  const config = `MEMORY { ROM: start = $8000, size = $400; TOP: start = $9000, size = $400, file = "%O.top"; }
    SEGMENTS { CODE: load = ROM; OVERLAY: load = TOP; }`;
  const cwd = scratch({
    ...ca65Project({ v1: tree(false), model: tree(true) }),
    "v1/rom.cfg": config,
    "model/rom.cfg": config,
  });
  await run(["build", "model", "-o", "new.rom"], { cwd });
  const { stdout } = await run(["port", "v1", "--rom", "new.rom", "-o", "v2"], { cwd });
  expect(stdout).toContain("only the first file");
  expect(linesOf(textOf(cwd, "v2/main.s"))).toEqual(tree(true));
});
