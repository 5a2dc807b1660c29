import type { Signs } from "../../model/signs.ts";

export const gasSigns: Signs = {
  title: "GNU as",
  usualCpu: "tlcs900",
  extensions: [],
  usual:
    /\b0x[\da-f]|^\s*\.(?:text|section|equ|long|short|ascii|asciz|fill|space|zero|p2align|balign|endm|globl|rept|irpc?|endr|reloc|skip|string|quad|comm|cfi_\w+)\b|^\s*(?:ld|call|calr|jp|jrl?|ret|push|pop)\b(?!:)|^\s*\.set\s+\w+\s*,|\bx(?:wa|bc|de|hl|ix|iy|iz|sp)\b/gim,
  isLinkScript: (extension) => extension === ".ld" || extension === ".lds",
};
