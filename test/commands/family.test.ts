import { report, reportFamily } from "../../src/index.ts";
import { run } from "../support/cli.ts";
import { scratch } from "../support/scratch.ts";
import { contentsOf, lines, LINK_SCRIPT, sharedCode, textOf } from "./small-trees.ts";

const tree = (name: string, start: string[], code = sharedCode("Work")) => ({
  [`${name}/main.s`]: lines("Reset:", "\tnop", ...start, '\t.include\t"code.s"'),
  [`${name}/code.s`]: code,
  [`${name}/rom.ld`]: LINK_SCRIPT,
});
const config = (trees: object) => ({ "diffmin.json": JSON.stringify({ trees }) });
const commented = sharedCode("Work").replace("0x1357", "0x1357\t; the default");

/** v2 brings scf, and v3 brings rcf and a comment. */
const family = () => ({
  ...tree("v1", []),
  ...tree("v2", ["\tscf"]),
  ...tree("v3", ["\tscf", "\trcf"], commented),
  ...config({ v1: {}, v2: {}, v3: {} }),
});

describe("the report of a family", () => {
  test("has a step for each neighbouring two, which is that pair's report", async () => {
    const cwd = scratch(family());
    const json = async (...trees: string[]) =>
      JSON.parse((await run(["report", ...trees, "--format", "json"], { cwd })).stdout);
    const { schemaVersion, steps } = await json();
    expect(schemaVersion).toBe(1);
    const pairs = [await json("v1", "v2"), await json("v2", "v3")];
    expect(steps).toEqual(pairs.map((pair) => ({ ...pair, notes: [] })));
    expect((await json("v1", "v2", "v3")).steps).toEqual(steps);
  });

  test.each([
    ["text", /In v2[^]*\+ +scf[^]*In v3[^]*\+ +rcf/],
    ["markdown", /In v2[^]*\+\tscf[^]*In v3[^]*\+\trcf/],
    ["html", /In v2[^]*added[^]*scf[^]*In v3[^]*added[^]*rcf/],
    ["diff", /\+\+\+ v2\/main.s[^]*\+\tscf[^]*\+\+\+ v3\/main.s[^]*\+\trcf/],
  ])("as %s puts each change under its version", async (format, pattern) => {
    const { stdout } = await run(["report", "--format", format], { cwd: scratch(family()) });
    expect(stdout).toMatch(pattern);
  });

  test("fixes all versions together", () => {
    const cwd = scratch(family());
    const { report: result } = reportFamily([], { cwd, fix: true });
    expect(result.fixed.files).toEqual(["v1/code.s", "v2/code.s"]);
    expect(result.steps.map(({ diff }) => diff.rawLines)).toEqual([1, 1]);
    expect(textOf(cwd, "v1/code.s")).toBe(commented);
  });

  test("leaves out another program, but refuses it where it is named", async () => {
    const cwd = scratch({
      ...family(),
      "sub/main.s": lines('.segment "CODE"', "\tlda #1", "\trts"),
      ...config({ v1: {}, sub: { cpu: "6502" }, v2: {} }),
    });
    const { steps, notes } = reportFamily([], { cwd }).report;
    expect(steps.map(({ trees }) => trees.map(({ name }) => name))).toEqual([["v1", "v2"]]);
    expect(notes.join()).toContain("different programs");
    const named = await run(["report", "v1", "sub", "v2", "--fix"], { cwd });
    expect(named).toMatchObject({ status: 2, stderr: expect.stringContaining("unrelated") });
  });

  test("needs two versions, and judges the lowest score", async () => {
    const alone = await run(["report"], { cwd: scratch(tree("v1", [])) });
    expect(alone).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("nothing to compare"),
    });
    expect((await run(["report", "--min-score", "100"], { cwd: scratch(family()) })).status).toBe(
      1,
    );
  });
});

describe("a fix of some versions", () => {
  test("says which it leaves behind, with a command that brings them along", async () => {
    const cwd = scratch(family());
    const { leftBehind } = report("v2", "v3", { cwd, fix: true });
    expect(leftBehind).toEqual({
      trees: [{ name: "v1", from: "v2", linesBefore: 1, linesAfter: 3 }],
      command: "diffmin report v1 v2 v3 --fix",
    });
    expect(textOf(cwd, "v1/code.s")).toBe(sharedCode("Work"));
    await run(leftBehind.command.split(" ").slice(1), { cwd });
    expect(textOf(cwd, "v1/code.s")).toBe(commented);
  });

  test.each([["report"], ["report", "--format", "json"], ["report", "--dry-run"], ["lint"]])(
    "says so in %s %s %s",
    async (command, ...flags) => {
      const args = [command, "v2", "v3", "--fix", ...flags];
      const { stdout, stderr } = await run(args, { cwd: scratch(family()) });
      expect(stdout + stderr).toContain("`diffmin report v1 v2 v3 --fix`");
    },
  );

  test("is silent where the others come closer", () => {
    const cwd = scratch({ ...family(), "v1/code.s": commented });
    expect(report("v2", "v3", { cwd, fix: true }).leftBehind).toBeUndefined();
  });

  test("updates the twin of a symbol file, and names any other copy", () => {
    const listing = "Reset 00E00000\nStep 00E00002\nStep_Sub1 00E00007\n";
    const cwd = scratch({
      ...tree("v1", []),
      ...tree("v2", ["\tscf"], sharedCode("Work").replaceAll("Work", "Step_Sub1")),
      "maps/rom-v2.sym": listing,
      "maps/rom.sym": `# The latest version\n${listing}`,
      "maps/backup.sym": listing,
      ...config({ v1: {}, v2: { symbols: "maps/rom-v2.sym" } }),
    });
    const { notes } = report("v1", "v2", { cwd, fix: true }).report;
    expect(contentsOf(cwd)).toMatchObject({
      "maps/rom.sym": `# The latest version\n${listing.replace("Step_Sub1", "Work")}`,
      "maps/backup.sym": listing,
    });
    expect(notes.join()).toContain("maps/backup.sym");
  });
});
