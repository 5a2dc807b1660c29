import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { generatePair } from "../support/generate.ts";
import { scratch } from "../support/scratch.ts";

test.each([
  { seed: 1, lines: 400 },
  { seed: 2, lines: 3000, swaps: 1 },
  { seed: 3, lines: 25_000, edits: 40 },
])("ca65 and ld65 build the generator's images: %j", (options) => {
  for (const { files, image } of generatePair({ syntax: "ca65", ...options }).trees) {
    const cwd = scratch(files);
    execFileSync("ca65", ["main.s"], { cwd });
    execFileSync("ld65", ["-C", "rom.cfg", "main.o", "-o", "rom.bin"], { cwd });
    expect(readFileSync(join(cwd, "rom.bin")).equals(image)).toBe(true);
  }
});
