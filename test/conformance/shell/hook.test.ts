import { chmodSync, existsSync, readdirSync, readlinkSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { shellWords } from "../../../src/report/formats/next-steps.ts";
import { cleanPair, sharedCode, textOf } from "../../commands/small-trees.ts";
import { scratch, writeFiles } from "../../support/scratch.ts";
import { bundled, execute, must, repository, stage } from "./repository.ts";

const diffmin = bundled();
const HOOK = ".git/hooks/pre-commit";
const BAD = sharedCode("0xe00006");

/** The hook refuses a bad commit, also one made with -a, and then takes a good one. */
function expectGuarded(cwd: string, prefix = "") {
  writeFiles(cwd, { [`${prefix}v1/code.s`]: BAD });
  expect(execute(cwd, ["git", "commit", "-am", "Bad"])).toMatchObject({
    status: 1,
    output: expect.stringContaining("symbolic-branch"),
  });
  const good = `; Shared\n${sharedCode("Work")}`;
  stage(cwd, { [`${prefix}v1/code.s`]: good, [`${prefix}v2/code.s`]: good });
  must(cwd, ["git", "commit", "-m", "Good"]);
}

test("guards commits until it is uninstalled", () => {
  const cwd = repository(cleanPair());
  must(cwd, [...diffmin, "hook", "install"]);
  const script = textOf(cwd, HOOK);
  must(join(cwd, "v1"), [...diffmin, "hook", "install"]);
  expect(textOf(cwd, HOOK)).toBe(script);
  expectGuarded(cwd);
  must(cwd, [...diffmin, "hook", "uninstall"]);
  expect(existsSync(join(cwd, HOOK))).toBe(false);
});

test("works from a linked worktree", () => {
  const worktree = join(scratch(), "linked");
  must(repository(cleanPair()), ["git", "worktree", "add", "-q", worktree]);
  must(worktree, [...diffmin, "hook", "install"]);
  expectGuarded(worktree);
});

test("follows core.hooksPath", () => {
  const cwd = repository(cleanPair());
  must(cwd, ["git", "config", "core.hooksPath", "tools/hooks"]);
  must(join(cwd, "v2"), [...diffmin, "hook", "install"]);
  expect(readdirSync(join(cwd, "tools/hooks"))).toEqual(["pre-commit"]);
  expectGuarded(cwd);
});

test.each(["my fw", "-fw", "f\\w"])("finds a project in the folder %s", (folder) => {
  const files = {
    ...cleanPair(),
    "diffmin.json": '{ "trees": { "old": { "path": "v1" }, "new": { "path": "v2" } } }',
  };
  const cwd = repository(
    Object.fromEntries(Object.entries(files).map(([name, text]) => [`${folder}/${name}`, text])),
  );
  must(join(cwd, folder), [...diffmin, "hook", "install"]);
  expectGuarded(cwd, `${folder}/`);
  must(cwd, ["git", "mv", "--", folder, "moved"]);
  expect(execute(cwd, ["git", "commit", "-m", "Move"]).output).toContain("nothing was checked");
});

test("a hook of the user's may change folder before it calls diffmin", () => {
  const files = Object.entries(cleanPair()).map(([name, text]) => [`fw/${name}`, text]);
  const cwd = repository(Object.fromEntries(files));
  writeFiles(cwd, { [HOOK]: `#!/bin/sh\ncd fw && ${shellWords(...diffmin)} lint --staged\n` });
  chmodSync(join(cwd, HOOK), 0o755);
  stage(cwd, { "fw/v1/code.s": BAD });
  expect(execute(cwd, ["git", "commit", "-m", "Bad"]).status).toBe(1);
  expectGuarded(cwd, "fw/");
});

test("a missing index is not taken for an empty one", () => {
  const env = { GIT_INDEX_FILE: "nowhere" };
  expect(execute(repository(cleanPair()), [...diffmin, "lint", "--staged"], env)).toMatchObject({
    status: 2,
    output: expect.stringContaining("there is no index"),
  });
});

describe("under the pre-commit framework, outside a commit", () => {
  const sweep = (cwd, env = {}) =>
    execute(cwd, [...diffmin, "lint", "--staged"], { PRE_COMMIT: "1", ...env }).status;

  test("checks the whole trees where nothing of them is staged", () => {
    expect(sweep(repository(cleanPair()))).toBe(0);
    const cwd = repository({ ...cleanPair(), "v1/code.s": BAD });
    stage(cwd, { "README.md": "Hello\n" });
    expect(sweep(cwd)).toBe(1);
    expect(sweep(cwd, { GIT_INDEX_FILE: ".git/index" })).toBe(0);
  });

  test("judges the commits since --from-ref", () => {
    const cwd = repository(cleanPair());
    for (const files of [{ "v1/code.s": BAD }, { "README.md": "Hello\n" }]) {
      stage(cwd, files);
      must(cwd, ["git", "commit", "-qm", "Next"]);
    }
    expect(sweep(cwd, { PRE_COMMIT_FROM_REF: "HEAD~2" })).toBe(1);
    expect(sweep(cwd, { PRE_COMMIT_FROM_REF: "HEAD~1" })).toBe(0);
  });
});

describe("refuses to install", () => {
  const install = (cwd) => execute(cwd, [...diffmin, "hook", "install"]);
  const naming = (text) => ({ status: 2, output: expect.stringContaining(text) });

  test("in a folder that other repositories may share", () => {
    const [cwd, shared] = [repository(cleanPair()), scratch()];
    rmSync(join(cwd, ".git/hooks"), { recursive: true });
    symlinkSync(shared, join(cwd, ".git/hooks"));
    expect(install(cwd)).toMatchObject(naming("outside this repository"));
    must(cwd, ["git", "config", "core.hooksPath", shared]);
    expect(install(cwd)).toMatchObject(naming("core.hooksPath"));
    expect(readdirSync(shared)).toEqual([]);
  });

  test("among husky's own scripts", () => {
    const cwd = repository({ ...cleanPair(), "tools/_/h": "" });
    must(cwd, ["git", "config", "core.hooksPath", "tools/_"]);
    expect(install(cwd)).toMatchObject(naming("`diffmin lint --staged` to tools/pre-commit"));
  });

  test("in the script of the pre-commit framework", () => {
    const cwd = repository(cleanPair());
    must(cwd, ["pre-commit", "install"], { PRE_COMMIT_HOME: scratch() });
    expect(install(cwd)).toMatchObject(naming(".pre-commit-config.yaml"));
  });
});

describe("a hook that is already there", () => {
  const SHELL = '#!/bin/bash\nset -eu\necho "$(basename "$0")" >> ran\ntest ! -e veto\nexit\n';
  const PYTHON =
    '#!/usr/bin/env python3\nimport os\nopen("ran", "a").write("pre-commit\\n")\nexit(os.path.exists("veto"))\n';

  test.each([
    ["shell", SHELL],
    ["Python", PYTHON],
  ])("in %s keeps its say, and is restored", (_, script) => {
    const cwd = repository(cleanPair());
    writeFiles(cwd, { [HOOK]: script });
    chmodSync(join(cwd, HOOK), 0o755);
    const before = readdirSync(join(cwd, ".git/hooks"));
    must(cwd, [...diffmin, "hook", "install"]);
    expectGuarded(cwd);
    expect(textOf(cwd, "ran")).toBe("pre-commit\n");
    stage(cwd, { veto: "" });
    expect(execute(cwd, ["git", "commit", "-m", "Vetoed"]).status).toBe(1);
    must(cwd, [...diffmin, "hook", "uninstall"]);
    expect([textOf(cwd, HOOK), readdirSync(join(cwd, ".git/hooks"))]).toEqual([script, before]);
  });

  test("that was switched off stays off", () => {
    const cwd = repository(cleanPair());
    writeFiles(cwd, { [HOOK]: SHELL });
    must(cwd, [...diffmin, "hook", "install"]);
    expectGuarded(cwd);
    expect(existsSync(join(cwd, "ran"))).toBe(false);
  });

  test("as a link leaves its target untouched", () => {
    const cwd = repository({ ...cleanPair(), "check.sh": PYTHON });
    chmodSync(join(cwd, "check.sh"), 0o755);
    symlinkSync("../../check.sh", join(cwd, HOOK));
    must(cwd, [...diffmin, "hook", "install"]);
    expectGuarded(cwd);
    expect([textOf(cwd, "check.sh"), textOf(cwd, "ran")]).toEqual([PYTHON, "pre-commit\n"]);
    must(cwd, [...diffmin, "hook", "uninstall"]);
    expect(readlinkSync(join(cwd, HOOK))).toBe("../../check.sh");
  });
});

test("outside a repository it says so", () => {
  const cwd = repository(cleanPair());
  rmSync(join(cwd, ".git"), { recursive: true });
  expect(execute(cwd, [...diffmin, "hook", "install"])).toMatchObject({
    status: 2,
    output: expect.stringContaining("not a git repository"),
  });
});

describe("the process", () => {
  const calls = "\tcall\t0xe00006\n".repeat(5000);
  const cwd = scratch({ ...cleanPair(), "v1/code.s": sharedCode("Work") + calls });
  const shell = (script: string) =>
    execute(cwd, ["bash", "-o", "pipefail", "-c", script, "bash", ...diffmin]);

  test("gives a slow reader all of a long result", () => {
    const { stdout } = shell('"$@" lint v1 --rule symbolic-branch --format json | (sleep 1; cat)');
    expect(JSON.parse(stdout).findings).toHaveLength(5000);
  });

  test("is quiet, and keeps its status, when the reader leaves early", () => {
    expect(shell('"$@" lint v1 --format json | head -c 1')).toMatchObject({
      status: 1,
      output: "{",
    });
  });

  test("says so when its output cannot be stored", () => {
    expect(shell('"$@" explain > /dev/full')).toMatchObject({
      status: 2,
      output: "diffmin: error: cannot write the output: the disk is full\n",
    });
  });

  test("runs without its bytecode, or with that of another Node", () => {
    const bytecode = join(diffmin[1], "../main.bytecode");
    writeFiles("/", { [bytecode]: "not the bytecode of this V8".repeat(10) });
    expect(shell('"$@" explain').status).toBe(0);
    rmSync(bytecode);
    expect(shell('"$@" explain').status).toBe(0);
  });
});
