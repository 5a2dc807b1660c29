import fc from "fast-check";
import { parseSymbolFile, updateSymbolFile } from "../../src/dump/symbol-file.ts";
import { DiffminError } from "../../src/source/diagnostic.ts";
import { SourceFile } from "../../src/source/source-file.ts";

const file = (text: string) => new SourceFile("/v1.sym", text);

function update(
  text: string,
  { renamed = {}, removed = [] as string[], added = {} as Record<string, number> },
) {
  return updateSymbolFile(file(text), {
    renamed: new Map(Object.entries<string>(renamed)),
    removed: new Set(removed),
    added: Object.entries(added).map(([name, address]) => ({ name, address })),
  }).text;
}

test.each([
  "Reset 00E0123A",
  "  Reset\t0xe0123a  ",
  "Reset $E0123A ; a remark",
  "00e0123a T Reset",
  "0000000000e0123a 0000000000000010 t Reset",
  "al E0123A .Reset",
  "al C:e0123a .Reset",
  "Reset = 0x00E0123A;",
  "00E0123A Reset",
])("reads %j", (line) => {
  expect(parseSymbolFile(file(`# header\r\n\r\n${line}\r\n         U extern\r\n`))).toEqual([
    { name: "Reset", address: 0xe0123a, line: 3 },
  ]);
});

test("the whole file decides whether a word of hex digits is a name", () => {
  expect(parseSymbolFile(file("C000 FACE\nC002 Loop\n"))[0]).toMatchObject({
    name: "FACE",
    address: 0xc000,
  });
});

test("locates a line that does not fit the others", () => {
  expect(() => parseSymbolFile(file("One 1000\nTwo 10G0\nThree 1002\n"))).toThrow(
    "/v1.sym:2:1: this line",
  );
});

test.each([
  ["# h\nA 00E0000A\nC 00E000F0\n", "# h\nA 00E0000A\nB 00E000BB\nC 00E000F0\n"],
  ["A 0xe0000a\r\nC 0xe000f0\r\n", "A 0xe0000a\r\nB 0xe000bb\r\nC 0xe000f0\r\n"],
  ["A 00E0000A", "A 00E0000A\nB 00E000BB"],
  ["A 00E0000A # first\n# end\n", "A 00E0000A # first\nB 00E000BB\n# end\n"],
  ["Aaaa   E0000A\nCc     E000F0\n", "Aaaa   E0000A\nB      E000BB\nCc     E000F0\n"],
  [
    "00e000f0 A Abs\n00e0000a 00000004 T C\n",
    "00e000f0 A Abs\n00e000bb t B\n00e0000a 00000004 T C\n",
  ],
  ["al E0000A .A\n", "al E0000A .A\nal E000BB .B\n"],
  ["C E0000A\nA E000F0\nD E00000\n", "C E0000A\nA E000F0\nD E00000\nB E000BB\n"],
  ["A = 0x00E0000A;\n", "A = 0x00E0000A;\nB = 0x00E000BB;\n"],
  ["# empty\n", "# empty\nB 00E000BB\n"],
])("adds a symbol to %j in its own manner", (before, after) => {
  expect(update(before, { added: { B: 0xe000bb } })).toBe(after);
});

test("swaps names, removes others and adds none twice", () => {
  const changes = { renamed: { B: "A", A: "B" }, removed: ["X"], added: { Y: 4 } };
  expect(update("B 01\nA 02\r\nX 03\nY 04\n", changes)).toBe("A 01\nB 02\r\nY 04\n");
});

test("keeps a list in the order of its names", () => {
  expect(update("# h\nA 03\nB 01\nC 02\n", { renamed: { A: "D" } })).toBe(
    "# h\nB 01\nC 02\nD 03\n",
  );
});

test("any text is refused with a diagnostic, or can be updated", () => {
  const word = fc.constantFrom(
    "A",
    "b",
    "00",
    "1F",
    "0x2",
    "al",
    ".x",
    "T",
    "=",
    ";",
    "#",
    " ",
    " ",
    "\t",
    "\n",
    "\r\n",
    "\xe9",
    "\xa0",
    ":",
  );
  fc.assert(
    fc.property(fc.array(word, { maxLength: 12 }), (words) => {
      const text = words.join("");
      let before;
      try {
        before = parseSymbolFile(file(text));
      } catch (error) {
        return expect(error).toBeInstanceOf(DiffminError);
      }
      expect(update(text, {})).toBe(text);
      const after = parseSymbolFile(file(update(text, { added: { New: 0x1b } })));
      expect(after).toHaveLength(before.length + 1);
      expect(after).toContainEqual(expect.objectContaining({ name: "New", address: 0x1b }));
    }),
    { seed: 1, numRuns: 5000 },
  );
});
