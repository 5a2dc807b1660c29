import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { build } from "../../src/commands/build.ts";
import { scratch, writeFiles } from "../support/scratch.ts";

const CFG = "MEMORY { ROM: start = $8000, size = $100; } SEGMENTS { CODE: load = ROM; }";
const config = (trees) => ({ "diffmin.json": JSON.stringify({ trees }) });
const makefile = (value) => ({
  Makefile: `all:\n\tca65 -DV=${value} t/old.s\n\tld65 -C t/rom.cfg t/old.o\n`,
});

/** The bytes of a committed tree, after the working tree has changed. */
function committed(before, after, tree) {
  const cwd = scratch({
    "t/old.s": ".byte V\n.ifdef B\n.byte B\n.endif",
    "t/rom.cfg": CFG,
    ...before,
  });
  const git = (...args) =>
    execFileSync("git", ["-c", "user.name=t", "-c", "user.email=t@example.org", ...args], { cwd });
  git("init", "-q");
  git("add", "-A");
  git("commit", "-qm", "start");
  writeFiles(cwd, after);
  if ("t/new.s" in after) rmSync(`${cwd}/t/old.s`);
  return [...build([`HEAD:${tree}`], { cwd }).outputs[0].bytes];
}

const old = config({ us: { path: "t", entry: "old.s", defines: { V: 1 } } });

test.each(["us", "t"])("%s has the settings that were committed with it", (tree) => {
  const today = {
    "t/new.s": "",
    ...config({ us: { path: "t", entry: "new.s", defines: { V: 2 } } }),
  };
  expect(committed(old, today, tree)).toEqual([1]);
});

test("a tree may have another name today, or be gone", () => {
  const today = config({ ntsc: { path: "t", defines: { V: 2 } } });
  expect(committed(old, today, "ntsc")).toEqual([1]);
  expect(committed(old, today, "us")).toEqual([1]);
});

test("a version that was added since has today's settings", () => {
  const today = config({ us: { path: "t" }, eu: { path: "t", defines: { V: 2 } } });
  expect(committed(old, today, "eu")).toEqual([2]);
  expect(committed({}, today, "eu")).toEqual([2]);
});

test("without a configuration, the revision's Makefile decides", () => {
  expect(committed(makefile(1), makefile(2), "t")).toEqual([1]);
});

test("a configuration that is newer than the revision yields to what the Makefile said then", () => {
  const today = { ...makefile(2), ...config({ t: { defines: { V: 2 } } }) };
  expect(committed(makefile(1), today, "t")).toEqual([1]);
  expect(
    committed(makefile(2), { ...today, ...config({ t: { defines: { V: 2, B: 5 } } }) }, "t"),
  ).toEqual([2, 5]);
});
