import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { diskFileSystem, memoryFileSystem } from "../../src/source/file-system.ts";
import { findInclude } from "../../src/source/find-include.ts";
import { Sources } from "../../src/source/sources.ts";
import { scratch } from "../support/scratch.ts";

const files = memoryFileSystem({
  "/tree/Sound/Voice.S": "",
  "/tree/caf\u00e9.s": "",
  "/tree/ne\u0301e.s": "",
  "/tree/both.s": "",
  "/common/both.s": "",
  "/common/Only.s": "",
});
const find = (written: string) => findInclude(new Sources(files), written, ["/tree", "/common"]);

test.each([
  ["both.s", "/tree/both.s"],
  ["Only.s", "/common/Only.s"],
  ["Sound\\Voice.S", "/tree/Sound/Voice.S"],
  ["Sound\\\\Voice.S", "/tree/Sound/Voice.S"],
  ["..\\common\\both.s", "/common/both.s"],
  ["/common/both.s", "/common/both.s"],
  ["caf\xc3\xa9.s", "/tree/caf\u00e9.s"],
  ["caf\xe9.s", "/tree/caf\u00e9.s"],
  ["n\xc3\xa9e.s", "/tree/ne\u0301e.s"],
])("finds %j", (written, path) => expect(find(written)).toEqual({ found: true, path }));

test.each([
  ["sound\\voice.s", "Sound/Voice.S"],
  ["../common/only.s", "../common/Only.s"],
  ["/COMMON/only.s", "/common/Only.s"],
])("says that %j matches only on Windows", (written, actual) => {
  expect(find(written)).toMatchObject({
    found: false,
    message: `cannot find "${written}": "${actual}" matches only if case is ignored, as on Windows`,
  });
});

test("names the folders that it searched", () => {
  expect(find("Sound")).toMatchObject({
    found: false,
    hint: expect.stringContaining("/tree, /common"),
  });
});

test("asks the file system once, however many lines name a file", () => {
  let calls = 0;
  const counted = <T>(result: T) => (calls++, result);
  const sources = new Sources({
    ...files,
    read: (path) => counted(files.read(path)),
    canonical: (path) => counted(path),
  });
  for (let line = 0; line < 100; line++) {
    findInclude(sources, "both.s", ["/tree"]);
    sources.bytes("/tree/both.s");
  }
  expect(calls).toBe(2);
});

test("finds a file that a fix has created", () => {
  const before = new Sources(files);
  expect(findInclude(before, "new.s", ["/tree"]).found).toBe(false);
  const after = before.with(new Map([["/tree/new.s", Buffer.from("")]]));
  expect(findInclude(after, "new.s", ["/tree"]).found).toBe(true);
});

test("on the disk, follows links and refuses what cannot be read", () => {
  const root = scratch({ "real.s": "" });
  symlinkSync("real.s", join(root, "link.s"));
  symlinkSync("loop.s", join(root, "loop.s"));
  const onDisk = (written: string) => findInclude(new Sources(diskFileSystem), written, [root]);
  expect(onDisk("link.s")).toEqual({ found: true, path: join(root, "real.s") });
  expect(onDisk("a\0b").found).toBe(false);
  expect(onDisk("x".repeat(5000)).found).toBe(false);
  expect(() => onDisk("loop.s")).toThrow("its symbolic links form a loop");
  expect(() => onDisk("/dev/null")).toThrow("cannot read /dev/null: it is not a regular file");
});
