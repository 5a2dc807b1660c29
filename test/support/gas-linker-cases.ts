import type { Files } from "./gas.ts";
import { lines } from "./gas-cases.ts";

/**
 * Sources that only GNU as assembles, and those that linkers link differently, with the images of
 * the real tools. The conformance suite checks those of binutils and LLD 14 again.
 */

export const byGnuAs: [source: string, image: string][] = [
  [
    ".struct 4 ¦ a: .byte 0 ¦ b: .long 0 ¦ c: .balign 8 ¦ d: .org 20 ¦ e: .ds.w 2 ¦ f = . ¦ .text ¦ .byte a, b, c, d, e, f",
    "04 05 09 10 14 18",
  ],
  [".byte a * 2 ¦ .struct 3 ¦ a: .struct a + 4 ¦ b: .struct ¦ c: .text ¦ .byte b, c", "06 07 00"],
  [".byte 9 ¦ .struct 8 ¦ . = . - 2 ¦ a: .previous ¦ .byte a", "09 06"],
  [
    ".byte 9 ¦ .pushsection .data ¦ .offset -4 ¦ a: .space 2 ¦ b: .popsection ¦ .byte a, b",
    "09 fc fe",
  ],
  [".eqv a, x + 1 ¦ x = 1 ¦ .byte a ¦ x = 2 ¦ .byte a", "02 03"],
  ["x = 1 ¦ a == x * 2 ¦ .eqv b, a + 1 ¦ c = b ¦ x = 5 ¦ .byte a, b, c", "0a 0b 03"],
  [".eqv here, . ¦ .byte 1 ¦ .long here ¦ .long here", "01 01 00 00 00 05 00 00 00"],
  [".byte a ¦ .eqv a, x ¦ x = 3 ¦ x = 4", "03"],
  [".eqv n, e - s ¦ s: .byte 1, 2 ¦ e: .byte n", "01 02 02"],
  ["x = 1 ¦ .eqv a, x ¦ x = 2 ¦ .if a == 2 ¦ .byte 7 ¦ .endif ¦ .space a", "07 00 00"],
];

const THREE = lines(
  '.section .a, "a" ¦ .byte 0xa ¦ .section .b, "a" ¦ .balign 4 ¦ .byte 0xb ¦ .section .c, "a" ¦ .byte 0xc',
);

function linking(commands: string, source = THREE, before = ""): Files {
  const script = `${before}SECTIONS { ${commands}\n .text : { *(.text) } /DISCARD/ : { *(.note*) } }`;
  return { "main.s": source, "link.ld": script };
}

const merging = (source: string) => linking(".o : { *(.t) *(.m*) }", lines(source));

