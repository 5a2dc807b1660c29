import { readFileSync } from "node:fs";
import { join } from "node:path";
import { diskWorkspace } from "../../src/ui/analysis/workspace.ts";
import { openInterface } from "../support/interface.tsx";
import { scratch, writeFiles } from "../support/scratch.ts";

const SCRIPT =
  "MEMORY { ROM : ORIGIN = 0xe00000, LENGTH = 256 }\nSECTIONS { .text : { *(.text) } > ROM }\n";

/** Beep lies at 0xe00009, plus the size of `inserted`. */
function program(inserted, address) {
  return `Start:\n\tcall\t${address}\n\tcall\t${address}\n${inserted}\tret\nBeep:\n\tld\ta, 1\n\tld\tw, 2\n\tret\n`;
}

function project(files = {}) {
  const cwd = scratch({
    "v1/main.s": program("", "0xe00009"),
    "v2/main.s": program("\tnop\n", "0xe0000a"),
    "v1/rom.ld": SCRIPT,
    "v2/rom.ld": SCRIPT,
    ...files,
  });
  const options = { cwd, rules: ["symbolic-branch"] };
  const read = (name) => readFileSync(join(cwd, name), "latin1");
  return { cwd, read, workspace: diskWorkspace({ operands: ["v1", "v2"], options }) };
}

test("writes the one fix that was accepted, and not its twin on the next line", async () => {
  const { workspace, read } = project();
  const ui = await openInterface(workspace);
  expect(await ui.press("3", "jj")).toMatch(/2 \+ +call +Beep/);
  await ui.press("a", "w", "y");
  await ui.see("Findings · 3");
  expect(read("v1/main.s")).toBe(program("", "0xe00009").replace("0xe00009", "Beep"));
  expect(read("v2/main.s")).toBe(program("\tnop\n", "0xe0000a"));
});

test("never writes over a file that was saved after the proof", async () => {
  const { cwd, workspace, read } = project();
  const ui = await openInterface(workspace);
  await ui.press("3", "A", "w");
  const saved = `; mine\n${read("v1/main.s")}`;
  writeFiles(cwd, { "v1/main.s": saved });
  expect(await ui.press("y")).toMatch(/Error[^]*main\.s/);
  expect([read("v1/main.s"), read("v2/main.s")]).toEqual([saved, program("\tnop\n", "0xe0000a")]);

  await ui.press("r", "w", "y");
  await ui.see("Findings · 0");
  expect(read("v1/main.s")).toBe(`; mine\n${program("", "Beep")}`);
});

test("knows what to watch where the trees do not build, or the configuration is broken", () => {
  const unbuilt = project({
    "v1/main.s": "\tnonsense\n",
    "v1/deep/er/a.bin": "",
    "v1/.git/HEAD": "",
  });
  expect(() => unbuilt.workspace.compare(() => {})).toThrow("nonsense");
  expect(unbuilt.workspace.watched().folders).toEqual(
    ["v1", "v1/deep", "v1/deep/er", "v2"].map((folder) => join(unbuilt.cwd, folder)),
  );
  const { cwd, workspace } = project({ "diffmin.json": "{" });
  expect(workspace.watched().files).toEqual([join(cwd, "diffmin.json")]);
});
