import { mkdirSync, renameSync } from "node:fs";
import { join } from "node:path";
import { DiffminError } from "../../src/source/diagnostic.ts";
import { editorArguments } from "../../src/ui/terminal/editor.ts";
import { Watcher } from "../../src/ui/terminal/watcher.ts";
import { fakeWorkspace, openInterface, until } from "../support/interface.tsx";
import { sampleReport } from "../support/report.ts";
import { scratch, writeFiles } from "../support/scratch.ts";

const location = { file: "/project/v9/main.s", line: 3, column: 2 };
const broken = () => {
  throw new DiffminError({ message: "unknown mnemonic lx", location });
};

test("progress names the stage and the file, and keeps moving with no news", async () => {
  const ui = await openInterface(fakeWorkspace(() => sampleReport()));
  const stages = new Map([
    ["read", "v9"],
    ["build", "voice/load.s"],
  ]);
  ui.app.summary = undefined;
  ui.app.task = {
    kind: "load",
    startedAt: Date.now(),
    stages,
    progress: { stage: "build", detail: "" },
  };
  ui.app.changed();
  await until(() => /✓ Reading.*\n.*Building +voice\/load\.s/.test(ui.screen()), ui.screen);
  const first = ui.screen();
  await until(() => ui.screen() !== first);
});

test("a first build that fails ends it with the located error", async () => {
  const { endings } = await openInterface(fakeWorkspace(broken));
  expect(endings[0].error).toBeInstanceOf(DiffminError);
  expect(endings[0].error.diagnostics[0].location).toEqual(location);
});

test("under --watch a build error is shown, can be edited, and goes when a file is saved", async () => {
  let compare = broken;
  const ui = await openInterface(
    fakeWorkspace(() => compare()),
    { host: { watch: () => {} } },
  );
  expect(ui.screen()).toMatch(/unknown mnemonic lx[^]*Waiting for a file to be saved/);

  compare = sampleReport;
  await ui.press("e");
  expect(ui.edited).toEqual([{ path: location.file, line: 3 }]);
  await ui.see("4,441 lines");

  await ui.press("2", "j");
  compare = broken;
  ui.app.filesChanged();
  await ui.see("unknown mnemonic lx");
  compare = sampleReport;
  ui.app.filesChanged();
  await ui.see("›Tempo_Set");
  expect(ui.endings).toEqual([]);
});

test("a fault of diffmin's own ends it even under --watch", async () => {
  const faulty = fakeWorkspace(() => {
    throw new RangeError("oops");
  });
  const { endings } = await openInterface(faulty, { host: { watch: () => {} } });
  expect(endings[0].error.message).toBe("oops");
});

test("the watcher sees a file saved by replacement, but no swap file or stranger", async () => {
  const folder = scratch({ "v9/a.s": "", "diffmin.json": "" });
  mkdirSync(join(folder, "elsewhere"));
  let changes = 0;
  const watcher = new Watcher(() => changes++);
  watcher.watch({ folders: [join(folder, "v9")], files: [join(folder, "diffmin.json")] });
  try {
    writeFiles(folder, {
      "v9/.a.s.swp": "",
      "v9/a.s~": "",
      "build.log": "",
      "elsewhere/a.s": "nop",
    });
    await new Promise((resolve) => setTimeout(resolve, 100));
    expect(changes).toBe(0);
    renameSync(join(folder, "elsewhere/a.s"), join(folder, "v9/a.s"));
    await until(() => changes > 0);
    const before = changes;
    writeFiles(folder, { "diffmin.json": "{}" });
    await until(() => changes > before);
  } finally {
    watcher.close();
  }
});

test.each([
  ["vim", ["+7", "/a b.s"]],
  ["emacsclient -t", ["+7", "/a b.s"]],
  ["/usr/bin/code --wait", ["--goto", "/a b.s:7"]],
  ["hx", ["/a b.s:7"]],
  ["/home/code/bin/nano", ["+7", "/a b.s"]],
])("%s is told the line in its own way", (editor, words) => {
  expect(editorArguments(editor, { path: "/a b.s", line: 7 })).toEqual(words);
});
