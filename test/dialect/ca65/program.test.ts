import { viceLabels } from "../../../src/dialect/ca65/assemble/labels.ts";
import { AddressSpace } from "../../../src/model/address-space.ts";
import { fileOf } from "../../../src/model/lookup.ts";
import { Form, Kind, NONE, Part, type Program, SymbolKind } from "../../../src/model/program.ts";
import { Role } from "../../../src/model/cpu.ts";
import { assemble, bytesOf, failureOf } from "../../support/ca65.ts";

const rows = ({ count }: { count: number }) => Array.from({ length: count }, (_, row) => row);
const source = (...lines: string[]) => `${lines.join("\n")}\n`;

function fieldsOf(program: Program) {
  const { fields, symbols } = program;
  return rows(fields).map((row) => {
    const { text } = fileOf(program, fields.line[row]);
    const hasSpan = fields.spanStart[row] !== NONE;
    return {
      role: fields.role[row],
      form: fields.form[row],
      part: fields.part[row],
      value: fields.value[row],
      symbol: symbols[fields.symbol[row]]?.name,
      span: hasSpan ? text.slice(fields.spanStart[row], fields.spanEnd[row]) : undefined,
      spanIsWhole: fields.spanIsWhole[row],
    };
  });
}

const statementsOf = ({ statements: { offset, size, kind, line, count } }: Program) =>
  rows({ count }).map((row) => [offset[row], size[row], Kind[kind[row]], line[row]]);

describe("fields", () => {
  const prelude = source(
    "PORT = $2000",
    ".define LIMIT $40",
    ".define PAIR 1, 2",
    ".macro ldax operand",
    "  lda #<(.right(.tcount({operand}) - 1, {operand}))",
    ".endmacro",
    ".macro call target",
    "  jsr target",
    ".endmacro",
    ".macro next target",
    "  jsr target + 1",
    ".endmacro",
    "Start:",
    "Alias = Start + 2",
  );
  const label = { form: Form.Label, symbol: "Start" };

  test.each([
    ["lda #$12", { role: Role.Immediate, form: Form.Number, value: 0x12, span: "$12" }],
    ["lda #<Start", { ...label, part: Part.Low, value: 0x1000, span: "<Start", spanIsWhole: 0 }],
    ["lda #>(Start-1)", { ...label, part: Part.High, value: 0xfff, span: ">(Start-1)" }],
    [
      ".org $2000\nEnd: lda #End >> 8",
      { symbol: "End", part: Part.High, value: 0x2000, span: "End >> 8" },
    ],
    ["lda #PORT >> 8", { form: Form.Constant, part: Part.Whole, value: 0x20 }],
    ["lda #<Start + 1", { form: Form.Derived, part: Part.Whole, value: 1 }],
    ["lda a:$10,x", { role: Role.Memory, value: 0x10, span: "$10" }],
    ["lda ($10),y", { role: Role.Memory, value: 0x10, span: "$10" }],
    ["sta PORT + 1", { form: Form.Constant, symbol: "PORT", value: 0x2001, span: "PORT + 1" }],
    ["sta PORT - $2000 + Start", label],
    ["jmp (Alias)", { role: Role.Memory, form: Form.Label, symbol: "Alias", value: 0x1002 }],
    ["bne *+4", { role: Role.Relative, form: Form.Label, symbol: undefined, value: 0x1004 }],
    [".addr Start-1", { ...label, role: Role.Data, value: 0xfff, span: "Start-1" }],
    [".word * - Start", { form: Form.Derived, symbol: "Start", value: 0 }],
    [".hibytes Start", { ...label, part: Part.High, value: 0x1000, span: "Start", spanIsWhole: 1 }],
    [".byte 1, 'a', LIMIT+1", { form: Form.Constant, value: 0x41, span: "LIMIT+1" }],
    [".word PAIR", { form: Form.Constant, span: undefined }],
    ["call $FFD2", { role: Role.Jump, form: Form.Number, span: "$FFD2" }],
    ["next $FFD2", { value: 0xffd3, span: undefined }],
    ["ldax #$1234", { part: Part.Low, value: 0x1234, span: "$1234", spanIsWhole: 1 }],
    [".repeat 1\n.word $1234\n.endrepeat", { value: 0x1234, span: undefined }],
  ])("%s", (line, field) => {
    expect(fieldsOf(assemble(prelude + line))[0]).toMatchObject(field);
  });

  test("an import names the symbol of the module that exports it", () => {
    const program = assemble({
      "main.s": ".import Far\njmp Far",
      "other.s": ".export Far\nFar: rts",
    });
    expect(program.symbols).toEqual([
      { name: "Far", kind: SymbolKind.Label, value: 0x1003, offset: 3, line: 3, local: false },
    ]);
    expect(fieldsOf(program)).toMatchObject([{ form: Form.Label, symbol: "Far" }]);
  });
});

