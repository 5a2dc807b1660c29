import { fixProject, lintProject } from "../support/project.ts";
import {
  bytesOf,
  ca65Project,
  hex,
  linesOf,
  noise,
  project,
  routine,
  shifted,
} from "../support/trees.ts";

const row = (...bytes) => `.byte ${bytes.flat().map(hex).join(", ")}`;
const linesAfterFix = (files, path, options = {}) =>
  linesOf(fixProject(files, options).files[path]);

test("a pointer across two rows is carved out, and the comments stay", () => {
  const files = shifted(6, (_, tail) => {
    const [a, b, c, d] = bytesOf(tail, 4);
    return ["Record:", `${row(0x31, a, b)} ; key`, `${row(c, d, 0x32)} ; level`];
  });
  expect(linesAfterFix(files, "v1/main.s").slice(0, 4)).toEqual([
    "Record:",
    ".byte 0x31 ; key",
    ".long Tail",
    ".byte 0x32 ; level",
  ]);
});

test("misframed code is decoded where control reaches it", () => {
  const files = project({
    v1: [
      "Start:",
      "call Work",
      "ret",
      "Work:",
      ".byte 0xd8",
      "ccf",
      ".byte 0x31, 0x34",
      "ccf",
      "ret",
    ],
  });
  expect(linesAfterFix(files, "v1/main.s").slice(3)).toEqual([
    "Work:",
    "extz wa",
    "ldw bc, 0x1234",
    "ret",
  ]);
});

test("code that neither version has as source is decoded when its operands follow the map", () => {
  const files = shifted(9, (_, tail) => [
    "Hidden:",
    row(0xd8, 0x61, 0x1d, bytesOf(tail, 3), 0xd9, 0x61, 0x0e),
  ]);
  expect(linesAfterFix(files, "v2/main.s").slice(0, 5)).toEqual([
    "Hidden:",
    "inc 1, wa",
    "call Tail",
    "inc 1, bc",
    "ret",
  ]);
});

test("a record whose bytes read as a call and a return stays data", () => {
  const files = shifted(7, (_, tail) => ["Record:", row(0x1d, bytesOf(tail, 3), 0x0e, 0x21, 0x22)]);
  expect(lintProject(files, { rules: ["no-code-blob"] })).toEqual([]);
});

test("a blob that stands for an included file becomes that file, with its own real change", () => {
  const work = (value) =>
    [
      "; Steps both counters.",
      "Work:",
      "\tinc 1, wa",
      `\tldw bc, ${value}`,
      "\tinc 1, de",
      "\tinc 1, hl",
      "\tret",
      "",
    ].join("\n");
  const files = {
    ...project({
      v1: [...routine("Start", 1), '.incbin "rest.bin"'],
      v2: [...routine("Start", 1), '.include "work.s"'],
    }),
    "v1/rest.bin": Uint8Array.of(0xd8, 0x61, 0x31, 0x34, 0x12, 0xda, 0x61, 0xdb, 0x61, 0x0e),
    "v2/work.s": work("0x4321"),
  };
  const after = fixProject(files).files;
  expect(after["v1/main.s"]).toBe(files["v2/main.s"]);
  // A comment beside a real change may tell of one version only.
  expect(after["v1/work.s"]).toBe(work("0x1234").replace("; Steps both counters.\n", ""));
  expect(after["v1/rest.bin"]).toBe(files["v1/rest.bin"]);
});

test("a bitmap stays a blob, and so does a table that is allowed", () => {
  const bitmap = Uint8Array.from({ length: 200 }, (_, at) => at * 37);
  const files = {
    ...shifted(200, () => ["Logo:", '.incbin "logo.bin"']),
    "v1/logo.bin": bitmap,
    "v2/logo.bin": bitmap,
  };
  expect(lintProject(files)).toEqual([]);
  const table = {
    ...shifted(4, (version) => [
      "Table:",
      version === 1 ? '.incbin "data/table.bin"' : ".long Tail",
    ]),
    "v1/data/table.bin": Uint8Array.from(bytesOf(0xe00029, 4)),
  };
  expect(lintProject(table, { rules: ["no-data-blob"] })).toHaveLength(1);
  expect(lintProject(table, { rules: { "no-data-blob": { allow: ["data/**"] } } })).toEqual([]);
});

