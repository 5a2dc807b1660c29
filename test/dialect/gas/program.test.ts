import { Form, Kind, NONE, Part, SymbolKind } from "../../../src/model/program.ts";
import { Role } from "../../../src/model/cpu.ts";
import { assemble, brief, diagnosticsOf, hexOf } from "../../support/gas.ts";
import { lines } from "../../support/gas-cases.ts";

const AT = { startAddress: 0xe00000 };

const rowsOf = (table, describeRow) =>
  Array.from({ length: table.count }, (_, row) => describeRow(row));

function linesOf({ lines: table }) {
  return rowsOf(table, (row) => `${Kind[table.kind[row]]} ${table.offset[row]}+${table.size[row]}`);
}

function statementsOf({ statements: table, lines: { number } }) {
  return rowsOf(
    table,
    (row) =>
      `${Kind[table.kind[row]]} ${table.offset[row]}+${table.size[row]} line ${number[table.line[row]]}`,
  );
}

function spanOf({ fields, files, lines: { file } }, row: number) {
  if (fields.spanStart[row] === NONE) return undefined;
  const text = files[file[fields.line[row]]].text.slice(fields.spanStart[row], fields.spanEnd[row]);
  return fields.spanIsWhole[row] ? `whole ${text}` : text;
}

function fieldsOf(program) {
  const { fields, symbols } = program;
  return rowsOf(fields, (row) =>
    [
      `${fields.offset[row]}+${fields.width[row]}`,
      Role[fields.role[row]],
      Form[fields.form[row]],
      Part[fields.part[row]],
      fields.value[row].toString(16),
      symbols[fields.symbol[row]]?.name ?? "-",
      spanOf(program, row) ?? "-",
    ].join(" "),
  );
}

describe("lines and statements", () => {
  test("each line has its kind and its bytes", () => {
    const program = assemble({
      "main.s": lines(
        '.macro text s:vararg ¦ .asciz \\s ¦ .p2align 1, 0xff ¦ .endm ¦ P: ; label ¦ text "ab" ¦ text "c" ¦ X = 1 ¦ ' +
          '.include "i.s" ¦ .if 0 ¦ nop ¦ .endif ¦ .rept 2 ¦ ret ¦ .endr ¦ .incbin "b.bin", 1 ¦ /* ¦ nop */ ¦ .bss ¦ .space 1',
      ),
      "i.s": ".short 1\n.fill 1",
      "b.bin": "xyz",
    });
    expect(linesOf(program)).toEqual([
      "Directive 0+0",
      "Inactive 0+0",
      "Inactive 0+0",
      "Directive 0+0",
      "Empty 0+0",
      "MacroCall 0+4",
      "MacroCall 4+2",
      "Equate 6+0",
      "Include 6+0",
      "Words 6+2",
      "Fill 8+1",
      "Directive 9+0",
      "Inactive 9+0",
      "Directive 9+0",
      "Directive 9+2",
      "Inactive 9+0",
      "Directive 9+0",
      "Blob 11+2",
      "Empty 13+0",
      "Inactive 13+0",
      "Directive 13+0",
      "Fill -1+0",
    ]);
    expect(statementsOf(program)).toEqual([
      "String 0+3 line 6",
      "Align 3+1 line 6",
      "String 4+2 line 7",
      "Words 6+2 line 1",
      "Fill 8+1 line 2",
      "Instruction 9+1 line 13",
      "Instruction 10+1 line 13",
      "Blob 11+2 line 16",
    ]);
    expect([...program.lines.parent.slice(8, 12)]).toEqual([NONE, 8, 8, NONE]);
    expect([...program.blobs]).toEqual([[17, { written: "b.bin", path: "/tree/b.bin", skip: 1 }]]);
  });

  test("statements and fields are in image order, and regions have their run addresses", () => {
    const program = assemble({
      "main.s": lines(".data ¦ Ram: jp Ram ¦ .text ¦ call Ram"),
      "link.ld": "SECTIONS { .text 0x100 : { *(.text) } .data 0x8000 : AT(0x106) { *(.data) } }",
    });
    expect(hexOf(program.image)).toBe("1d 00 80 00 00 00 1b 00 80 00");
    expect(statementsOf(program)).toEqual(["Instruction 0+4 line 4", "Instruction 6+4 line 2"]);
    expect([...program.fields.offset.slice(0, 2)]).toEqual([1, 7]);
    expect(program.regions).toEqual([
      { name: ".text", offset: 0, size: 4, address: 0x100, loadAddress: 0x100 },
      { name: ".data", offset: 6, size: 4, address: 0x8000, loadAddress: 0x106 },
    ]);
    expect(program.symbols[0]).toMatchObject({ name: "Ram", value: 0x8000, offset: 6 });
  });

  test("macros that differ only in layout have one text", () => {
    const textOf = (source: string) => assemble(lines(source)).macros.get("m");
    expect(textOf(".macro m a,b ¦ \tld\ta,  \\a ; x ¦  ¦ .endm")).toBe(
      textOf(".macro m a b ¦ ld a, \\a ¦ .endm"),
    );
    expect(textOf(".macro m a=1 ¦ .byte \\a ¦ .endm")).not.toBe(
      textOf(".macro m a=2 ¦ .byte \\a ¦ .endm"),
    );
  });
});

