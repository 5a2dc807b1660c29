import { Kind, NONE } from "../../../src/model/program.ts";
import { assemble, brief, bytesOf, diagnosticsOf, hexOf } from "../../support/gas.ts";
import { lines } from "../../support/gas-cases.ts";

const SETTINGS = { startAddress: 0xe00000, rom: "/tree/rom", symbols: "/tree/names" };
const TEXT = '.ascii "known bytes here"';
const TEXT_BYTES = hexOf(Buffer.from("known bytes here"));

function tree(source: string, dump: string, offsets: Record<string, number> = {}, others = {}) {
  const names = Object.entries(offsets).map(
    ([name, offset]) => `${name} ${(0xe00000 + offset).toString(16).padStart(8, "0")}\n`,
  );
  return { "main.s": lines(source), rom: bytesOf(dump), names: names.join(""), ...others };
}

/** Builds, checks the image against the dump, and gives each opaque statement as offset+size. */
function gapsOf(files, warnings: RegExp[] = []) {
  const program = assemble(files, SETTINGS);
  const { kind, offset, size, line, count } = program.statements;
  const rows = [...Array(count).keys()].filter((row) => kind[row] === Kind.Opaque);
  expect(hexOf(program.image)).toBe(hexOf(files.rom));
  expect(program.warnings.map(brief)).toEqual(
    warnings.map((pattern) => expect.stringMatching(pattern)),
  );
  expect(rows.map((row) => program.lines.kind[line[row]])).toEqual(rows.map(() => Kind.Opaque));
  expect(program.dumpBytes).toBe(rows.reduce((sum, row) => sum + size[row], 0));
  return rows.map((row) => `${offset[row]}+${size[row]}`).join(" ");
}

test.each([
  [
    "an unknown mnemonic by the decoder",
    tree("newcall X ¦ newpush ¦ ret", "1d 0e 0e 0e 3c 0e"),
    "0+4 4+1",
  ],
  [
    "a missing include by the next label",
    tree('.include "f.s" ¦ ret ¦ Q: ret', "0e 0e 0e 0e 0e", { Q: 4 }),
    "0+3",
  ],
  [
    "a missing include by the bytes after it",
    tree(`.include "f.s" ¦ ${TEXT} ¦ .incbin "g"`, `01 02 ${TEXT_BYTES} 03`),
    "0+2 18+1",
  ],
  [
    "a missing slice by its length",
    tree('.incbin "f", 9, 2 ¦ .incbin "f", 0, 1 ¦ ret', "01 02 03 0e"),
    "0+2 2+1",
  ],
  ["a missing file of equates as empty", tree('.include "f.s" ¦ P: ret', "0e", { P: 0 }), ""],
  [
    "an unknown macro, which the decoder would misread",
    tree(`record 1 ¦ ${TEXT}`, `00 00 00 00 00 ${TEXT_BYTES}`),
    "0+5",
  ],
  [
    "a gap before padding",
    tree('.include "f.s" ¦ .org 12, 0xff ¦ ret', `01 02 ${"ff ".repeat(10)}0e`),
    "0+2",
  ],
  [
    "a gap before an aligned label",
    tree('.include "f.s" ¦ ret ¦ .p2align 2, 0xff ¦ Q: nop', "01 0e ff ff 00", { Q: 4 }),
    "0+1",
  ],
  [
    "a gap that makes a branch long",
    tree('jr Q ¦ .include "f.s" ¦ Q: ret', `78 80 00 ${"01 ".repeat(128)}0e`, { Q: 131 }),
    "3+128",
  ],
  [
    "two gaps by a use of the label between them",
    tree('call New ¦ .include "f.s" ¦ New: .include "g.s"', "1d 07 00 e0 01 02 03 04 05", {
      Inner: 5,
      Old: 7,
    }),
    "4+3 7+2",
  ],
  [
    "two gaps by the low half of the label between them",
    tree('pushw New@lo16 ¦ .incbin "f" ¦ New: .incbin "g"', "0b 05 00 01 02 03"),
    "3+2 5+1",
  ],
  ["a gap in a macro", tree(".macro m ¦ nop ¦ newop ¦ .endm ¦ m ¦ ret", "00 3c 0e"), "1+1"],
])("sizes %s", (_, files, gaps) => {
  expect(gapsOf(files)).toBe(gaps);
});

test("places gaps in several sections", () => {
  const script =
    "SECTIONS { .text 0xe00000 : { *(.text) } .rodata : { *(.rodata) } .data 0xe00018 : { *(.data) } }";
  const source = `nop ¦ .include "f.s" ¦ .rodata ¦ ${TEXT} ¦ .data ¦ .incbin "g" ¦ ret`;
  expect(
    gapsOf(
      tree(source, `00 01 02 03 ${TEXT_BYTES} 00 00 00 00 04 05 0e`, {}, { "link.ld": script }),
    ),
  ).toBe("1+3 24+2");
});

