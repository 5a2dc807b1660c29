import { createHash } from "node:crypto";
import { chmodSync, existsSync } from "node:fs";
import { openTrees } from "../../src/commands/open.ts";
import { compareOutputs } from "../../src/commands/output-dumps.ts";
import { build } from "../../src/dialect/registry.ts";
import { run } from "../support/cli.ts";
import { scratch, writeFiles } from "../support/scratch.ts";
import { LINK_SCRIPT, smallPair, textOf } from "./small-trees.ts";

const CFG = "MEMORY { ROM: start = $8000, size = $100; } SEGMENTS { CODE: load = ROM; }";
const GAME = { "main.s": "lda #V\nrts\n", "rom.cfg": CFG };
const IMAGE = Uint8Array.of(0xa9, 1, 0x60);
const BUILD = "ca65 -D V=1 main.s && ld65 -C rom.cfg main.o -o game.bin";

async function initialised(files, ...flags) {
  const cwd = scratch(files);
  const result = await run(["init", ...flags], { cwd });
  const config = result.status === 0 ? JSON.parse(textOf(cwd, "diffmin.json")) : undefined;
  return { ...result, cwd, config, tree: config && Object.values(config.trees)[0] };
}

test("reading runs nothing", async () => {
  const Makefile = `A := $(shell touch ran)\nB != touch ran\nall:\n\t+touch ran\n\t$(MAKE) -f /dev/null; touch ran\n\t${BUILD}\n`;
  const { cwd, tree } = await initialised({
    ...GAME,
    Makefile,
    "build.sh": "touch ran `touch ran`",
  });
  expect(tree.defines).toEqual({ V: 1 });
  expect(existsSync(`${cwd}/ran`)).toBe(false);
});

test("a checksum of any kind that the project publishes confirms the image", async () => {
  const digest = (kind) => createHash(kind).update(IMAGE).digest("hex");
  const files = { ...GAME, "build.sh": BUILD };
  expect((await initialised({ ...files, "README.md": `MD5: ${digest("md5")}` })).tree.sha1).toBe(
    digest("sha1"),
  );
  const wrong = await initialised({
    ...files,
    "build.sh": `${BUILD}; md5sum -c sums`,
    sums: `${"0".repeat(32)}  game.bin`,
  });
  expect(wrong.stdout).toContain("lacks the checksum 0000");
});

test("an image that the build joins with others is a part of the dump", async () => {
  const script = `${BUILD}\ncat header game.bin tiles > game.nes\ncmp game.nes real.nes`;
  const { tree } = await initialised({
    ...GAME,
    "build.sh": script,
    "real.nes": Uint8Array.of(7, 7, ...IMAGE, 8),
  });
  expect(tree).toMatchObject({ rom: "real.nes", romPart: { offset: 2, size: 3 } });
});

test("what the build wrote is not taken for a dump or a symbol file", async () => {
  const script =
    "for v in us eu; do ca65 -D V=1 -D $v main.s; ld65 -C rom.cfg main.o -o $v.nes -Ln $v.lbl; done";
  const { tree } = await initialised({
    ...GAME,
    "build.sh": script,
    "us.nes": IMAGE,
    "us.lbl": "",
  });
  expect([tree.rom, tree.symbols]).toEqual([undefined, undefined]);
});

test("a file of another size is not the dump, whatever its name", async () => {
  const { tree, stdout } = await initialised({
    ...GAME,
    "build.sh": BUILD,
    "game-orig.bin": new Uint8Array(4096),
  });
  expect(tree.rom).toBeUndefined();
  expect(stdout).toContain("game-orig.bin was not taken");
});

test("each further file of a link gets its own dump", async () => {
  const { cwd, tree } = await initialised({
    "main.s": 'rts\n.segment "B"\nnop',
    "rom.cfg":
      'MEMORY { A: start = 0, size = 9; B: start = 0, size = 9, file = "b.bin"; } SEGMENTS { CODE: load = A; B: load = B; }',
    "orig/02": Uint8Array.of(0xea),
  });
  expect(tree.outputRoms).toEqual({ "b.bin": "orig/02" });
  writeFiles(cwd, { "orig/02": "x" });
  const { specs, sources } = openTrees([], { cwd });
  expect(compareOutputs(build(specs[0], sources), sources)).toMatchObject([
    { differences: [{ built: [0xea], source: { line: 3 } }] },
  ]);
});