describe("fields", () => {
  test("have their role, form, value, symbol and span", () => {
    const source =
      "K = 0x1234 ¦ P: call 0xe00004 ¦ jr -2 ¦ ld a, (K:16) ¦ pushw Q@hi16 + 1 ¦ Q: .long K + P, Alias, -1 ¦ .short Q - P ¦ .byte 1, K >> 8 ¦ Alias = Q + 2";
    expect(fieldsOf(assemble(lines(source), AT))).toEqual([
      "1+3 Jump Number Whole e00004 - 0xe00004",
      "5+1 Relative Number Whole e00004 - -2",
      "7+2 Memory Constant Whole 1234 K K",
      "11+2 Immediate Label High e0000e Q Q@hi16 + 1",
      "13+4 Data Label Whole e01234 P K + P",
      "17+4 Data Label Whole e0000f Alias Alias",
      "21+4 Data Number Whole ffffffff - -1",
      "25+2 Data Derived Whole d Q Q - P",
      "28+1 Data Constant Whole 12 K K >> 8",
    ]);
  });

  test("a relocation over reserved bytes is one word", () => {
    const program = assemble(
      lines(
        ".macro addr24 s ¦ .reloc ., R_TLCS900_24, \\s ¦ .space 3 ¦ .endm ¦ nop ¦ P: addr24 P + 1",
      ),
      AT,
    );
    expect(hexOf(program.image)).toBe("00 02 00 e0");
    expect(statementsOf(program)[1]).toBe("Words 1+3 line 6");
    expect(fieldsOf(program)).toEqual(["1+3 Data Label Whole e00002 P P + 1"]);
  });

  test("a relocation replaces the value that was written under it", () => {
    const program = assemble(lines("P: .short 0, 7 ¦ .reloc P + 2, R_TLCS900_HI16, P"), AT);
    expect(hexOf(program.image)).toBe("00 00 e0 00");
    expect(fieldsOf(program)).toEqual([
      "0+2 Data Number Whole 0 - 0",
      "2+2 Data Label High e00000 P whole P",
    ]);
  });

  test.each([
    [".long \\p", "m 0x10 | 2", ["0x10 | 2"]],
    [".long \\p, \\q", "m q=P - 1, p = 3", ["3", "P - 1"]],
    [".long \\p + 1, (\\p), \\q, 9", "m 5", [undefined, "5", undefined, undefined]],
    ["pushw \\p\\()@hi16 ¦ pushw \\p@lo16", "m P + 2", ["whole P + 2", "whole P + 2"]],
    ["lda xwa, (\\p:24)", "m 0xe00000", ["0xe00000"]],
    ["list \\p, 1, \\q", "m P, 0x20", ["P", undefined, "0x20"]],
    [
      ".if \\p <= 7 ¦ ld xwa, \\p:i3 ¦ .else ¦ ld xwa, \\p ¦ .endif ¦ .long \\q",
      "m 0xe00000, 5",
      [undefined, "5"],
    ],
    ["", ".irp v, 1, P ¦ .long \\v ¦ .endr", ["1", "P"]],
  ])("in the body %j, called as %j, lead to %j", (body, call, spans) => {
    const macros = `.macro list all:vararg ¦ .long \\all ¦ .endm ¦ .macro m p, q=7 ¦ ${body} ¦ .endm`;
    const program = assemble(lines(`${macros} ¦ P: ¦ ${call}`), AT);
    expect(rowsOf(program.fields, (row) => spanOf(program, row))).toEqual(spans);
  });
});