describe("lines and statements", () => {
  const lines: [string, Kind, number][] = [
    ["; comment", Kind.Empty, 0],
    ["VALUE = 1", Kind.Equate, 0],
    [".macro pair", Kind.Directive, 0],
    ["  .byte 1", Kind.Inactive, 0],
    ["  nop", Kind.Inactive, 0],
    [".endmacro", Kind.Directive, 0],
    ["Start: pair", Kind.MacroCall, 2],
    [".if 0", Kind.Directive, 0],
    ["  brk", Kind.Inactive, 0],
    [".else", Kind.Directive, 0],
    ['  .byte 1, "a"', Kind.String, 2],
    [".endif", Kind.Directive, 0],
    [".repeat 2", Kind.Directive, 4],
    ["  .word 1", Kind.Inactive, 0],
    [".endrepeat", Kind.Directive, 0],
    [".res 1", Kind.Fill, 1],
    [".align 4", Kind.Align, 3],
    ['.incbin "blob.bin", 1', Kind.Blob, 2],
    ['.include "other.inc"', Kind.Include, 0],
  ];
  const files = { "blob.bin": "abc", "other.inc": "rts" };

  test.each(["\n", "\r\n"])("are recorded with line ends %j", (lineEnd) => {
    const program = assemble({ "main.s": lines.map(([text]) => text).join(lineEnd), ...files });
    const { start, end, kind, size, parent } = program.lines;
    const found = rows(program.lines).map((row) => [
      fileOf(program, row).text.slice(start[row], end[row]),
      kind[row],
      size[row],
    ]);
    expect(found).toEqual([...lines, ["rts", Kind.Instruction, 1]]);
    expect(parent[lines.length]).toBe(lines.length - 1);
    expect([...program.blobs]).toEqual([
      [17, { written: "blob.bin", path: "/tree/blob.bin", skip: 1 }],
    ]);
    expect(statementsOf(program).slice(0, 5)).toEqual([
      [0, 1, "Bytes", 6],
      [1, 1, "Instruction", 6],
      [2, 2, "String", 10],
      [4, 2, "Words", 12],
      [6, 2, "Words", 12],
    ]);
  });

  test("the lines of a repeat block stand after its bytes", () => {
    const { lines } = assemble(source(".repeat 2", "nop", ".endrepeat", "rts"));
    expect([...lines.offset.subarray(0, 4)]).toEqual([0, 2, 2, 2]);
  });

  test("an overwrite segment takes its bytes out of the statement beneath", () => {
    const program = assemble({
      "main.s": source(".word 1, 2, 3", '.segment "PATCH"', "lda #4"),
      "link.cfg": `MEMORY { ROM: start = 0, size = 9; }
        SEGMENTS { CODE: load = ROM; PATCH: load = ROM, type = overwrite, start = 2; }`,
    });
    expect(statementsOf(program)).toEqual([
      [0, 2, "Words", 0],
      [2, 2, "Instruction", 2],
      [4, 2, "Words", 0],
    ]);
    expect(fieldsOf(program).map(({ value }) => value)).toEqual([1, 4, 3]);
    expect(program.regions).toMatchObject([{ offset: 0, size: 6, address: 0 }]);
  });
});

describe("symbols", () => {
  test("have a kind, an offset where they are in the image, and are local unless unique", () => {
    const { symbols } = assemble(
      source(
        "PORT := $2000",
        ".proc Main",
        "Loop: nop",
        "@skip: nop",
        ".endproc",
        "Operand = Main + 1",
        "Size = * - Main",
        "Loop: rts",
        ".bss",
        "Buffer: .res 1",
      ),
      { defines: { PAL: 1 } },
    );
    expect(symbols.map((s) => [s.name, SymbolKind[s.kind], s.offset, s.line, s.local])).toEqual([
      ["PAL", "Constant", NONE, NONE, false],
      ["PORT", "Constant", NONE, 0, false],
      ["Main", "Label", 0, 1, false],
      ["Loop", "Label", 0, 2, true],
      ["@skip", "Label", 1, 3, true],
      ["Operand", "Alias", 1, 5, false],
      ["Size", "Alias", NONE, 6, false],
      ["Loop", "Label", 2, 7, true],
      ["Buffer", "Label", NONE, 9, false],
    ]);
  });

  test("a constant that two modules take from one header is one symbol", () => {
    const include = '.include "io.inc"\n';
    const { symbols } = assemble({ "a.s": include, "b.s": include, "io.inc": "PORT = 1" });
    expect(symbols).toMatchObject([{ name: "PORT", local: false }]);
  });

  test("are written as a label file for VICE", () => {
    const program = assemble(source("COUNT = 1", "PORT := $D020", "Start: nop", ": nop", "@end:"));
    expect(viceLabels(program)).toBe("al 001000 .Start\nal 001002 .@end\nal 00D020 .PORT\n");
  });
});

