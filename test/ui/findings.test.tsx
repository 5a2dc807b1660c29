import { fakeWorkspace, KEYS, openInterface } from "../support/interface.tsx";
import { findings, manyFindings, sampleReport } from "../support/report.ts";

// The sample's rows: the rule, v9's file, findings 0 to 2 (2 is unsafe), v10's file, another rule.

async function open(compare = () => sampleReport()) {
  const workspace = fakeWorkspace(compare);
  const ui = await openInterface(workspace);
  await ui.press("3");
  return { ...ui, workspace };
}

test("a finding shows its evidence and a preview of its fix", async () => {
  const screen = await (await open()).press("j", "j");
  expect(screen).toMatch(/▾ symbolic-long[^]*▾ v9\/ui\/menu\.s[^]*›\[ \] +7: 0xe01234 is/);
  expect(screen).toContain("Evidence: 0xe01234 became 0xe0123f, as did its target");
  expect(screen).toMatch(/7 - +\.long +0xe01234.*\n.*7 \+ +\.long +Menu_Draw/);
});

test("one without a fix shows its line and why, and cannot be accepted", async () => {
  const ui = await open();
  const screen = await ui.press("G", KEYS.right, KEYS.right, KEYS.right, KEYS.right, "a");
  expect(screen).toMatch(/the file is generated[^]*\.incbin +"font\.bin"[^]*no fix to accept/);
  expect(await ui.press("w")).toContain("Nothing is accepted yet");
  expect(ui.workspace.proven).toEqual([]);
});

test("left goes up to the file and folds it", async () => {
  const screen = await (await open()).press("jjj", KEYS.left, KEYS.left);
  expect(screen).toMatch(/›\[ \] +▸ v9\/ui\/menu\.s/);
  expect(screen).not.toContain("Menu_Close");
});

test.each([
  ["one fix", "jja", [0]],
  ["one unsafe fix", "jjjja", [2]],
  ["a file's safe fixes", "ja", [0, 1]],
  ["a rule's safe fixes", "a", [0, 1, 3]],
  ["a rule with its unsafe fixes", "u", [0, 1, 2, 3]],
  ["a rule but for a fix skipped before", "jjsga", [1, 3]],
  ["a rule but for a file skipped after", "ajs", [3]],
  ["a rule that was skipped as a whole", "sa", [0, 1, 3]],
  ["everything safe", "GA", [0, 1, 3]],
  ["everything safe that a search finds", "/v10\r|A", [3]],
])("accepts %s, proves, asks, and writes once", async (_what, keys, ids) => {
  const { press, see, workspace } = await open();
  expect(await press(...keys.split("|"), "w")).toMatch(/Write 1 file\? \(y\/n\)[^]*byte-identical/);
  expect([workspace.proven, workspace.written]).toEqual([[ids], []]);
  await press("y");
  await see(`Applied ${ids.length} fix`);
  expect(workspace.written).toEqual([ids]);
});

test("n writes nothing, and quitting then asks first", async () => {
  const ui = await open();
  expect(await ui.press("a", "w", "n", "q")).toContain("Quit without writing 3 accepted fixes?");
  expect(ui.endings).toEqual([]);
  await ui.press("y");
  expect([ui.endings, ui.workspace.written]).toEqual([[{ interrupted: false }], []]);
});

test("Ctrl-C waits for a write that has begun", async () => {
  const ui = await open();
  await ui.press("a", "w");
  ui.stdin.write(`y${KEYS.interrupt}`);
  expect(ui.endings).toEqual([]);
  await ui.settle();
  expect([ui.endings, ui.workspace.written]).toEqual([[{ interrupted: true }], [[0, 1, 3]]]);
});

test("decisions follow their lines through a refresh, and never pass to another line", async () => {
  const line = (sourceLine) => ({ sourceLine });
  let current = ["a", "b", "twin", "twin"];
  const ui = await open(() => sampleReport({ findings: findings(current.map(line)) }));
  await ui.press("jjjaa");
  current = ["new", "twin", "a", "b"];
  await ui.press("r", "w");
  expect(ui.workspace.proven).toEqual([[3]]);
});

test("e opens the finding's line", async () => {
  const ui = await open();
  await ui.press("jjj", "e");
  expect(ui.edited).toEqual([{ path: "/project/v9/ui/menu.s", line: 8 }]);
});

test("of 100,000 findings, only those near the screen are ever read", async () => {
  const read = new Set();
  const all = manyFindings(100_000).map(({ message, ...rest }) => ({
    ...rest,
    get message() {
      read.add(rest.id);
      return message;
    },
  }));
  const ui = await open(() => sampleReport({ findings: all }));
  expect(await ui.press(KEYS.pageDown)).toContain("pointer number 10 is");
  expect(await ui.press("G", KEYS.enter, "G")).toMatch(/›\[ \] +500: pointer number 99999 is/);
  expect(await ui.press("A")).toContain("100,000 fixes to write");
  expect(read.size).toBeLessThan(300);
});
