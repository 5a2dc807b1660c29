import { createHash } from "node:crypto";
import { existsSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { lintStaged } from "../../../src/index.ts";
import { cleanPair, sharedCode, smallPair, textOf, V1_IMAGE } from "../../commands/small-trees.ts";
import { run } from "../../support/cli.ts";
import { scratch, writeFiles } from "../../support/scratch.ts";
import { must, repository, stage } from "./repository.ts";

const judge = (cwd: string, ...flags: string[]) => run(["lint", "--staged", ...flags], { cwd });
const config = (settings: object) => ({ "diffmin.json": JSON.stringify(settings) });
const inBoth = (files, change: (text: string) => string) => ({
  "v1/code.s": change(files["v1/code.s"]),
  "v2/code.s": change(files["v2/code.s"]),
});
const NUMERIC = { "v1/code.s": sharedCode("0xe00006") };

/** Runs the command that the refusal suggests, and stages what it wrote. */
async function follow(cwd: string, stderr: string) {
  const [, line] = /^ {2}diffmin (.*)$/m.exec(stderr);
  await run(line.split(" "), { cwd });
  must(cwd, ["git", "add", "-u"]);
}

test("refuses a new finding, and names a command that fixes it", async () => {
  const cwd = repository(cleanPair());
  stage(cwd, NUMERIC);
  const { status, stdout, stderr } = await judge(cwd);
  expect(status).toBe(1);
  expect(stdout).toMatch(/^v1\/code\.s:3:7: error: .*symbolic-branch/m);
  await follow(cwd, stderr);
  expect(textOf(cwd, "v1/code.s")).toBe(sharedCode("Work"));
  expect(await judge(cwd)).toMatchObject({
    status: 0,
    stdout: "",
    stderr: expect.stringContaining("nothing was checked"),
  });
});

test("judges the index, not the working tree", async () => {
  const cwd = repository(cleanPair());
  stage(cwd, NUMERIC);
  writeFiles(cwd, cleanPair());
  expect((await judge(cwd)).status).toBe(1);
  stage(
    cwd,
    inBoth(cleanPair(), (text) => `; Shared\n${text}`),
  );
  writeFiles(cwd, { "v1/code.s": "\t.byte (\n" });
  expect((await judge(cwd)).status).toBe(0);
});

test.each([
  ["lines are added above it", (text) => `; Shared\n\n${text}`],
  ["its line gets a comment", (text) => text.replace(/call.*/, "$&\t; the real work")],
  ["line ends change", (text) => text.replaceAll("\n", "\r\n")],
])("an old finding does not block when %s", async (_, change) => {
  const cwd = repository(smallPair());
  stage(cwd, inBoth(smallPair(), change));
  expect(await judge(cwd)).toMatchObject({ status: 0, stdout: "" });
});

test("nor when its file is renamed", async () => {
  const files = smallPair();
  const cwd = repository(files);
  for (const tree of ["v1", "v2"]) {
    must(cwd, ["git", "mv", `${tree}/code.s`, `${tree}/étape 1.s`]);
    stage(cwd, { [`${tree}/main.s`]: files[`${tree}/main.s`].replace("code.s", "étape 1.s") });
  }
  expect(await judge(cwd)).toMatchObject({ status: 0, stdout: "" });
});

test("but a copy of it does", async () => {
  const cwd = repository(smallPair());
  stage(cwd, { "v1/code.s": `${sharedCode("0xe00006")}\tcall\t0xe00006\n` });
  expect(
    lintStaged({ cwd, rules: ["symbolic-*"] }).report.findings.map(({ tree, line }) => [
      tree,
      line,
    ]),
  ).toEqual([["v1", 10]]);
});

test.each(["v1", "v2"])(
  "refuses a drift made in %s, and the remedy passes the edit on",
  async (tree) => {
    const cwd = repository(cleanPair());
    const edited = sharedCode("Work").replaceAll("Work", "LoadDefaults");
    stage(cwd, { [`${tree}/code.s`]: edited });
    const { status, stdout, stderr } = await judge(cwd);
    expect(status).toBe(1);
    expect(stdout).toContain("shared-file-identical");
    expect(stdout).not.toContain("--fix");
    await follow(cwd, stderr);
    expect([textOf(cwd, "v1/code.s"), textOf(cwd, "v2/code.s")]).toEqual([edited, edited]);
    expect((await judge(cwd)).status).toBe(0);
  },
);

test("refuses a drift that has no fix, and says so", async () => {
  const cwd = repository(cleanPair());
  const [head, tail] = sharedCode("Work").split(/(?=Work:)/);
  stage(cwd, { "v2/code.s": `${head}\t.include\t"work.s"\n`, "v2/work.s": tail });
  expect(await judge(cwd)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("No command can fix this"),
  });
});

test("a rule that is set to warn is shown and lets the commit through", async () => {
  const cwd = repository({ ...cleanPair(), ...config({ rules: { "*": "warn" } }) });
  stage(cwd, NUMERIC);
  expect(await judge(cwd)).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("warning:"),
  });
});

describe.each([
  ["a dump that git ignores", { rom: "v1.rom" }, "1 byte differs"],
  ["a checksum", { sha1: createHash("sha1").update(V1_IMAGE).digest("hex") }, "has the SHA-1"],
])("with %s", (_, settings, message) => {
  test("refuses a change to the image, but not later commits that leave it so", async () => {
    const cwd = repository({
      ...cleanPair(),
      ".gitignore": "*.rom\n",
      ...config({ trees: { v1: settings, v2: {} } }),
    });
    writeFiles(cwd, { "v1.rom": V1_IMAGE });
    const changed = inBoth(cleanPair(), (text) => text.replace("0x1234", "0x1235"));
    stage(cwd, changed);
    expect(await judge(cwd)).toMatchObject({ status: 1, stderr: expect.stringContaining(message) });
    must(cwd, ["git", "commit", "-qm", "Change the image"]);
    stage(
      cwd,
      inBoth(changed, (text) => `; Shared\n${text}`),
    );
    expect((await judge(cwd)).status).toBe(0);
  });
});

