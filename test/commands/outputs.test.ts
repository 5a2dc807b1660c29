import fs from "node:fs";
import { join } from "node:path";
import { intercept } from "../source/write-fixture.ts";
import { run } from "../support/cli.ts";
import { scratch } from "../support/scratch.ts";
import { contentsOf, lines, smallPair, textOf, V1_IMAGE } from "./small-trees.ts";

const project = (files = {}) =>
  scratch({
    ...smallPair(),
    "v2/main.s":
      smallPair()["v2/main.s"] + lines(".irp n, a", '.incbin "../art/\\n\\().dat"', ".endr"),
    "v2/spare.s": "\tnop\n",
    "art/a.dat": "A",
    "v1.rom": V1_IMAGE,
    "v1.sym": "Reset e00000\n",
    Makefile: "v1/out.rom:\n\tdiffmin build v1 -o v1/out.rom\n",
    "diffmin.json": '{ "trees": { "v1": { "rom": "v1.rom", "symbols": "v1.sym" }, "v2": {} } }',
    ...files,
  });
const command = (cwd: string, line: string) => run(line.split(" "), { cwd });

/** Runs a command on a disk that is full for the file with this content. */
async function failingAt(content: RegExp, cwd: string, line: string) {
  const restore = intercept((call, [, data]) => {
    if (call === "writeFileSync" && content.test(String(data)))
      throw Object.assign(new Error(), { code: "ENOSPC", syscall: "write" });
  });
  return command(cwd, line).finally(restore);
}

describe("no output replaces a file of the project", () => {
  async function expectRefused(cwd: string, line: string, name: string) {
    const before = contentsOf(cwd);
    expect(await command(cwd, `${line} ${name}`)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(`${name} is `),
    });
    expect(contentsOf(cwd)).toEqual(before);
  }

  test.each([
    ["build v1 -o", "v1.rom"],
    ["build v2 -o", "v1.rom"],
    ["build v1 -o", "v2/code.s"],
    ["build v1 -o", "art/a.dat"],
    ["build v1 -o out --map", "v1.sym"],
    ["build v2 -o out --labels", "v1.sym"],
    ["build v1 -o out --labels", "v1/rom.ld"],
    ["report v1 v2 --fix -o", "diffmin.json"],
    ["report v1 v2 --fix --dry-run -o", "v2/spare.s"],
    ["lint -o", "Makefile"],
    ["lint --write-baseline -o", "diffmin-baseline.json"],
  ])("%s %s", (line, name) => expectRefused(project(), line, name));

  test.each(["symlinkSync", "linkSync"])("through %s", async (call) => {
    const cwd = project();
    fs[call](join(cwd, "art/a.dat"), join(cwd, "alias"));
    await expectRefused(cwd, "lint v1 -o", "alias");
  });

  test("such as a dump on the command line", () =>
    expectRefused(project({ "v3.rom": V1_IMAGE }), "report v1 v3.rom -o", "v3.rom"));

  test("such as a binary that a broken tree includes", () => {
    const broken = { "v2/main.s": lines('.include "gone.s"', '.incbin "b.dat"'), "v2/b.dat": "B" };
    return expectRefused(project(broken), "build v1 -o", "v2/b.dat");
  });

  test("such as another tree's binary, unless it holds those very bytes", async () => {
    await expectRefused(
      project({ "art/a.dat": V1_IMAGE.toReversed() }),
      "build v1 -o",
      "art/a.dat",
    );
    const cwd = project({ "art/a.dat": V1_IMAGE });
    expect((await command(cwd, "build v1 -o art/a.dat")).status).toBe(0);
  });

  test("but --labels renews the tree's own symbol file", async () => {
    const cwd = project();
    expect((await command(cwd, "build v1 -o out --labels v1.sym")).status).toBe(0);
    expect(textOf(cwd, "v1.sym")).toContain("al E00006 .Work");
  });
});

test("an earlier output is written again, also inside a tree and with the same bytes", async () => {
  const cwd = project({ "v1/out.rom": V1_IMAGE });
  fs.utimesSync(join(cwd, "v1/out.rom"), 1, 1);
  expect((await command(cwd, "build v1 -o v1/out.rom")).status).toBe(0);
  expect(fs.statSync(join(cwd, "v1/out.rom")).mtimeMs).toBeGreaterThan(1000);
});

test("a link stays a link, also before its target exists", async () => {
  const cwd = project();
  fs.symlinkSync("art/out.rom", join(cwd, "latest"));
  expect((await command(cwd, "build v1 -o latest")).status).toBe(0);
  expect(fs.readFileSync(join(cwd, "art/out.rom"))).toEqual(V1_IMAGE);
});

test.each([
  ["report v1 v2 --fix -o gone/report.txt", "there is no folder"],
  ["lint --fix -o art", "it is a folder"],
  ["build v1 -o out --map ./out", "two outputs"],
])("%s changes nothing", async (line, reason) => {
  const cwd = project();
  const before = contentsOf(cwd);
  expect(await command(cwd, line)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(reason),
  });
  expect(contentsOf(cwd)).toEqual(before);
});

test("the image is not written where its map cannot be", async () => {
  const cwd = project({ out: "earlier" });
  const before = contentsOf(cwd);
  expect((await failingAt(/^Regions/, cwd, "build v1 -o out --map map")).status).toBe(2);
  expect(contentsOf(cwd)).toEqual(before);
});

test.each([
  [/schemaVersion/, "the fix of 2 files and diffmin-baseline.json."],
  [/baselineVersion/, "the fix of 2 files."],
])("a failure at %s says what was written before it", async (content, written) => {
  const line = "lint --fix --write-baseline --format json -o out";
  const { status, stderr } = await failingAt(content, scratch(smallPair()), line);
  expect([status, stderr.includes("No file was changed")]).toEqual([2, false]);
  expect(stderr).toContain(`and kept: ${written}`);
});

test("a map spells out the control characters in a file's name", async () => {
  const cwd = scratch({ "a\x1b[2J.s": "Start:\tnop\n" });
  const args = ["build", "a\x1b[2J.s", "--cpu", "tlcs900", "-o", "out", "--map", "-"];
  const { stdout } = await run(args, { cwd });
  expect([stdout.includes("a<U+001B>[2J.s:1"), stdout.includes("\x1b")]).toEqual([true, false]);
});
