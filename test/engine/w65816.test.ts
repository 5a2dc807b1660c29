import { fixProject } from "../support/project.ts";
import { linesOf } from "../support/trees.ts";

const CONFIG = `MEMORY {
  RAM: start = $0300, size = $100, file = "";
  ROM0: start = $008000, size = $80, fill = yes;
  ROM1: start = $018000, size = $80, fill = yes;
}
SEGMENTS {
  BSS: load = RAM, type = bss, optional = yes;
  CODE: load = ROM0, type = ro;
  FAR: load = ROM1, type = ro, optional = yes;
}`;

function fixed(...lines) {
  const text = lines.flat().map((line) => (line.includes(":") ? `${line}\n` : `\t${line}\n`));
  const files = { "v1/main.s": text.join(""), "v1/rom.cfg": CONFIG };
  const result = fixProject(files, { cpu: "65816" });
  expect(result.dropped).toEqual([]);
  return linesOf(result.files["v1/main.s"]).join(" / ").toLowerCase();
}

const WIDE_LOAD = ".byte $a9, $00, $18, $60";

describe("register widths", () => {
  test("are told to the assembler, and set back for the lines that follow", () => {
    const source = [
      "Main:",
      "rep #$20",
      "jsr Work",
      "rts",
      "Work:",
      WIDE_LOAD,
      "Next:",
      "lda #1",
      "rts",
    ];
    expect(fixed(source)).toContain("work: / .a16 / lda #$1800 / rts / .a8 / next:");
  });

  test("come from the caller, not from the line above", () => {
    const source = [
      "Main:",
      "jsr Work",
      "rep #$20",
      "rts",
      "Work:",
      "nop",
      ".byte $a9, $00, $18, $60",
    ];
    expect(fixed(source)).toContain("lda #$00 / clc / rts");
  });

  test("outlive the routine that sets them", () => {
    const source = [
      "Main:",
      "jsr Widen",
      "jmp Work",
      "Widen:",
      "rep #$20",
      "rts",
      "Work:",
      WIDE_LOAD,
    ];
    expect(fixed(".byte 0", source, "Narrow:", "sep #$20", "rts")).toContain("lda #$1800");
  });

  test("are restored by plp", () => {
    const source = ["Main:", "rep #$20", "php", "sep #$20", "plp", "jmp Work", "Work:", WIDE_LOAD];
    expect(fixed(source)).toContain("lda #$1800");
  });

  test("that differ by caller leave the bytes alone", () => {
    const source = ["Main:", "jsr Work", "rep #$20", "jsr Work", "rts", "Work:", WIDE_LOAD];
    expect(fixed(source)).toContain(WIDE_LOAD);
  });
});

describe("the data bank", () => {
  const TABLE = ['.segment "FAR"', "Table:", ".byte 1, 2, 3"];
  const READ = ["lda $8000,x", "rts"];

  test.each([
    ["a push", ["lda #1", "pha", "plb", ...READ]],
    ["pea", ["pea $0101", "plb", "plb", ...READ]],
    ["the caller", ["lda #1", "pha", "plb", "jsr Read", "rts", "Read:", ...READ]],
    ["a routine that is called", ["jsr Set", ...READ, "Set:", "lda #1", "pha", "plb", "rts"]],
  ])("is followed from %s", (_, code) => {
    expect(fixed("Main:", code, TABLE)).toContain("lda .loword(table),x");
  });

  test("is as before once it has been pulled back", () => {
    const code = ["phb", "lda #1", "pha", "plb", "plb", "lda $800a,x", "rts", "Near:", ".byte 4"];
    expect(fixed("Main:", code, TABLE)).toContain("lda near,x");
  });

  test("leaves the operand a number where it is not known", () => {
    expect(fixed("Main:", "lda $10", "pha", "plb", READ, TABLE)).toContain("lda $8000,x");
  });

  test("is not what a short call goes by", () => {
    const far = ['.segment "FAR"', "Far:", "jsr $8004", "rtl", "Own:", "rts"];
    expect(fixed("Main:", "jsl Far", "Loop:", "bra Loop", far)).toContain("jsr own");
  });
});

test.each([
  ["pea $0300", "pld"],
  ["lda $10", "tcd"],
])("after %s, a direct operand is no variable of the zero page", (...setting) => {
  const zeroPage = ["Count_Var1 = $02", "Main:", "inc Count_Var1"];
  expect(fixed(zeroPage, "lda $02", "rts")).toContain("lda count_var1");
  expect(fixed(zeroPage, setting, "lda $02", "rts")).toContain("lda $02");
});
