import { lint } from "../../src/index.ts";
import { run } from "../support/cli.ts";
import { scratch } from "../support/scratch.ts";
import { noise } from "../support/trees.ts";
import { cleanPair, contentsOf, LINK_SCRIPT, smallPair } from "./small-trees.ts";

const configured = (rules = {}) => ({
  "diffmin.json": JSON.stringify({ trees: { v1: {}, v2: {} }, rules }),
});
const places = (cwd: string, ...targets: string[]) =>
  lint(targets, { cwd, rules: ["symbolic-*"] }).report.findings.map(
    ({ tree, file, line }) => `${tree}/${file}:${line}`,
  );

test("fails while errors remain", async () => {
  const cwd = scratch(smallPair());
  const { status, stdout } = await run(["lint"], { cwd });
  expect(status).toBe(1);
  expect(stdout).toMatch(/^v1\/code\.s:3:7: error: .*symbolic-branch/m);
  expect((await run(["lint", "--fix"], { cwd })).status).toBe(0);
  expect(contentsOf(cwd)).toEqual(cleanPair());
});

describe("in a project with two programs", () => {
  const tree = (name: string, seed: number, code: string) => ({
    [`${name}/main.s`]: `Data:\n\t.incbin "data.bin"\n${code}`,
    [`${name}/data.bin`]: noise(seed, 1024),
    [`${name}/rom.ld`]: LINK_SCRIPT,
  });
  const files = {
    ...tree("main1", 1, "; Does nothing.\n\tret\n"),
    ...tree("main2", 1, "\tret\n"),
    ...tree("sub1", 2, "\tnop\n\tret\n"),
    ...tree("sub2", 2, "; Waits.\n\tnop\n\tret\n"),
  };

  test("the versions of each are compared among themselves", () => {
    const cwd = scratch(files);
    const { notes } = lint([], { cwd, fix: true }).report;
    expect(notes.join()).toContain("were not compared: main1, main2; sub1, sub2");
    expect(contentsOf(cwd)).toMatchObject({
      "main2/main.s": files["main1/main.s"],
      "sub1/main.s": files["sub2/main.s"],
    });
  });

  test("report refuses one of each, and writes nothing", async () => {
    const cwd = scratch({ ...files, "sub1/main.s": `${files["sub1/main.s"]}\tcall\t0xe00400\n` });
    const before = contentsOf(cwd);
    const { status, stderr } = await run(["report", "main1", "sub1", "--fix"], { cwd });
    expect([status, stderr]).toEqual([2, expect.stringContaining("main1 and sub1 are unrelated")]);
    expect(contentsOf(cwd)).toEqual(before);
  });
});

test("warnings do not fail it", async () => {
  const { status, stdout } = await run(["lint"], {
    cwd: scratch({ ...smallPair(), ...configured({ "*": "warn" }) }),
  });
  expect(status).toBe(0);
  expect(stdout).toContain("warning:");
});

test.each([[{}], [configured()]])("reports only on what is named: %j", (others) => {
  const cwd = scratch({ ...smallPair(), ...others });
  expect(places(cwd)).toEqual(["v1/code.s:3", "v2/code.s:3"]);
  expect(places(cwd, "v2")).toEqual(["v2/code.s:3"]);
  expect(places(cwd, "v1/code.s")).toEqual(["v1/code.s:3"]);
  expect(places(cwd, "v1/main.s", "v2")).toEqual(["v2/code.s:3"]);
});

test.each(["v1", "v1/code.s"])("fixing %s leaves the sibling alone", (target) => {
  const cwd = scratch({ ...smallPair(), ...configured() });
  lint([target], { cwd, fix: true });
  expect(contentsOf(cwd)).toMatchObject(smallPair(["Work", "0xe00007"]));
});

test("a file that no build reads is not passed as clean", async () => {
  const cwd = scratch({ ...cleanPair(), "v1/old/unused.s": "\tcall\t0xe00006\n" });
  expect((await run(["lint", "v1/old/unused.s"], { cwd })).stdout).toMatch(
    /unused\.s was not checked/,
  );
});

test.each([
  ["a missing include", '\t.include\t"generated.s"\n', 1],
  ["a syntax error", "\t.byte\t(1\n", 2],
])("with %s in one tree, it says so and checks the rest", async (_, text, expected) => {
  const { status, stdout, stderr } = await run(["lint"], {
    cwd: scratch({ ...smallPair(), "v1/code.s": text }),
  });
  expect(status).toBe(expected);
  expect(stderr).toMatch(/^v1\/code\.s:1:\d+: error: /);
  expect(stdout).toContain("v2/code.s:3:7");
});
