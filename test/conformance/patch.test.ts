import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { formatPatch } from "../../src/report/formats/index.ts";
import { scratch } from "../support/scratch.ts";

const latin1 = (text) => Buffer.from(text, "latin1");
const utf16 = (text) => Buffer.from(`\ufeff${text}`, "utf16le");
const table = (word) =>
  latin1(
    Array.from({ length: 28_000 }, (_, row) =>
      row % 3 ? `\t.byte ${row % 7}\n` : `\t.long ${word}${row}\n`,
    ).join(""),
  );

const FILES = {
  "latin-1.s": [latin1("; caf\xe9\n\tnop\n"), latin1("; caf\xe9\n\tret ; \xff\x85\n")],
  "crlf.s": [latin1("a\r\nb \r\nc\r\n"), latin1("a\r\nB \r\nnew\nc\r\n")],
  "lone-cr.s": [latin1("a\rb\r"), latin1("a\rB\r")],
  "no-end.s": [latin1("a\nb"), latin1("A\nb")],
  "gains-end.s": [latin1("a\nb"), latin1("a\nb\n")],
  "loses-end.s": [latin1("a\nb\n"), latin1("a\nb")],
  "a-empty.s": [undefined, latin1("")],
  "new/deep/file.s": [undefined, latin1("\tnop\n")],
  "was-empty.s": [latin1(""), latin1("a\n")],
  "emptied.s": [latin1("a\n"), latin1("")],
  "utf-16.s": [utf16("a\r\nb\r\n"), utf16("a\r\né\r\n")],
  "blob.bin": [latin1("\0\x01\n\xff\0"), latin1("\0\x02\n\n\xff\0\x1a")],
  "new.bin": [undefined, Buffer.from(Array.from({ length: 256 }, (_, byte) => byte))],
  "with space/é 音.s": [latin1("a\n"), latin1("b\n")],
  'quote"tab\t.s': [latin1("-- a\n"), latin1("++ b\n")],
  "large.s": [table("0x"), table("Label_")],
};

test.each([
  ["outside a repository", "", false],
  ["at the top of a repository", "", true],
  ["in a subfolder of a repository", "firmware/src", true],
])("git apply gives every file its exact bytes, %s", (_where, folder, isRepository) => {
  const entries = Object.entries(FILES);
  const top = scratch(
    Object.fromEntries(
      entries.flatMap(([name, [before]]) => (before ? [[join(folder, name), before]] : [])),
    ),
  );
  if (isRepository) execFileSync("git", ["init", "-q"], { cwd: top });
  const cwd = join(top, folder);
  const changes = entries.map(([name, [before, after]]) => ({
    path: join(cwd, name),
    before,
    after,
  }));

  execFileSync("git", ["apply", "--whitespace=nowarn"], { cwd, input: formatPatch(changes, cwd) });

  for (const { path, after } of changes) {
    expect([path, readFileSync(path, "latin1")]).toEqual([path, after.toString("latin1")]);
  }
});
