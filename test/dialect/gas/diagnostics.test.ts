import { limits } from "../../../src/model/limits.ts";
import { DiffminError } from "../../../src/source/diagnostic.ts";
import { assemble, brief, diagnosticsOf, filesOf, hexOf } from "../../support/gas.ts";
import { lines } from "../../support/gas-cases.ts";
import { Dice, randomLink, randomSource } from "../../support/gas-generators.ts";

const firstError = (source) =>
  brief(diagnosticsOf(typeof source === "string" ? lines(source) : source)[0]);
const script = (text: string) => ({ "main.s": "P: .long P\n.data\nS: .long 0", "link.ld": text });

test("an error in a macro shows the expanded line, the calls and the includes", () => {
  const [error] = diagnosticsOf({
    "main.s": lines(
      '.macro inner v ¦ .long 1, \\v ¦ .endm ¦ .macro outer ¦ inner Nowhere ¦ .endm ¦ .include "i.s"',
    ),
    "i.s": "nop\n  outer",
  });
  expect(brief(error)).toBe('main.s:2:10: undefined symbol "Nowhere"');
  expect(error.location.text).toBe(".long 1, Nowhere");
  expect(error.chain.map(({ via, location }) => brief({ location, message: via }))).toEqual([
    "main.s:5:1: macro inner",
    "i.s:2:3: macro outer",
    "main.s:7:1: include",
  ]);
});

test("several errors are reported together, up to a limit", () => {
  expect(
    diagnosticsOf(lines(".byte ( ¦ nop ¦ ld a,")).map(({ location }) => location.line),
  ).toEqual([1, 3]);
  expect(diagnosticsOf(".long P, P, Q")).toHaveLength(2);
  expect(diagnosticsOf("?\n".repeat(100))).toHaveLength(limits.errors);
});

describe("include paths", () => {
  test("may have backslashes, even where they look like escapes", () => {
    const files = {
      "main.s": '.include "new\\tables.s"\n.incbin "new\\\\b.bin"',
      "new/tables.s": "ret",
      "new/b.bin": "A",
    };
    expect(hexOf(assemble(files).image)).toBe("0e 41");
  });

  test("are tried in the include folders, and then beside the including file", () => {
    const files = {
      "main.s": '.include "d/a.s"',
      "d/a.s": '.include "b.s"\n.include "c.s"',
      "b.s": ".byte 1",
      "d/b.s": ".byte 2",
      "d/c.s": ".byte 3",
    };
    expect(hexOf(assemble(files).image)).toBe("01 03");
  });

  test("that match only on Windows are called so, even with a dump at hand", () => {
    const [error] = diagnosticsOf(
      { "main.s": '.include "A.S"', "a.s": "", rom: "" },
      { rom: "/tree/rom" },
    );
    expect(brief(error)).toMatch(/^main.s:1:10: .*"a.s".*Windows/);
  });
});

test.each([
  [".altmacro", 'main.s:1:1: the directive ".altmacro" is not supported'],
  [".cfi_startproc", 'main.s:1:1: the directive ".cfi_startproc" is not supported'],
  ['.section .s, "aG", @progbits, g', 'main.s:1:14: the section flag "G" is not supported'],
  [".long P@plt", 'main.s:1:8: the modifier "@plt" is not supported'],
  [".reloc ., R_OTHER, 1", 'main.s:1:11: the relocation "R_OTHER" is not supported'],
  [".byte 1, /* ¦ */ 2", "main.s:1:9: expected an expression"],
  [
    "ld a, 1 /* ¦ */ nop",
    "main.s:2:1: a statement that goes on after a block comment is not supported",
  ],
  ["nop ; a\rret", "main.s:1:1: a carriage return alone is not supported as a line end"],
  [script("VERSION { }"), "link.ld:1:1: the command VERSION is not supported"],
  [script("\xd0\xaf"), 'link.ld:1:1: expected a command, found "Я"'],
  [script("INPUT(a.o)"), "link.ld:1:1: the command INPUT is not supported"],
  [script("SECTIONS { . = SIZEOF_HEADERS; }"), "link.ld:1:16: SIZEOF_HEADERS is not supported"],
  [script("SECTIONS { . = NEXT(4); }"), "link.ld:1:16: the function NEXT is not supported"],
  [script("SECTIONS { .o : ONLY_IF_RO { } }"), "link.ld:1:17: ONLY_IF_RO is not supported"],
  [
    { "main.s": ".long S\n.data\nS:", "link.ld": "SECTIONS { /DISCARD/ : { *(.data) } }" },
    `main.s:1:7: the link script discards the target's section ".data"`,
  ],
])("names what it does not support: %j", (source, diagnostic) => {
  expect(firstError(source)).toBe(diagnostic);
});

