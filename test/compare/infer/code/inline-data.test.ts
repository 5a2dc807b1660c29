import { Held } from "../../../../src/compare/infer/code/survey.ts";
import { trace } from "../../../../src/compare/infer/code/trace.ts";
import { findCpu } from "../../../../src/cpu/registry.ts";
import { PlacedImage } from "../../../../src/port/import/image.ts";
import { assemble } from "../../../support/ca65.ts";
import { fixProject } from "../../../support/project.ts";
import { ca65Project, linesOf } from "../../../support/trees.ts";

/** A letter for each byte: "I" starts an instruction, "." goes on with it, "P" starts a pointer, "d" is data. */
function reading(bytes, cpu, address) {
  const part = { name: "CODE", offset: 0, size: bytes.length, address, isProgram: true };
  const image = new PlacedImage(Uint8Array.from(bytes), findCpu(cpu, "current"), [part]);
  const { held, pointers } = trace(image.terrain, [{ offset: 0, size: 1, is: "code" }]);
  const letters = { [Held.Opcode]: "I", [Held.Operand]: ".", [Held.Data]: "d" };
  return Array.from(bytes, (_, at) => (pointers.has(at) ? "P" : (letters[held[at]] ?? "?"))).join(
    "",
  );
}

const of6502 = (...lines) =>
  reading(assemble(lines.flat().join("\n"), { startAddress: 0x8000 }).image, "6502", 0x8000);

const PULL = ["pla", "sta $00", "pla", "sta $01"];
const PUSH = ["lda $01", "pha", "lda $00", "pha", "rts"];
const DISPATCH = ["Pick:", "asl a", "tay", ...PULL, "iny", "lda ($00),y", "sta $02"].concat([
  "iny",
  "lda ($00),y",
  "sta $03",
  "jmp ($0002)",
]);

describe("a 6502 routine's own code shows that it takes", () => {
  test("a table, however short", () => {
    expect(of6502("jsr Pick", ".addr One, Two", "One: rts", "Two: rts", DISPATCH)).toMatch(
      /^I\.\.PdPdII/,
    );
  });

  test("a table of addresses to return to", () => {
    const push = ["iny", "lda ($00),y", "pha", "dey", "lda ($00),y", "pha", "rts"];
    const source = ["jsr Pick", ".addr One-1, Two-1", "One: inx", "rts", "Two: dex", "rts"];
    expect(of6502(source, "Pick:", PULL, push)).toMatch(/^I\.\.PdPdIIII/);
  });

  // "HI" is `pha` and the start of `eor #0`, so these decode whole.
  test.each([
    ["a zero", '.byte "HI", 0', "beq Done"],
    ["a byte with its high bit", '.byte "H", "I", $c8', "bmi Done"],
  ])("text up to %s", (_, text, branch) => {
    const print = ["Print:", PULL, "Next: inc $00", "lda ($00),y", branch, "sta $2007", "bne Next"];
    const call = ["jsr Print", text, "lda #2", "sta $10"];
    expect(of6502(call, call, "rts", print.flat(), "Done:", PUSH)).toMatch(/^(I\.\.dddI\.I\.){2}I/);
  });

  test("as many bytes as it reads, by the stack pointer and in a helper", () => {
    const read = ["ldy #1", "lda ($00),y", "sta $10", "iny", "lda ($00),y", "sta $11", "rts"];
    const helper = ["Args:", "tsx", "lda $0103,x", "sta $00", "lda $0104,x", "sta $01", ...read];
    expect(of6502("jsr Work", ".byte $a9, 1", "rts", "Work: jsr Args", "rts", helper)).toMatch(
      /^I\.\.ddII\.\.I/,
    );
  });

  test.each([
    ["leaves its caller early", ["pla", "pla", "rts"]],
    [
      "reads through an argument on the stack",
      ["tsx", "lda $0103,x", "sta $00", "lda ($00),y", "rts"],
    ],
    ["keeps its return address while it pulls one", [...PULL, "pla", "lda ($10),y", ...PUSH]],
  ])("nothing where it only %s", (_, body) => {
    expect(of6502("jsr Work", "lda $80", "lda $80", "rts", "Work:", body)).toMatch(/^I\.\.I\.I\.I/);
  });
});

test("a Game Boy restart takes a table", () => {
  const bytes = [
    ...[0xcf, 0x05, 0x00, 0x06, 0x00, 0xc9, 0x3c, 0xc9], // rst $08; dw One, Two; ret; inc a; ret
    ...[0x87, 0xe1, 0x5f, 0x16, 0x00, 0x19], // add a; pop hl; ld e,a; ld d,0; add hl,de
    ...[0x2a, 0x66, 0x6f, 0xe9], // ld a,[hl+]; ld h,[hl]; ld l,a; jp hl
  ];
  expect(reading(bytes, "sm83", 0)).toMatch(/^IPdPdIII/);
});

test("a TLCS-900 routine takes what it reads after a pop", () => {
  const bytes = [
    ...[0x1d, 0x07, 0x00, 0xe0, 0x38, 0x58, 0x0e], // call Work; two bytes that decode; ret
    ...[0x5c, 0x94, 0x20, 0xec, 0x62, 0x3c, 0x0e], // pop xix; ld wa,(xix); inc 2,xix; push xix; ret
  ];
  expect(reading(bytes, "tlcs900", 0xe00000)).toMatch(/^I\.\.\.ddII/);
});

test("a table behind a call becomes labels in a single tree, and the bytes after it stay", () => {
  const lines = [
    "Frame:",
    "jsr Pick",
    ".byte $09, $80, $0a, $80, $01, $02",
    "One:",
    "rts",
    "Two:",
    "rts",
  ];
  const { files } = fixProject(ca65Project({ v1: [...lines, ...DISPATCH] }), { cpu: "6502" });
  expect(linesOf(files["v1/main.s"]).slice(2, 5)).toEqual([
    ".addr One",
    ".addr Two",
    ".byte $01, $02",
  ]);
});
