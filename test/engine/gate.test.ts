import { fixProject, lintProject, reportProject } from "../support/project.ts";
import { ca65Project, linesOf } from "../support/trees.ts";

const options = (spec = {}) => ({ cpu: "6502", specs: { v1: spec, v2: spec } });
const filler = (seed) =>
  Array.from({ length: 12 }, (_, at) => `ldx #${(seed * 41 + at * 7) % 250}`);

/** Two versions that differ in one constant at the end, so that nothing moves. */
function unmoved(lines) {
  const tree = (last) => [...lines, "Tail:", ...filler(1), `lda #${last}`, "rts"];
  return ca65Project({ v1: tree(1), v2: tree(2) });
}

const afterFix = (files, spec = {}) => linesOf(fixProject(files, options(spec)).files["v1/main.s"]);
const area = (kind, start, end) => ({ memory: [{ kind, start, end }] });

describe("an unwitnessed operand", () => {
  const reads = unmoved(["Main:", "lda $8004", "rts", "Volumes:", ".byte 3, 5, 8"]);
  const stores = unmoved(["Main:", "sta $8004", "rts", "Volumes:", ".byte 3, 5, 8"]);
  const variable = unmoved(["Lives = $0310", "Main:", "dec $0310", "rts"]);

  test("that reads the image becomes its label", () => {
    expect(afterFix(reads)).toContain("lda Volumes");
  });

  test("that reads a window stays", () => {
    expect(afterFix(reads, area("window", 0x8000, 0x80ff))).toContain("lda $8004");
  });

  test("that stores into the image stays, unless the image is RAM", () => {
    expect(afterFix(stores)).toContain("sta $8004");
    expect(afterFix(stores, area("ram", 0x8000, 0xbfff))).toContain("sta Volumes");
  });

  test("that reads beside such a store stays, unless the map says that it is ROM", () => {
    const files = unmoved(["Main:", "sta $8008", "lda $8009", "rts", ".byte 1, 2, 3, 4"]);
    expect(afterFix(files)).toContain("lda $8009");
    expect(afterFix(files, { machine: "nes" })).not.toContain("lda $8009");
  });

  test("takes an equate's name only where the address is one variable", () => {
    expect(afterFix(variable)).toContain("dec $0310");
    expect(afterFix(variable, area("scratch", 0x300, 0x3ff))).toContain("dec $0310");
    expect(afterFix(variable, area("ram", 0x300, 0x3ff))).toContain("dec Lives");
  });

  test("says why its fix is unsafe, and --unsafe-fixes reaches it", () => {
    expect(lintProject(variable, options())[0]).toMatchObject({
      fix: "unsafe",
      message: expect.stringContaining("merely has this value"),
    });
    expect(fixProject(variable, { ...options(), unsafe: true }).files["v1/main.s"]).toMatch(
      /dec Lives/,
    );
  });

  test("that stores into an area which the link script calls writable becomes its label", () => {
    const writable = (text) => text.replace("file = %O", "file = %O, type = rw");
    const configs = ["v1", "v2"].map((tree) => [
      `${tree}/rom.cfg`,
      writable(stores[`${tree}/rom.cfg`]),
    ]);
    expect(afterFix({ ...stores, ...Object.fromEntries(configs) })).toContain("sta Volumes");
  });
});

test("registers do not move, where variables may", () => {
  const tree = (base) => [
    "Main:",
    ...filler(1),
    `sta $${base}0`,
    `stx $${base}1`,
    ...filler(2),
    "rts",
  ];
  const files = ca65Project({ v1: tree("400"), v2: tree("401") });
  const asVariables = reportProject(files, options());
  expect(asVariables.shifts).toMatchObject([
    { grounds: "assumed", uses: [{ line: 14 }, { line: 15 }] },
  ]);
  const asRegisters = reportProject(files, options({ machine: "nes" }));
  expect(asRegisters.shifts).toEqual([]);
  expect(asRegisters.changes).not.toEqual([]);
});

describe("where two trees spell the same bytes differently, the better form wins", () => {
  const tree = (line) => ["WIDTH = 32", "Main:", ...filler(1), line, ...filler(2), "rts"];

  test.each([
    ["lda #WIDTH", "lda #32"],
    ["lda #%00100000", "lda #$20"],
    ["lda #4*8", "lda #32"],
  ])("%s over %s, whichever leads", (better, worse) => {
    for (const lead of ["v1", "v2"]) {
      const given = ca65Project({ v1: tree(better), v2: tree(worse) });
      const { files } = fixProject(given, { cpu: "6502", lead });
      expect(linesOf(files["v1/main.s"])).toContain(better);
    }
  });
});

test("a file that the settings make read-only or generated is left alone", () => {
  const files = unmoved(["Main:", "lda $8004", "rts", "Volumes:", ".byte 3, 5, 8"]);
  for (const spec of [
    { readOnlyPaths: ["/project/v1"] },
    { generated: { "/project/v1/main.s": [] } },
  ])
    expect(fixProject(files, options(spec)).files["v1/main.s"]).toBe(files["v1/main.s"]);
});

test("a table stays data although a raw listing has it as instructions", () => {
  const start = (label) => [`${label}:`, ...filler(1), "rts"];
  const table = [".byte $C6, $20, $E6, $20, $06, $21, $26, $21, $46, $21, $60"];
  const misread = ["dec $20", "inc $20", "asl $21", "rol $21", "lsr $21", "rts"];
  const files = ca65Project({
    v1: [...start("Main"), ...table],
    v2: [...start("L8000"), ...misread],
  });
  for (const lead of ["v1", "v2"])
    expect(fixProject(files, { cpu: "6502", lead }).files["v1/main.s"]).toBe(files["v1/main.s"]);
});

test("an indexed operand just before a table gets no label within the table before it", () => {
  const files = unmoved([
    "Main:",
    "lda $8007-1,y",
    "rts",
    "Keys:",
    ".byte 1, 2, 3",
    "Codes:",
    ".byte 4, 5, 6",
  ]);
  expect(afterFix(files)).toContain("lda $8007-1,y");
});

test("a call into fill stays a number", () => {
  const files = unmoved(["Main:", "jsr $8020", "rts", "Spare:", ".res 64"]);
  expect(afterFix(files)).toContain("jsr $8020");
});

test("so does one into fill that is written as bytes", () => {
  const files = unmoved([
    "Main:",
    "jsr $8006",
    "rts",
    "Spare:",
    `.byte ${Array(16).fill("$FF").join()}`,
  ]);
  expect(afterFix(files)).toContain("jsr $8006");
});

test("and one into fill that is written as instructions", () => {
  const files = unmoved(["Main:", "jsr $8006", "rts", "Spare:", ...Array(16).fill("brk")]);
  expect(afterFix(files)).toContain("jsr $8006");
});

test("an address that is counted from another keeps its arithmetic", () => {
  const files = unmoved([
    "Main:",
    "lda $8008-3,y",
    "rts",
    "Keys:",
    ".byte 1, 2, 3, 4",
    "Codes:",
    ".byte 5",
  ]);
  expect(afterFix(files)).toContain("lda $8008-3,y");
});
