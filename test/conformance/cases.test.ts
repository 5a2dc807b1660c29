import { execFileSync, spawnSync } from "node:child_process";
import { copyFileSync, readdirSync } from "node:fs";
import { join, parse } from "node:path";
import { fileURLToPath } from "node:url";
import { scratch } from "../support/scratch.ts";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const CASES = join(ROOT, "../shared/cases");
const GROUPS = [
  "hidden",
  "harm",
  "harm900",
  "modules",
  "faults",
  "hook",
  "dialect",
  "outputs",
  "family",
  "setup",
  "idioms",
  "port",
  "gameboy",
];
/** A matter of time, which the benchmark shows. */
const LEFT_OUT = ["faults/long-variable-list"];
const MANIFEST = ".pre-commit-hooks.yaml";
const THREE_MINUTES = 180_000;

const cases = GROUPS.flatMap((group) =>
  readdirSync(join(CASES, group)).map((name) => `${group}/${name}`),
);
const folder = scratch();
const cli = join(folder, "dist/cli.js");

beforeAll(() => {
  execFileSync(process.execPath, ["scripts/build.js", parse(cli).dir], { cwd: ROOT });
  // A case finds it beside the command's folder, as in the package.
  copyFileSync(join(ROOT, MANIFEST), join(folder, MANIFEST));
});

test.each(cases.filter((name) => !LEFT_OUT.includes(name)))(
  "%s holds",
  (name) => {
    const args = [
      join(CASES, "run.py"),
      "--diffmin",
      `"${process.execPath}" "${cli}"`,
      join(CASES, name),
    ];
    const { stdout, stderr, status } = spawnSync("python3", args, { encoding: "utf8" });
    expect({ stdout, stderr, status }).toEqual({
      stdout: `ok   ${name}\n1 of 1 cases hold\n`,
      stderr: "",
      status: 0,
    });
  },
  THREE_MINUTES,
);
