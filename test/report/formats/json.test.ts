import { formatLint, formatReport } from "../../../src/report/formats/index.ts";
import { ACTIVE_TEXT, reportWithActiveText, sampleReport } from "../../support/report.ts";

const options = { color: true, width: 80, cwd: "/project" };

test("the report has exactly the promised fields", () => {
  const json = JSON.parse(formatReport(sampleReport(), "json", options));
  expect(Object.keys(json).sort()).toEqual([
    "changes",
    "diff",
    "findings",
    "noise",
    "notes",
    "proof",
    "schemaVersion",
    "score",
    "shifts",
    "trees",
  ]);
  expect(json.schemaVersion).toBe(1);
  expect(json.diff).toEqual({ rawLines: 4441, minimizedLines: 4 });
  expect(json.changes[0]).toEqual({
    kind: "insert",
    label: "Voice_Load",
    old: { address: 14688256, size: 0, file: "voice/load.s", line: 40 },
    new: { address: 14688256, size: 11, file: "voice/load.s", line: 40 },
  });
  expect(json.shifts[0]).toEqual({ oldAddress: 14688256, size: 53248, by: 11, space: "image" });
  expect(json.noise[0]).toEqual({ kind: "comment", lines: 437 });
  expect(json.findings[0]).toEqual({
    rule: "symbolic-long",
    severity: "error",
    tree: "v9",
    file: "ui/menu.s",
    line: 7,
    column: 8,
    message: "0xe01234 is the address of Menu_Draw",
    fix: "safe",
  });
  expect(json.score).toEqual({
    total: 16,
    afterFix: 20,
    criteria: [
      { id: "symbolic-pointers", score: 6, good: 640, total: 1028, afterFix: 10 },
      { id: "no-code-blobs", score: 10, good: 900, total: 900, afterFix: 10 },
      { id: "no-post-build-hacks", score: null, good: 0, total: 0, afterFix: null },
    ],
  });
  expect(json.proof).toEqual({ identical: true, sourceBytes: 131072, dumpBytes: 0 });
});

test("lint gives its findings, and what a fix did", () => {
  const dropped = [{ rule: "a", tree: "v9", file: "x.s", line: 2, reason: "a byte changed" }];
  const leftAlone = [{ rule: "b", reason: "it may be a constant", count: 2 }];
  const fixed = {
    written: true,
    applied: { a: 3 },
    grounds: { "a table of pointers": 3 },
    leftAlone,
    rawLinesBefore: 9,
    files: ["v9/x.s"],
    dropped,
  };
  const report = sampleReport({ findings: [], notes: [], fixed });
  expect(JSON.parse(formatLint(report, "json", options))).toEqual({
    schemaVersion: 1,
    findings: [],
    notes: [],
    proof: report.proof,
    fixed,
  });
});

test("any text comes back as it was", () => {
  const json = JSON.parse(formatReport(reportWithActiveText(), "json", options));
  expect(json.changes[0].label).toBe(ACTIVE_TEXT);
  expect(json.findings[0].message).toBe(ACTIVE_TEXT);
});
