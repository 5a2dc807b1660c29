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
      "Draw_Sub1",
      "Draw_Data1",
    ]);
  });

  test("tells its user's step and its own, however deep the calls go", () => {
    const calls = ["$8004", "$8008", "$800C"].flatMap((to) => [`jsr ${to}`, "rts"]);
    expect(labelsIn(fixed(["Main:", ...calls, "ldx #8", "dex", "bne $800E", "rts"]))).toEqual([
      "Main",
      "Main_Sub1",
      "Main_Sub1_Sub2",
      "Main_Sub2_Sub3",
      "Main_Sub2_Sub3_Loop1",
    ]);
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
