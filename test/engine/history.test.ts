import { code } from "../compare/pairs.ts";
import { fixProject, lintProject } from "../support/project.ts";
import { ca65Project, linesOf } from "../support/trees.ts";

const OPTIONS = { cpu: "6502" };
const oldAfterFix = (v1, v2) =>
  linesOf(fixProject(ca65Project({ v1, v2 }), OPTIONS).files["v1/main.s"]);

describe("what tells of a later patch does not reach the older version", () => {
  const around = (...lines) => [...code("Head", 1).slice(0, -1), ...lines, ...code("Tail", 2)];

  test("the code that it put out of use", () => {
    const v1 = around("ldx #$45", "jmp Head");
    const v2 = around("ldx #$45", "jmp Tail", "; jmp Head");
    expect(oldAfterFix(v1, v2)).toEqual(v1);
  });

  test("a comment with a date", () => {
    const v1 = around("ldx #$45", "rts");
    expect(oldAfterFix(v1, around("ldx #$45 ; fixed 8/18/83", "rts"))).toEqual(v1);
    expect(oldAfterFix(v1, around("ldx #$45 ; 1/2 page", "rts"))).toContain("ldx #$45 ; 1/2 page");
  });

  test("but the heading of a routine behind the change does", () => {
    const v2 = around("ldx #$45", "jmp Tail", "; Draws the tail.");
    expect(oldAfterFix(around("ldx #$45", "jmp Head"), v2)).toContain("; Draws the tail.");
  });
});

test("a long run of nops that someone wrote as bytes is not spelt out", () => {
  const tree = ["Main:", "ldx #1", `.byte ${Array(12).fill("$EA").join(", ")}`, ...code("Tail", 2)];
  expect(lintProject(ca65Project({ v1: tree }), OPTIONS)).toMatchObject([
    { rule: "no-code-blob", fix: "unsafe", message: expect.stringContaining("meant as fill") },
  ]);
});

test("a labelled table that code happens to fall into stays a table", () => {
  const table = ["Limits:", ".byte $A2, $02, $A0, $03, $E8, $C8, $60"];
  const tree = ["Main:", "ldx #<Limits", "ldy #>Limits", ...table, ...code("Tail", 2)];
  expect(lintProject(ca65Project({ v1: tree }), OPTIONS)).toMatchObject([
    { rule: "no-code-blob", fix: "unsafe", message: expect.stringContaining("as data") },
  ]);
});

test("a source without labels is not taken for a raw listing once a fix has named its routines", () => {
  const lines = [
    "jsr $8008",
    "jmp $8000",
    "ora ($01,x)",
    "ldx #1",
    "jsr $800E",
    "lda #3",
    ".byte $02",
  ];
  const once = fixProject(ca65Project({ v1: lines }), OPTIONS).files;
  expect(once["v1/main.s"]).toMatch(/jsr \w+_/);
  expect(fixProject(once, OPTIONS).changes).toEqual([]);
});

test("bytes stay where a label would fall inside an instruction, and no equate can replace it", () => {
  const lines = [
    'SECTION "Home", ROM0',
    "Main:",
    "\tld b, 1",
    "\tdb $21",
    "Count:",
    "\tdb $34, $12",
    "\tld c, 2",
    "\tret",
  ];
  const files = { "v1/main.s": `${lines.join("\n")}\n` };
  expect(fixProject(files, { cpu: "sm83", unsafe: true })).toMatchObject({
    changes: [],
    dropped: [],
  });
  expect(lintProject(files, { cpu: "sm83" })).toMatchObject([
    { rule: "no-code-blob", message: expect.stringContaining("label would lie inside") },
  ]);
});
