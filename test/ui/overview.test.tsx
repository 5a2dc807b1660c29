import stringWidth from "string-width";
import { paintBlocks } from "../../src/report/formats/styled.ts";
import { farewell } from "../../src/ui/farewell.ts";
import { fakeWorkspace, KEYS, openInterface } from "../support/interface.tsx";
import { RAW_CONTROL, reportWithActiveText, sampleReport } from "../support/report.ts";

const open = (options = {}, report = sampleReport()) =>
  openInterface(
    fakeWorkspace(() => report),
    options,
  );

/** Every view, and every way of showing it. */
const TOUR = ["1", "2", "s", "b", "n", "l", "3", "j", "j", "a", "w", "n", "?", "?", "q"];

test("opens on the diffs, the images, the scorecard and the noise", async () => {
  const screen = (await open()).screen();
  expect(screen).toMatch(/plain diff +4,441 lines +█{20}/);
  expect(screen).toMatch(/real diff +4 lines +▏/);
  expect(screen).toMatch(/v10 +─+█»+█»+─+/);
  expect(screen).toMatch(/Symbolic pointers +██████···· +6 +→ 10/);
  expect(screen).toMatch(/4,000 +█+ +addresses that moved/);
});

test("tab goes round the views, and the footer has the keys of each", async () => {
  const ui = await open();
  expect(await ui.press("\t")).toMatch(/\[2 Changes · 2\][^]*s split {2}b bytes {2}n noise/);
  expect(await ui.press("\t")).toMatch(/\[3 Findings · 5\][^]*a accept {2}s skip/);
  expect(await ui.press("\t")).toContain("[1 Overview]");
  expect(await ui.press(KEYS.backtab)).toContain("[3 Findings");
});

test("? lists the keys, and escape goes back", async () => {
  const ui = await open();
  expect(await ui.press("2", "?")).toContain("open the line in $EDITOR");
  expect(await ui.press(KEYS.escape)).toContain("Voice_Load");
});

test("what does not fit a low window can be scrolled to", async () => {
  const ui = await open({ rows: 12 });
  expect(ui.screen()).not.toContain("built from source");
  expect(await ui.press("G")).toContain("built from source");
});

test.each([
  [100, 30],
  [60, 16],
  [30, 10],
  [8, 9],
])("every view fills %i by %i exactly, with wide characters too", async (columns, rows) => {
  const report = sampleReport({ notes: ["音色を読み込む".repeat(9)] });
  report.changes = report.changes.map((change) => ({ ...change, label: "音色".repeat(30) }));
  const ui = await open({ columns, rows }, report);
  for (const key of TOUR) {
    const lines = (await ui.press(key)).split("\n");
    expect(lines).toHaveLength(rows);
    expect(lines.slice(1, -2).map((line) => stringWidth(line))).toEqual(
      new Array(rows - 3).fill(columns),
    );
  }
});

test("a resized window is laid out afresh", async () => {
  const ui = await open({ columns: 100 });
  await ui.press("2");
  ui.app.size = { columns: 40, rows: 12 };
  ui.app.changed();
  const lines = (await ui.settle()).split("\n");
  expect([lines.length, lines[1].length]).toEqual([12, 40]);
  expect(lines.at(-1)).toMatch(/\? help {2}q quit$/);
});

test("without colour no escape is written, not even one from the sources", async () => {
  const ui = await open({}, reportWithActiveText());
  await ui.press(...TOUR);
  expect(ui.frames.join("")).toContain("<U+001B>[2J");
  expect(ui.frames.join("")).not.toMatch(RAW_CONTROL);
});

test("q ends it and leaves a summary; Ctrl-C ends it as an interruption, even in a search", async () => {
  const ui = await open();
  await ui.press("q", "2", "/", KEYS.interrupt);
  expect(ui.endings).toEqual([{ interrupted: false }, { interrupted: true }]);
  expect(paintBlocks(farewell(ui.app, 80), false)).toMatch(
    /4,441 lines[^]*2 real changes[^]*16\/100.* 5 findings[^]*diffmin report v9 v10 --fix/,
  );
});
