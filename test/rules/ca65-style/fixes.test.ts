import { fixed, text } from "./pack.ts";

const proc = (body: string) => `.proc run / ${body} / .endproc`;

test.each([
  [
    "no-short-directive",
    ".ZeroPage / .mac m1 / .endmac / .if .def(one) / .endif",
    '.segment "ZEROPAGE" / .macro m1 / .endmacro / .if .defined(one) / .endif',
  ],
  ["no-double-blank-lines", ".byte 1 / / / / .byte 2", ".byte 1 / / .byte 2"],
  [
    "blank-lines-after-proc",
    `${proc("nop")} / / / / ${proc("rts").replace("run", "two")} / /`,
    `${proc("nop")} / / ${proc("rts").replace("run", "two")}`,
  ],
  ["tail-tag", proc("  bne run / ; [tail_jump]"), proc("  bne run / ; [tail_branch]")],
  ["tail-tag", proc("  rts / ; [tail_jump]"), proc("  rts")],
  ["tail-tag", proc("  jmp run ; [tail_jump]"), proc("  jmp run /   ; [tail_jump]")],
  ["tail-tag", proc("  jmp run ; again [tail_jump]"), proc("  jmp run ; again /   ; [tail_jump]")],
  ["label-tag", "rbOne: .byte 1 ;the first", "rbOne: .byte 1 ; [data_label] the first"],
  ["code-label-alone", proc("again:\tdex ; less"), proc("again: /     dex ; less")],
  ["proc-name", ".proc Run / .endproc", ".proc Run / .endproc"],
])("%s: %j", (rule, before, after) => expect(fixed(rule, before)).toBe(text(after)));

test("added lines end as the file's do", () => {
  expect(fixed("tail-tag", ".proc run\r\n\tnop\r\n.endproc")).toBe(
    ".proc run\r\n\tnop\r\n\t; [fall_through]\r\n.endproc",
  );
});

test("a guard goes below the file's own heading", () => {
  const files = {
    "main.s": '.include "sound-fx.inc"',
    "sound-fx.inc": "; Effects / / ; at once / VOICES = 4",
  };
  expect(fixed("include-guard", files, "sound-fx.inc")).toBe(
    text(
      "; Effects / / .ifndef _SOUND_FX_ /     _SOUND_FX_ = 1 / /     ; at once /     VOICES = 4 / / .endif",
    ),
  );
});

test("the fixes of the whole pack agree with each other", () => {
  const before =
    ".CODE\r\n; one\r\n.PROC run \r\n\tagain: DEX\r\n\tBNE again\r\n.ENDPROC\r\n\r\n\r\n\r\n; two\r\n.proc stop\r\nRTS ; [Tail_Jump]\r\n.endproc";
  expect(fixed("**", before)).toBe(`.segment "CODE"
; one
.proc run
again:
    dex
    bne again
    ; [tail_branch]
.endproc

; two
.proc stop
    rts
.endproc
`);
});
