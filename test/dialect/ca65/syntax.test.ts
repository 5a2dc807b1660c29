import fc from "fast-check";
import { mos6502Cpu } from "../../../src/cpu/mos6502/index.ts";
import { ca65Syntax, ca65SyntaxFor } from "../../../src/dialect/ca65/syntax/index.ts";
import type { Syntax } from "../../../src/model/syntax.ts";

function partsOf(text: string, syntax: Syntax = ca65Syntax) {
  const slice = (span?: { start: number; end: number }) => span && text.slice(span.start, span.end);
  const { labels, word, operands, comment } = syntax.splitLine(text);
  return [labels.map(slice), slice(word), operands.map(slice), slice(comment)];
}

describe("splitLine", () => {
  test.each([
    ["", [], undefined, [], undefined],
    ["  ; note", [], undefined, [], "; note"],
    ["Loop:\tlda  (ptr,x) ; get", ["Loop"], "lda", ["(ptr,x)"], "; get"],
    ["@skip: sta a:$10 , y", ["@skip"], "sta", ["a:$10", "y"], undefined],
    [":  bne :-", [""], "bne", [":-"], undefined],
    ["@: bne @-", [""], "bne", ["@-"], undefined],
    ["  beq :>>", [], "beq", [":>>"], undefined],
    ["  beq :+", [], "beq", [":+"], undefined],
    ["  jmp Outer::Inner", [], "jmp", ["Outer::Inner"], undefined],
    [`.byte "a;b,", ';', ','`, [], ".byte", ['"a;b,"', "';'", "','"], undefined],
    ["  call {1, 2},,3", [], "call", ["{1, 2}", "", "3"], undefined],
    ["PORT := $2000", [], ":=", ["PORT", "$2000"], undefined],
    ["Count .set Count + 1", [], ".set", ["Count", "Count + 1"], undefined],
    ["* = $C000", [], "=", ["*", "$C000"], undefined],
    ["Table .byte 1", ["Table"], ".byte", ["1"], undefined],
  ])("%j", (text, ...parts) => {
    expect(partsOf(text)).toEqual(parts);
  });

  test("tells a label without a colon from an instruction in the first column", () => {
    const syntax = ca65SyntaxFor(mos6502Cpu("6502"));
    expect(partsOf("done rts", syntax)).toEqual([["done"], "rts", [], undefined]);
    expect(partsOf("jmp done", syntax)).toEqual([[], "jmp", ["done"], undefined]);
  });
});

test("tokenize gives each token its kind", () => {
  const text = "@a: .byte <L1+$1F,'x' ; c";
  const tokens = ca65Syntax.tokenize(text).map((t) => `${t.kind} ${text.slice(t.start, t.end)}`);
  expect(tokens).toEqual([
    "name @a",
    "punctuation :",
    "name .byte",
    "punctuation <",
    "name L1",
    "punctuation +",
    "number $1F",
    "punctuation ,",
    "string 'x'",
    "comment ; c",
  ]);
});

test("any line is split, and all but its white space is in tokens", () => {
  const unit = fc.oneof(
    fc.constantFrom(..."  \t\"';:,.@$%(){}<>=+-\\/*_axh019"),
    fc.integer({ min: 14, max: 255 }).map((code) => String.fromCharCode(code)),
  );
  const withoutSpace = (text: string) => text.replaceAll(/[ \t]/g, "");
  const property = fc.property(fc.string({ unit, maxLength: 30 }), (text) => {
    const pieces = ca65Syntax.tokenize(text).map(({ start, end }) => text.slice(start, end));
    expect(withoutSpace(pieces.join(""))).toBe(withoutSpace(text));
    for (const { start, end } of ca65Syntax.splitLine(text).operands) {
      expect(start <= end && end <= text.length).toBe(true);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

test.each([
  ["$fF", 255],
  ["%101", 5],
  ["010", 10],
  ["10h", 16],
  ["0x10", undefined],
  ["1f", undefined],
  ["Label", undefined],
])("the value of %s is %s", (text, value) => {
  expect(ca65Syntax.numberValue(text)).toBe(value);
});

test("registers and size overrides are no names for symbols", () => {
  const names = ["Loop_2", "_a", "a", "X", "z", "f", "2nd", "a.b"];
  expect(names.filter((name) => ca65Syntax.isSymbolName(name))).toEqual(["Loop_2", "_a"]);
});

test("statements are printed in ca65's idiom", () => {
  expect(ca65Syntax.hex(0x1a, 4)).toBe("$001A");
  expect(ca65Syntax.half("low", "Table")).toBe("<Table");
  expect(ca65Syntax.half("high", ca65Syntax.offset("Table", -1))).toBe(">(Table-1)");
  expect(ca65Syntax.data(2, ["A1"], "addresses")?.word).toBe(".addr");
  expect(ca65Syntax.data(2, ["1"], "numbers")?.word).toBe(".word");
  expect(ca65Syntax.data(8, ["1"], "numbers")).toBeUndefined();
  expect(ca65Syntax.equate("PORT", "$2000", "address")).toBe("PORT := $2000");
  expect(ca65Syntax.equate("COUNT", "3", "number")).toBe("COUNT = 3");
  expect(ca65Syntax.string(Buffer.from('a"b\\\r')).operands).toEqual([
    '"a"',
    "$22",
    '"b"',
    "$5C",
    "$0D",
  ]);
});