describe("regions", () => {
  test("code after .org runs at its own address", () => {
    const { regions } = assemble(source("nop", ".org $300", "nop", ".reloc", "nop"));
    expect(
      regions.map(({ offset, address, loadAddress }) => [offset, address, loadAddress]),
    ).toEqual([
      [0, 0x1000, 0x1000],
      [1, 0x300, 0x1001],
      [2, 0x1002, 0x1002],
    ]);
  });

  test("the fixed bank does not take the bank before it for its own", () => {
    const program = assemble({
      "main.s": "nop",
      "link.cfg": `MEMORY {
        ONE: start = $8000, size = $10, fill = yes;
        TWO: start = $8000, size = $10, fill = yes;
        FIXED: start = $8010, size = $10, fill = yes;
        VECTORS: start = $8020, size = 6, fill = yes;
      } SEGMENTS { CODE: load = FIXED; }`,
    });
    expect(program.regions.map(({ name, size }) => [name, size])).toEqual([
      ["ONE", 0x10],
      ["TWO", 0x10],
      ["FIXED", 0x16],
    ]);
    expect(new AddressSpace(program.regions).offsetOf(0x8000, 0x20)).toBe(NONE);
  });
});

test.each([
  ["nop", "6502", "6502"],
  ["nop", "65c02", "65c02"],
  ['.setcpu "65SC02"\nnop\n.p02', "6502", "65sc02"],
  [".if 0\n.p816\n.endif\nnop", "6502", "6502"],
  [".p02\nnop", "65816", "6502"],
])("%j given the %s is a program for the %s", (text, cpu, widest) => {
  expect(assemble(text, { cpu }).cpu.name).toBe(widest);
});

test("macros that differ only in layout and parameter names are equal", () => {
  const definitionOf = (text: string) =>
    assemble(`.macro put ${text}\n.endmacro`).macros.get("put");
  expect(definitionOf("value ; note\n\n  lda  #value")).toBe(definitionOf("other\nlda #other"));
  expect(definitionOf("value\nlda #value")).not.toBe(definitionOf("value\nlda value"));
});

describe("diagnostics", () => {
  test("name the macros and includes that led to a fault", () => {
    const [{ location, chain }] = failureOf({
      "main.s": source("nop", '.include "other.inc"'),
      "other.inc": source(".macro bad", "  lda #", ".endmacro", "  bad"),
    })!.diagnostics;
    expect(location).toMatchObject({ file: "/tree/other.inc", line: 2, column: 8 });
    expect(chain?.map(({ via, location }) => `${via} ${location.file}:${location.line}`)).toEqual([
      "macro bad /tree/other.inc:4",
      "include /tree/main.s:2",
    ]);
  });

  test("list every undefined symbol", () => {
    expect(failureOf("jmp One\njmp Two")?.diagnostics).toHaveLength(2);
  });

  test.each([
    ["main.o", "", "an object file"],
    ["runtime.a", "naUz\r\0", "a library"],
  ])("refuse %s, and point to dumps and --external", (name, content, kind) => {
    const [{ message, hint }] = failureOf(
      { [name]: content },
      { entries: [`/tree/${name}`] },
    )!.diagnostics;
    expect(message).toMatch(`${name} is ${kind}`);
    expect(hint).toMatch(/dumps.*--external/);
  });

  test.each([
    ['.setcpu "huc6280"', {}, 'the CPU "huc6280" is not supported'],
    [".p4510", {}, 'the CPU "4510" is not supported'],
    ["nop", { target: "pce" }, 'the target "pce" is not supported'],
    ["nop", { target: "c64" }, 'cannot find cc65\'s config for the target "c64"'],
  ])("refuse %j with %j by name", (text, settings, message) => {
    expect(failureOf(text, settings)?.message).toMatch(message);
  });

  test("include the source's own warnings", () => {
    const { warnings } = assemble(source('.warning "old"', '.assert 0, warning, "late"'));
    expect(warnings.map(({ message }) => message)).toEqual([
      "the source warns: old",
      "the assertion failed: late",
    ]);
  });
});

test(".time is SOURCE_DATE_EPOCH, or else 0 with a warning", () => {
  const saved = process.env.SOURCE_DATE_EPOCH ?? "";
  process.env.SOURCE_DATE_EPOCH = "258";
  expect(bytesOf(".word .time")).toBe("02 01");
  process.env.SOURCE_DATE_EPOCH = "";
  expect(assemble(".word .time")).toMatchObject({ image: Uint8Array.of(0, 0), warnings: [{}] });
  process.env.SOURCE_DATE_EPOCH = saved;
});
