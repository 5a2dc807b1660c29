import { qualityOf, Quality } from "../../src/engine/naming/names.ts";
import { fixProject, lintProject, openProject } from "../support/project.ts";
import { ca65Project, linesOf, project } from "../support/trees.ts";

const options = { cpu: "6502" };
const fixed = (main) => {
  const { files, dropped } = fixProject(ca65Project({ v1: [".org $8000", ...main] }), {
    ...options,
    unsafe: true,
  });
  expect(dropped).toEqual([]);
  return linesOf(files["v1/main.s"]);
};
const labelsIn = (lines) => lines.filter((line) => line.endsWith(":")).map((l) => l.slice(0, -1));

describe("a new label", () => {
  test("is named for the vector that leads to it", () => {
    const main = [".org $FFF4", "sei", "jmp $FFF4", "rti", "rti", ".word $FFF8, $FFF4, $FFF9"];
    expect(fixed(main).at(-1)).toBe(".word Nmi, Reset, Irq");
  });

  test("does not take a vector's name from what has it", () => {
    const main = ["Reset = 1", ".org $FFF6", "sei", "jmp $FFF6", ".word 0, $FFF6, 0"];
    expect(fixed(main)).toContain("jmp Reset_Entry1");
  });

  test("is named for the vector on the TLCS-900 too", () => {
    const files = project({
      v1: ["inc 1, wa", "jp 0xff0000", ".fill 0xfefa, 1, 0", ".long 0xff0000"],
    });
    files["v1/rom.ld"] = "SECTIONS { .text 0xff0000 : { *(.text) } }\n";
    expect(linesOf(fixProject(files).files["v1/main.s"])).toContain("jp Reset");
  });

  test("is named for its user, and not for the routine before it", () => {
    const main = ["Draw:", "jsr $8008", "lda $800C,x", "rts", "Beep:", "rts"];
    const rest = ["dex", "bne $8008", "rts", ".byte 1, 2"];
    expect(labelsIn(fixed([...main, ...rest]))).toEqual([
      "Draw",
      "Beep",
      "Draw_Wait_Sub",
      "Draw_Data1",
    ]);
  });

  test("does not grow, however deep the calls go", () => {
    const calls = ["$8004", "$8008", "$800C"].flatMap((to) => [`jsr ${to}`, "rts"]);
    expect(labelsIn(fixed(["Main:", ...calls, "ldx #8", "dex", "bne $800E", "rts"]))).toEqual([
      "Main",
      "Main_Call_Sub",
      "Main_Call_Sub2",
      "Main_Wait_Sub",
      "Main_Wait_Sub_Loop1",
    ]);
  });

  test.each([
    ["Main_Copy_Sub", "Main_Empty_Sub"],
    ["Main_Sub1_Sub2", "Main_Empty_Sub"],
    ["Voice_Copy", "Voice_Copy_Empty_Sub"],
  ])("builds on what someone chose of %s", (user, name) => {
    expect(fixed([`${user}:`, "jsr $8004", "rts", "rts"])).toContain(`${name}:`);
  });

  /** The name of a routine at $8004. */
  const nameOf = (body, call = "jsr $8004") =>
    labelsIn(
      fixed(["STATUS = $2002", "high_score = $10", "temp = $11", "Main:", call, "rts", ...body]),
    )[1];

  test.each([
    ["Empty", "rts"],
    ["Dispatch", "sta $20; stx $21; jmp ($0020)"],
    ["Dispatch", "lda $0300,x; pha; lda $0310,x; pha; rts"],
    ["WaitSTATUS", "bit STATUS; bpl $8004; rts"],
    ["Scan", "inx; cmp $0300,x; bne $8004; rts"],
    ["Copy", "lda ($20),y; sta $0300,y; dey; bne $8004; rts"],
    ["Fill", "sta $0300,y; dey; bne $8004; rts"],
    ["Update", "lda $0300,y; adc #1; sta $0300,y; dey; bne $8004; rts"],
    ["WriteHighScore", "sta temp; inc high_score; lda temp; rts"],
    ["ReadHighScore", "lda high_score; rts"],
    ["CallMain", "jsr Main; lda temp; rts"],
    ["Repeat", "jsr $1000; bne $8004; rts"],
    ["Test", "cmp #1; beq $8009; inx; rts"],
  ])("tells the deed %s of: %s", (deed, body) => {
    expect(nameOf(body.split("; "))).toBe(`Main_${deed}_Sub`);
  });

  test("is its target's where it only leads on", () => {
    expect(nameOf(["jmp Beep", "Beep:", "rts"])).toBe("Beep_Entry");
    expect(nameOf([".addr Beep", "Beep:", "rts"], "jmp ($8004)")).toBe("Beep_Vector_Data");
  });

  test("leaves out a subject that would make it long", () => {
    const main = ["the_score_of_the_second_player = $10", "Main:", "jsr $8004", "rts"];
    expect(fixed([...main, "sta the_score_of_the_second_player", "rts"])).toContain(
      "Main_Write_Sub:",
    );
  });

  test("is a table's where the source writes the table as instructions", () => {
    expect(fixed(["Main:", "lda $8004,x", "rts", "ora ($02,x)", "brk"])).toContain("Main_Data1:");
  });

  test("tells the machine's device where the source has no name for it", () => {
    const files = ca65Project({
      v1: [".org $8000", "Main:", "jsr $8004", "rts", "sta $2005", "rts"],
    });
    const { files: after } = fixProject(files, { ...options, specs: { v1: { machine: "nes" } } });
    expect(after["v1/main.s"]).toContain("jsr Main_WriteScroll_Sub");
  });

  test("tells the deed on the TLCS-900 too", () => {
    const files = project({
      v1: ["Main:", "call 0xe00005", "ret", "ld (xhl+), a", "djnz8 b, -6", "ret"],
    });
    expect(fixProject(files).files["v1/main.s"]).toContain("Main_Fill_Sub:");
  });

  test.each([
    ["ClearScreen_Sub", ["; -------", "; Clear screen", "; -------"], undefined],
    ["CLRSCR_Sub", ["; CLRSCR - blanks the text page.", "; Uses A."], undefined],
    ["COUT_Sub", [], "jsr $8004 ; COUT"],
    ["Main_Empty_Sub", [], "jsr $8004 ; try again"],
    ["Main_Empty_Sub", ["; TODO: find out"], undefined],
    ["Main_Empty_Sub", ["; lda temp"], undefined],
    ["Main_Empty_Sub", ["; This is reached only when the disk is full."], undefined],
    ["Main_Empty_Sub", ["; Sound routines", ""], undefined],
  ])("is %s by the comments %j and the call %s", (name, heading, call) => {
    expect(nameOf([...heading, "rts"], call)).toBe(name);
  });

  test("is a helper where several routines call it", () => {
    const main = ["Up:", "jsr $8008", "rts", "Down:", "jsr $8008", "rts", "inx", "rts"];
    expect(fixed(main)).toContain("Up_Helper1:");
  });

  test("has one name, whichever fix is looked at first", () => {
    const main = ["Main:", "jsr $800C", "jsr $800A", "jmp $800E", "nop"];
    const rest = ["inx", "rts", "iny", "rts", "dex", "rts"];
    const uses = (lines) => lines.filter((line) => /^j/.test(line)).sort();
    const previewed = lintProject(ca65Project({ v1: [...main, ...rest] }), options)
      .reverse()
      .flatMap((finding) => finding.preview().flatMap(({ added }) => added));
    const written = uses(fixed([...main, ...rest]));
    expect(written).toEqual(["jmp Main_Block1", "jsr Main_Sub1", "jsr Main_Sub2"]);
    expect(uses(linesOf(previewed.join("\n")))).toEqual(written);
  });
});

test.each(["Start_Sub17", "Voice_Load_Loop2", "Voice_Load_Skip", "Tune_Var3", "Tune_Plus12"])(
  "%s is known to be made up",
  (name) => {
    const [view] = openProject(project({ v1: ["ret"] })).analysis.views;
    expect(qualityOf(view, { name, value: 0 })).toBe(Quality.Structural);
  },
);
