import type { Files } from "./gas.ts";

/**
 * Sources with the image that llvm-mc, ld.lld and objcopy make of them. The unit tests hold diffmin
 * to these bytes, and the conformance suite holds the bytes to those tools. ` ¦ ` parts lines.
 */
type Case = [source: string | Files, image: string];

export function lines(source: string) {
  return `${source.replaceAll(" ¦ ", "\n")}\n`;
}

const withFile = (main: string, others: Files): Files => ({ "main.s": lines(main), ...others });
const blob = { "b.bin": "abcdef" };

export const assembled: Record<string, Case[]> = {
  "weak references": [
    [".weakref a, t ¦ .weakref b, a ¦ x = a + 2 ¦ .long b + 1, x", "01 00 00 00 02 00 00 00"],
    [".long a ¦ .weakref a, t ¦ t = 5", "05 00 00 00"],
    [".weakref a, t ¦ .ifdef a ¦ .byte 1 ¦ .endif ¦ t: .ifdef a ¦ .byte 2 ¦ .endif", "02"],
    [
      withFile(".weakref a, t ¦ .long a", { "main2.s": lines(".globl t ¦ t: .byte 1") }),
      "04 00 00 00 01",
    ],
  ],
  numbers: [
    [
      ".byte 10, 0x1F, 0XA, 0b101, 017, 'A', '\\n', '\\'', ';', 1U, 2ULL",
      "0a 1f 0a 05 0f 41 0a 27 3b 01 02",
    ],
    [".byte -128, 255 ¦ .short -32768, 65535 ¦ .long -1", "80 ff 00 80 ff ff ff ff ff ff"],
    [
      ".quad 0xffffffffffffffff, 0x8000000000000001, 9007199254740993",
      "ff ff ff ff ff ff ff ff 01 00 00 00 00 00 00 80 01 00 00 00 00 00 20 00",
    ],
  ],
  operators: [
    [
      ".byte 1+2&4, 1|2^3&1, 2+3*4, 1<<2+1, 7%4, -7/2, -7%2, ~1, !5, !0, 5!3, [1+2]*2",
      "01 00 0e 05 03 fd ff fe 00 01 fd 06",
    ],
    [
      ".byte 1==1, 1!=1, 1<>2, 1<2, 2<=1, 2>1, 1>=2, 2&&3, 0||4, 1||0&&0, -1<0, 1+1==2",
      "ff 00 ff ff 00 ff 00 01 01 01 ff ff",
    ],
    [".byte -1>>60, 1<<63>>63, 0x7fffffffffffffff+1<0", "0f 01 ff"],
    [
      ".quad 0x100000001*0x100000001, (1<<53)+1, -(1<<62)/3, ~0x20000000000000",
      "01 00 00 00 02 00 00 00 01 00 00 00 00 00 20 00 ab aa aa aa aa aa aa ea ff ff ff ff ff ff df ff",
    ],
  ],
  data: [
    [
      ".2byte 1 ¦ .value 2 ¦ .4byte 3 ¦ .int 4 ¦ .8byte 5 ¦ .dc.b 6 ¦ .dc 7 ¦ .dc.l 8 ¦ .byte",
      "01 00 02 00 03 00 00 00 04 00 00 00 05 00 00 00 00 00 00 00 06 07 00 08 00 00 00",
    ],
    [".octa 0x0102030405060708090a", "0a 09 08 07 06 05 04 03 02 01 00 00 00 00 00 00"],
    [
      ".float 1.5, -2, inf, nan, 1e-45, 16777217, 0x1.8p1, .1 ¦ .single 1.00000005960464477540",
      "00 00 c0 3f 00 00 00 c0 00 00 80 7f ff ff ff 7f 01 00 00 00 00 00 80 4b 00 00 40 40 cd cc cc 3d 01 00 80 3f",
    ],
    [
      ".double 1e3, -0.0, 4.9e-324, 1e999, 0.1",
      "00 00 00 00 00 40 8f 40 00 00 00 00 00 00 00 80 01 00 00 00 00 00 00 00 00 00 00 00 00 00 f0 7f 9a 99 99 99 99 99 b9 3f",
    ],
    [
      ".uleb128 0, 127, 300, -1 ¦ .sleb128 -200, 63, 64",
      "00 7f ac 02 ff ff ff ff ff ff ff ff ff 01 b8 7e 3f c0 00",
    ],
    [".uleb128 b-a ¦ a: .sleb128 a-b ¦ .byte 1 ¦ b:", "02 7e 01"],
    [
      ".dcb.w 2, 3 ¦ .dcb.b 1, -1 ¦ .dcb.s 1, 1.0 ¦ .ds.l 1 ¦ .ds.b 1 ¦ .byte 9",
      "03 00 03 00 ff 00 00 80 3f 00 00 00 00 00 09",
    ],
    [".long . ¦ .long ., . + 1", "00 00 00 00 04 00 00 00 09 00 00 00"],
  ],
  strings: [
    ['.ascii "a;b", "c" "d" ¦ .asciz "e", "" ¦ .string "//"', "61 3b 62 63 64 65 00 00 2f 2f 00"],
    [
      '.ascii "\\b\\f\\n\\r\\t\\"\\\\\\0\\101\\1012\\x41\\x1234"',
      "08 0c 0a 0d 09 22 5c 00 41 41 32 41 34",
    ],
    ['.ascii "\xe9\xc3\xa9" ; \x83\x5c', "e9 c3 a9"],
  ],
  padding: [
    [".space 2 ¦ .skip 1, 7 ¦ .zero 1 ¦ .space 1, 257", "00 00 07 00 01"],
    [
      ".fill 2 ¦ .fill 1, 3, 0x1020304 ¦ .fill 1, 8, -1 ¦ .fill -1, 1, 1 ¦ .fill 3, 0, 1",
      "00 00 04 03 02 ff ff ff ff 00 00 00 00",
    ],
    [".space b-a, 1 ¦ .fill b-a, 2, 5 ¦ a: .byte 2, 3 ¦ b:", "01 01 05 00 05 00 02 03"],
    [
      ".byte 1 ¦ .p2align 2, 0xff ¦ .byte 2 ¦ .balign 2, 9 ¦ .balignw 4, 0x1234 ¦ .balign 0",
      "01 ff ff ff 02 09 34 12",
    ],
    [
      ".byte 1 ¦ .p2align 3, 1, 6 ¦ .byte 2 ¦ .p2align 3, 3, 6 ¦ .long 0 ¦ .p2alignl 4, 7",
      "01 02 03 03 03 03 03 03 00 00 00 00 07 00 00 00",
    ],
    ["a: .byte 1 ¦ .org 3, 0xee ¦ . = . + 1 ¦ .org a + 5, 2 ¦ . = 6", "01 ee ee 00 02 00"],
  ],
  symbols: [
    [".byte X ¦ .set X, 1 ¦ .byte X ¦ .equ X, X + 1 ¦ .byte X", "02 01 02"],
    [".long A ¦ A = B + 1 ¦ .equiv B, c + 2 ¦ c:", "07 00 00 00"],
    [".set Mid, . + 2 ¦ .long Mid, End - Mid ¦ End:", "02 00 00 00 06 00 00 00"],
    [
      "1: .long 1b, 1f ¦ 1: 2: .long 1b, 2b, 10f ¦ 10:",
      "00 00 00 00 08 00 00 00 08 00 00 00 08 00 00 00 14 00 00 00",
    ],
    [".long .La, a.b, $c ¦ .La: a.b: $c :", "0c 00 00 00 0c 00 00 00 0c 00 00 00"],
    [".set Unused, Nowhere ¦ .weak Absent ¦ .long Absent + 1", "01 00 00 00"],
    ["a: .byte (b - a) * 2, (b - a) >> 1, L ¦ .p2align 2, 1 ¦ b: L = b - a", "08 02 04 01"],
  ],
  comments: [
    ["# one ¦ .byte 1 // two ¦ .byte /* three */ 2 ; four /* ¦ .byte 3", "01 02 03"],
    ["/* .byte 1 ¦ .byte 2 ¦ */ .byte 3 /* ; ¦ */ ¦ .byte 4", "03 04"],
    [".BYTE 1\r ¦ A:\r ¦ .Short 2 ; c\r", "01 02 00"],
  ],
  conditionals: [
    [
      ".if 0 ¦ .byte 1 ¦ .elseif 1 ¦ .byte 2 ¦ .elseif 1 ¦ .byte 3 ¦ .else ¦ .byte 4 ¦ .endif",
      "02",
    ],
    [".if 0 ¦ .if Nowhere ¦ .else ¦ nonsense ¦ .endif ¦ a: ¦ .else ¦ a: .byte 1 ¦ .endif", "01"],
    [
      ".irp t, eq, ne, gt, ge, lt, le ¦ .irp v, -1, 0, 1 ¦ .if\\t \\v ¦ .byte 1 ¦ .else ¦ .byte 0 ¦ .endif ¦ .endr ¦ .endr",
      "00 01 00 01 00 01 00 00 01 00 01 01 01 00 00 01 01 00",
    ],
    [
      ".byte X ¦ .ifdef X ¦ .byte 7 ¦ .endif ¦ X = 1 ¦ .ifndef X ¦ .byte 8 ¦ .endif ¦ .ifnotdef Y ¦ .byte 9 ¦ .endif",
      "01 09",
    ],
    [
      ".ifb ¦ .byte 1 ¦ .endif ¦ .ifnb x ¦ .byte 2 ¦ .endif ¦ .ifc a b , a b ¦ .byte 3 ¦ .endif ¦ .ifnc ,a ¦ .byte 4 ¦ .endif",
      "01 02 03 04",
    ],
    ['.ifeqs "a", "a" ¦ .byte 1 ¦ .endif ¦ .ifnes "a", "a" ¦ .byte 2 ¦ .endif', "01"],
    ["a: .byte 1 ¦ .pushsection .data ¦ .popsection ¦ .if . - a == 1 ¦ .byte 2 ¦ .endif", "01 02"],
  ],
  macros: [
    [
      ".macro m a=5, b:req ¦ .byte \\a, \\b ¦ .endm ¦ m , 1 ¦ m b=2 ¦ m 3 4 ¦ m b = 1 | 2, a=6",
      "05 01 05 02 03 04 06 03",
    ],
    [
      '.macro m a b ¦ .ascii "\\a/\\b;" ¦ .endm ¦ m 1 + 2 3 ¦ m 1 -2, (3, 4) ¦ m "x y" ¦ m a (b)',
      "31 2b 32 2f 33 3b 31 2d 32 2f 28 33 2c 20 34 29 3b 78 20 79 2f 3b 61 2f 28 62 29 3b",
    ],
    [
      '.macro m n, rest:vararg ¦ .byte \\n ¦ .asciz \\rest ¦ .endm ¦ m 1, "a,", "b" ; c',
      "01 61 2c 00 62 00",
    ],
    [
      ".macro m a ¦ \\a\\()_x: .long \\a\\()_x ¦ l\\@: .byte \\@ ¦ .endm ¦ m p ¦ m q",
      "00 00 00 00 00 05 00 00 00 01",
    ],
    [
      ".macro sum n ¦ .if \\n == 0 ¦ .exitm ¦ .endif ¦ .byte \\n ¦ sum (\\n-1) ¦ .endm ¦ sum 3",
      "03 02 01",
    ],
    [
      ".macro outer v ¦ .macro inner w ¦ .byte \\v, \\w ¦ .endm ¦ .endm ¦ outer 1 ¦ inner 2",
      "01 02",
    ],
    [".macro m ¦ .byte 1 ¦ .endmacro ¦ m ¦ .purgem m ¦ .macro m ¦ .byte 2 ¦ .endm ¦ x: m", "01 02"],
    [".macro nop ¦ .byte 7 ¦ .endm ¦ nop", "07"],
  ],
  repeats: [
    [".set n, 0 ¦ .rept 3 ¦ .rept n ¦ .byte n ¦ .endr ¦ .set n, n + 1 ¦ .endr", "01 02 02"],
    [".irp v, 1, 2 + 3 4 ¦ .byte \\v ¦ .endr ¦ .irp v, ¦ .byte 9 ¦ .endr", "01 05 04"],
    ['.irpc c, ab1 ¦ .ascii "\\c-" ¦ .endr', "61 2d 62 2d 31 2d"],
    [".rept 5 ¦ .byte 1 ¦ .exitm ¦ .endr ¦ .byte 2 ¦ .end ¦ nonsense", "01 02"],
  ],
  "the idioms of the KN5000 trees": [
    [
      ".macro rec id, flag, x, w ¦ .if \\id <= 7 ¦ .byte \\id ¦ .else ¦ .long \\id ¦ .endif ¦ .short \\flag, (\\x) + (\\w) - 1 ¦ .endm ¦ " +
        "F = 2 ¦ G = 8 ¦ Top: rec w=16, flag=F | G, x=-4, id=3 ¦ .set Mid, . + 2 ¦ rec 0x100, 0, 1, 2 ¦ .long (Mid + 6) ¦ .org 0xe00014 - 0xe00000, 0xff",
      "03 0a 00 0b 00 00 01 00 00 00 00 02 00 0d 00 00 00 ff ff ff",
    ],
  ],
  files: [
    [
      withFile('a: .include "d/i.s" ¦ .byte 3', {
        "d/i.s": '.byte 1\n.include "j.s"',
        "j.s": ".byte 2\n",
      }),
      "01 02 03",
    ],
    [
      withFile(
        '.incbin "b.bin" ¦ .incbin "b.bin", 4 ¦ .incbin "b.bin", 1, 2 ¦ .incbin "b.bin",, 1',
        blob,
      ),
      "61 62 63 64 65 66 65 66 62 63 61",
    ],
    [withFile('.incbin "b.bin", 5, 100 ¦ .incbin "b.bin", 10', blob), "66"],
  ],
  sections: [
    [
      ".data ¦ d: .byte 1 ¦ .section .rodata ¦ .byte 2 ¦ .text ¦ .long d ¦ .previous ¦ .byte 3",
      "06 00 00 00 02 03 01",
    ],
    [".text 2 ¦ .byte 1 ¦ .subsection 1 ¦ .byte 2 ¦ .text ¦ .byte 3", "03 02 01"],
    [
      '.byte 1 ¦ .pushsection .text.a, "ax", @progbits ¦ .byte 2 ¦ .popsection ¦ .byte 3',
      "01 03 02",
    ],
    [
      ".section .notes ¦ .byte 1 ¦ .bss ¦ .space 3 ¦ b: .text ¦ .lcomm c, 2 ¦ .comm d, 1, 2 ¦ .long b, c, d",
      "0f 00 00 00 0f 00 00 00 12 00 00 00",
    ],
    [
      '.file "a.c" ¦ .globl f ¦ .type f, @function ¦ f: .byte 1 ¦ .size f, . - f ¦ .ident "cc"',
      "01",
    ],
  ],
  "several files": [
    [
      {
        "main.s": lines(".globl a ¦ a: l: .long b, l, K"),
        "main2.s": lines(".globl b, K ¦ K = 7 ¦ l: b: .long a, l"),
      },
      "0c 00 00 00 00 00 00 00 07 00 00 00 00 00 00 00 0c 00 00 00",
    ],
    [
      { "main.s": lines(".globl x ¦ x: .long x"), "main2.s": lines(".long 1 ¦ x: .long x") },
      "00 00 00 00 01 00 00 00 08 00 00 00",
    ],
    [
      { "main.s": lines(".long 1 ¦ x: .long x"), "main2.s": lines(".globl x ¦ x: .long x") },
      "01 00 00 00 04 00 00 00 08 00 00 00",
    ],
    [
      { "main.s": lines(".weak w ¦ w: .long w"), "main2.s": lines(".globl w ¦ w: .byte 1") },
      "04 00 00 00 01",
    ],
    [
      {
        "main.s": lines(".comm c, 1, 1 ¦ .comm d, 1, 1 ¦ .long c, d"),
        "main2.s": lines(".comm c, 8, 4 ¦ .long c"),
      },
      "0c 00 00 00 14 00 00 00 0c 00 00 00",
    ],
  ],
};

