import { execFileSync } from "node:child_process";
import { appendFileSync, cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { openTerminal } from "../../scripts/tmux.js";
import { scratch } from "../support/scratch.ts";

// The built command, with its worker thread, in a real terminal.

const dist = scratch();
beforeAll(() => void execFileSync("node", ["scripts/build.js", dist]));

let terminal;
let cwd;
const diffmin = `node ${join(dist, "cli.js")}`;
const read = (name) => readFileSync(join(cwd, name), "latin1");
const json = (...args) =>
  JSON.parse(
    execFileSync("node", [join(dist, "cli.js"), ...args, "--format", "json"], {
      cwd,
      encoding: "utf8",
    }),
  );

function start(environment = "", flags = "") {
  terminal.run(
    `echo earlier output; ${environment} ${diffmin} report v9 v10 ${flags}; echo "status $?"`,
  );
}

beforeEach(() => {
  cwd = scratch();
  for (const tree of ["v9", "v10"])
    cpSync(join("samples", tree), join(cwd, tree), { recursive: true });
  terminal = openTerminal({ cwd, columns: 100, rows: 30 });
});
afterEach(() => terminal.close());

/** The screen and the cursor are as they were, and typed text is echoed again. */
async function expectRestored(status) {
  const screen = await terminal.see(new RegExp(`status ${status}\\n`));
  expect(screen).toMatch(/^earlier output$/m);
  expect(terminal.tmux("display", "-p", "#{alternate_on} #{cursor_flag} #{wrap_flag}")).toBe(
    "0 1 1\n",
  );
  terminal.press("typed");
  await terminal.see(/\$ typed/);
  return screen;
}

test("follows a resize, and q leaves a summary behind", async () => {
  start();
  await terminal.see(/plain diff/);
  terminal.tmux("resize-window", "-x", "50", "-y", "14");
  await terminal.see(/^╭.{48}╮\n(│.*\n){9}╰.*\n\n.*q quit/m);
  terminal.tmux("resize-window", "-x", "120", "-y", "30");
  await terminal.see(/^╭.{118}╮$/m);
  terminal.press("q");
  expect(await expectRestored(0)).toMatch(/plain diff[^]*Score[^]*diffmin report v9 v10 --fix/);
});

test("NO_COLOR gives no attributes, and Ctrl-C the status of an interruption", async () => {
  start("NO_COLOR=1");
  await terminal.see(/plain diff/);
  expect(terminal.capture("-e")).not.toContain("\x1b");
  terminal.press("C-c");
  await expectRestored(130);
});

test("accepted fixes are proven and written", async () => {
  const before = json("report", "v9", "v10");
  start();
  await terminal.see(/plain diff/);
  terminal.press("3");
  await terminal.see(/the first of \d+/);
  terminal.press("A", "w");
  await terminal.see(/Write \d+ files\?[^]*byte-identical/);
  expect(json("report", "v9", "v10")).toEqual(before);
  terminal.press("y", "q");
  expect(await expectRestored(0)).toMatch(/Applied \d+ fixes/);
  const after = json("report", "v9", "v10");
  expect(after.diff.rawLines).toBeLessThan(before.diff.rawLines / 2);
  // The variables that were assumed to have moved have names now.
  const inImage = ({ shifts }) => shifts.filter(({ space }) => space !== "ram");
  expect(inImage(after)).toEqual(inImage(before));
  expect(after.shifts.filter(({ space }) => space === "ram")).toMatchObject([
    { by: 32, grounds: "named" },
  ]);
});

test("$EDITOR gets the line and the keyboard, and gives them back", async () => {
  const [change] = json("report", "v9", "v10").changes;
  const [tree, { file, line }] =
    change.kind === "delete" ? ["v9", change.old] : ["v10", change.new];
  writeFileSync(join(cwd, "editor.sh"), 'echo editing; read word; echo "$word $1 $2" > edited\n');
  start("EDITOR='sh editor.sh'");
  await terminal.see(/plain diff/);
  terminal.press("2");
  await terminal.see(new RegExp(`${file}:${line}`));
  terminal.press("e");
  await terminal.see(/editing/);
  terminal.run("quit");
  await terminal.see(/\[2 Changes/);
  expect(read("edited")).toBe(`quit +${line} ${join(cwd, tree, file)}\n`);
  terminal.press("q");
  await expectRestored(0);
});

test("--watch shows a build error, and the report again once the file is mended", async () => {
  const path = join("v10", json("report", "v9", "v10").changes[0].new.file);
  const original = read(path);
  start("", "--watch");
  await terminal.see(/plain diff/);
  appendFileSync(join(cwd, path), "\tnonsense a\n");
  await terminal.see(new RegExp(`${path}:\\d+:\\d+: error:[^]*nonsense`));
  writeFileSync(join(cwd, path), original, "latin1");
  await terminal.see(/plain diff/);
});

test("a tree that is not there is an ordinary error", async () => {
  terminal.run(`echo earlier output; ${diffmin} report v9 v11; echo "status $?"`);
  expect(await expectRestored(2)).toContain('there is no folder "v11"');
});
