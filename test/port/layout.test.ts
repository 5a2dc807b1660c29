import { noise, project, routine } from "../support/trees.ts";
import { ca65Pair, expectPortedAsWritten, only, port, steps } from "./porting.ts";

const expectKept = (tree, config) => expectPortedAsWritten(ca65Pair(tree, config), "6502");
const code = (isNew) => [
  "Reset:",
  steps(0),
  "jsr Work",
  only(isNew, "inx"),
  steps(40),
  "jmp Reset",
  "Work:",
  steps(80),
  "jsr Work",
  "rts",
];
const withVectors = (isNew) => [...code(isNew), '.segment "VECTORS"', ".addr Work, Reset, Work"];

describe("the link script", () => {
  test("follows a chip that is twice as large and begins earlier", () => {
    const { notes } = expectKept(
      withVectors,
      (isNew) =>
        `MEMORY { ROM: start = ${isNew ? "$F800, size = $0800" : "$FC00, size = $0400"}, fill = yes, fillval = $FF; }
      SEGMENTS { CODE: load = ROM; VECTORS: load = ROM, start = $FFFA; }`,
    );
    expect(notes).toEqual([expect.stringContaining("rom.cfg")]);
  });

  test("follows a segment that has to begin later", () => {
    const tree = (isNew) => [
      "lda Table",
      "lda Table+3",
      steps(0),
      steps(40),
      "rts",
      only(isNew, ".res 60, $55"),
      '.segment "DATA"',
      "Table:",
      `.byte ${noise(1, 40).join()}`,
    ];
    expectKept(
      tree,
      (isNew) =>
        `MEMORY { ROM: start = $8000, size = $200, fill = yes; }
      SEGMENTS { CODE: load = ROM; DATA: load = ROM, start = ${isNew ? "$8100" : "$8080"}; }`,
    );
  });

  test("follows a bound between two areas", () => {
    const tree = (isNew) => [
      "jsr High",
      steps(0),
      "jmp High",
      '.segment "HIGH"',
      "High:",
      steps(40),
      only(isNew, "dex"),
      steps(80),
      "jmp High",
    ];
    expectKept(
      tree,
      (isNew) =>
        `MEMORY {
        LOW: start = $8000, size = ${isNew ? "$0180" : "$0100"}, fill = yes;
        HIGH: start = $C000, size = ${isNew ? "$0080" : "$0100"}, fill = yes;
      }
      SEGMENTS { CODE: load = LOW; HIGH: load = HIGH; }`,
    );
  });

  test("lets an area grow that the program has outgrown", () => {
    const tree = (isNew) => [steps(0), only(isNew, ...steps(100, 10)), steps(40), "rts"];
    const config = (isNew) =>
      `MEMORY { ROM: start = $8000, size = ${isNew ? 101 : 90}; } SEGMENTS { CODE: load = ROM; }`;
    const { text } = port(ca65Pair(tree, config), "6502");
    expect(text("rom.cfg")).toBe(config(true));
  });

  test("stays as it is where fill takes up the change", () => {
    const config = () => `MEMORY { ROM: start = $FC00, size = $400, fill = yes, fillval = $FF; }
      SEGMENTS { CODE: load = ROM; VECTORS: load = ROM, start = $FFFA; }`;
    expect(expectKept(withVectors, config).notes).toEqual([]);
  });

  test("follows in GNU syntax too", () => {
    const tree = [
      ...routine("First", 1),
      "call Last",
      "call First",
      ...routine("Last", 2),
      ".long First",
      ".long Last",
    ];
    const script = (origin) =>
      `MEMORY { rom : ORIGIN = ${origin}, LENGTH = 2M }\nSECTIONS { .text : { *(.text) } > rom }\n`;
    const files = Object.entries(project({ v1: tree, v2: tree })).map(([path, text]) => [
      path,
      path.endsWith(".ld") ? script(path[1] === "1" ? "0xe00000" : "0xc00000") : text,
    ]);
    expectPortedAsWritten(Object.fromEntries(files));
  });
});

test("an origin in the source follows the program", () => {
  expectKept((isNew) => [`.org ${isNew ? "$2000" : "$0800"}`, ...code(isNew)]);
});

test("alignment takes up a change", () => {
  const config = () =>
    "MEMORY { ROM: start = $8000, size = $400; } SEGMENTS { CODE: load = ROM, align = 64; }";
  expectKept(
    (isNew) => [
      steps(0),
      only(isNew, "inx"),
      steps(30, 4),
      "jmp Page",
      ".align 64",
      "Page:",
      steps(40),
      "rts",
    ],
    config,
  );
});

test("a binary file of another size takes the new content", () => {
  const tree = [
    "lda Font",
    "lda After",
    ...steps(0),
    "rts",
    "Font:",
    '.incbin "font.bin"',
    "After:",
    ...steps(40),
    "rts",
  ];
  const grown = Buffer.concat([noise(1, 200), noise(3, 50), noise(2, 200)]);
  const files = {
    ...ca65Pair(() => tree),
    "v1/font.bin": Buffer.concat([noise(1, 200), noise(2, 200)]),
    "v2/font.bin": grown,
  };
  const { files: ported, text } = port(files, "6502");
  expect([[...ported.get("/project/new/font.bin")], text("main.s")]).toEqual([
    [...grown],
    files["v1/main.s"],
  ]);
});

test("a table that macro calls fill from another segment is written out where it changed", () => {
  const macro = [
    ".macro entry value",
    ".pushseg",
    '.segment "TABLE"',
    ".byte value, value + 1, 77",
    ".popseg",
    ".endmacro",
  ];
  const tree = (isNew) => [
    macro,
    '.segment "TABLE"',
    "Table:",
    ".code",
    "lda Table",
    "entry 10",
    steps(0),
    only(isNew, "entry 99"),
    "entry 20",
    steps(40),
    "rts",
  ];
  const config = () =>
    "MEMORY { ROM: start = $8000, size = $100; } SEGMENTS { CODE: load = ROM; TABLE: load = ROM; }";
  const { text, summary } = port(ca65Pair(tree, config), "6502");
  expect([text("main.s"), summary.notes]).toEqual([expect.stringMatching(/Table:\s+\.byte/), []]);
});

test("a layout that the parent's files cannot give is written as one file, with the parent's labels", () => {
  const config = (isNew) => `SYMBOLS { __SIZE__: type = weak, value = ${isNew ? 300 : 200}; }
    MEMORY { ROM: start = $8000, size = __SIZE__; } SEGMENTS { CODE: load = ROM; }`;
  const tree = (isNew) => [...code(false), only(isNew, ...steps(120, 40), "rts")];
  const { text, summary } = port(ca65Pair(tree, config), "6502");
  expect(summary.notes).toEqual([expect.stringContaining("one new file")]);
  expect(text("main.s")).toMatch(/jsr\s+Work/);
});