const SECTIONS = lines(
  '.section .b, "a" ¦ .byte 0xb ¦ .section .a, "a" ¦ .balign 2 ¦ .globl a ¦ a: .byte 0xa ¦ ' +
    '.section .d, "aw" ¦ d: .byte 0xd ¦ .section .z, "aw", @nobits ¦ .space 2',
);

/** Links the sections above, and a section .t that holds the given 32-bit values. */
function linking(script: string, values = "", others: Files = {}): Files {
  const table = values && lines(`.section .t, "a" ¦ .long ${values}`);
  return { "main.s": SECTIONS + table, "link.ld": script, ...others };
}

const ROM_AND_RAM =
  "MEMORY { ROM (rx) : ORIGIN = 0x100, LENGTH = 1K\n RAM (w) : org = 0x8000, len = 0x100 }";

export const linked: Case[] = [
  [
    linking(
      "PHDRS { p PT_LOAD FLAGS(5); n PT_NULL; q 1; } SECTIONS { .p 0x10 : { *(.text .a .b) } :p :n =0 .t : { *(.t) } .q 0x80 : AT(0x17) { *(.d) } :q }",
      "d",
    ),
    "0b 00 0a 80 00 00 00 0d",
  ],
  [linking('SECTIONS { .o : { *(.b) . = ASSERT(. == 1, "one"); *(.d .a) } }'), "0b 00 0a 0d"],
  [
    linking("SECTIONS { .o 0x100 : { *(.a) *(.b) *(.d) *(.t) } }", "a, d"),
    "0a 0b 0d 00 01 00 00 02 01 00 00",
  ],
  [linking("SECTIONS { .o : { *(.d .a .b) } }"), "0b 00 0a 0d"],
  [linking("SECTIONS { .o : { KEEP(*(SORT(.[a-d]))) } }"), "0a 0b 0d"],
  [linking("SECTIONS { .o : { *(SORT_BY_ALIGNMENT(.?)) } }"), "0a 0b 0d 00 00"],
  [
    linking(
      "SECTIONS { .o : { *(EXCLUDE_FILE(*main.o) .a) *main.o(.d) *(.a) } /DISCARD/ : { *(.b) } }",
    ),
    "0d 00 0a",
  ],
  [
    linking("SECTIONS { .o : { *(.b) . = ALIGN(8); *(.a) . += 2; *(.d) } =0x11223344 }"),
    "0b 11 22 33 44 11 22 33 0a 11 22 0d",
  ],
  [
    linking(
      "SECTIONS { .o : { FILL(0xeeeeeeee) *(.b) *(.a) BYTE(1) SHORT(0x203) LONG(a) QUAD(-2) *(.d) } }",
    ),
    "0b ee 0a 01 03 02 02 00 00 00 fe ff ff ff ff ff ff ff 0d",
  ],
  [
    linking("SECTIONS { . = 0x101; .o : ALIGN(4) SUBALIGN(4) { *(.a .b .d .t) } }", "a"),
    "0b 00 00 00 0a 00 00 00 0d 00 00 00 08 01 00 00",
  ],
  [
    linking("SECTIONS { .p 0x104 : { *(.a .b) } .q 0x100 : { *(.d) } .z 0x200 : { *(.z) } }"),
    "0d 00 00 00 0b 00 0a",
  ],
  [
    linking("SECTIONS { .p : { *(.a .t) } .q (NOLOAD) : { *(.b) } .r : { *(.d) } }", "d"),
    "0a 08 00 00 00 00 00 00 0d",
  ],
  [
    linking(
      `${ROM_AND_RAM} SECTIONS { .p : { *(.text .a .b .t) } > ROM =0 .q : { *(.d) } > RAM AT> ROM\n l = LOADADDR(.q); }`,
      "d, l",
    ),
    "0b 00 0a 00 80 00 00 0b 01 00 00 0d",
  ],
  [
    linking(
      `${ROM_AND_RAM} REGION_ALIAS("CODE", ROM) SECTIONS { .p : { *(.text .a .b .t) } > CODE =0 .q (NOLOAD) : { *(.d) } e = ORIGIN(RAM) + LENGTH(RAM); }`,
      "d, e",
    ),
    "0b 00 0a 00 80 00 00 00 81 00 00",
  ],
  [
    linking(
      "SECTIONS { .p 0x10 : { *(.text .a .t) } .q 0x9000 : AT(ADDR(.p) + SIZEOF(.p)) { *(.d) } .r : { b = .; *(.b) } }",
      "d, b",
    ),
    "0a 00 90 00 00 03 90 00 00 0d 00 00 0b",
  ],
  [
    linking(
      "SECTIONS { .t : { *(.text .t) } OVERLAY 0x4000 : AT(12) { .p { *(.a .b) } .q { *(.d) } } e = .; }",
      "a, d, e",
    ),
    "02 40 00 00 00 40 00 00 03 40 00 00 0b 00 0a 0d",
  ],
  [
    linking(
      "x = y + 1; SECTIONS { .o : { *(.t) y = .; } PROVIDE(a = 1); PROVIDE(p = 2); PROVIDE(q = Nowhere); .a : { *(.a) } /DISCARD/ : { *(.b .d) } }",
      "x, a, p",
    ),
    "0d 00 00 00 0c 00 00 00 02 00 00 00 0a",
  ],
  [
    linking(
      "u = DEFINED(a) ? 2K : 1; v = MAX(3, 10h) | 1 << 8; w = MIN(1M, ALIGN(9, 8)) - LOG2CEIL(5) * (7 % 4 == 3); SECTIONS { .o : { *(.t) } /DISCARD/ : { *(.b .d) } }",
      "u, v, w",
    ),
    "00 08 00 00 10 01 00 00 0d 00 00 00 0a",
  ],
  [
    linking(
      '/* c */ OUTPUT_ARCH(x) ENTRY(a) SECTIONS { INCLUDE more.ld\n ASSERT(SIZEOF(.o) == 4, "size") }',
      "",
      { "more.ld": ".o : { *(.a .b .d) }" },
    ),
    "0b 00 0a 0d",
  ],
  [
    linking("SECTIONS { .a : { *(.a) } end = .; . = ALIGN(16); .d : { *(.d) } }", "end, d"),
    "0a 0b 01 00 00 00 10 00 00 00 00 00 00 00 00 00 0d",
  ],
];

