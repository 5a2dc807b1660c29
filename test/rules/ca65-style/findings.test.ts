import { findings } from "./pack.ts";

const proc = (body: string) => `.proc run / ${body} / .endproc`;
const rodata = (body: string) => `.segment "RODATA" / ${body}`;
const header = (content: string) => ({
  "main.s": '.include "sound_fx.inc"',
  "sound_fx.inc": content,
});
const exporting = (exports: string, imports: string) => ({
  "main.s": `${exports} / .zeropage / one: .res 1 / two: .res 1`,
  "main.inc": imports,
});

/** For each rule: sources, and the lines that it reports in them. */
const cases: Record<string, [string | Record<string, string>, number[]][]> = {
  "max-line-length": [[`;${"é".repeat(99)} / ;${"é".repeat(100)}`, [2]]],
  indent: [
    [".if 1 /     .byte 1 / .else /     .byte 2 /     .endif", [5]],
    [
      ".scope A1 /     .proc run /     again: /         : /         rts /     .endproc / .endscope",
      [4],
    ],
    [".linecont + / .byte 1, \\ /       2", []],
    [".feature c_comments / /* one /    two */ / .byte 1", []],
    [
      ".feature labels_without_colons / .scope A1 /     .proc run / again dex /     .endproc / .endscope",
      [],
    ],
    [".end /   whatever", []],
  ],
  "no-double-blank-lines": [[`${proc("rts")} / / / .byte 1 / / / .byte 2`, [8]]],
  "blank-lines-after-proc": [
    [`${proc("bne run")} / / .byte 1`, []],
    [`${proc("jmp run")} / / .byte 1`, [3]],
    [`.scope A1 / ${proc("rts")} / .endscope`, []],
  ],
  "instruction-in-proc": [
    ["sei / rts / cli / rts", [1, 3]],
    [proc(".if 1 / rts / .endif"), []],
    [".macro stop / rts / .endmacro", []],
    [".enum / ADC / AND = 4 / .endenum", []],
    [{ "main.s": proc('.include "body.s"'), "body.s": "rts" }, []],
  ],
  "mnemonic-case": [[".macro PHX / txa / .endmacro / PHX / Lda #1", [5]]],
  "prefer-tail-jump": [[proc("jsr run / ; done / rts / jsr run / out: rts / jsr run / nop"), [2]]],
  "proc-comment": [[`; about / ; / ${proc("rts")} / ; / .proc other / .endproc`, [7]]],
  "tail-tag": [
    [proc("rti"), []],
    [proc("brk / ; [fall_through]"), []],
    [proc("bcc run / ; [tail_branch]"), []],
    [proc("bcc done / rts / done:"), [5]],
    [proc("rts / rbaTable: ; [data_label] / .byte 1"), []],
    [`.macro leave / rts / .endmacro / ${proc("leave")}`, []],
    [proc(".if 1 / rts / .else / jmp run / .endif"), []],
    [proc("jmp run / ; [tail_jump] / other: / rts"), []],
    [`; see [tail_jump] / ${proc("rts")}`, []],
  ],
  "known-tag": [["; [tail_call] / ; reads table[index] / ; [ptr] is moved", [1]]],
  "label-tag": [
    [rodata("start: / rts"), [2]],
    [rodata("start: ; [code_label] / rts"), []],
    [proc("skip_next: / .byte $2c / rts"), []],
  ],
  "code-label-name": [
    [proc("@Again: / : / done_2: / rts"), [2]],
    [
      '.segment "LOWCODE" / Alias: / .pushseg / .bss / bCount: .res 1 / .popseg / Other: / rts',
      [2, 7],
    ],
    [{ "main.s": rodata('.include "data.s"'), "data.s": "rbSpeed:" }, []],
  ],
  "data-label-name": [
    [rodata("rbaOk: / zrbOk: / rzbOk: / rbpOk: / rsOk: / rwAX: / rb0:"), []],
    [
      rodata("Speed: / rb_speed: / rxOne: / rbbTwo: / rbwThree: / rasFour: / rbsFive: / brSix:"),
      [2, 3, 4, 5, 6, 7, 8, 9],
    ],
  ],
  "data-label-segment": [
    [".zeropage / zbOk: / bBad: / zrbFine: / .bss / zbBad: / rbOk: / .rodata / bAlso:", [3, 6, 9]],
    [
      {
        "main.s": '.segment "FAST": zeropage / bBad: .res 1',
        "link.cfg": "MEMORY { ZP: start = 0, size = 9; } SEGMENTS { FAST: load = ZP, type = zp; }",
      },
      [2],
    ],
  ],
  "data-label-size": [
    [rodata("rwOne: .res 2 / rwTwo: .byte 1 / .byte 2 / rbpThree: .res 2 / rwaFour: .res 8"), []],
    [rodata("rwBoth: / rbLow: .res 1 / rbHigh: .res 1 / N = 4 / rdSome: .res N"), []],
    [
      rodata("rbOne: .res 2 / rdTwo: .word 1 / rbaThree: .word 1, 2 / rwaFour: .res 3"),
      [2, 3, 4, 5],
    ],
  ],
  "constant-name": [["ptr := 2 / count .set 0 / _GUARD_ = 1 / Limit = 3", [4]]],
  "macro-name": [[".macro Stop / .endmacro / Stop / .if 0 / Foreign / .endif", [1, 5]]],
  "macro-variable-name": [
    [".macro m1 ok, Bad / .local Tmp, fine / Tmp .set 1 / SUM .set 2 / .endmacro", [1, 2, 4]],
    [".define ONE(Arg) Arg / .define TWO Other / TOTAL .set 0", [1]],
  ],
  "type-name": [[".union sBad / .endunion / .enum eOk / .endenum / .struct / .endstruct", [1]]],
  "member-name": [
    [
      ".struct sOne / bOk .byte /   wFine .word /   .byte /   count .byte / rbBad .byte / .endstruct",
      [5, 6],
    ],
  ],
  "struct-for-arrays": [
    [
      ".struct sOne / bX .byte / .endstruct / aOne: .res .sizeof(sOne) / aTwo: .tag sOne / .tag sOne",
      [4],
    ],
    [".struct sOne / bX .byte / .endstruct / .struct sTwo / aOne .tag sOne / .endstruct", []],
  ],
  "no-magic-number": [
    ["lda #$80 / lda $00 + 2 / .repeat 4 / .byte 5 / .endrepeat / lda #'a'", [2, 3]],
  ],
  "no-todo": [['.byte "TODO" ; TODOS / ; TODO: this', [2]]],
  "module-header": [
    [".export one / one:", [1]],
    [exporting(".export one, two", ".import one"), [1]],
    [exporting(".exportzp one / .export two: zp", ".import one / .import two: zeropage"), [1]],
    [
      exporting(".exportzp one, two", ".scope Main / .importzp one / .globalzp two / .endscope"),
      [],
    ],
  ],
  "include-guard": [
    [header(".if .not .defined(FX) / FX = 1 / .endif"), []],
    [header(".ifndef FX / VOICES = 1 / .endif"), [1]],
    [header(".ifndef FX / FX = 1 / .endif / VOICES = 4"), [1]],
    [header(".linecont + / .ifndef FX / FX = 1 / VOICES = 4 / .endif / MORE = 1"), [1]],
    [header("rbSpeed: .byte 1"), []],
  ],
  "header-scope": [
    [
      header(
        ".ifndef FX / FX = 1 / .scope SoundFX / .import play / .endscope / .macro m1 / n = 1 / .endmacro / .endif",
      ),
      [],
    ],
    [header(".import play / .scope Music / ONE = 1 / TWO = 2 / .endscope"), [1, 2]],
  ],
};

describe.each(Object.entries(cases))("%s", (rule, rows) => {
  test.each(rows)("%j", (files, lines) => {
    expect(findings(rule, files).map(({ line }) => line)).toEqual(lines);
  });
});

test("a conforming module passes the whole pack, and only the strict rules ask for more", () => {
  const files = {
    "main.inc": `.ifndef _MAIN_
    _MAIN_ = 1

    .scope Main
        .import wait
        .enum
            SHORT = 8
        .endenum
    .endscope

.endif
`,
    "main.s": `.export wait

FRAMES = 60

.segment "ZEROPAGE"
zbFrames: .res 1

.segment "CODE"

wait_long:
; wait for a second.
.proc wait_second
    ldx #FRAMES
    ; [fall_through]
.endproc

; wait for X frames.
.proc wait
again:
    cpx zbFrames
    bne again
    rts
.endproc
`,
  };
  expect(findings("*", files)).toEqual([]);
  expect(findings("**", files)).toMatchObject([
    { rule: "ca65-style/strict/branch-comment", line: 21 },
  ]);
});
