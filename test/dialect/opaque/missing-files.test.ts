import { createHash } from "node:crypto";
import { Kind, type Program } from "../../../src/model/program.ts";
import { assemble, type Files, hex, type Settings } from "../../support/ca65.ts";

const noise = (seed: string, size: number) =>
  createHash("shake256", { outputLength: size }).update(seed).digest();

const binaries = { "a.bin": noise("a", 70), "b.bin": noise("b", 33), "c.bin": noise("c", 300) };

const config = (memory: string, segments: string) =>
  `MEMORY { ${memory} } SEGMENTS { ${segments} }`;
const ROM = "ROM: start=$8000, size=$400, fill=yes, fillval=$ff;";
const plain = config(ROM, "CODE: load=ROM;");
const ROUTINE = "sei\ncld\nldx #$ff\ntxs\nlda #0\nsta $2000\nsta $2001\nrts\n";

const labels = ({ symbols }: Program) => symbols.map(({ name, value }) => [name, value]);

/** The same tree with its binaries, and with the image that they gave in their place. */
function both(main: string, cfg = plain, more: Files = {}, settings: Settings = {}) {
  const sources = { "main.s": main, "link.cfg": cfg };
  const whole = assemble({ ...sources, ...binaries });
  const files = { ...sources, "dump.rom": whole.image, ...more };
  return { whole, fresh: assemble(files, { rom: "/tree/dump.rom", ...settings }) };
}

test.each<[string, string, string?]>([
  ["the code after it", `.incbin "a.bin"\nNext: ${ROUTINE}`],
  ["the size that it states", `.incbin "c.bin", 5, 20\nNext: .incbin "a.bin"`],
  ["a use of the next label", `${ROUTINE}lda Next\n.incbin "a.bin"\nNext: .incbin "b.bin"`],
  ["two halves", `${ROUTINE}lda #<Next\nldx #>Next\n.incbin "c.bin"\nNext: .incbin "b.bin"`],
  ["a length", `${ROUTINE}ldx #(End-Top)/2\nTop: .incbin "a.bin"\nEnd: .incbin "b.bin"`],
  [
    "a table that is itself after a missing file",
    `lda Table\n.incbin "a.bin"\nTable: .addr Last\n.incbin "b.bin"\nLast: .incbin "c.bin"`,
  ],
  [
    "addresses between the files",
    `lda Tune\nTune: .incbin "b.bin"\nLoop: .incbin "b.bin"\n.addr Loop\nLast: .incbin "c.bin"`,
  ],
  ["the linker's fill", `${ROUTINE}.incbin "a.bin"\nLast: .byte $60, $ff`],
  [
    "an alignment",
    `.incbin "a.bin"\n.align 64\nNext: ${ROUTINE}`,
    config(ROM, "CODE: load=ROM, align=64;"),
  ],
  ["fill up to an address", `.org $8000\n.incbin "a.bin"\n${ROUTINE}.res $83fe-*\nEnd: .addr End`],
  [
    "an assertion",
    `Top: .incbin "a.bin"\nEnd: ${ROUTINE}.assert End-Top=70, error\n.byte End-Top-9`,
  ],
  [
    "a segment with its own start",
    `Top: ${ROUTINE}.incbin "a.bin"\n.segment "VECTORS"\nVectors: .addr Top`,
    config(ROM, "CODE: load=ROM; VECTORS: load=ROM, start=$83fe;"),
  ],
  [
    "areas that are not filled",
    `${ROUTINE}lda Next\n.segment "ONE"\n.incbin "c.bin"\n.segment "TWO"\n.incbin "a.bin"\nNext: .incbin "b.bin"`,
    config(
      `${ROM} ONE: start=0, size=300; TWO: start=$1000, size=$1000;`,
      "CODE: load=ROM; ONE: load=ONE; TWO: load=TWO;",
    ),
  ],
])("a missing file is sized with %s", (...[, main, cfg]) => {
  const { whole, fresh } = both(main, cfg);
  expect(hex(fresh.image)).toBe(hex(whole.image));
  expect(labels(fresh)).toEqual(labels(whole));
});

test("its bytes are counted apart, and its line is opaque", () => {
  const { fresh } = both(`.incbin "a.bin"\n${ROUTINE}`);
  expect([fresh.dumpBytes, fresh.lines.kind[0], fresh.warnings]).toEqual([70, Kind.Opaque, []]);
});

describe("a label that nothing uses", () => {
  const main = `${ROUTINE}lda Used\n.incbin "a.bin"\nSpare: .incbin "b.bin"\nUsed: .incbin "c.bin"`;
  const listing = (text: string) =>
    both(main, plain, { "dump.sym": text }, { symbols: "/tree/dump.sym" });

  test("is a guess, with a warning", () => {
    const { whole, fresh } = both(main);
    expect(fresh.image).toEqual(whole.image);
    expect(fresh.warnings).toMatchObject([{ message: expect.stringMatching(/^little shows/) }]);
  });

  test("is placed by the symbol file", () => {
    const { whole, fresh } = listing("Spare 8057\nUsed 8078\n");
    expect([labels(fresh), fresh.warnings]).toEqual([labels(whole), []]);
  });

  test("is not placed by a stale one", () => {
    const { whole, fresh } = listing("Spare 8157\nUsed 8178\n");
    expect(fresh.warnings[0].message).toMatch(/^the symbol file is stale/);
    expect(fresh.image).toEqual(whole.image);
  });
});

describe("a dump of another version", () => {
  const main = `.incbin "a.bin"\n${ROUTINE}`;

  test("is an error where the source's bytes are nowhere in it", () =>
    expect(() => both(main, plain, { "dump.rom": noise("other", 0x400) })).toThrow(
      /main\.s:1:9: cannot find "a\.bin", and the dump does not have the bytes that follow it/,
    ));

  test("is a warning where a few differ, and the image has the source's", () => {
    const { image } = both(`lda #1\n${main}`).whole;
    const { fresh } = both(`lda #2\n${main}`, plain, { "dump.rom": image });
    expect(fresh.image[1]).toBe(2);
    expect(fresh.warnings[0].message).toMatch(/differs from the dump in 1 byte, first at 0x8001/);
  });
});

test("without a dump the error names the setting", () =>
  expect(() => assemble('.incbin "a.bin"')).toThrow(
    expect.objectContaining({
      diagnostics: [expect.objectContaining({ hint: expect.stringContaining('set "rom"') })],
    }),
  ));