/** The keys are `gnu`, for GNU ld 2.40, and releases of LLD. One that refuses the script is left out. */
export const byLinker: [what: string, files: Files, images: Record<string, string>][] = [
  [
    "several FILLs",
    linking(".o : { *(.a) FILL(0x11223344) *(.b) . += 3; FILL(0x55) . += 2; *(.c) }"),
    { gnu: "0a 11 22 33 0b 11 22 33 55 55 0c", lld14: "0a 00 00 00 0b 00 00 00 55 00 0c" },
  ],
  [
    "a short pattern",
    linking(".o : { *(.a) . += 1; *(.b) BYTE(1) . += 5; *(.c) } =0x1122"),
    { gnu: "0a 11 11 22 0b 01 11 22 11 22 11 0c", lld14: "0a 00 00 11 0b 01 00 11 22 00 00 0c" },
  ],
  [
    "FILL and =fill",
    linking(".o : { *(.a .b) FILL(1 + 1) . += 5; *(.c) } =0xff"),
    { gnu: "0a ff ff ff 0b 00 00 00 02 00 0c", lld14: "0a 00 00 00 0b 00 00 00 ff 00 0c" },
  ],
  [
    "a long pattern",
    linking(".o : { *(.a) FILL(0x122334455) . += 7; *(.b .c) }"),
    { gnu: "0a 01 22 33 44 55 01 22 0b 0c" },
  ],
  [
    "a program header's address",
    linking(
      ".a 0x100 : AT(0x18) { *(.a) } :p .b 0x200 : AT(0x14) { *(.b) } :q .c : { *(.c) }",
      THREE,
      "PHDRS { p PT_LOAD AT(0x10); q PT_LOAD; } ",
    ),
    { gnu: "0b 0c 00 00 0a", lld14: "0a 00 00 00 0b 0c" },
  ],
  [
    "strings",
    merging(
      '.section .t, "a" ¦ .short a, b, c, d, e ¦ .section .m, "aMS", @progbits, 1 ¦ a: .asciz "abc" ¦ b: .asciz "bc" ¦ c: .asciz "x", "y" ¦ d: .asciz "" ¦ e: .asciz "abc"',
    ),
    {
      gnu: "0a 00 0b 00 0e 00 0d 00 0a 00 61 62 63 00 78 00 79 00",
      lld14: "0f 00 0a 00 13 00 15 00 0f 00 62 63 00 79 00 61 62 63 00 78 00 00",
      lld16: "0f 00 13 00 0b 00 0a 00 0f 00 00 78 00 79 00 61 62 63 00 62 63 00",
      lld19: "0d 00 13 00 0b 00 0a 00 0d 00 00 78 00 61 62 63 00 79 00 62 63 00",
    },
  ],
  [
    "addends and distances in strings",
    merging(
      '.section .t, "a" ¦ .short a + 4, 1 + c, c - a, x ¦ .section .m, "aMS", @progbits, 1 ¦ a: .asciz "one" ¦ .ascii "o" ¦ .asciz "ne" ¦ c: .asciz "two" ¦ x = a + 9',
    ),
    {
      gnu: "0c 00 0d 00 08 00 0d 00 6f 6e 65 00 74 77 6f 00",
      lld14: "0c 00 0d 00 08 00 0d 00 6f 6e 65 00 74 77 6f 00",
      lld16: "0c 00 0d 00 08 00 0d 00 6f 6e 65 00 74 77 6f 00",
      lld19: "0c 00 0d 00 08 00 0d 00 6f 6e 65 00 74 77 6f 00",
    },
  ],
  [
    "aligned wide strings",
    merging(
      '.section .t, "a" ¦ .short a, b, c ¦ .section .m, "aMS", @progbits, 2 ¦ .balign 4 ¦ a: .short 1, 0x200, 0 ¦ .balign 4 ¦ b: .short 3, 4, 1, 0x200, 0 ¦ .balign 4 ¦ c: .short 0x200, 0',
    ),
    {
      gnu: "0c 00 08 00 14 00 00 00 03 00 04 00 01 00 00 02 00 00 00 00 00 02 00 00",
      lld14:
        "08 00 10 00 1c 00 00 00 01 00 00 02 00 00 00 00 03 00 04 00 01 00 00 02 00 00 00 00 00 02 00 00 00 00",
      lld16:
        "18 00 08 00 14 00 00 00 03 00 04 00 01 00 00 02 00 00 00 00 00 02 00 00 01 00 00 02 00 00 00 00 00 00",
      lld19:
        "0c 00 14 00 20 00 00 00 00 00 00 00 01 00 00 02 00 00 00 00 03 00 04 00 01 00 00 02 00 00 00 00 00 02 00 00",
    },
  ],
  [
    "constants of two sections",
    merging(
      '.section .t, "a" ¦ .short a, b, c, d ¦ .section .m1, "aM", @progbits, 2 ¦ a: .short 7 ¦ b: .short 5, 9 ¦ .section .mx, "a" ¦ .byte 0xee ¦ .section .m2, "aM", @progbits, 2 ¦ c: .short 7 ¦ d: .short 1',
    ),
    {
      gnu: "08 00 0a 00 08 00 0f 00 07 00 05 00 09 00 ee 01 00",
      lld14: "08 00 0a 00 08 00 0c 00 07 00 05 00 01 00 09 00 ee",
      lld16: "08 00 0a 00 08 00 0c 00 07 00 05 00 01 00 09 00 ee",
      lld19: "0e 00 0a 00 0e 00 0c 00 09 00 05 00 01 00 07 00 ee",
    },
  ],
];
