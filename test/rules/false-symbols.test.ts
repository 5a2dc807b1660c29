import { fixProject, lintProject } from "../support/project.ts";
import { ca65Project, hex, linesOf, project, routine, shifted } from "../support/trees.ts";

const headOf = (files, tree, count) => linesOf(files[`${tree}/main.s`]).slice(1, 1 + count);
const fixed = (files) => fixProject(files).files;

// Each is an incident in which a rewrite kept the bytes and lost the meaning.
describe("a value that stays while its place moves", () => {
  test("a mask goes back to a number", () => {
    const files = fixed(
      shifted(6, (version) => ["Head:", `and xwa, ${version === 1 ? "Tail" : "0xe0002b"}`]),
    );
    for (const tree of ["v1", "v2"]) expect(headOf(files, tree, 1)).toEqual(["and xwa, 0xe0002b"]);
  });

  test("record bytes lose their label and its compensating offset", () => {
    const files = fixed(
      shifted(4, (version) => ["Record:", version === 1 ? ".long (Tail + 2)" : ".long Tail"]),
    );
    for (const tree of ["v1", "v2"]) expect(headOf(files, tree, 1)).toEqual([".long 0x00e0002b"]);
  });

  test("a colour pair stays two numbers, while a far pointer becomes two halves", () => {
    const files = fixed(
      shifted(12, (_, tail) => [
        "Head:",
        "pushw 0xe0",
        "pushw 0x31",
        "pushw 0xe0",
        `pushw ${hex(tail & 0xffff)}`,
      ]),
    );
    expect(headOf(files, "v1", 4)).toEqual([
      "pushw 0xe0",
      "pushw 0x31",
      "pushw Tail@hi16",
      "pushw Tail@lo16",
    ]);
  });

  test("a colour pair that was made a pointer goes back", () => {
    const pair = (version) =>
      version === 1 ? ["pushw Tail@hi16", "pushw Tail@lo16"] : ["pushw 0xe0", "pushw 0x2b"];
    expect(headOf(fixed(shifted(6, (version) => ["Head:", ...pair(version)])), "v1", 2)).toEqual([
      "pushw 0xe0",
      "pushw 0x2b",
    ]);
  });

  test("an object handle is not even an unsafe finding", () => {
    expect(lintProject(shifted(5, () => ["Head:", "ld xwa, 0xe0002a"]))).toEqual([]);
  });

  test("a named mask is not taken for an alias", () => {
    expect(
      lintProject(shifted(6, () => [".set MASK, 0xe0002b", "Head:", "and xwa, MASK"])),
    ).toEqual([]);
  });
});

test("the ROM's base is no label just because one has its value", () => {
  const files = shifted(5, () => ["Head:", "ld xwa, 0xe00000"]);
  expect(lintProject(files).map(({ fix }) => fix)).toEqual(["unsafe", "unsafe"]);
  expect(fixed(files)).toEqual(files);
  expect(headOf(fixProject(files, { unsafe: true }).files, "v1", 1)).toEqual(["ld xwa, Head"]);
});

test("data that decodes as a branch plants no label", () => {
  const files = shifted(4, () => ["Levels:", ".byte 0x68, 0x05, 0x0e, 0x0e"]);
  expect(fixed(files)).toEqual(files);
});

test("a branch into an instruction is reported as misframing, and not fixed safely", () => {
  const [finding] = lintProject(project({ v1: ["Start:", "jr 1", "ldw bc, 0x0e0e", "ret"] }));
  expect(finding).toMatchObject({
    rule: "symbolic-branch",
    fix: "unsafe",
    message: expect.stringMatching(/misframed/),
  });
});

test("a third version witnesses what two cannot", () => {
  const tree = (extra) => [
    "Head:",
    `ld xwa, ${hex(0xe0002a + 2 * extra)}`,
    ...routine("Middle", 1).toSpliced(6, 0, ...Array(extra).fill("inc 1, wa")),
    ...routine("Tail", 2),
  ];
  expect(lintProject(project({ v2: tree(0), v3: tree(0) })).map(({ fix }) => fix)).toEqual([
    "unsafe",
    "unsafe",
  ]);
  const files = fixed(project({ v1: tree(1), v2: tree(0), v3: tree(0) }));
  for (const name of ["v1", "v2", "v3"]) expect(headOf(files, name, 1)).toEqual(["ld xwa, Tail"]);
});

