import { stripVTControlCharacters } from "node:util";
import { formatLint, formatReport } from "../../../src/report/formats/index.ts";
import { bar } from "../../../src/report/formats/styled.ts";
import { finding, sampleReport } from "../../support/report.ts";

const plain = { color: false, width: 100 };
const text = (fields = {}, options = {}) =>
  formatReport(sampleReport(fields), "text", { ...plain, ...options });

test("leads with the two diffs, then the changes, and ends with what to run", () => {
  const expected = [
    /plain diff +4,441 lines/,
    /real diff +4 lines/,
    /Voice_Load {2}11 bytes inserted {2}voice\/load\.s:40 {2}0xe02000/,
    /41 \+ +call +Voice_Clamp/,
    /Tempo_Set {2}2 bytes changed/,
    /0xe02000–0xe0efff +\+11 +53,248 bytes/,
    /4,000 .* addresses that moved/,
    /Score {2}16\/100 → 20 after --fix/,
    /Symbolic pointers +██████···· +6 +→ 10 +640\/1,028 pointers written as labels/,
    /No post-build hacks .* not measured/,
    /symbolic-long +4 +3 +1/,
    /131,072 bytes built from source, none taken from a dump/,
    /diffmin report v9 v10 --fix +fix 3 findings safely/,
  ];
  expect(text()).toMatch(new RegExp(expected.map(({ source }) => source).join("[^]*")));
});

test("nothing short of the whole is shown as the whole", () => {
  expect(text({ diff: { rawLines: 1_000_000, minimizedLines: 1 } })).toContain(
    "99.9% of the plain",
  );
  const drawn = (part) => bar(part, 1_000_000, 4, "good")[0].text;
  expect([0, 1, 999_999, 1_000_000].map(drawn)).toEqual(["", "▏", "███▉", "████"]);
});

test("says what came from a dump, and what is not proven", () => {
  expect(text({ proof: { identical: true, sourceBytes: 5, dumpBytes: 1700 } })).toContain(
    "5 bytes built from source; 1,700 taken from a dump",
  );
  expect(text({ proof: { identical: false, sourceBytes: 5, dumpBytes: 0 } })).toContain(
    "NOT proven",
  );
});

test("sums findings without reading their texts", () => {
  const unread = finding();
  for (const name of ["message", "evidence", "sourceLine", "preview"]) {
    Object.defineProperty(unread, name, {
      get: () => {
        throw new Error(`${name} was read`);
      },
    });
  }
  expect(text({ findings: new Array(3000).fill(unread) })).toMatch(/symbolic-long +3,000 +3,000/);
});

test("tells what a fix did, and which fixes the proof refused", () => {
  const dropped = [
    { rule: "addr24-label", tree: "v9", file: "a.s", line: 3, reason: "a byte changed" },
  ];
  const fixed = {
    written: true,
    applied: { a: 2, b: 5 },
    files: ["x", "y"],
    dropped,
    rawLinesBefore: 9000,
  };
  const output = text({ fixed });
  expect(output).toMatch(/before the fixes +9,000 lines/);
  expect(output).toContain("Applied 7 fixes to 2 files. Every image is byte-identical.");
  expect(output).toContain("v9/a.s:3: dropped a fix of addr24-label: a byte changed");
  expect(text({ fixed: { ...fixed, written: false } })).toContain("Would apply 7 fixes");
});

test("suggests a command that a shell reads back as it was typed", () => {
  expect(text({}, { operands: ["HEAD~3:v9", "it's new"] })).toContain(
    `diffmin report HEAD~3:v9 'it'\\''s new' --fix`,
  );
});

test("colour adds nothing but colour, and marks the token that changed", () => {
  const coloured = text({}, { color: true });
  expect(stripVTControlCharacters(coloured).replace(/ +$/gm, "")).toBe(text());
  expect(coloured).toContain("\x1b[7m132\x1b[27m");
});

test("fits a narrow window", () => {
  expect(
    text({}, { width: 60 })
      .split("\n")
      .filter((line) => line.length > 60),
  ).toEqual([]);
});

test("lint prints each finding as a compiler would, with a path from the current folder", () => {
  const lines = formatLint(sampleReport(), "text", { ...plain, cwd: "/project/v9" }).split("\n");
  expect(lines[0]).toBe(
    "ui/menu.s:7:8: error: 0xe01234 is the address of Menu_Draw [symbolic-long, safe fix]",
  );
  expect(lines[3]).toMatch(/^\.\.\/v10\/ui\/menu\.s:7:8: /);
  expect(lines).toContain("3 errors, 2 warnings");
});
