// The samples are what diffmin 0.1.0 wrote or read for the small pair. They are never written anew.
import { readFileSync } from "node:fs";
import { jest } from "@jest/globals";
import {
  contentsOf,
  LINK_SCRIPT,
  sharedCode,
  smallPair,
  V1_IMAGE,
} from "../commands/small-trees.ts";
import { run } from "../support/cli.ts";
import { scratch } from "../support/scratch.ts";

const sample = (name: string) => readFileSync(new URL(`samples/${name}`, import.meta.url), "utf8");
const command = (cwd: string, line: string) => run(line.split(" "), { cwd });
const json = async (cwd: string, line: string) =>
  JSON.parse((await command(cwd, `${line} --format json`)).stdout);

afterEach(() => void jest.restoreAllMocks());

test("diffmin.json as init wrote it", async () => {
  const files = { ...smallPair(), "v1.rom": V1_IMAGE, "diffmin.json": sample("diffmin.json") };
  const cwd = scratch({ ...files, "v2.rom": V1_IMAGE });
  expect(await command(cwd, "verify")).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^v1: matches v1\.rom.*\nv2: differs from v2\.rom/),
  });
});

test("a baseline of version 1 excuses the same findings, and loses none of them", async () => {
  const name = "diffmin-baseline.json";
  const cwd = scratch({ ...smallPair(), [name]: sample(name) });
  const rules = "--rule symbolic-branch --rule shared-file-identical";
  expect((await json(cwd, `lint --no-baseline ${rules}`)).findings).toHaveLength(3);
  expect((await json(cwd, `lint --write-baseline ${rules}`)).findings).toEqual([]);
  expect(contentsOf(cwd)[name]).toBe(sample(name));
});

test.each([
  ["undo", smallPair()],
  ["finish", smallPair(["Work", "Work"])],
])("a journal of version 1 that says to %s is followed", async (direction, expected) => {
  const stem = ".diffmin-0a9a1be09199";
  const marker = `${stem}-00000000-19465-262132-0.${direction}`;
  const cwd = scratch({
    ...smallPair(["Work", "Work"]),
    [`v1/${marker}`]: sample("journal-v1.json"),
    [`v2/${marker}`]: sample("journal-v2.json"),
    [`v1/${stem}-0.old`]: sharedCode("0xe00006"),
    [`v2/${stem}-1.old`]: sharedCode("0xe00007"),
  });
  // Another machine's lock holds for a minute.
  jest.spyOn(Date, "now").mockReturnValue(Date.now() + 120_000);
  expect((await command(cwd, "report v1 v2")).stderr).toContain("was interrupted");
  expect(contentsOf(cwd)).toEqual(expected);
});

/** Each field's path and type, as in "changes.[].old.line: number". */
function fieldsOf(value: unknown, path = ""): string[] {
  if (typeof value !== "object" || value === null) return [`${path}: ${typeof value}`];
  return Object.entries(value).flatMap(([key, each]) =>
    fieldsOf(each, `${path}.${Array.isArray(value) ? "[]" : key}`),
  );
}

test.each([
  ["report v1 v2", "report.json"],
  ["lint", "lint.json"],
  ["lint --fix", "fixed.json"],
])("the JSON of %s has all that schemaVersion 1 had", async (line, name) => {
  const then = JSON.parse(sample(name));
  const now = await json(scratch(smallPair()), line);
  const facts = ({ schemaVersion, diff, proof, fixed, findings }) => ({
    schemaVersion,
    diff,
    proof,
    fixed,
    // Which fixes are safe, and what else is found, has been corrected since.
    findings: findings
      .filter(({ rule }) => then.findings.some((each) => each.rule === rule))
      .map(({ rule, tree, file, line, column }) => ({ rule, tree, file, line, column })),
  });
  expect(fieldsOf(now)).toEqual(expect.arrayContaining(fieldsOf(then)));
  expect(facts(now)).toMatchObject(facts(then));
});

test("each kind of diffmin comment steers the same lines", async () => {
  const cwd = scratch({ "v1/main.s": sample("annotated.s"), "v1/rom.ld": LINK_SCRIPT });
  const { findings } = await json(cwd, "lint");
  expect(findings.map(({ line, rule, fix }) => `${line} ${rule} ${fix}`).sort()).toEqual([
    "11 symbolic-long safe",
    "9 symbolic-branch safe",
  ]);
});
