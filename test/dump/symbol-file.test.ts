import fc from "fast-check";
import { parseSymbolFile, updateSymbolFile } from "../../src/dump/symbol-file.ts";
import { DiffminError } from "../../src/source/diagnostic.ts";
import { SourceFile } from "../../src/source/source-file.ts";
import { assemble } from "../support/ca65.ts";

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

// The lines are those of nm 2.40 and llvm-nm 14.
const SYSTEM_V = `
Symbols from a.o:

Name                  Value   Class        Type         Size     Line  Section

Ext                 |        |   U  |            NOTYPE|        |     |*UND*
Reset               |0000800a|   T  |              FUNC|00000001|     |.text
`;

const DEBUG_FILE = `version\tmajor=2,minor=0
scope\tid=1,name="Sub",mod=0,type=scope,size=2,parent=0,sym=4,span=5
sym\tid=0,name="ext",addrsize=absolute,scope=0,def=4,ref=11,type=imp,exp=9
sym\tid=8,name="Reset",addrsize=absolute,size=1,scope=0,def=12,val=0x800A,seg=0,type=lab
`;

test.each([
  ["nm -P", "Ext U         \nReset T 800a 1\nW w         \n"],
  ["llvm-nm -P", "Ext U 0 0\nReset T 800a 0\n"],
  ["nm -P -A", "a.a[a.o]: Ext U         \na.a[a.o]: Reset t 800a \n"],
  ["nm -A", "a.a:a.o:         U Ext\na.a:a.o:0000800a T Reset\n"],
  ["llvm-nm -A", "a.o:          U Ext\na.o: 0000800a T Reset\n"],
  ["nm -l", "         U Ext\t/src/a.s:4\n0000800a T Reset\t/src/a.s:4\n"],
  ["nm -s", "\nArchive index:\nReset in a.o\n\na.o:\n0000800a T Reset\n"],
  ["nm -f sysv", SYSTEM_V],
  ["VICE", "cl\nadd_label C:$800a .Reset\nbreak 8006\nwatch store d020\n> 0400 01\n"],
  ["ld65 --dbgfile", DEBUG_FILE],
  ["FCEUX", "$8000##A remark\n$800A/10#Reset#One,\n\\two\n"],
  ["Mesen", "NesPrgRom:0000::A remark\nNesChrRom:0000:Font\nNesMemory:800A-800B:Reset:a: b\n"],
])("reads what %s writes", (_, text) => {
  expect(parseSymbolFile(file(text))).toMatchObject([{ name: "Reset", address: 0x800a }]);
});

test.each([
  "al 8000 .One\nal 80G0 .Two\n",
  "One T 8000\nTwo T 80G0\n",
  "$8000#One#\n$80G0#Two#\n",
  "P:0000:One\nP:00G0:Two\n",
  "\n\\the rest of no row\nP:0000:One\n",
  'version\tmajor=2,minor=0\nsym\tid=0,name="Two",val=0x80G0\n',
])("locates the damaged line of %j", (text) => {
  expect(() => parseSymbolFile(file(text))).toThrow("/v1.sym:2:1: this line");
});

test.each([
  ["Reset T 800a 1\n", "Reset T 800a 1\nNew t 800c \n"],
  ["a.o:0000800a T Reset\ta.s:4\n", "a.o:0000800a T Reset\ta.s:4\na.o:0000800c t New\n"],
  [
    SYSTEM_V,
    `${SYSTEM_V}New                 |0000800c|   t  |            NOTYPE|        |     |.text\n`,
  ],
  ["al C:800a .Reset\nbreak 800a\n", "al C:800a .Reset\nal C:800c .New\nbreak 800a\n"],
  [DEBUG_FILE, DEBUG_FILE],
])("adds a symbol to %j as its tool would", (before, after) => {
  expect(update(before, { added: { New: 0x800c } })).toBe(after);
});

describe("an emulator's labels", () => {
  const program = assemble({
    "main.s": '.segment "H"\n.byte "NES", $1A\n.code\nOne: nop\nTwo: nop\nThree: nop\nFour: nop\n',
    "link.cfg":
      "MEMORY { H: start = 0, size = 16, fill = yes; P: start = $C000, size = 8; }\n" +
      "SEGMENTS { H: load = H; CODE: load = P; }",
  });
  const changes = {
    renamed: new Map([["Start", "One"]]),
    removed: new Set(["Gone", "Noted"]),
    added: [
      { name: "Three", address: 0xc002 },
      { name: "Two", address: 0xc001 },
    ],
    program,
  };

  test.each([
    [
      "/a.nes.0.nl",
      "$C000#Start#On,\n\\at last\n$C002##Here\n$C003#Gone#\n$C004#Noted#Why",
      "$C000#One#On,\n\\at last\n$C001#Two#\n$C002#Three#Here\n$C004##Why",
    ],
    ["/a.nes.ram.nl", "$0300#Frame#\n", "$0300#Frame#\n"],
    [
      "/a.mlb",
      "R:0300:Frame\r\nP:0000:Start:On\r\nP:0003:Gone\r\nP:0004:Noted:Why\r\n",
      "R:0300:Frame\r\nP:0000:One:On\r\nP:0001:Two\r\nP:0002:Three\r\nP:0004::Why\r\n",
    ],
  ])("in %s follow a fix, and keep every comment", (path, before, after) => {
    expect(updateSymbolFile(new SourceFile(path, before), changes).text).toBe(after);
  });
});

test("a VICE file does not become a debug file when its first label goes", () => {
  const text = "al C:8000 .Old\nversion\tmajor=2,minor=0\nal C:8001 .Reset\n";
  const updated = update(text, { removed: ["Old"] });
  expect(updated).not.toContain("Old");
  expect(update(updated, { renamed: { Reset: "Start" } })).toContain("al C:8001 .Start");
});
