import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fitsEncoding } from "../../src/source/encoding.ts";
import { SourceFile } from "../../src/source/source-file.ts";
import { sharedCode, smallPair } from "../commands/small-trees.ts";
import { run } from "../support/cli.ts";
import { scratch } from "../support/scratch.ts";

const TEXTS = {
  ascii: "; door\n",
  utf8: "; T\xc3\xbcr\n",
  marked: "\xef\xbb\xbf; door\n",
  latin1: "; T\xfcr\n",
  shiftJis: "; \x83\x68\x83\x41\n",
  mixed: "; T\xc3\xbcr\n; T\xfcr\n",
};
const file = (name: string) => SourceFile.decode(name, Buffer.from(TEXTS[name], "latin1"));

test.each([
  ["ascii", "ascii utf8 marked latin1 shiftJis mixed"],
  ["utf8", "ascii utf8 marked mixed"],
  ["latin1", "ascii latin1 mixed"],
  ["shiftJis", "ascii shiftJis"],
])("%s text fits into %s", (name, expected) => {
  const fitting = Object.keys(TEXTS).filter((to) =>
    fitsEncoding(TEXTS[name], file(name), file(to), [file(to)]),
  );
  expect(fitting.join(" ")).toBe(expected);
});

test("a file in plain ASCII goes by the rest of its tree", () => {
  const tree = [file("ascii"), file("utf8")];
  expect(fitsEncoding(TEXTS.latin1, file("latin1"), tree[0], tree)).toBe(false);
});

test.each([
  ["utf8", "latin1"],
  ["latin1", "utf8"],
] as const)("a fix leaves %s and %s files valid, with all their comments", async (...encodings) => {
  const source = (target, remark) => `; Türgong\n${sharedCode(target).replace("\tret", remark)}`;
  const remarks = ["\tret\t; zurück", "; für später\n\tret"];
  const cwd = scratch({
    ...smallPair(),
    "v1/code.s": Buffer.from(source("0xe00006", remarks[0]), encodings[0]),
    "v2/code.s": Buffer.from(source("0xe00007", remarks[1]), encodings[1]),
  });
  await run(["report", "v1", "v2", "--fix"], { cwd });
  const texts = encodings.map((each, at) => readFileSync(join(cwd, `v${at + 1}/code.s`), each));
  expect(texts).toEqual(remarks.map((remark) => source("Work", remark)));
});