test("reads a dump that has addresses", () => {
  const rom = ":0200000400E01A\n:03000000AA010E44\n:00000001FF\n";
  const { image } = assemble(
    { ...tree('.include "f.s" ¦ ret', ""), rom },
    { ...SETTINGS, startAddress: 0xe00001 },
  );
  expect(hexOf(image)).toBe("01 0e");
});

test("says where a size is only a guess", () => {
  const files = tree('.include "f.s" ¦ Renamed: .include "g.s"', "01 02 03", { Old: 2 });
  expect(gapsOf(files, [/^main.s:1:1: little shows where this statement ends/])).toBe("0+2 2+1");
});

describe("a name that only the symbol file has", () => {
  test("is a symbol without a line where a missing file can define it", () => {
    const files = tree(
      'Start: jr Inner ¦ .include "f.s" ¦ End: .long Alias ¦ Alias = Inner + 1',
      "68 01 01 02 03 04 00 e0 00",
      { Removed: 0, Inner: 3, Unused: 4, End: 5 },
    );
    expect(gapsOf(files)).toBe("2+3");
    const imported = assemble(files, SETTINGS).symbols.filter(({ line }) => line === NONE);
    expect(imported.map(({ name, offset }) => `${name} ${offset}`)).toEqual([
      "Inner 3",
      "Unused 4",
    ]);
  });

  test("does not stand in for a label where no file is missing", () => {
    const [error] = diagnosticsOf(
      tree("newop ¦ call Removed", "3c 1d 00 00 e0", { Removed: 0 }),
      SETTINGS,
    );
    expect(brief(error)).toBe('main.s:2:6: undefined symbol "Removed"');
  });
});

describe("what disagrees with the dump", () => {
  test("source keeps its own bytes, and the first of them is named", () => {
    const program = assemble(
      tree(`.include "f.s" ¦ Q: .byte 9 ¦ ${TEXT}`, `01 02 08 ${TEXT_BYTES}`, { Q: 2 }),
      SETTINGS,
    );
    expect(hexOf(program.image)).toBe(`01 02 09 ${TEXT_BYTES}`);
    expect(program.warnings.map(brief)).toEqual([
      "main.s:2:1: the source differs from the dump in 1 byte, first at 0xe00002",
    ]);
  });

  test("a short branch does not pass for the dump's long one", () => {
    const { warnings } = assemble(tree("newop ¦ jr Q ¦ Q: ret", "3c 78 00 00 0e"), SETTINGS);
    expect(brief(warnings[0])).toMatch(/^main.s:2:1: the source differs from the dump/);
  });

  test("a symbol file is called stale at its first wrong address", () => {
    const files = tree(`P: .include "f.s" ¦ Q: ${TEXT} ¦ R: ret`, `01 02 ${TEXT_BYTES} 0e`, {
      P: 0,
      Q: 1,
      R: 17,
    });
    expect(
      gapsOf(files, [
        /^names:2:1: the symbol file is stale: it has "Q" at 0xe00001, but .* at 0xe00002/,
      ]),
    ).toBe("0+2");
  });

  test("a stale address that would reach the image is an error", () => {
    const [error] = diagnosticsOf(
      tree('call Inner ¦ .include "f.s"', "1d 05 00 e0 01 02 03", { Inner: 6 }),
      SETTINGS,
    );
    expect(brief(error)).toMatch(
      /^names:1:1: the symbol file is stale: it has "Inner" at 0xe00006/,
    );
  });

  test("the dump of another program is refused", () => {
    const errors = diagnosticsOf(
      tree(`.include "f.s" ¦ Q: ${TEXT}`, "01 ".repeat(40), { Q: 2 }),
      SETTINGS,
    );
    expect(errors.map(brief)).toEqual([
      'main.s:1:10: cannot find "f.s", and the dump does not have the bytes that follow it',
      expect.stringMatching(/^names:1:1: the symbol file is stale/),
    ]);
  });
});

test.each([
  ["  newop a", 'main.s:1:3: unknown instruction or macro "newop"'],
  ['.include "f.s"', 'main.s:1:10: cannot find "f.s"'],
  ['.incbin "f.bin", 0, 2', 'main.s:1:9: cannot find "f.bin"'],
])("without a dump, %j names itself and the setting", (source, message) => {
  const [error] = diagnosticsOf(source);
  expect(brief(error)).toBe(message);
  expect(error.hint).toMatch(/"rom" and "symbols"/);
});
