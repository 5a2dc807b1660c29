import { parsePatch } from "diff";
import { colourHunk } from "../../../src/report/formats/code.ts";
import { formatReport } from "../../../src/report/formats/index.ts";
import { gasSyntax } from "../../../src/dialect/gas/syntax/index.ts";
import { sampleReport, side } from "../../support/report.ts";

const diff = (fields = {}) =>
  formatReport(sampleReport(fields), "diff", { color: false, width: 80 });

test("prints each change as a hunk under its label, and unchanged padding not at all", () => {
  expect(diff().split("\n")).toEqual([
    "--- v9/voice/load.s",
    "+++ v10/voice/load.s",
    "@@ -39,2 +39,4 @@ Voice_Load",
    " \tpush\txhl",
    "+\tcp\ta, 0x7f\t; clamp",
    "+\tcall\tVoice_Clamp",
    " \tret",
    "--- v9/tempo.s",
    "+++ v10/tempo.s",
    "@@ -11,3 +13,3 @@ Tempo_Set",
    " \tpush\txhl",
    "-\tld\ta, 120",
    "+\tld\ta, 132",
    " \tret",
    "",
  ]);
});

test("a move is a deletion at one place and an insertion at the other", () => {
  const texts = ["Beep:", "\tnop"];
  const move = {
    kind: "move",
    label: "Beep",
    old: side({ texts }),
    new: side({ texts, file: "b.s", line: 9 }),
  };
  const files = parsePatch(diff({ changes: [move] }));
  expect(files.map(({ newFileName, hunks }) => [newFileName, hunks[0].lines.slice(1, -1)])).toEqual(
    [
      ["v10/voice/load.s", ["-Beep:", "-\tnop"]],
      ["v10/b.s", ["+Beep:", "+\tnop"]],
    ],
  );
});

describe("a coloured hunk", () => {
  const coloured = (removed, added) => {
    const lines = (texts) => texts.map((text, line) => ({ line, text }));
    return colourHunk(
      { before: [], removed: lines(removed), added: lines(added), after: [] },
      gasSyntax,
    );
  };
  const texts = (line, wanted) => line.code.filter(wanted).map(({ text }) => text);

  test("pairs a line with the one it became, past inserted ones", () => {
    const { pairs } = coloured(["ld a, 1"], ["push bc", "ld a, 2", "ret"]);
    expect(pairs.map((pair) => [pair.old?.shown.text, pair.new?.shown.text])).toEqual([
      [undefined, "push bc"],
      ["ld a, 1", "ld a, 2"],
      [undefined, "ret"],
    ]);
  });

  test("marks whole changed tokens, and none in lines that have nothing in common", () => {
    const marks = (a, b) =>
      coloured([a], [b]).unified.map((line) => texts(line, ({ marked }) => marked));
    expect(marks("ld (0x1234), a", "ld (0x1235), a")).toEqual([["0x1234"], ["0x1235"]]);
    expect(marks("ret", "call Beep")).toEqual([[], []]);
  });

  test("has the colours of the syntax", () => {
    const [line] = coloured([], ['Name: .ascii "a;b", 0x10 ; note']).unified;
    const toned = line.code.filter(({ tone }) => tone !== "plain");
    expect(toned.map(({ tone, text }) => `${tone} ${text}`)).toEqual([
      "label Name",
      "mnemonic .ascii",
      'string "a;b"',
      "number 0x10",
      "comment ; note",
    ]);
  });
});
