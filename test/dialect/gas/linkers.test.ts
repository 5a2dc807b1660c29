import { createHash } from "node:crypto";
import { lineAt, lineText } from "../../../src/model/lookup.ts";
import { SymbolKind } from "../../../src/model/program.ts";
import { assemble, brief, bytesOf, diagnosticsOf, hexOf } from "../../support/gas.ts";
import { lines } from "../../support/gas-cases.ts";
import { byGnuAs, byLinker } from "../../support/gas-linker-cases.ts";

test.each(byGnuAs)("as with GNU as: %j", (source, image) => {
  expect(hexOf(assemble(lines(source)).image)).toBe(image);
});

test("a field of a .struct is a constant to an instruction, and an .eqv is one at each use", () => {
  const source =
    ".struct 2 ¦ F: .text ¦ .eqv G, F + n ¦ .irp v, 0, 1 ¦ n = \\v ¦ ld a, (xix+G) ¦ .endr";
  const { image, symbols } = assemble(lines(source));
  expect(image).toEqual(assemble(lines("ld a, (xix+2) ¦ ld a, (xix+3)")).image);
  expect(symbols.slice(0, 2)).toMatchObject([
    { name: "F", kind: SymbolKind.Constant, value: 2, local: false },
    { name: "G", local: true },
  ]);
});

test("each .eqv of a doubling chain is worked out once", () => {
  const chain = Array.from({ length: 60 }, (_, n) => `.eqv a${n + 1}, a${n} + a${n}`);
  const { image } = assemble(lines(`a0 = 1 ¦ ${chain.join(" ¦ ")} ¦ .byte a60 >> 58`));
  expect(hexOf(image)).toBe("04");
});

describe.each(byLinker)("%s", (_, files, images) => {
  const withDump = (rom: Uint8Array) => assemble({ ...files, rom }, { rom: "/tree/rom" });

  test.each(Object.entries(images))("as %s, where the dump or checksum is its", (_, image) => {
    const sha1 = createHash("sha1").update(bytesOf(image)).digest("hex");
    for (const program of [withDump(bytesOf(image)), assemble(files, { sha1 })]) {
      expect([hexOf(program.image), program.warnings]).toEqual([image, []]);
    }
  });

  test("as LLD 14 if it can, with a warning, where there is neither", () => {
    const { image, warnings } = assemble(files);
    expect(hexOf(image)).toBe(images.lld14 ?? images.gnu);
    expect(warnings.map(brief)).toEqual([expect.stringMatching(/^\w+\.\w+:\d+:\d+: .*GNU ld/)]);
  });

  test("as the nearest linker, with a warning, where the dump is of none", () => {
    const { image, warnings } = withDump(bytesOf(images.gnu).with(0, 0x99));
    expect(hexOf(image)).toBe(images.gnu);
    expect(warnings[0].hint).toMatch(/No other linker/);
  });
});

test("a fill on which the linkers agree gets no warning", () => {
  const script = "SECTIONS { .o : { *(.text) . += 3; } =0xffffffff }";
  expect(assemble({ "main.s": ".byte 1", "link.ld": script }).warnings).toEqual([]);
});

test("each byte that is kept of merged strings belongs to the line that wrote it first", () => {
  const source = '.section .rodata.s, "aMS", @progbits, 1 ¦ .asciz "p", "q" ¦ B: .asciz "q", "r"';
  const program = assemble(lines(source));
  const text = Buffer.from(program.image).toString();
  const lineOf = (letter: string) => lineText(program, lineAt(program, text.indexOf(letter)));
  expect([..."pqr"].map(lineOf)).toEqual([
    '.asciz "p", "q"',
    '.asciz "p", "q"',
    'B: .asciz "q", "r"',
  ]);
  expect(program.statements.count).toBe(3);
  expect(program.symbols).toMatchObject([{ name: "B", offset: text.indexOf("q") }]);
});

