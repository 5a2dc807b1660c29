import { report } from "../../src/index.ts";
import { scratch } from "../support/scratch.ts";
import { lines, LINK_SCRIPT, textOf } from "./small-trees.ts";

const version = (name: string, start: string[], greeting: string) => ({
  [`${name}/rom.ld`]: LINK_SCRIPT,
  [`${name}/main.s`]: lines(
    "Reset:",
    ...start,
    `\tld\txwa, ${greeting}`,
    "\tldw\tbc, 0x5678",
    "\tldw\tde, 0x1357",
    "\tret",
    "Greeting:",
    '\t.asciz\t"Good morning to you"',
  ),
});

/** The string lies at one address in v2 and v3, and one byte lower in v1. */
const files = (trees: object) => ({
  ...version("v1", ["; Only v1 has this remark"], "0xe0000c"),
  ...version("v2", ["\tscf"], "0xe0000d"),
  ...version("v3", ["\trcf"], "0xe0000d"),
  "diffmin.json": JSON.stringify({ trees }),
});

test("a version that is not named shows that a number is a pointer, and is not written", () => {
  const [alone, witnessed] = [
    { v2: {}, v3: {} },
    { v1: {}, v2: {}, v3: {} },
  ].map((trees) => {
    const cwd = scratch(files(trees));
    return { cwd, ...report("v2", "v3", { cwd, fix: true }) };
  });
  expect(textOf(alone.cwd, "v2/main.s")).toContain("xwa, 0xe0000d");
  expect(textOf(witnessed.cwd, "v2/main.s")).toContain("xwa, Greeting");
  expect(witnessed.report.fixed.files).toEqual(["v2/main.s", "v3/main.s"]);
  expect(witnessed.report.findings).toEqual([]);
  expect(witnessed.report.score.total).toBe(100);
});

test("a witness that cannot be built is left out, and said to be", () => {
  const cwd = scratch({ ...files({ v1: {}, v2: {}, v3: {} }), "v1/main.s": "\tjp\tNowhere\n" });
  expect(report("v2", "v3", { cwd }).report.notes.join()).toContain("v1 was left out");
});
