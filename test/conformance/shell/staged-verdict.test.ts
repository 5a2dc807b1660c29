import { cleanPair, lines, sharedCode, textOf, V1_IMAGE } from "../../commands/small-trees.ts";
import { run } from "../../support/cli.ts";
import { writeFiles } from "../../support/scratch.ts";
import { must, repository, stage } from "./repository.ts";

const judge = (cwd: string) => run(["lint", "--staged"], { cwd });
const saying = (status: number, text: string) => ({
  status,
  stderr: expect.stringContaining(text),
});
const CODE = sharedCode("Work");
const withDump = (files = {}) =>
  repository({
    ...cleanPair(),
    "v1.rom": V1_IMAGE,
    "diffmin.json": '{ "trees": { "v1": { "rom": "v1.rom" }, "v2": {} } }',
    ...files,
  });

describe("a comment in one tree", () => {
  test.each([
    ["v1", CODE.replace("Work:", "; Loads the defaults\nWork:")],
    ["v2", CODE.replace("0x5678", "0x5678\t; the tempo")],
  ])("%s passes, with the command that copies it", async (tree, edited) => {
    const cwd = repository(cleanPair());
    stage(cwd, { [`${tree}/code.s`]: edited });
    const { status, stdout, stderr } = await judge(cwd);
    expect([status, stdout.includes("error:")]).toEqual([0, false]);
    await run(/^ {2}diffmin (.*)$/m.exec(stderr)[1].split(" "), { cwd });
    expect([textOf(cwd, "v1/code.s"), textOf(cwd, "v2/code.s")]).toEqual([edited, edited]);
  });

  test("passes above a drift that was there before", async () => {
    const drifted = CODE.replace("\tldw\tbc", "Tempo:\n\tldw\tbc");
    const cwd = repository({ ...cleanPair(), "v1/code.s": drifted });
    stage(cwd, { "v1/code.s": drifted.replace("Tempo:", "; Beats a minute\nTempo:") });
    expect((await judge(cwd)).status).toBe(0);
  });

  test("does not excuse the code beside it", async () => {
    const cwd = repository(cleanPair());
    stage(cwd, { "v1/code.s": CODE.replace("0x5678", "22136\t; the tempo") });
    expect((await judge(cwd)).status).toBe(1);
  });
});

describe("code that one tree takes from a binary file", () => {
  const spliced = CODE.replace(/\tldw[^]*/, '\t.incbin\t"out/work.bin"\n');
  const binary = { "v1/out/work.bin": V1_IMAGE.subarray(6) };

  test.each([
    ["git ignores it", { ".gitignore": "out/\n" }, 0],
    ["it has a C source", { ...binary, "v1/c/work.c": "" }, 0],
    ["nothing makes it", binary, 1],
  ])("where %s", async (_, others, status) => {
    const cwd = repository(cleanPair());
    writeFiles(cwd, binary);
    stage(cwd, { "v1/code.s": spliced, ...others });
    expect((await judge(cwd)).status).toBe(status);
  });

  test("passes before it was ever compiled, as the dump stands in", async () => {
    const cwd = withDump({ ".gitignore": "out/\n" });
    stage(cwd, { "v1/code.s": spliced });
    expect((await judge(cwd)).status).toBe(0);
  });
});

describe("a dump does not stand in for a source that the commit lacks", () => {
  const split = { "v1/code.s": CODE.replace(/\tldw[^]*/, '\t.include\t"sub/work.s"\n') };
  const work = { "v1/sub/work.s": /\tldw[^]*/.exec(CODE)[0] };

  test("since it was not added", async () => {
    const cwd = withDump();
    writeFiles(cwd, work);
    stage(cwd, split);
    expect(await judge(cwd)).toMatchObject(saying(1, 'lacks "sub/work.s"'));
  });

  test("since it was deleted, but an old gap refuses nothing", async () => {
    const cwd = withDump({ ...split, ...work });
    must(cwd, ["git", "rm", "-q", "v1/sub/work.s"]);
    expect(await judge(cwd)).toMatchObject(saying(1, 'lacks "sub/work.s"'));
    must(cwd, ["git", "commit", "-qm", "Delete"]);
    stage(cwd, { "v1/code.s": `; More\n${split["v1/code.s"]}` });
    expect((await judge(cwd)).status).toBe(0);
  });
});

describe("an image and its reference", () => {
  test("a checksum that is changed to a wrong one is refused", async () => {
    const cwd = withDump();
    stage(cwd, { "diffmin.json": JSON.stringify({ trees: { v1: { sha1: "0".repeat(40) } } }) });
    expect(await judge(cwd)).toMatchObject(saying(1, "has the SHA-1"));
  });

  test("a wrong image may come closer, and not move away", async () => {
    const wrong = (count) =>
      CODE.replace(/(0x\w{3})\w/g, (all, head) => (count-- > 0 ? `${head}0` : all));
    const cwd = withDump({ "v1/code.s": wrong(2) });
    stage(cwd, { "v1/code.s": wrong(1) });
    expect(await judge(cwd)).toMatchObject(saying(0, "1 byte differs"));
    stage(cwd, { "v1/code.s": wrong(3) });
    expect((await judge(cwd)).status).toBe(1);
  });
});

describe("says what it could not check", () => {
  test("a tree that did not build before either", async () => {
    const cwd = repository({ ...cleanPair(), "v1/code.s": lines("\tcall\tNowhere") });
    stage(cwd, { "v1/code.s": lines("\tnop", "\tcall\tNowhere") });
    expect(await judge(cwd)).toMatchObject(saying(0, "v1 was not checked"));
  });

  test("an image whose dump is missing", async () => {
    const config = '{ "trees": { "v1": { "rom": "v1.rom" } } }';
    const cwd = repository({ ...cleanPair(), "diffmin.json": config });
    stage(cwd, { "v1/code.s": CODE.replace("0x1234", "0x1235") });
    expect(await judge(cwd)).toMatchObject(saying(0, "v1.rom is missing"));
  });
});

test("a finding of a rule that only warns lets the commit through, unless it is set to fail", async () => {
  const cwd = repository(cleanPair());
  const named = CODE.replaceAll("Work", "sub_E00006");
  stage(cwd, { "v1/code.s": named, "v2/code.s": named });
  expect(await judge(cwd)).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("no-address-name"),
  });
  stage(cwd, { "diffmin.json": '{ "rules": { "no-address-name": "error" } }' });
  expect((await judge(cwd)).status).toBe(1);
});

test("a merge is not blamed for what the other branch has", async () => {
  const cwd = repository(cleanPair());
  must(cwd, ["git", "switch", "-qc", "other"]);
  stage(cwd, { "v1/code.s": sharedCode("0xe00006") });
  must(cwd, ["git", "commit", "-qm", "A number"]);
  must(cwd, ["git", "switch", "-q", "-"]);
  must(cwd, ["git", "merge", "--no-ff", "--no-commit", "other"]);
  expect((await judge(cwd)).status).toBe(0);
  stage(cwd, { "v2/code.s": sharedCode("0xe00007") });
  expect((await judge(cwd)).status).toBe(1);
});
