import { essence } from "../../src/project/baseline.ts";
import { run } from "../support/cli.ts";
import { scratch, writeFiles } from "../support/scratch.ts";
import { smallPair, textOf } from "./small-trees.ts";

async function baselined() {
  const cwd = scratch(smallPair());
  const lint = async (...flags: string[]) => {
    const { status, stdout } = await run(
      ["lint", "--format", "json", "--rule", "symbolic-*", ...flags],
      { cwd },
    );
    return [status, ...JSON.parse(stdout).findings.map(({ tree, line }) => `${tree}:${line}`)];
  };
  const edit = (name: string, change: (text: string) => string) =>
    writeFiles(cwd, { [name]: change(textOf(cwd, name)) });
  const entries = () => textOf(cwd, "diffmin-baseline.json").match(/"[0-9a-f]{10}"/g)?.length ?? 0;
  expect(await lint("--write-baseline")).toEqual([0]);
  return { cwd, lint, edit, entries };
}

test("excuses today's findings, also once they have moved", async () => {
  const { lint, edit, entries } = await baselined();
  expect(entries()).toBe(2);
  edit("v1/code.s", (text) => `\n\n${text.replace("\t0xe00006", "  0xe00006 ; why?")}`);
  expect(await lint()).toEqual([0]);
  expect(await lint("--no-baseline")).toEqual([1, "v1:5", "v2:3"]);
});

test("does not excuse a copy, and grows only when asked", async () => {
  const { lint, edit, entries } = await baselined();
  edit("v1/code.s", (text) => `${text}\tcall\t0xe00006\n`);
  expect(await lint()).toEqual([1, "v1:10"]);
  expect(await lint("--write-baseline")).toEqual([1, "v1:10"]);
  expect(entries()).toBe(2);
  expect(await lint("--write-baseline", "--allow-growth")).toEqual([0]);
  expect(entries()).toBe(3);
});

test("shrinks, so that a finding cannot come back", async () => {
  const { lint, edit, entries } = await baselined();
  edit("v1/code.s", (text) => text.replace("0xe00006", "Work"));
  await lint("--write-baseline");
  expect(entries()).toBe(1);
  edit("v1/code.s", () => smallPair()["v1/code.s"]);
  expect(await lint()).toEqual([1, "v1:3"]);
});

test.each(["v1", "v1/code.s", "--rule symbolic-long"])(
  "keeps what `lint %s` did not look at",
  async (line) => {
    const { cwd, entries } = await baselined();
    await run(["lint", "--write-baseline", ...line.split(" ")], { cwd });
    expect(entries()).toBe(2);
  },
);

test.each([
  [
    '{ "baselineVersion": 2, "entries": [] }',
    "diffmin-baseline.json:1:22: error: this diffmin reads baselines of version 1",
  ],
  ["<<<<<<< HEAD\n", "diffmin-baseline.json:1:1: error: invalid JSON"],
])("never replaces a file that it cannot read: %j", async (text, message) => {
  const cwd = scratch({ ...smallPair(), "diffmin-baseline.json": text });
  const { status, stderr } = await run(["lint", "--write-baseline"], { cwd });
  expect([status, textOf(cwd, "diffmin-baseline.json")]).toEqual([2, text]);
  expect(stderr).toContain(message);
});

test.each([
  ["\tld  a, 1 ; one", "lda,1"],
  ['\t.ascii "a;\\";b" ; text', '.ascii"a;\\";b"'],
  ["\tcp a, ';' ; sign", "cpa,';'"],
  ["  ; only a comment", ";onlyacomment"],
])("the essence of %j", (line, expected) => {
  expect(essence(line)).toBe(expected);
});
