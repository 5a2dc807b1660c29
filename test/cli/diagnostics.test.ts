import { formatDiagnostic } from "../../src/cli/diagnostics.ts";
import { showDiagnostics } from "../../src/cli/output.ts";
import { wantsColor } from "../../src/cli/terminal.ts";

const show = (diagnostic) =>
  formatDiagnostic(diagnostic, { severity: "error", cwd: "/p", color: false });
const at = (text: string, column: number) => ({ file: "/p/v9/a.s", line: 7, column, text });

test("has the place, the line, a caret, the chain and the hint", () => {
  const diagnostic = {
    message: "Nowhere is not defined",
    location: at("    jp  Nowhere", 9),
    chain: [{ via: "include", location: { file: "/p/v9/main.s", line: 2, column: 1 } }],
    hint: "Looked in /p/v9, /other/p/v9.",
  };
  expect(show(diagnostic).split("\n")).toEqual([
    "v9/a.s:7:9: error: Nowhere is not defined",
    "    7 |     jp  Nowhere",
    "      |         ^",
    "  from include at v9/main.s:2:1",
    "  hint: Looked in v9, /other/p/v9.",
    "",
  ]);
});

test("the caret allows for tabs", () => {
  const [, line, caret] = show({ message: "m", location: at("\tjp\tNowhere", 5) }).split("\n");
  expect(line).not.toContain("\t");
  expect(caret.indexOf("^")).toBe(line.indexOf("Nowhere"));
});

test("the caret allows for wide characters", () => {
  const text = Buffer.from('"日本" x').toString("latin1");
  expect(show({ message: "m", location: at(text, 10) })).toContain('| "日本" x\n      |        ^');
});

test("control characters never get through", () => {
  const location = { ...at("\x1b[2J\x07", 1), file: "/p/\x1b]0;x" };
  const shown = show({
    message: "\x1b[31m\u202e",
    location,
    hint: "\r\x9b",
    chain: [{ via: "\x08", location }],
  });
  expect(shown.replaceAll("\n", "")).not.toMatch(/[\p{Cc}\u202e]/u);
});

test("a huge line and an endless chain are cut short", () => {
  const location = at(`${"(".repeat(500_000)}!${")".repeat(500_000)}`, 500_001);
  const lines = show({
    message: "m",
    location,
    chain: Array(1000).fill({ via: "in macro m", location }),
  }).split("\n");
  expect(lines[1].indexOf("!")).toBe(lines[2].indexOf("^"));
  expect(lines[1].length).toBeLessThan(200);
  expect(lines).toContain("  ... 989 more");
});

test.each([
  [{}, true, true],
  [{}, false, false],
  [{ NO_COLOR: "1" }, true, false],
  [{ NO_COLOR: "" }, true, true],
  [{ TERM: "dumb" }, true, false],
  [{ FORCE_COLOR: "1" }, false, true],
  [{ FORCE_COLOR: "0" }, true, false],
])("colour with %j, on a terminal: %s", (env, isTerminal, expected) => {
  expect(wantsColor(env, isTerminal)).toBe(expected);
});

test("a warning that several versions share is shown once", () => {
  const shown = [];
  const warning = () => ({ message: "it is taken as 0", location: at(".word .time", 7) });
  const terminal = { cwd: "/p", err: (text) => shown.push(text) };
  showDiagnostics(terminal, "warning", [warning(), { message: "another" }, warning()]);
  expect(shown).toEqual([expect.stringMatching(/as 0/), expect.stringMatching(/another/)]);
});
