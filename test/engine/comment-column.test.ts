import { fixProject } from "../support/project.ts";
import { ca65Project } from "../support/trees.ts";

/** The lines after `Main:`, without their indentation. */
function fixed(lines, tail = ["Beep:", "rts"]) {
  const files = ca65Project({ v1: ["Main:", ...lines, ...tail] });
  const result = fixProject(files, { cpu: "6502", unsafe: true });
  expect(result.dropped).toEqual([]);
  return result.files["v1/main.s"]
    .split("\n")
    .slice(1)
    .map((line) => line.trimStart());
}

test.each([
  ["shorter code", "jsr $8003       ; ring", "jsr Beep        ; ring"],
  ["tabs", "jsr $00000000008003\t\t; ring", "jsr Beep\t\t\t; ring"],
  ["a comment that is only set off", "jsr $8003  ; ring", "jsr Beep  ; ring"],
])("a comment keeps its place with %s", (_, line, expected) => {
  expect(fixed([line])[0]).toBe(expected);
});

test("code that outgrows the column pushes the comment no further than it must", () => {
  expect(fixed(["jsr $8003   ; ring"], ["RingTheBell:", "rts"])[0]).toBe("jsr RingTheBell ; ring");
});

test("several edits of one line are padded once", () => {
  expect(fixed([".addr $8004, $8004     ; both"])[0]).toBe(".addr Beep, Beep       ; both");
});

test("a rename keeps the column", () => {
  const lines = fixed(["jsr L8004            ; ring", "rts"], ["L8004:", "rts"]);
  expect(lines[0]).toBe("jsr Main_Empty_Sub   ; ring");
});

test("a row that is split keeps the column", () => {
  const lines = fixed(["lda $8006,x", "rts"], [".byte 1, 2, 3, 4   ; speeds"]);
  expect(lines).toContain(".byte 1, 2         ; speeds");
});

test("a semicolon in a string starts no comment", () => {
  const lines = fixed(['.byte <L8006, "a   ;"     ; text'], ["L8006:", "rts"]);
  expect(lines[0]).toMatch(/^\.byte <\w+, "a {3};" +; text$/);
  expect(lines[0]).not.toContain("L8006");
});
