import { readdirSync } from "node:fs";
import { report } from "../../src/index.ts";
import { run } from "../support/cli.ts";
import { scratch } from "../support/scratch.ts";
import { noise } from "../support/trees.ts";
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