test.each([
  ["a flag without a setting", BUILD.replace("-D", "--smart -D"), /no setting stands for --smart/],
  ["a value that only a run tells", BUILD.replace("V=1", "V=$(date +%y)"), /V=…[^]*--from/],
  [
    "an object without a source",
    BUILD.replace("main.o", "main.o c.o"),
    /Left out: game.bin links c.o/,
  ],
  ["a build in another language", "python3 build.py", /could not be followed through build.sh/],
])("says what it could not do with %s", async (_, script, note) => {
  expect((await initialised({ ...GAME, "build.sh": script })).stdout).toMatch(note);
});

test("a tree of data is no version, and leads none", async () => {
  const { config, stdout } = await initialised({
    ...smallPair(),
    "waves/rom.ld": LINK_SCRIPT,
    "waves/waves.s": 'Wave: .ascii "sawtooth"\n',
  });
  expect([Object.keys(config.trees), config.lead]).toEqual([["v1", "v2"], "v2"]);
  expect(stdout).toContain("Left out: waves holds only data");
});

describe("--from", () => {
  const path = process.env.PATH;
  beforeAll(() => {
    const bin = scratch({ ca65: "#!/bin/sh\n", ld65: "#!/bin/sh\n: > linked\n" });
    for (const name of ["ca65", "ld65"]) chmodSync(`${bin}/${name}`, 0o755);
    process.env.PATH = `${bin}:${path}`;
  });
  afterAll(() => void (process.env.PATH = path));

  test("records what reading cannot tell, and lets the real tools run", async () => {
    const files = {
      ...GAME,
      "it's in/a.inc": "",
      "build.sh": BUILD.replace("V=1", `V=$(expr 2 + 3) -I "it's in"`),
    };
    const { cwd, config } = await initialised(files, "--from", "sh build.sh");
    expect(Object.values(config.trees)).toMatchObject([
      { defines: { V: 5 }, includeDirs: ["it's in"] },
    ]);
    expect(existsSync(`${cwd}/linked`)).toBe(true);
  });

  test("reads the command too, for tools that it calls by their paths", async () => {
    const files = { ...GAME, "build.sh": "./ca65 -D V=$1 main.s; ./ld65 -C rom.cfg main.o; true" };
    expect((await initialised(files, "--from", "sh build.sh 6")).tree.defines).toEqual({ V: 6 });
  });

  test.each([
    ["echo no room; exit 3", /failed with status 3[^]*no room/],
    ["true", /was not seen to assemble and link/],
  ])("writes nothing after `%s`", async (command, message) => {
    const { cwd, status, stderr } = await initialised(GAME, "--from", command);
    expect([status, existsSync(`${cwd}/diffmin.json`)]).toEqual([2, false]);
    expect(stderr).toMatch(message);
  });
});

test("verify compares the part that the build cuts from the dump", async () => {
  const script = `${BUILD}\ndd if=chip.bin bs=1 skip=2 count=3 | cmp - game.bin`;
  const { cwd } = await initialised({
    ...GAME,
    "build.sh": script,
    "chip.bin": Uint8Array.of(7, 7, ...IMAGE, 8),
  });
  expect((await run(["verify"], { cwd })).status).toBe(0);
  writeFiles(cwd, { "chip.bin": Uint8Array.of(7, 7, 0xa9, 2, 0x60, 8) });
  expect((await run(["verify"], { cwd })).status).toBe(1);
});

test("GNU modules have their own flags", async () => {
  const { cwd } = await initialised({
    "a.s": ".byte N\n",
    "b.s": '.byte N\n.include "x.inc"\n',
    "inc/x.inc": ".byte 9\n",
    "rom.ld": "SECTIONS { .text 0 : SUBALIGN(1) { *(.text) } }",
    "build.sh":
      "as --defsym N=1 -o a.o a.s; as --defsym N=2 -I inc -o b.o b.s; ld -T rom.ld a.o b.o",
  });
  const { specs, sources } = openTrees([], { cwd });
  expect([...build(specs[0], sources).image]).toEqual([1, 2, 9]);
});
