import { execFileSync } from "node:child_process";
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "../../src/commands/build.ts";
import { report } from "../../src/commands/report.ts";
import { scratch } from "../support/scratch.ts";

const TREES = ["v1", "v2"];

test("ca65 and ld65 build the ca65 samples as diffmin does, before and after --fix", () => {
  const cwd = scratch();
  cpSync(new URL("../../samples/ca65", import.meta.url), cwd, { recursive: true });
  const realImage = (tree: string) => {
    const [object, image] = [join(cwd, "main.o"), join(cwd, "ticker.bin")];
    execFileSync("ca65", ["main.s", "-o", object], { cwd: join(cwd, tree) });
    execFileSync("ld65", ["-C", "link.cfg", object, "-o", image], { cwd: join(cwd, tree) });
    return readFileSync(image);
  };
  const images = TREES.map((tree) => Buffer.from(build([tree], { cwd }).outputs[0].bytes));
  expect(TREES.map(realImage)).toEqual(images);

  expect(report("v1", "v2", { cwd, fix: true }).fileChanges).not.toEqual([]);
  expect(TREES.map(realImage)).toEqual(images);
});
