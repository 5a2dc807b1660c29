import { staleSymbols } from "../../src/dump/stale-symbols.ts";
import { memoryFileSystem } from "../../src/source/file-system.ts";
import { Sources } from "../../src/source/sources.ts";
import { assemble } from "../support/ca65.ts";

const program = assemble(
  {
    "main.s": `.segment "H"\n.byte "NES", $1A\n.bss\nScore: .res 1\n.code\nReset: nop\nTick: rts\n`,
    "link.cfg":
      "MEMORY { H: start = 0, size = 16, fill = yes; W: start = $6010, size = 8; P: start = $C000, size = 8; }\n" +
      "SEGMENTS { H: load = H; BSS: load = W, type = bss; CODE: load = P; }",
  },
  { symbols: "/names" },
);

test.each([
  ["al C002 .Reset\nal C000 .Reset\n", []],
  ["al C002 .Reset\n", ["the symbol file is stale: Reset is at 0xc000"]],
  ["", ["the symbol file /names has none of the labels of tree"]],
  ["NesPrgRom:0001:Tick\nNesWorkRam:0010:Score\n", []],
  ["P:0011:Tick\n", ["the symbol file is stale: Tick is at 0xc001, 0x1 in the ROM"]],
  ["S:0011:Score\n", ["the symbol file is stale: Score is at 0x6010"]],
  ["00049152 T Reset\n00049153 T Tick\n", ["the symbol file has its addresses in base 10"]],
])("%j", (text, messages) => {
  const found = staleSymbols(program, new Sources(memoryFileSystem({ "/names": text })));
  expect(found.map(({ message }) => message)).toEqual(messages);
});