describe("symbols", () => {
  test("have their kind, value, offset and reach", () => {
    const source =
      ".macro m ¦ M: ¦ .endm ¦ nop ¦ P: 1: m ¦ Q = P - 1 ¦ R = 5 ¦ N = 1 ¦ N = 2 ¦ S = P - Q";
    const { symbols, scoping } = assemble(lines(source), { ...AT, defines: { V: 8 } });
    const described = symbols.map(({ name, kind, value, offset, line, local }, index) =>
      [
        name,
        SymbolKind[kind],
        value.toString(16),
        offset,
        line,
        local,
        scoping.spell(index, 0),
      ].join(" "),
    );
    expect(described).toEqual([
      "V Constant 8 -1 -1 false V",
      "P Label e00001 1 4 false P",
      "1 Label e00001 1 4 true ",
      "M Label e00001 1 4 true M",
      "Q Alias e00000 0 5 false Q",
      "R Constant 5 -1 6 false R",
      "N Constant 2 -1 8 true ",
      "S Alias 1 -1 9 false S",
    ]);
  });

  test("only global ones reach another file", () => {
    const { scoping } = assemble({ "main.s": lines(".globl G ¦ G: L:"), "main2.s": "nop" });
    expect([scoping.spell(0, 2), scoping.spell(1, 2), scoping.spell(1, 0)]).toEqual([
      "G",
      undefined,
      "L",
    ]);
    expect(scoping.newLabel("New", 0, 1)).toEqual({ definition: "New", use: "New" });
    expect(scoping.newLabel("New", 0, 2)).toBeUndefined();
  });
});

describe("branches and constants, as the TLCS-900 dialect has them", () => {
  const start = (source: string, size: number) =>
    hexOf(assemble(lines(source), AT).image.subarray(0, size));

  test.each([
    ["jr z, P ¦ .space 127 ¦ P:", "66 7f"],
    ["jr z, P ¦ .space 128 ¦ P:", "76 80 00"],
    // The second branch grows, which pushes the first one's target out of reach.
    ["jr P ¦ jr Q ¦ .space 125 ¦ P: .space 3 ¦ Q:", "78 80 00 78 80 00"],
    ["jr P ¦ .data ¦ P: nop", "78 00 00"],
    [".equ X, 0x40 ¦ jr X", "68 40"],
    ["jr X ¦ .equ X, 0xe00040", "78 3d 00"],
    ["calr (0xe00010 - . - 3)", "1e 0d 00"],
    [".equ S, 2 ¦ ld a, (xhl + S)", "8b 02 21"],
    ["ld a, (xhl + S) ¦ .equ S, 2", "c3 ed 02 00 21"],
    ["N = 1 ¦ inc N, a ¦ N = 2 ¦ inc N, a", "c9 61 c9 62"],
    ["P: ldw bc, P + 5", "31 05 00"],
    ["P: LD XWA, P", "40 00 00 e0 00"],
  ])("%j", (source, bytes) => {
    expect(start(source, bytes.split(" ").length)).toBe(bytes);
  });

  test("a relaxed branch has the wider field", () => {
    expect(fieldsOf(assemble(lines("jr P ¦ .space 200 ¦ P:"), AT))).toEqual([
      "1+2 Relative Label Whole e000cb P P",
    ]);
  });

  test("one line means what each build's defines and era make it mean", () => {
    const image = (settings) => hexOf(assemble("ld a, (xhl + S)\ndi", settings).image);
    expect(image({ defines: { S: 1 } })).toBe("8b 01 21 06 07");
    expect(image({ defines: { S: 300 }, era: "legacy" })).toBe("c3 ed 2c 01 21 06 00");
    expect(image({ defines: { S: 300 } })).toBe("c3 ed 2c 01 21 06 07");
  });

  test("a label in an 8-bit operand is left as 0, with a warning", () => {
    const { image, warnings } = assemble("nop\nP: ld a, (P:8)");
    expect(hexOf(image)).toBe("00 c0 00 21");
    expect(brief(warnings[0])).toMatch(/^main.s:2:11: .* left as 0/);
  });

  test.each([
    ["djnz bc, P ¦ .space 128 ¦ P:", /^main.s:1:10: the target is 128 bytes away/],
    ["P: .short P@hi16", /^main.s:1:12: @hi16 is valid only in a 16-bit immediate/],
    ["P: ld xwa, P@lo16", /^main.s:1:12: .* valid only in a 16-bit immediate/],
    ["P: call P + 0x200000", /^main.s:1:9: 16777216 does not fit in 24 bits/],
  ])("refuses %j", (source, message) => {
    expect(brief(diagnosticsOf(lines(source), AT)[0])).toMatch(message);
  });
});
