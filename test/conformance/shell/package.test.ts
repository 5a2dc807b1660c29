import { cpSync, existsSync, readdirSync } from "node:fs";
import { join, resolve } from "node:path";
import { cleanPair, contentsOf, sharedCode, smallPair } from "../../commands/small-trees.ts";
import { scratch, writeFiles } from "../../support/scratch.ts";
import { execute, must, repository, stage } from "./repository.ts";

const SLOW = 900_000;
const NPM = {
  npm_config_prefer_offline: "true",
  npm_config_audit: "false",
  npm_config_fund: "false",
};

/** The working tree as a repository of its own, without node_modules or dist. */
function freshClone() {
  const folder = scratch();
  const names = must(".", [
    "git",
    "ls-files",
    "-z",
    "--cached",
    "--others",
    "--exclude-standard",
  ]).split("\0");
  for (const name of names.filter((each) => each !== "" && existsSync(each)))
    cpSync(name, join(folder, name));
  must(folder, ["git", "init", "-q"]);
  must(folder, ["git", "add", "."]);
  must(folder, ["git", "commit", "-qm", "Snapshot"]);
  return folder;
}

function expectWorking(diffmin: string) {
  const cwd = scratch(smallPair());
  expect(
    JSON.parse(must(cwd, [diffmin, "report", "v1", "v2", "--format", "json"])).diff.minimizedLines,
  ).toBe(1);
  must(cwd, [diffmin, "report", "v1", "v2", "--fix"]);
  expect(contentsOf(cwd)).toEqual(cleanPair());
}

let origin: string;
beforeAll(() => void (origin = freshClone()));

describe("from a fresh clone", () => {
  let clone: string;
  let user: string;
  let started: string;
  beforeAll(() => {
    clone = join(scratch(), "clone");
    must(".", ["git", "clone", "-q", origin, clone]);
    started = must(clone, ["npm", "start"], NPM);
    const archive = must(clone, ["npm", "pack", "--silent"], NPM).trim();
    user = scratch({ "package.json": '{ "type": "module" }', ...smallPair() });
    must(user, ["npm", "install", join(clone, archive)], NPM);
  }, SLOW);

  test("npm start installs, builds and reports on the samples, and leaves the clone clean", () => {
    expect(started).toMatch(/v9.*v10/);
    expect(started).toMatch(/score/i);
    expect(must(clone, ["git", "status", "--porcelain"])).toBe("");
  });

  test("the packed command works, and brings no other package", () => {
    expectWorking(join(user, "node_modules/.bin/diffmin"));
    expect(readdirSync(join(user, "node_modules")).filter((name) => !name.startsWith("."))).toEqual(
      ["diffmin"],
    );
  });

  test("the packed library works, with types that stand alone", () => {
    const program = `
      import { DiffminError, formatReport, report, type Report } from "diffmin";
      const result: Report = report("v1", "v2").report;
      // @ts-expect-error The types are not "any".
      result.changes[0].kind === "rename";
      let isRefused = false;
      try { report("v1", "v3"); } catch (error) { isRefused = error instanceof DiffminError; }
      console.log(result.diff.minimizedLines, isRefused, formatReport(result, "diff", { color: false, width: 80 }).includes("+\\tscf"));`;
    writeFiles(user, { "use.ts": program });
    must(user, [
      resolve("node_modules/.bin/tsc"),
      "--strict",
      "--module",
      "nodenext",
      "--target",
      "es2022",
      "use.ts",
    ]);
    expect(must(user, [process.execPath, "use.js"])).toBe("1 true true\n");
  });
});

test(
  "installs globally from a git URL",
  () => {
    const prefix = scratch();
    must(
      prefix,
      ["npm", "install", "--global", "--install-links", "--prefix", prefix, `git+file://${origin}`],
      NPM,
    );
    expectWorking(join(prefix, "bin/diffmin"));
  },
  SLOW,
);

test(
  "guards commits under the pre-commit framework",
  () => {
    const rev = must(origin, ["git", "rev-parse", "HEAD"]).trim();
    const manifest = { repos: [{ repo: origin, rev, hooks: [{ id: "diffmin" }] }] };
    const cwd = repository({ ...cleanPair(), ".pre-commit-config.yaml": JSON.stringify(manifest) });
    const env = { ...NPM, PRE_COMMIT_HOME: scratch() };
    must(cwd, ["pre-commit", "install", "--install-hooks"], env);

    stage(cwd, { "v1/code.s": sharedCode("0xe00006") });
    expect(execute(cwd, ["git", "commit", "-m", "Bad"], env)).toMatchObject({
      status: 1,
      output: expect.stringContaining("symbolic-branch"),
    });
    const good = `; Shared\n${sharedCode("Work")}`;
    stage(cwd, { "v1/code.s": good, "v2/code.s": good });
    expect(execute(cwd, ["git", "commit", "-m", "Good"], env)).toMatchObject({
      status: 0,
      output: expect.stringMatching(/diffmin\.+Passed/),
    });
  },
  SLOW,
);
