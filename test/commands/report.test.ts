import { report } from "../../src/index.ts";
import { run } from "../support/cli.ts";
import { scratch } from "../support/scratch.ts";
import { cleanPair, contentsOf, lines, smallPair, textOf, V1_IMAGE } from "./small-trees.ts";

const config = (settings: object) => ({ "diffmin.json": JSON.stringify(settings) });
const reportIn = (cwd: string, flags = "") =>
  run(`report v1 v2 ${flags}`.trim().split(" "), { cwd });

test("shows the real change, and writes nothing", async () => {
  const cwd = scratch(smallPair());
  const { status, stdout } = await reportIn(cwd, "--format json");
  expect(status).toBe(0);
  expect(JSON.parse(stdout)).toMatchObject({
    diff: { rawLines: 3, minimizedLines: 1 },
    changes: [{ kind: "insert" }],
  });
  expect(contentsOf(cwd)).toEqual(smallPair());
});

test("--fix rewrites both trees, and reports on them as they are afterwards", async () => {
  const cwd = scratch(smallPair());
  expect(JSON.parse((await reportIn(cwd, "--fix --format json")).stdout)).toMatchObject({
    diff: { rawLines: 1 },
    findings: [],
  });
  expect(contentsOf(cwd)).toEqual(cleanPair());
});

test("--dry-run prints a patch instead", async () => {
  const cwd = scratch(smallPair());
  expect((await reportIn(cwd, "--fix --dry-run")).stdout).toMatch(
    /^\+\+\+ b\/v1\/code\.s[^]*^-\tcall\t0xe00006\n\+\tcall\tWork$/m,
  );
  expect(contentsOf(cwd)).toEqual(smallPair());
});

test("--min-score decides the status", async () => {
  const cwd = scratch(smallPair());
  const { total } = report("v1", "v2", { cwd }).report.score;
  expect((await reportIn(cwd, `--min-score ${total}`)).status).toBe(0);
  expect((await reportIn(cwd, `--min-score ${total + 1}`)).status).toBe(1);
});

test("tells of its progress by stage and file", () => {
  const steps: string[] = [];
  report("v1", "v2", {
    cwd: scratch(smallPair()),
    onProgress: ({ stage, detail }) => steps.push(`${stage} ${detail}`),
  });
  expect(steps).toEqual(
    expect.arrayContaining(["build v1", "build v2/code.s", "rules symbolic-branch"]),
  );
});

test("-o takes the result, without colour", async () => {
  const cwd = scratch(smallPair());
  const { stdout } = await run(["report", "v1", "v2", "-o", "out.txt"], { cwd, color: true });
  expect(stdout).toBe("");
  expect(textOf(cwd, "out.txt")).toBe((await reportIn(cwd)).stdout);
});

test.each([
  ["", {}, "Labour"],
  ["--lead v1", {}, "Work"],
  ["--lead ./v1/", {}, "Work"],
  ["", config({ lead: "v1" }), "Work"],
  ["--lead v2", config({ lead: "v1" }), "Labour"],
])("the lead's names win: %j %j", async (flags, others, name) => {
  const files = cleanPair();
  const cwd = scratch({
    ...files,
    ...others,
    "v2/code.s": files["v2/code.s"].replaceAll("Work", "Labour"),
  });
  await reportIn(cwd, `--fix ${flags}`);
  for (const tree of ["v1", "v2"]) expect(textOf(cwd, `${tree}/code.s`)).toContain(`\n${name}:`);
});

test("a fix must hold for another version of the same folder", async () => {
  const files = {
    ...smallPair(),
    "v1/main.s": lines(
      "Reset:",
      "\tnop",
      ".ifdef OLD",
      "\trcf",
      "\trcf",
      ".endif",
      '\t.include\t"code.s"',
    ),
    ...config({ trees: { v0: { path: "v1", defines: { OLD: 1 } }, v1: {}, v2: {} } }),
  };
  const cwd = scratch(files);
  const image = async () => (await run(["build", "v0", "-o", "-"], { cwd })).bytes;
  const before = await image();
  expect((await reportIn(cwd, "--fix")).status).toBe(0);
  expect(await image()).toEqual(before);
  expect(textOf(cwd, "v1/code.s")).toContain("0xe00006");
});

test("an unrelated tree that is broken does not get in the way", async () => {
  const cwd = scratch({ ...smallPair(), ...config({ trees: { v1: {}, v2: {}, v3: {} } }) });
  const { status, stdout } = await reportIn(cwd, "--format json");
  expect(status).toBe(0);
  expect(stdout).toContain("v3 was left out");
});

test.each([
  [V1_IMAGE, 0, /^$/],
  [
    Buffer.from(V1_IMAGE).fill(0x35, 7, 8),
    1,
    /^v1\/code\.s:6:2: error: the image of v1 is not that of its dump: 1 byte differs/,
  ],
])("an image is held against its dump: %#", async (dump, expected, message) => {
  const cwd = scratch({
    ...smallPair(),
    "v1.rom": dump,
    ...config({ trees: { v1: { rom: "v1.rom" }, v2: {} } }),
  });
  const { status, stderr } = await reportIn(cwd);
  expect(status).toBe(expected);
  expect(stderr).toMatch(message);
});

describe("a tree's own build", () => {
  const project = (image: Buffer) => ({
    ...smallPair(),
    "make.cjs": `require("fs").writeFileSync("v1.out", Buffer.from("${image.toString("hex")}", "hex"));`,
    ...config({
      trees: {
        v1: { external: { command: `"${process.execPath}" make.cjs`, output: "v1.out" } },
        v2: {},
      },
    }),
  });

  test("runs only with --external", async () => {
    const cwd = scratch(project(V1_IMAGE));
    await reportIn(cwd, "--fix");
    expect(Object.keys(contentsOf(cwd))).not.toContain("v1.out");
  });

  test.each([
    ["confirms the fix", V1_IMAGE, 0, cleanPair()],
    ["undoes the fix where it gives other bytes", V1_IMAGE.subarray(1), 2, smallPair()],
  ])("%s", async (_, image, status, files) => {
    const cwd = scratch(project(image));
    expect((await reportIn(cwd, "--fix --external")).status).toBe(status);
    expect(contentsOf(cwd)).toMatchObject(files);
  });
});