test("a place in merged strings can be named only once the linker is known", () => {
  const source = lines('T: .long 0 ¦ .section .rodata.s, "aMS", @progbits, 1 ¦ A: .asciz "a", "b"');
  const names = ({ scoping }) => [
    scoping.spell(0, 0),
    scoping.spell(1, 0),
    scoping.newLabel("N", 2, 0)?.use,
  ];
  const unsure = assemble(source);
  expect(names(unsure)).toEqual(["T", undefined, undefined]);
  expect(names(assemble({ "main.s": source, rom: unsure.image }, { rom: "/tree/rom" }))).toEqual([
    "T",
    "A",
    "N",
  ]);
});

test("a linker whose image would pass the limit gives way to one whose image does not", () => {
  const source = '.section .s, "aMS", @progbits, 1 ¦ .p2align 30 ¦ .asciz "a", "b"';
  const { image, warnings } = assemble(lines(source));
  expect([hexOf(image), warnings[0].hint]).toEqual([
    "61 00 62 00",
    expect.stringMatching(/GNU ld/),
  ]);
});

test("merged strings may follow a statement that comes from the dump", () => {
  const source = (blob: string) =>
    lines(
      `.long A, B ¦ ${blob} ¦ .byte 7 ¦ .section .rodata.s, "aMS", @progbits, 1 ¦ A: .asciz "a", "b" ¦ B: .asciz "a"`,
    );
  const { image: rom } = assemble(source(".byte 1, 2, 3"));
  const program = assemble({ "main.s": source('.incbin "gone"'), rom }, { rom: "/tree/rom" });
  expect([program.image, program.dumpBytes]).toEqual([rom, 3]);
});

const MERGED = '.section .m, "aM", @progbits, 4';
const script = (text: string) => ({
  "main.s": lines(".byte 1 ¦ .data ¦ .byte 2"),
  "link.ld": text,
});

test.each([
  [".struct 0 ¦ .byte 0, 1", "main.s:2:1: after .struct there can be only zeros"],
  [".struct 0 ¦ nop", "main.s:2:1: after .struct there can be only zeros"],
  [".struct 0 ¦ .long Later", "main.s:2:1: after .struct there can be only zeros"],
  [".struct 0 ¦ 1:", "main.s:2:1: a numeric label is not supported after .struct"],
  [".struct 0 ¦ a: ¦ a = 1", 'main.s:3:1: "a" is already defined'],
  [".eqv a, 1 ¦ .set a, 2", 'main.s:2:1: "a" is already defined'],
  [".eqv a, a + 1 ¦ .byte a", 'main.s:1:1: "a" is defined through itself'],
  [".eqv a, 1f ¦ 1:", "main.s:1:9: a numeric label is not supported in .eqv"],
  [".weakref a, 5", "main.s:1:13: the target of .weakref must be a name"],
  [
    `${MERGED} ¦ .long 1 ¦ a: .long a`,
    'main.s:3:1: the section ".m" is mergeable, and can hold only data that',
  ],
  [`${MERGED} ¦ .short 1`, 'main.s:2:1: the mergeable section ".m" does not end in a whole entry'],
  ['.section .m, "aM", @progbits', "main.s:1:29: expected the type and the entry size"],
  [
    script("PHDRS { p PT_LOAD; p PT_LOAD; }"),
    "link.ld:1:20: the program header p is already defined",
  ],
  [script("PHDRS { p PT_LOAD FILEHDR AT(0); }"), "link.ld:1:9: AT is not supported together with"],
  [
    script(
      "PHDRS { p PT_LOAD; } SECTIONS { .text : { *(.text) } :p .data 0x80 : AT(1) { *(.data) } }",
    ),
    "link.ld:1:57: the section .data needs a program header of its own",
  ],
])("refuses %j", (source, message) => {
  const [first] = diagnosticsOf(typeof source === "string" ? lines(source) : source);
  expect(brief(first)).toContain(message);
});
