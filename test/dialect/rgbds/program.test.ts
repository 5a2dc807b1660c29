import { evaluate } from "../../../src/model/formula.ts";
import { fileOf, lineText } from "../../../src/model/lookup.ts";
import { Form, Kind, NONE, Part, type Program, SymbolKind } from "../../../src/model/program.ts";
import { buildRgbds } from "../../support/rgbds.ts";

const FAR = 'SECTION "far", ROMX[$4321], BANK[3]\nFar: ds 4\nFarEnd:\n';
const inHome = (text: string) =>
  buildRgbds(`${FAR}SECTION "home", ROM0[0]\n${text}\n`, { toolFlags: {} });

function fieldsOf(program: Program) {
  const { fields, symbols } = program;
  return Array.from({ length: fields.count }, (_, row) => {
    const { text } = fileOf(program, fields.line[row]);
    const span =
      fields.spanStart[row] === NONE ? "-" : text.slice(fields.spanStart[row], fields.spanEnd[row]);
    const name = fields.symbol[row] === NONE ? "-" : symbols[fields.symbol[row]].name;
    const facts = [
      Form[fields.form[row]],
      Part[fields.part[row]],
      fields.value[row].toString(16),
      name,
    ];
    return `${facts.join(" ")}: ${span}${fields.spanIsWhole[row] ? " (whole)" : ""}`;
  });
}

const rowOf = (program: Program, text: string) =>
  Array.from({ length: program.lines.count }, (_, row) => lineText(program, row).trim()).indexOf(
    text,
  );
const symbolOf = ({ symbols }: Program, name: string) =>
  symbols.findIndex((each) => (each.fullName ?? each.name) === name);

describe("fields", () => {
  test.each([
    ["call $1234", "Number Whole 1234 -: $1234"],
    ["ldh [$ff40], a", "Number Whole ff40 -: $ff40"],
    ["DEF A1 EQU 1\nDEF PORT EQU $ff40\nld a, [A1 + PORT]", "Constant Whole ff41 PORT: A1 + PORT"],
    ["dw LATER\nDEF LATER EQU 7", "Constant Whole 7 LATER: LATER"],
    ["ld hl, Far + 1", "Label Whole 4322 Far: Far + 1"],
    ["DEF Alias EQU Far + 2\ndw Alias", "Label Whole 4323 Alias: Alias"],
    ["jr @ + 5", "Label Whole 5 -: @ + 5"],
    ["ld a, HIGH(Far)", "Label High 4321 Far: HIGH(Far)"],
    ["db LOW($c0de)", "Number Low c0de -: LOW($c0de)"],
    ["db Far >> 8", "Label High 4321 Far: Far >> 8"],
    ["ld b, BANK(Far)", "Label Bank 4321 Far: BANK(Far)"],
    ["ld bc, FarEnd - Far", "Derived Whole 4 FarEnd: FarEnd - Far"],
    ['DEF NAME EQUS "Far"\ndw NAME', "Label Whole 4321 Far: -"],
    ["REPT 1\ndw Far\nENDR", "Label Whole 4321 Far: -"],
  ])("%j", (text, field) => {
    expect(fieldsOf(inHome(text))).toEqual([field]);
  });

  test("in a macro, point at the call's argument where that is the whole expression", () => {
    const macros =
      "MACRO far\ndb BANK(\\1), LOW((\\2))\ndw (\\1), \\2 + 1\nENDM\nMACRO outer\nfar \\2, \\1\nENDM";
    expect(fieldsOf(inHome(`${macros}\nouter $1234, Far`))).toEqual([
      "Label Bank 4321 Far: Far (whole)",
      "Number Low 1234 -: $1234 (whole)",
      "Label Whole 4321 Far: Far",
      "Number Whole 1235 -: -",
    ]);
  });

  test("have formulas that follow their labels", () => {
    const program = inHome("dw BANK(Far) << 8 | (FarEnd - Far) / 2");
    const grown = ({ symbol, address }: { symbol: number; address: number }) =>
      address + (program.symbols[symbol].name === "FarEnd" ? 10 : 0);
    expect(evaluate(program.formulas[program.fields.formula[0]], grown)).toBe(0x307);
  });

  test("are dropped where rgbfix writes over them", () => {
    const source = 'SECTION "header", ROM0[$14c]\ndw $1234, $5678\ndw $9abc';
    const program = buildRgbds(source, { toolFlags: { rgbfix: ["-f", "g"] } });
    expect(fieldsOf(program).map((field) => field.slice(-5))).toEqual(["$1234", "$9abc"]);
  });
});