describe("comments that speak to diffmin", () => {
  const lint = (...lines) =>
    lintProject(project({ v1: ["Start:", ...lines, "ret"] })).map(({ rule, line, fix }) => [
      rule,
      line,
      fix,
    ]);

  test("a hint settles a verdict", () => {
    expect(lint("ld xwa, 0xe00000 ; diffmin: pointer")).toEqual([["symbolic-operand", 2, "safe"]]);
    expect(lint("ld xwa, 0xe00000 ; diffmin: constant")).toEqual([]);
    expect(lint("ld xwa, Start ; diffmin: constant")).toEqual([["no-false-symbol", 2, "safe"]]);
  });

  test("a suppression holds for its line, the next statement, or a range", () => {
    const call = "call 0xe00000";
    expect(lint(`${call} ; diffmin-ignore symbolic-branch -- the reset entry`, call)).toEqual([
      ["symbolic-branch", 3, "safe"],
    ]);
    expect(lint("; diffmin-ignore symbolic-branch", call)).toEqual([]);
    expect(
      lint("; diffmin-ignore-start symbolic-*", call, call, "; diffmin-ignore-end", call),
    ).toEqual([["symbolic-branch", 6, "safe"]]);
  });

  test("one that is unused, misspelt or unpaired is reported", () => {
    for (const comment of [
      "diffmin-ignore symbolic-branch",
      "diffmin-ignore symbolic-brunch",
      "diffmin-ignore-end",
    ]) {
      expect(lint(`push xwa ; ${comment}`)).toEqual([["unused-annotation", 2, "none"]]);
    }
  });

  test("one about a rule that is off is not judged", () => {
    expect(lint("push xwa ; diffmin-ignore ca65-style/indent")).toEqual([]);
  });
});

test.each([
  [".proc", "lda $0F"],
  [".scope", "lda Draw::count"],
])("a name for scratch memory in another %s gives %s, and only by an unsafe fix", (kind, line) => {
  const end = kind.replace(".", ".end");
  const main = [`${kind} Draw`, "count = $0F", "sta count", "rts", end, "Main:", "lda $0F", "rts"];
  expect(fixProject(ca65Project({ v1: main }), { cpu: "6502" }).changes).toEqual([]);
  const { files } = fixProject(ca65Project({ v1: main }), { cpu: "6502", unsafe: true });
  expect(linesOf(files["v1/main.s"])).toContain(line);
});

test("a label in the zero page that is defined further on gets z:", () => {
  const main = [".org $B0", "Start:", "sta $B5", "sta z:$B5", "rts", "Count:", ".byte 0"];
  const specs = { v1: { memory: [{ kind: "ram", start: 0, end: 0xff }] } };
  const { files, dropped } = fixProject(ca65Project({ v1: main }), { cpu: "6502", specs });
  expect(dropped).toEqual([]);
  expect(linesOf(files["v1/main.s"]).slice(2, 4)).toEqual(["sta z:Count", "sta z:Count"]);
});

describe("code that is copied to RAM", () => {
  const config = `
    MEMORY { ROM: start = $8000, size = $100, file = %O; RAM: start = $0801, size = $100, file = ""; }
    SEGMENTS { CODE: load = ROM; COPIED: load = ROM, run = RAM; }`;
  const fixedLine = (line, unsafe = false) => {
    const main = ["Start:", line, "rts", "Start_End:", '.segment "COPIED"', "lda #1", "rts"];
    const files = { ...ca65Project({ v1: main }), "v1/rom.cfg": config };
    const result = fixProject(files, { cpu: "6502", unsafe });
    expect(result.dropped).toEqual([]);
    return linesOf(result.files["v1/main.s"])[1];
  };

  test("is not named by the label that ends the segment before it", () => {
    expect(fixedLine("jsr $0801")).toBe("jsr Start_Sub1");
  });

  test("may not be what a store to its address means", () => {
    expect(fixedLine("sta $0802")).toBe("sta $0802");
    expect(fixedLine("sta $0802", true)).toMatch(/^sta \w+\+1$/);
  });
});