/** Each is refused by llvm-mc or ld.lld as well. */
export const refused: [source: string | Files, diagnostic: string][] = [
  [".weakref a, t ¦ .long a, t", 'main.s:2:10: undefined symbol "t"'],
  [".weakref a, t ¦ .globl t ¦ .long a", 'main.s:3:7: undefined symbol "t"'],
  [
    linking("PHDRS { p PT_LOAD; } SECTIONS { .o : { *(.a) } :z }"),
    "link.ld:1:49: there is no program header z",
  ],
  [
    '.section .s, "aMS", @progbits, 1 ¦ .ascii "a"',
    'main.s:2:1: the mergeable section ".s" does not end in a whole string with its zero',
  ],
  [".byte 256", "main.s:1:7: 256 does not fit in 8 bits"],
  ["X = -129 ¦ .byte 1, X", "main.s:2:10: -129 does not fit in 8 bits"],
  [".byte 1,", "main.s:1:9: expected an expression"],
  [".byte 1 2", 'main.s:1:9: expected a comma or the end of the statement, found "2"'],
  [".byte (1", 'main.s:1:9: expected ")"'],
  [".byte 0x0fh", 'main.s:1:7: invalid number "0x0fh"'],
  [".byte 09", 'main.s:1:7: invalid number "09"'],
  [".quad 0x10000000000000000", 'main.s:1:7: invalid number "0x10000000000000000"'],
  [".byte 1/0", "main.s:1:8: division by zero"],
  ['.ascii "abc', "main.s:1:8: the string is not closed"],
  ['.ascii "\\q"', "main.s:1:9: invalid escape \\q"],
  [".float one", 'main.s:1:8: expected a floating-point number, found "one"'],
  [".long Nowhere", 'main.s:1:7: undefined symbol "Nowhere"'],
  [".long 1b", 'main.s:1:7: there is no label "1:" before this line'],
  [
    "a: .long a >> 16",
    'main.s:1:10: ">>" cannot be applied to these addresses, which only the linker knows',
  ],
  [
    "a: .long a + a",
    'main.s:1:10: "+" cannot be applied to these addresses, which only the linker knows',
  ],
  [".space 300 ¦ a: .byte a", "main.s:2:10: 300 does not fit in 8 bits"],
  ["a: ¦ a:", 'main.s:2:1: "a" is already defined'],
  ["a: .set a, 1", 'main.s:1:1: "a" is already defined'],
  [".equiv a, 1 ¦ .equiv a, 1", 'main.s:2:1: "a" is already defined'],
  ["a = b ¦ b = a ¦ .long a", 'main.s:1:1: "a" is defined through itself'],
  [".space -1", "main.s:1:8: the count -1 is negative"],
  [".space Nowhere", "main.s:1:8: the value must be known before linking"],
  [
    ".byte 1, 2 ¦ .org 1",
    "main.s:2:6: cannot go back to offset 1: the section already has 2 bytes",
  ],
  [".balign 3", "main.s:1:9: the alignment must be a power of 2 below 2^32"],
  [".byte 1 ¦ .balignw 4, 1", "main.s:2:1: 3 bytes cannot be filled with 2-byte values"],
  [".if Later ¦ .endif ¦ Later = 1", "main.s:1:5: the value must be known at this point"],
  [".if 1", "main.s:1:1: .if without .endif"],
  [".endif", "main.s:1:1: .endif without .if"],
  [".if 1 ¦ .else ¦ .else ¦ .endif", "main.s:3:1: this .if already had its .else"],
  [".macro m", "main.s:1:1: this block has no .endm"],
  [".macro m ¦ .endm ¦ .macro m ¦ .endm", 'main.s:3:8: the macro "m" is already defined'],
  [".macro m a ¦ .endm ¦ m 1, 2", "main.s:3:6: too many arguments: the macro takes 1"],
  [".macro m a:req ¦ .endm ¦ m", 'main.s:3:2: the required argument "a" is missing'],
  [
    ".macro m a, b ¦ .endm ¦ m a=1, 2",
    "main.s:3:8: a positional argument cannot follow a keyword argument",
  ],
  [".macro m a ¦ .endm ¦ m z=1", 'main.s:3:3: the macro has no parameter "z"'],
  [".macro m ¦ .endm ¦ M", 'main.s:3:1: unknown instruction or macro "M"'],
  [".purgem m", 'main.s:1:9: there is no macro "m"'],
  [".exitm", "main.s:1:1: .exitm outside a macro"],
  [".rept -1 ¦ .endr", "main.s:1:7: the count -1 is negative"],
  [".rept 1", "main.s:1:1: this block has no .endr"],
  [".endr", "main.s:1:1: .endr without .rept, .irp or .irpc"],
  ['.error "stop here"', "main.s:1:1: stop here"],
  [".err", "main.s:1:1: the source reached .err"],
  [".nonsense", 'main.s:1:1: the directive ".nonsense" is not supported'],
  ["/* open", "main.s:1:1: the block comment is not closed"],
  ['.include "absent.s"', 'main.s:1:10: cannot find "absent.s"'],
  [".popsection", "main.s:1:1: .popsection without .pushsection"],
  [".bss ¦ .byte 0 ¦ .byte 1", 'main.s:3:1: the section ".bss" can hold only zeros'],
  ['.section .s, "a" ¦ .section .s, "aw"', 'main.s:2:1: the section ".s" had other flags before'],
  [
    { "main.s": lines(".globl a ¦ a:"), "main2.s": lines(".globl a ¦ a:") },
    'main2.s:2:1: "a" is already defined',
  ],
  [{ "main.s": lines("a:"), "main2.s": lines(".long a") }, 'main2.s:1:7: undefined symbol "a"'],
  [
    linking("SECTIONS { .o : { *(.a) }"),
    "link.ld:1:26: expected the name of an output section, found the end of the file",
  ],
  [linking("x = 1 +;"), 'link.ld:1:8: expected an expression, found ";"'],
  [
    linking("SECTIONS { x = d; .o : { *(.t) } }", "x"),
    'link.ld:1:16: undefined symbol "d"; a script sees only global symbols',
  ],
  [
    linking('SECTIONS { .o : { *(.a) } ASSERT(SIZEOF(.o) > 1, "too small") }'),
    "link.ld:1:27: too small",
  ],
  [
    linking("MEMORY { R (rwx) : ORIGIN = 0, LENGTH = 2 } SECTIONS { .o : { *(.a .b .d) } > R }"),
    "link.ld:1:56: the section .o overflows the region R by 2 bytes",
  ],
  [linking("SECTIONS { .o : { *(.a) } > R }"), "link.ld:1:12: there is no memory region R"],
  [
    linking("SECTIONS { .o 8 : { *(.a) . = 4; } }"),
    "link.ld:1:27: cannot move back from 0x9 to 0x4",
  ],
  [
    linking("SECTIONS { .p 0 : { *(.a .b) } .q 1 : { *(.d) } }"),
    "link.ld:1:32: the section .q, stored at 0x1, overlaps .p",
  ],
];
