import { formatReport } from "../../src/report/formats/index.ts";
import { fakeWorkspace, openInterface } from "../support/interface.tsx";
import { reportProject } from "../support/project.ts";
import { project, routine, shifted } from "../support/trees.ts";

const reportOn = (write) => reportProject(project({ v1: write(false), v2: write(true) }));
const format = (report, name) =>
  formatReport(report, name, { color: false, width: 100, cwd: "/project" });

describe("an assumed move of RAM", () => {
  const report = reportOn((isNew) => [
    "Work:",
    ...[0x400, 0x410].map((address) => `ld a, (${address + (isNew ? 32 : 0)}:16)`),
    "ret",
  ]);
  const SENTENCE = "RAM 0x0400–0x0410 is assumed to have moved by +32: 2 uses, in Work.";

  test.each(["text", "markdown", "html", "diff"])("is told in %s", (name) => {
    expect(format(report, name)).toContain(SENTENCE);
    expect(format(report, name)).not.toContain("No real changes");
  });

  test("is told in the interface", async () => {
    const screen = (
      await openInterface(
        fakeWorkspace(() => report),
        { rows: 60 },
      )
    ).screen();
    expect(screen).toContain(SENTENCE);
    expect(screen).not.toContain("No real changes");
  });

  test("is in the JSON with its grounds and uses", () => {
    expect(JSON.parse(format(report, "json")).shifts).toMatchObject([
      { oldAddress: 0x400, by: 32, grounds: "assumed", uses: [{ line: 2 }, { line: 3 }] },
    ]);
  });
});

test("a move of RAM that the names tell is no assumption", () => {
  const report = reportOn((isNew) => [
    ...[`.set First, ${isNew ? 0x420 : 0x400}`, ".set Second, First + 2"],
    ...["ld a, (First:16)", "ld a, (Second:16)", "ret"],
  ]);
  expect(report.shifts).toMatchObject([{ space: "ram", grounds: "named" }]);
  expect(format(report, "text")).toContain("No real changes");
});

test("a label with flags in its upper bits is no variable", () => {
  const report = reportProject(shifted(4, () => [".long Tail + 0x1000000"]));
  expect(report.shifts.map(({ space }) => space)).toEqual(["image"]);
});

test("padding shows its lines where the alignment was edited", () => {
  const lines = (boundary) => {
    const tail = (version) => [
      `.balign ${version === 1 ? 8 : boundary}, 0xff`,
      ...routine("Last", 3),
    ];
    const [, padding] = reportProject(shifted(0, () => [], tail)).changes;
    return [padding.kind, ...padding.new.lines.map(({ text }) => text.trim())];
  };
  expect(lines(8)).toEqual(["padding"]);
  expect(lines(16)).toEqual(["padding", ".balign 16, 0xff"]);
});

describe.each([
  [
    "A1 = 0x01 became 0x02, B1 = 0x03 became 0x04",
    (isNew) => [`.set A1, ${isNew ? 2 : 1}`, `.set B1, ${isNew ? 4 : 3}`, "ldw bc, A1+B1"],
  ],
  ["COUNT = 0x05 became 0x06", (isNew) => [`.set COUNT, ${isNew ? 6 : 5}`, "ldw bc, COUNT"]],
  [
    "the macro step differs",
    (isNew) => [".macro step", `inc ${isNew ? 2 : 1}, wa`, ".endm", "step"],
  ],
  [
    "target One became Two",
    (isNew) => [
      `.set Hook, ${isNew ? "Two" : "One"}`,
      "call Hook",
      ...routine("One", 1),
      ...routine("Two", 2),
    ],
  ],
])("a change with one text on both sides, where %s,", (reason, write) => {
  test.each(["text", "markdown", "html", "json"])("says so in %s", (name) => {
    expect(format(reportOn(write), name)).toContain(reason);
  });

  test("has lines that differ", () => {
    const [{ old, new: next }] = reportOn(write).changes;
    expect(old.lines[0].text).not.toBe(next.lines[0].text);
  });
});
