import { createHash } from "node:crypto";
import { rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { diskFileSystem, type FileSystem } from "../../../src/source/file-system.ts";
import { checkedOut, git, mountRevision, repositoryTop } from "../../../src/source/git.ts";
import { Snapshot } from "../../../src/source/git/snapshot.ts";
import { stagedFiles } from "../../../src/source/git/staged-files.ts";
import { scratch, writeFiles } from "../../support/scratch.ts";

function indexFileSystem(folder: string) {
  const top = repositoryTop(folder);
  return checkedOut(new Snapshot(top, stagedFiles(top)));
}

const text = (files: FileSystem, ...path: string[]) => {
  const content = files.read(join(...path));
  return content && Buffer.from(content).toString();
};
const names = (files: FileSystem, folder: string) =>
  files
    .list(folder)
    ?.map(({ name, isDirectory }) => (isDirectory ? `${name}/` : name))
    .sort();

const asTester = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"];
function commit(top: string) {
  git(top, ["add", "--all"]);
  git(top, [...asTester, "commit", "--quiet", "--message=next"]);
}

function repository() {
  const outer = scratch({
    "outside.s": "outside",
    "my repo/.gitignore": "*.bin\n",
    "my repo/v1/main.s": "first",
    "my repo/v1/café.s": "same",
    "my repo/v1/gone/old.s": "gone",
  });
  const top = join(outer, "my repo");
  git(top, ["init", "--quiet"]);
  symlinkSync("gone", join(top, "v1/link"));
  commit(top);
  git(top, ["branch", "release/1"]);
  rmSync(join(top, "v1/gone"), { recursive: true });
  writeFiles(top, { "v1/main.s": "second" });
  commit(top);
  writeFiles(top, { "v1/main.s": "staged" });
  git(top, ["add", "v1/main.s"]);
  writeFiles(top, {
    "v1/main.s": "working",
    "v1/new/untracked.s": "",
    "v1/new/made.bin": "generated",
  });
  return top;
}

test("revisions appear beside the working tree", () => {
  const top = repository();
  const head = mountRevision(diskFileSystem, "HEAD", join(top, "v1"));
  const { fileSystem, path, borrowed } = mountRevision(
    head.fileSystem,
    "release/1",
    join(top, "v1"),
  );
  expect(
    [path, head.path, join(top, "v1")].map((each) => text(fileSystem, each, "main.s")),
  ).toEqual(["first", "second", "working"]);
  expect(text(fileSystem, path, "café.s")).toBe("same");
  expect(text(fileSystem, path, "../../outside.s")).toBe("outside");
  expect(text(fileSystem, path, "new/untracked.s")).toBeUndefined();
  expect(text(fileSystem, path, "new/made.bin")).toBe("generated");
  expect([...borrowed]).toEqual(["v1/new/made.bin"]);
  expect(names(fileSystem, path)).toEqual(["café.s", "gone/", "link/", "main.s"]);
  expect(fileSystem.canonical(join(path, "link/old.s"))).toBe(join(path, "gone/old.s"));
  expect(text(fileSystem, path, "link/old.s")).toBe("gone");
});

test("a revision's folder need not exist any more", () => {
  const { fileSystem, path } = mountRevision(
    diskFileSystem,
    "HEAD~1",
    join(repository(), "v1/gone"),
  );
  expect(names(fileSystem, path)).toEqual(["old.s"]);
});

test("the index takes the place of the working tree", () => {
  const top = repository();
  rmSync(join(top, "v1/café.s"));
  const index = indexFileSystem(join(top, "v1"));
  const read = (name: string) => text(index, top, name);
  expect(
    ["v1/main.s", "v1/café.s", "v1/new/untracked.s", "v1/new/made.bin", "../outside.s"].map(read),
  ).toEqual(["staged", "same", undefined, "generated", "outside"]);
});

test("a Git LFS pointer is never taken for the file", () => {
  const top = repository();
  const digest = createHash("sha256").update("large").digest("hex");
  writeFiles(top, {
    "v1.rom": `version https://git-lfs.github.com/spec/v1\noid sha256:${digest}\nsize 5\n`,
  });
  commit(top);
  writeFiles(top, { "v1.rom": "large" });
  expect(text(indexFileSystem(top), top, "v1.rom")).toBe("large");
  writeFiles(top, { "v1.rom": "other" });
  expect(() => text(indexFileSystem(top), top, "v1.rom")).toThrow("is kept in Git LFS");
});

test("mistakes are named", () => {
  const top = repository();
  expect(() => mountRevision(diskFileSystem, "HEAD~9", top)).toThrow('has no revision "HEAD~9"');
  expect(() => mountRevision(diskFileSystem, "--all", top)).toThrow('has no revision "--all"');
  expect(() => indexFileSystem(scratch())).toThrow("not a git repository");
});

test("files are read as a checkout would write them, by their own revision's attributes", () => {
  const top = repository();
  git(top, ["config", "filter.shout.smudge", "tr a-z A-Z"]);
  writeFiles(top, {
    "v1/.gitattributes":
      "*.txt eol=crlf\n*.s filter=shout\n*.sjis working-tree-encoding=SHIFT-JIS\n",
    "v1/a b.txt": "one\ntwo\n",
    "v1/kana.sjis": Buffer.from("82a0", "hex"),
    "plain.txt": "one\n",
  });
  commit(top);
  writeFiles(top, { "v1/.gitattributes": "" });
  const index = indexFileSystem(top);
  expect(["v1/a b.txt", "v1/main.s", "plain.txt"].map((name) => text(index, top, name))).toEqual([
    "one\r\ntwo\r\n",
    "WORKING",
    "one\n",
  ]);
  expect([...index.read(join(top, "v1/kana.sjis"))]).toEqual([0x82, 0xa0]);
  const earlier = mountRevision(diskFileSystem, "HEAD~1", top);
  expect(text(earlier.fileSystem, earlier.path, "v1/main.s")).toBe("second");
  git(top, ["config", "core.autocrlf", "yes"]);
  expect(text(indexFileSystem(top), top, "plain.txt")).toBe("one\r\n");
});

test("case is ignored where git says that the disk ignores it", () => {
  const top = repository();
  expect(text(indexFileSystem(top), top, "V1/Main.S")).toBeUndefined();
  git(top, ["config", "core.ignoreCase", "true"]);
  expect(text(indexFileSystem(top), top, "V1/Main.S")).toBe("staged");
});

test("a file that is only intended to be added is absent, and an empty one is there", () => {
  const top = repository();
  writeFiles(top, { "later.s": "text", "empty.s": "" });
  git(top, ["add", "empty.s"]);
  git(top, ["add", "-N", "later.s"]);
  const index = indexFileSystem(top);
  expect(["later.s", "empty.s"].map((name) => text(index, top, name))).toEqual([undefined, ""]);
});