test("variables that moved get one name each, and only their equates differ", () => {
  const tree = (by) => [
    ".equ Fixed, 0x300",
    "Work:",
    "ld a, (Fixed:16)",
    `ld a, (${0x400 + by}:16)`,
    `ld (${0x404 + by}:16), a`,
    "ld a, (0x20:8)",
    "ret",
  ];
  const { files } = fixProject(project({ v1: tree(0), v2: tree(0x20) }));
  const expected = (address) => [
    ".equ Fixed, 0x300",
    `.equ Work_Var1, ${hex(address)}`,
    `.equ Work_Var2, ${hex(address + 4)}`,
    "Work:",
    "ld a, (Fixed:16)",
    "ld a, (Work_Var1:16)",
    "ld (Work_Var2:16), a",
    "ld a, (0x20:8)",
    "ret",
  ];
  expect([linesOf(files["v1/main.s"]), linesOf(files["v2/main.s"])]).toEqual([
    expected(0x400),
    expected(0x420),
  ]);
});

test("a new bitmap stays a blob, though a little of it matches the sibling's data", () => {
  const row = [...noise(5, 32)];
  const tree = (middle) => [...routine("First", 1), middle, ...routine("Last", 2)];
  const files = {
    ...project({ v1: tree(`.byte ${row.join(", ")}`), v2: tree('.incbin "logo.bin"') }),
    "v2/logo.bin": Uint8Array.of(...noise(6, 100), ...row, ...noise(7, 100)),
  };
  expect(fixProject(files, { rules: ["no-data-blob"] }).changes).toEqual([]);
});

