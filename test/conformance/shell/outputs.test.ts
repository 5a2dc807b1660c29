import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { shellWords } from "../../../src/report/formats/next-steps.ts";
import { contentsOf, sharedCode, smallPair, textOf } from "../../commands/small-trees.ts";
import { scratch } from "../../support/scratch.ts";
import { bundled, must } from "./repository.ts";

const diffmin = bundled();
const FIX = ["report", "v1", "v2", "--fix", "--external"];

function builtBy(command: string, output: string) {
  const trees = { v1: { external: { command, output } }, v2: {} };
  return scratch({ ...smallPair(), "diffmin.json": JSON.stringify({ trees }) });
}

test.each(["SIGINT", "SIGTERM", "SIGHUP"])(
  "%s during the own build undoes a fix",
  async (signal) => {
    const cwd = builtBy("touch started; exec sleep 100", "v1.rom");
    const before = contentsOf(cwd);
    const child = spawn(diffmin[0], [diffmin[1], ...FIX], { cwd, detached: true, stdio: "ignore" });
    const ended = once(child, "exit");
    while (!existsSync(join(cwd, "started")) && child.exitCode === null) await setTimeout(20);
    process.kill(-child.pid, signal);
    expect(await ended).toEqual([null, signal]);
    expect(contentsOf(cwd)).toEqual({ ...before, started: "" });
  },
);

test("the own build may be a diffmin that writes into the tree being fixed", () => {
  const cwd = builtBy(`${shellWords(...diffmin)} build v1 -o v1/out.rom`, "v1/out.rom");
  must(cwd, [...diffmin, ...FIX]);
  expect(textOf(cwd, "v1/code.s")).toBe(sharedCode("Work"));
});

test("an output may be a pipe, or a file that the shell holds open", () => {
  const cwd = scratch(smallPair());
  const script =
    'echo first > log; "$@" build v1 -o out --labels /dev/stdout --map >(cat > map) >> log; wait $!';
  must(cwd, ["bash", "-c", script, "bash", ...diffmin]);
  expect(textOf(cwd, "log")).toMatch(/^first\nal E00000 \.Reset\n/);
  expect(textOf(cwd, "map")).toMatch(/^Regions/);
});

test("each bundled library has its licence's text", () => {
  const notices = readFileSync(join(diffmin[1], "../NOTICES.txt"), "utf8");
  const texts = notices.split(/^\S+ \d+\.\d+\.\d+\S* \(.+\)$/m).slice(1);
  expect(notices).toMatch(/^yoga-layout /m);
  expect(texts.filter((text) => !/copyright/i.test(text))).toEqual([]);
});
