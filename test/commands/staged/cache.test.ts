import { readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Observer } from "../../../src/commands/incremental/observer.ts";
import { Cache } from "../../../src/commands/staged/cache.ts";
import { memoryFileSystem } from "../../../src/source/file-system.ts";
import { scratch } from "../../support/scratch.ts";

const FILES = { "/t/a.s": "a", "/other/b.s": "b" };

const entriesIn = (folder) => readdirSync(folder).filter((name) => name !== ".gitignore");

function stored(folder = join(scratch(), "cache"), value = "result") {
  const observer = new Observer(memoryFileSystem(FILES));
  observer.read("/t/a.s");
  observer.read("/lib/missing.s");
  observer.list("/t");
  const cache = new Cache(folder, ["settings"]);
  cache.store(observer, value);
  return { folder, find: (files = {}) => cache.find(memoryFileSystem({ ...FILES, ...files })) };
}

test.each([
  ["nothing", {}, "result"],
  ["a file that was not read", { "/other/b.s": "B" }, "result"],
  ["a file that was read", { "/t/a.s": "A" }, undefined],
  ["a file that was looked for", { "/lib/missing.s": "" }, undefined],
  ["a folder that was listed", { "/t/new.s": "" }, undefined],
])("after a change to %s", (_, files, expected) => {
  expect(stored().find(files)).toBe(expected);
});

test("other settings find nothing", () => {
  expect(new Cache(stored().folder, ["other"]).find(memoryFileSystem(FILES))).toBeUndefined();
});

test.each([
  ["tampered with", (file) => writeFileSync(file, '{"observations":[],"value":"wrong"}')],
  ["cut short", (file) => writeFileSync(file, '{"obs')],
  ["deleted", (file) => rmSync(join(file, ".."), { recursive: true })],
])("an entry that is %s is a miss", (_, damage) => {
  const { folder, find } = stored();
  damage(join(folder, entriesIn(folder)[0]));
  expect(find()).toBeUndefined();
});

test("a folder that cannot be made is no error", () => {
  expect(stored(join(scratch({ file: "" }), "file", "cache")).find()).toBeUndefined();
});

test("it does not grow without end", () => {
  const { folder } = stored();
  for (let count = 0; count < 10; count++) stored(folder, `result ${count}`);
  expect(entriesIn(folder)).toHaveLength(4);
});