test("each line has its kind and its bytes", () => {
  const expected: [string, Kind, number][] = [
    ['SECTION "home", ROM0[0]', Kind.Directive, 0],
    ["Start: ; note", Kind.Empty, 0],
    ["DEF N EQU 2", Kind.Equate, 0],
    ["MACRO two", Kind.Directive, 0],
    ["nop :: nop", Kind.Inactive, 0],
    ["ENDM", Kind.Inactive, 0],
    ["two", Kind.MacroCall, 2],
    ["jp Start", Kind.Instruction, 3],
    ["db 1, 2", Kind.Bytes, 2],
    ['db 1, "ab"', Kind.String, 3],
    ["dw 1", Kind.Words, 2],
    ["ds N", Kind.Fill, 2],
    ["ds 16 - @", Kind.Align, 2],
    ['INCBIN "a.bin"', Kind.Blob, 3],
    ["REPT N", Kind.Directive, 2],
    ["ret", Kind.Inactive, 0],
    ["ENDR", Kind.Inactive, 0],
    ["db 1, \\", Kind.Directive, 2],
    ["2", Kind.Inactive, 0],
    ["IF 0", Kind.Directive, 0],
    ["halt", Kind.Inactive, 0],
    ["ENDC", Kind.Directive, 0],
  ];
  const program = buildRgbds({
    "main.asm": expected.map(([text]) => text).join("\n"),
    "a.bin": "xyz",
  });
  const { count, kind, size } = program.lines;
  const found = Array.from({ length: count }, (_, row) => [
    lineText(program, row),
    kind[row],
    size[row],
  ]);
  expect(found).toEqual(expected);
});

test("each bank is a region, and so is code that runs elsewhere", () => {
  const { regions, symbols } = inHome('nop\nLOAD "copy", HRAM\nCopy: ret\nENDL');
  expect(regions.map(({ offset, size, address, bank }) => [offset, size, address, bank])).toEqual([
    [0, 1, 0, 0],
    [1, 1, 0xff80, 0],
    [2, 0x3ffe, 2, 0],
    ...[1, 2, 3].map((bank) => [0x4000 * bank, 0x4000, 0x4000, bank]),
  ]);
  expect(symbols.at(-1)).toMatchObject({ name: "Copy", value: 0xff80, offset: 1 });
  expect(symbols[0]).toMatchObject({
    name: "Far",
    bank: 3,
    offset: 0xc321,
    kind: SymbolKind.Label,
  });
});

describe("scopes", () => {
  const program = buildRgbds(
    {
      "a.asm": 'SECTION "a", ROM0\nOne::\nnop\n.loop\ndec a\njr .loop\nret\nTwo:\nhalt\nOwn:\n',
      "b.asm": 'SECTION "b", ROM0\nOwn:\ncall One\n',
      "shared.inc": "DEF SHARED EQU 1\n",
    },
    { toolFlags: { rgbasm: ["-P", "shared.inc"] } },
  );
  const { scoping } = program;
  const [inLoop, afterLoop, inTwo, elsewhere] = ["dec a", "ret", "halt", "call One"].map((text) =>
    rowOf(program, text),
  );

  test("a name is spelled as far as it reaches", () => {
    const spellings = (name: string) =>
      [inLoop, inTwo, elsewhere].map((row) => scoping.spell(symbolOf(program, name), row));
    expect(spellings("One.loop")).toEqual([".loop", "One.loop", undefined]);
    expect(spellings("One")).toEqual(["One", "One", "One"]);
    expect(spellings("Own")).toEqual(["Own", "Own", undefined]);
    expect(spellings("SHARED")).toEqual(["SHARED", "SHARED", "SHARED"]);
    expect(program.symbols.filter(({ local }) => !local).map(({ name }) => name)).toEqual([
      "SHARED",
      "One",
      "Two",
    ]);
  });

  test("a new label is local where a global one would end a scope too soon", () => {
    expect(scoping.newLabel("New", inLoop, afterLoop)).toEqual({ definition: ".New", use: ".New" });
    expect(scoping.newLabel("New", inLoop, inTwo)).toEqual({ definition: ".New", use: "One.New" });
    expect(scoping.newLabel("New", afterLoop, inTwo)).toEqual({ definition: "New", use: "New" });
    expect(scoping.newLabel("Two", afterLoop, inTwo)).toBeUndefined();
    expect(scoping.newLabel("New", afterLoop, elsewhere)).toBeUndefined();
  });

  test("another module gets a label by an export", () => {
    expect(scoping.share?.("Two", rowOf(program, "Two:"), elsewhere)).toMatchObject([
      { text: "EXPORT Two" },
    ]);
    expect(scoping.share?.("Own", rowOf(program, "Own:"), elsewhere)).toBeUndefined();
    expect(scoping.share?.("New", inLoop, elsewhere)).toBeUndefined();
    expect(scoping.shareLocal?.("New", inLoop, elsewhere)).toMatchObject({
      definition: ".New",
      use: "One.New",
    });
    expect(
      scoping.shareLocal?.(".loop", rowOf(program, ".loop"), elsewhere)?.declarations,
    ).toMatchObject([{ text: "EXPORT One.loop" }]);
  });
});

test("the dump stands in for a missing overlay, and for no byte of the source", () => {
  const files = { "main.asm": 'SECTION "patch", ROM0[1]\ndb "XY"', "dump.gb": "abcdef" };
  const toolFlags = { rgblink: ["-O", "other.gb"] };
  const { image, dumpBytes } = buildRgbds(files, { toolFlags, rom: "/dump.gb" });
  expect([Buffer.from(image.subarray(0, 6)).toString(), dumpBytes]).toEqual(["aXYdef", 4]);
  expect(() => buildRgbds(files, { toolFlags })).toThrow('cannot find "other.gb"');
});