describe("in ca65's idiom", () => {
  const filler = (version) => [
    ...Array.from({ length: 20 }, (_, at) => `eor #${at + 100}`),
    ...(version === 2 ? ["inx", "iny"] : []),
    "rts",
  ];
  const word = (value) => `$${value.toString(16).toUpperCase()}`;
  /** `head` makes `size` bytes, and is given the address that follows the filler. */
  const fix = (size, head, tail) => {
    const tree = (version) => [
      "Start:",
      ...head(0x8000 + size + 39 + 2 * version),
      ...filler(version),
      ...tail,
    ];
    return linesAfterFix(ca65Project({ v1: tree(1), v2: tree(2) }), "v1/main.s", { cpu: "6502" });
  };

  test("two immediates become the halves of a label", () => {
    const lines = fix(7, (at) => [`lda #${word(at & 0xff)}`, "ldx #$80", "jsr $FFD2"], [
      "Text:",
      '.byte "HI", 0',
    ]);
    expect(lines.slice(1, 3)).toEqual(["lda #<Text", "ldx #>Text"]);
  });

  test("two immediates stay numbers where the code counts with one", () => {
    const head = (at) => [`ldx #${word(at & 0xff)}`, "lda #$80", "dex"];
    expect(fix(5, head, ["Text:", '.byte "HI", 0']).slice(1, 3)).toEqual(["ldx #$2E", "lda #$80"]);
  });

  test("a table for dispatch by rts is written as labels less one", () => {
    const lines = fix(5, (at) => ["rts", `.word ${word(at - 1)}, ${word(at + 1)}`], [
      "Up:",
      "inx",
      "rts",
      "Down:",
      "dex",
      "rts",
    ]);
    expect(lines[2]).toBe(".word Up-1, Down-1");
  });

  test("self-modifying code is written as a label plus one", () => {
    expect(fix(3, (at) => [`sta ${word(at + 1)}`], ["Patched:", "lda #$00", "rts"])[1]).toBe(
      "sta Patched+1",
    );
  });

  test("tables of low and high bytes are found", () => {
    const head = (at) => [
      "lda Lows,x",
      "ldy Highs,x",
      "rts",
      "Lows:",
      `.byte ${word(at & 0xff)}, ${word((at + 2) & 0xff)}`,
      "Highs:",
      ".byte $80, $80",
    ];
    const lines = fix(11, head, ["Up:", "inx", "rts", "Down:", "dex", "rts"]);
    expect(lines.slice(4, 10)).toEqual([
      "Lows:",
      ".byte <Up",
      ".byte <Down",
      "Highs:",
      ".byte >Up",
      ".byte >Down",
    ]);
  });

  test("a long table of low bytes, in which every byte differs, is found too", () => {
    const names = Array.from({ length: 16 }, (_, at) => `Step${at}`);
    const head = (at) => [
      "lda Lows,x",
      "ldy Highs,x",
      "rts",
      "Lows:",
      `.byte ${names.map((_, step) => word((at + 3 * step) & 0xff)).join(", ")}`,
      "Highs:",
      `.byte ${names.map(() => "$80").join(", ")}`,
    ];
    const steps = names.flatMap((name, at) => [`${name}:`, `lda #${at + 1}`, "rts"]);
    expect(fix(39, head, steps).slice(5, 21)).toEqual(names.map((name) => `.byte <${name}`));
  });

  test("an instruction is not pieced together from two segments", () => {
    const main = [
      "Start:",
      "ldx #1",
      ".byte $A9",
      '.segment "LAST"',
      ".byte 7",
      '.segment "MIDDLE"',
      ".byte $05",
      "rts",
    ];
    const config = `MEMORY { ROM: start = $8000, size = $100, file = %O; }
      SEGMENTS { CODE: load = ROM; MIDDLE: load = ROM; LAST: load = ROM; }`;
    const files = { ...ca65Project({ v1: main }), "v1/rom.cfg": config };
    const { changes, dropped, after } = fixProject(files, { cpu: "6502" });
    expect([changes, dropped]).toEqual([[], []]);
    expect(after.findings.map(({ fix }) => fix)).toEqual([expect.stringMatching(/lie apart/)]);
  });

  test("a decoded branch into another segment counts from the location counter", () => {
    const main = ["Start:", "ldx #1", ".byte $D0,$01", "rts", '.segment "NEXT"', "Next:", "rts"];
    const config = `MEMORY { ROM: start = $8000, size = $100, file = %O; }
      SEGMENTS { CODE: load = ROM; NEXT: load = ROM; }`;
    const project = { ...ca65Project({ v1: main }), "v1/rom.cfg": config };
    const { files, dropped } = fixProject(project, { cpu: "6502" });
    expect(dropped).toEqual([]);
    expect(linesOf(files["v1/main.s"])).toContain("bne *+3");
  });

  test("one record's other bytes are no pointer, though they spell a label's address", () => {
    const bytes = (value) => `${word(value & 0xff)}, ${word(value >> 8)}`;
    const record = (at, index) =>
      `.byte ${bytes(at + 2 * index)}, ${bytes(index === 1 ? 0x8000 : 7)}`;
    const head = (at) => ["rts", "Records:", ...[0, 1, 2, 3].map((index) => record(at, index))];
    const steps = [
      "A1:",
      "inx",
      "rts",
      "A2:",
      "iny",
      "rts",
      "A3:",
      "dex",
      "rts",
      "A4:",
      "dey",
      "rts",
    ];
    const pointers = fix(17, head, steps).filter((line) => line.startsWith(".addr"));
    expect(pointers).toEqual([".addr A1", ".addr A2", ".addr A3", ".addr A4"]);
  });

  test("start-up code is decoded although variables lie over it", () => {
    // sec, lda $80, sbc #0, sta Top and rts, cut at a variable as a disassembler cuts them.
    const head = (at) => [
      ...["lda Flag", "rts", "Setup:", ".byte $38, $A5, $80, $E9"],
      ...["Flag:", "brk", `.byte $8D, ${word(at & 0xff)}, $80, $60`],
    ];
    const lines = fix(13, head, ["Top:", ".byte 0"]);
    expect(lines).toEqual(expect.arrayContaining(["sbc #$00", "sta Top"]));
  });

  test("a table of words is not taken for the low bytes of its neighbour", () => {
    const head = (at) => [
      ...["lda Masks", "lda Routines", "lda $80", `sta ${word(at + 0x1000)}`, "rts"],
      ...["Masks:", ".byte $90, $00", "Routines:", `.byte ${word(at & 0xff)}, $80`],
    ];
    const lines = fix(16, head, ["Up:", "inx", "rts"]);
    expect(lines.slice(6, 10)).toEqual(["Masks:", ".byte $90, $00", "Routines:", ".addr Up"]);
  });

  test("tables of low and high bytes are found where no label marks them", () => {
    const lows = (at) => [0, 2, 4].map((step) => word((at + step) & 0xff)).join(", ");
    const head = (at) => ["rts", "Data:", `.byte 1, ${lows(at)}, $80, $80, $80`];
    const lines = fix(8, head, ["A1:", "inx", "rts", "A2:", "iny", "rts", "A3:", "dex", "rts"]);
    expect(lines.slice(3, 10).map((line) => line.slice(".byte ".length))).toEqual([
      "1",
      "<A1",
      "<A2",
      "<A3",
      ">A1",
      ">A2",
      ">A3",
    ]);
  });

  test("a numeric half finds its partner beside another pair for the same address", () => {
    const head = (at) => ["lda #<Text", "ldx #>Text", `lda #${word(at & 0xff)}`, "ldx #>Text"];
    expect(fix(8, head, ["Text:", '.byte "HI", 0'])[3]).toBe("lda #<Text");
  });

  test("a variable behind the image is written from a label at its end", () => {
    const lines = fix(3, (at) => [`sta ${word(at + 17)}`], ["rts"]);
    expect([lines[1], ...lines.slice(-2)]).toEqual([
      "sta Start_Var1",
      "Image_End:",
      "Start_Var1 := Image_End+16",
    ]);
  });
});