test("a configuration that was never added still counts", async () => {
  const cwd = repository(cleanPair());
  writeFiles(cwd, { "v1.rom": V1_IMAGE, ...config({ trees: { v1: { rom: "v1.rom" } } }) });
  stage(cwd, { "v1/code.s": sharedCode("Work").replace("0x1234", "0x1235") });
  expect((await judge(cwd)).status).toBe(1);
});

test("refuses an include of a file that was not added", async () => {
  const cwd = repository(cleanPair());
  writeFiles(cwd, { "v1/extra.s": "" });
  stage(cwd, { "v1/main.s": `${cleanPair()["v1/main.s"]}\t.include\t"extra.s"\n` });
  expect(await judge(cwd)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('cannot find "extra.s"'),
  });
});

test("notices a change to a file outside the trees that one of them includes", async () => {
  const main = `${cleanPair()["v1/main.s"]}\t.include\t"../common/tail.inc"\n`;
  const cwd = repository({ ...cleanPair(), "v1/main.s": main, "common/tail.inc": "" });
  stage(cwd, { "common/tail.inc": "\tcall\tNowhere\n" });
  expect((await judge(cwd)).status).toBe(1);
});

test("judges a first commit", async () => {
  const cwd = scratch();
  must(cwd, ["git", "init", "-q"]);
  stage(cwd, smallPair());
  expect((await judge(cwd)).status).toBe(1);
});

describe("the work done", () => {
  function builds(cwd: string, options = {}) {
    const built: string[] = [];
    const { refused } = lintStaged({
      cwd,
      ...options,
      onProgress: ({ stage, detail }) =>
        stage === "build" && !detail.includes("/") && built.push(detail),
    });
    return { built, refused };
  }

  test("is none for a commit that touches no tree, and leaves unrelated trees out", () => {
    const cwd = repository({ ...cleanPair(), "sub/other.s": "\tld\ta, 0x01\n" });
    stage(cwd, { "README.md": "Hello\n" });
    expect(builds(cwd).built).toEqual([]);
    stage(
      cwd,
      inBoth(cleanPair(), (text) => `; Shared\n${text}`),
    );
    expect(builds(cwd).built).toEqual(["v1", "v2"]);
  });

  test("on HEAD is remembered from the commit before, and the verdict never depends on that", () => {
    const cwd = repository(cleanPair());
    const cache = join(cwd, ".git/diffmin-cache");
    const files = inBoth(cleanPair(), (text) => `; Shared\n${text}`);
    stage(cwd, files);
    builds(cwd, { cache: false });
    expect(existsSync(cache)).toBe(false);
    builds(cwd);
    must(cwd, ["git", "commit", "-qm", "Comment"]);

    stage(cwd, { "v1/code.s": files["v1/code.s"].replace("call\tWork", "call\t0xe00006") });
    const twice = { built: ["v1", "v2", "v1", "v2"], refused: true };
    expect(builds(cwd)).toEqual({ built: ["v1", "v2"], refused: true });
    expect(builds(cwd, { cache: false })).toEqual(twice);
    for (const name of readdirSync(cache, { recursive: true, encoding: "utf8" }))
      if (name !== "memos") writeFileSync(join(cache, name), "garbage");
    expect(builds(cwd)).toEqual(twice);
    expect(must(cwd, ["git", "status", "--porcelain"])).toBe("M  v1/code.s\n");
  });
});

describe("a revision as a tree", () => {
  const history = (others = {}) => {
    const cwd = repository({ ...smallPair(), ...others });
    stage(cwd, { "v1/main.s": smallPair()["v2/main.s"], "v1/code.s": smallPair()["v2/code.s"] });
    must(cwd, ["git", "commit", "-qm", "Next version"]);
    return cwd;
  };

  test.each([
    [".", "HEAD~1:v1", "v1", {}],
    [".", "HEAD~1:v1", "HEAD:v1", {}],
    ["v1", "HEAD~1:", ".", {}],
    [".", "HEAD^{/Start}:main", "main", config({ trees: { main: { path: "v1" } } })],
  ])("in %s: report %s %s", async (folder, oldTree, newTree, others) => {
    const { stdout } = await run(["report", oldTree, newTree, "--format", "json"], {
      cwd: join(history(others), folder),
    });
    expect(JSON.parse(stdout).changes).toMatchObject([
      { kind: "insert", new: { file: "main.s", line: 3 } },
    ]);
  });

  test("is a witness for a fix, and is never written", async () => {
    const cwd = history();
    expect((await run(["report", "HEAD~1:v1", "v1", "--fix"], { cwd })).status).toBe(0);
    expect(textOf(cwd, "v1/code.s")).toBe(sharedCode("Work"));
    expect(existsSync(`${cwd}@HEAD~1`)).toBe(false);
  });

  test.each([
    ["HEAD~9:v1 v1", 'no revision "HEAD~9"'],
    ["HEAD:v7 v1", "HEAD has no folder v7"],
    ["HEAD~1:v1 HEAD:v1 --fix", "never edited"],
  ])("report %s", async (line, message) => {
    expect(await run(["report", ...line.split(" ")], { cwd: history() })).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    });
  });
});
