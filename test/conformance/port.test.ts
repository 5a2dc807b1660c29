import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { port, report, symbols } from "../../src/index.ts";
import { scratch } from "../support/scratch.ts";

const CORPUS = fileURLToPath(new URL("../../../shared/corpus", import.meta.url));

function copyOf(pair: string): string {
  const cwd = scratch();
  cpSync(join(CORPUS, pair), cwd, { recursive: true });
  execFileSync("chmod", ["-R", "u+w", cwd]);
  return cwd;
}

/** The entry files have the version in their names, so they are compared apart. */
function plainDiff(cwd: string, parent: string, ported: string): number {
  const script = `diff -arN -x '*_program.s' -x '*.bin' $0 $1; diff $0/*_program.s $1/*_program.s`;
  const { stdout } = spawnSync("sh", ["-c", script, parent, ported], { cwd, encoding: "latin1" });
  return stdout.match(/^[<>]/gm)?.length ?? 0;
}

describe.each(["clean", "far-apart"])("%s, once fixed", (pair) => {
  const cwd = copyOf(pair);
  const { floorLines } = JSON.parse(readFileSync(join(cwd, "answers/answers.json"), "utf8"));
  beforeAll(() => void report("v9", "v10", { cwd, fix: true }));

  test.each([
    ["v10", "v9"],
    ["v9", "v10"],
  ])("%s is ported to the image of %s", (parent, model) => {
    const [rom, output] = [`answers/${model}.rom`, `ported/${model}`];
    port(parent, { cwd, rom, output });

    execFileSync("python3", ["-B", join(CORPUS, "assemble900.py"), output, "out.rom"], { cwd });
    expect(readFileSync(join(cwd, "out.rom")).equals(readFileSync(join(cwd, rom)))).toBe(true);

    const lines = plainDiff(cwd, parent, output);
    expect(lines).toBeGreaterThan(0);
    expect(lines).toBeLessThanOrEqual(2 * floorLines);

    const truth = new Map(symbols(model, { cwd }).map(({ name, value }) => [name, value]));
    const carried = symbols(output, { cwd }).filter(({ name }) => truth.has(name));
    expect(carried.length).toBeGreaterThan(0.99 * truth.size);
    expect(carried.filter(({ name, value }) => truth.get(name) !== value)).toEqual([]);
  });
});

describe.each(["sieve", "tgidemo"])("%s", (pair) => {
  test.each([
    ["v2", "v1"],
    ["v1", "v2"],
  ])("%s is ported to the image of %s, by the real ca65 and ld65", (parent, model) => {
    const cwd = copyOf(pair);
    const rom = `answers/${model}.bin`;
    port(parent, { cwd, rom, output: "ported" });
    execFileSync("ca65", ["ported/main.s", "-o", "main.o"], { cwd });
    execFileSync("ld65", ["-C", "ported/link.cfg", "main.o", "-o", "out.bin"], { cwd });
    expect(readFileSync(join(cwd, "out.bin")).equals(readFileSync(join(cwd, rom)))).toBe(true);
  });
});

test("a program that only shares its library is not ported", () => {
  const options = { cwd: scratch(), rom: join(CORPUS, "tgidemo/answers/v1.bin"), output: "ported" };
  expect(() => port(join(CORPUS, "sieve/v1"), options)).toThrow(/another program/);
});