describe("limits", () => {
  const chain = (count: number, link: (index: number) => string) =>
    Array.from({ length: count }, (_, index) => link(index)).join("\n");

  test.each([
    [
      "a file that includes itself",
      '.include "main.s"',
      /^main.s:1:1: includes are nested more than/,
    ],
    [
      "an endless macro",
      ".macro m ¦ m ¦ m ¦ .endm ¦ m",
      /^main.s:2:1: macros are nested more than/,
    ],
    [
      "an argument that doubles",
      ".macro m a ¦ m \\a\\a ¦ .endm ¦ m x",
      /^main.s:2:1: a line expands to more than/,
    ],
    [
      "a huge repeat",
      ".rept 0x7fffffffffff ¦ nop ¦ .endr",
      /^main.s:1:1: .* expand to more than \d+ lines/,
    ],

    ["a huge fill", ".fill 0x7fffffffffff", /^main.s:1:1: the image would be larger than/],
    [
      "a huge fill that is known late",
      ".fill N ¦ N = 0x7fffffffffff",
      /^main.s:1:1: the image would be larger than/,
    ],
    [
      "endless entries to merge",
      '.section .s, "aMS", @progbits, 1 ¦ .space 50000000',
      /^main.s:2:1: .* more than \d+ symbols/,
    ],
    ["a far .struct", ".struct 1 << 60", /^main.s:1:1: the offset does not fit/],
    ["a far origin", ".org 0xffffffff", /^main.s:1:1: the image would be larger than/],
    [
      "a million brackets",
      `.long ${"(".repeat(1e6)}`,
      /^main.s:1:263: the expression is nested more than/,
    ],
    [
      "a million signs",
      `ld a, ${"-".repeat(1e6)}1`,
      /^main.s:1:\d+: the expression is nested more than/,
    ],
    [
      "a long sum of names",
      `.long ${"a+".repeat(1e5)}a`,
      /^main.s:1:\d+: the expression has more than/,
    ],
    ["a long line", `; ${"x".repeat(limits.lineLength)}`, /^main.s:1:1: the line is longer than/],
    [
      "a long chain of forward equates",
      chain(2e4, (n) => `a${n} = a${n + 1} + 1`),
      /^main.s:1:1: equates are defined through/,
    ],
    [
      "a size that never settles",
      "a: .space 1 - (b - a) ¦ b:",
      /^main.s:1:1: the size of this statement does not settle/,
    ],
    [
      "a script that includes itself",
      script("INCLUDE link.ld"),
      /^link.ld:1:9: more than \d+ includes/,
    ],
    [
      "a million brackets in a script",
      script(`x = ${"(".repeat(1e6)}`),
      /^link.ld:1:\d+: the expression has more than/,
    ],
    [
      "a script that never settles",
      script("SECTIONS { .o : { . += SIZEOF(.o) + 1; } }"),
      /^link.ld:1:1: the addresses do not settle/,
    ],
    [
      "sections far apart",
      script("SECTIONS { .o 0 : { *(.text) } .p 0xf0000000 : { *(.data) } }"),
      /^link.ld:1:32: .* makes the image larger than/,
    ],
  ])("%s is refused", (_, source, message) => {
    expect(firstError(source)).toMatch(message);
  });

  test.each([
    ["expandedLines", ".macro m n ¦ .if \\n ¦ m \\n-1 ¦ m \\n-1 ¦ .endif ¦ .endm ¦ m 60", "lines"],
    ["expandedLines", { "main.s": '.include "a.s"\n'.repeat(600), "a.s": "nop" }, "lines"],
    ["expandedCharacters", ".rept 900 ¦ nop ¦ .endr", "characters"],
    ["retained", ".rept 900 ¦ 1: .p2align 1 ¦ .endr", "symbols, blocks and late values"],
    ["records", ".rept 900 ¦ .long 1, 2 ¦ .endr", "values"],
  ])("the expansion stops at %s", (limit, source, unit) => {
    const stated = limits[limit];
    limits[limit] = 1000;
    try {
      expect(firstError(source)).toMatch(new RegExp(`^main.s:\\d+:1: .* more than 1000 ${unit}$`));
    } finally {
      limits[limit] = stated;
    }
  });

  test("long chains of equates that refer backward are no trouble", () => {
    const doubling = chain(60, (n) => `d${n + 1} = d${n} - d${n} + d${n}`);
    const source = `p: d0:\n${doubling}\nq = p\n.rept 5000\nq = q + 1\n.endr\n.short q - d60`;
    expect(hexOf(assemble(source).image)).toBe("88 13");
  });
});

describe("damaged input gives an image or a diagnostic", () => {
  const SPLINTERS =
    `( ) , " ' \\ ; : = /* */ . @hi16 - 0 0xffffffffff 1b { } * .endm .endr .endif .exitm .text jr ld ALIGN( AT> \n \r \0 \xff`.split(
      " ",
    );

  function damage(text: string, dice: Dice) {
    for (let count = 1 + dice.below(3); count > 0; count--) {
      const at = dice.below(text.length + 1);
      const from = dice.below(text.length + 1);
      const insert = dice.pick(
        "",
        dice.pick(...SPLINTERS),
        text.slice(from, from + dice.below(20)),
      );
      text = text.slice(0, at) + insert + text.slice(at + dice.pick(0, 1, dice.below(20)));
    }
    return text;
  }

  const CODE = lines(
    ".macro far p:req, n=1 ¦ pushw \\p\\()@hi16 ¦ inc \\n, a ¦ .reloc ., R_TLCS900_24, \\p ¦ .space 3 ¦ .endm ¦ " +
      'P: jr z, Q ¦ ld a, (xhl + K) ¦ far Q + 1, n=2 ¦ .comm R, 4, 2 ¦ .incbin "main.s", 1, 2 ¦ Q: djnz bc, P ¦ K = Q - P ¦ call R',
  );

  test.each([
    ["directives", "main.s", (dice: Dice) => filesOf(randomSource(dice))],
    ["instructions", "main.s", () => filesOf(CODE)],
    ["link scripts", "link.ld", randomLink],
  ])("in %s", (_, name, generate) => {
    const outcomes = new Set();
    for (let seed = 0; seed < 250; seed++) {
      const dice = new Dice(seed);
      const files = generate(dice);
      try {
        assemble({ ...files, [name]: damage(files[name], dice) });
        outcomes.add("image");
      } catch (error) {
        if (!(error instanceof DiffminError)) throw new Error(`seed ${seed}`, { cause: error });
        outcomes.add(
          error.diagnostics.every(({ location }) => location?.column >= 1)
            ? "located"
            : `seed ${seed}`,
        );
      }
    }
    expect([...outcomes].sort()).toEqual(["image", "located"]);
  });
});
