import type { Signs } from "../../model/signs.ts";

export const ca65Signs: Signs = {
  title: "ca65",
  // A source goes on to choose its own with .setcpu.
  usualCpu: "6502",
  extensions: [".a65", ".s65", ".65s", ".ca65"],
  usual:
    /\$[\da-f]|:=|^\s*\.(?:segment|setcpu|proc|res|addr|export|import|endmacro|feature|asciiz|define|scope|code|zeropage|macpack)\b|\b(?:lda\s+#|ldy|sta|stx|sty|jsr|rts|bne|beq)\b/gim,
  // Many programs keep settings in a .cfg file.
  isLinkScript: (extension, text) => extension === ".cfg" && /\bMEMORY\s*\{/i.test(text()),
};
