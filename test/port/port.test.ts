import { check, CPUS, pairOptions, SYNTAXES } from "../properties/cases.ts";
import { filesOf, generatePair } from "../support/generate.ts";
import { ca65Project, hex, linesOf, project, routine, shifted } from "../support/trees.ts";
import { expectPortedAsWritten, port, steps } from "./porting.ts";

test("an insertion is decoded, and numeric addresses follow it", () => {
  const summary = expectPortedAsWritten(shifted(4, (_, tail) => ["Head:", `call ${hex(tail)}`]));
  expect(summary).toMatchObject({
    carriedBytes: 78,
    decodedBytes: 2,
    unclassifiedBytes: 0,
    doubtfulNames: [],
  });
});

test("strings, tables, padding, constants and variables keep their form", () => {
  const tree = (version) => [
    `.set VERSION, ${version}`,
    `.equ Level, ${hex(0x400 + 16 * version)}`,
    ...routine("First", 1).toSpliced(3, 0, "ld a, (Level:16) ; the volume"),
    "Title:",
    `.asciz "${version === 1 ? "Harpsicord" : "Harpsichord!"}"`,
    ...routine("Second", 2),
    "Table:",
    ".long First",
    `.long ${version === 1 ? "Title" : "Second"}`,
    ".long Second",
    `.fill ${102 - 2 * version}, 1, 0xff`,
    ".byte VERSION",
  ];
  expectPortedAsWritten(project({ v1: tree(1), v2: tree(2) }));
});

test("a removed routine takes its name and comment with it", () => {
  const [first, last] = [routine("First", 1), routine("Last", 3)];
  const files = project({
    v1: [
      ...first,
      "; No longer needed.",
      "Removed:",
      "push xiz",
      "extz wa",
      "pop xiz",
      "reti",
      ...last,
    ],
    v2: [...first, ...last],
  });
  expect(expectPortedAsWritten(files).droppedNames).toEqual(["Removed"]);
});

test("new code gets names from its role", () => {
  const tree = (added) => [...routine("Wait", 1).toSpliced(6, 0, ...added), ...routine("Last", 2)];
  expectPortedAsWritten(
    project({ v1: tree([]), v2: tree(["Wait_Loop1:", "dec 1, wa", "jr nz, Wait_Loop1"]) }),
  );
});

test("a bitmap takes the new content", () => {
  const bitmap = (mark) =>
    Uint8Array.from({ length: 300 }, (_, at) => (at === 150 ? mark : (at * at) >> 3));
  const tree = [...routine("Draw", 1), "Logo:", '.incbin "logo.bin"'];
  const { files } = port({
    ...project({ v1: tree, v2: tree }),
    "v1/logo.bin": bitmap(1),
    "v2/logo.bin": bitmap(2),
  });
  expect([...files.get("/project/new/logo.bin")]).toEqual([...bitmap(2)]);
});

test("a label at the very start stays with its code when new bytes come before it", () => {
  const [first, last] = [routine("First", 1), routine("Last", 2)];
  expectPortedAsWritten(
    project({ v1: [...first, ...last], v2: [".byte 0x1f, 0x1f, 0x81", ...first, ...last] }),
  );
});

test("bytes of no known kind are listed", () => {
  const tree = (added) => [...routine("First", 1), ...added, ...routine("Last", 2)];
  const { summary } = port(project({ v1: tree([]), v2: tree([".byte 0x1f, 0x1f, 0x81"]) }));
  expect(summary.unclassified).toEqual([{ address: 0xe00025, size: 3, file: "main.s", line: 15 }]);
});

test.each(SYNTAXES)("a generated %s tree is ported to exactly its sibling's image", (syntax) => {
  check(pairOptions(syntax), 25, (options) => {
    const { summary } = port(filesOf(generatePair(options)), CPUS[syntax]);
    expect(summary.notes.filter((note) => note.includes("one new file"))).toEqual([]);
  });
});

describe("in ca65's idiom", () => {
  test("a label without its colon moves with its routine", () => {
    const body = (name, first) => `${name}\n\t${steps(first).join("\n\t")}\n\trts\n`;
    const [draw, beep] = [body("draw", 0), body("beep", 100)];
    const head = ".feature labels_without_colons\n\tjsr draw\n\tjmp beep\n";
    const files = {
      ...ca65Project({ v1: [], v2: [] }),
      "v1/main.s": head + draw + beep,
      "v2/main.s": head + beep + draw,
    };
    const labels = port(files, "6502")
      .text("main.s")
      .match(/^(draw|beep)/gm);
    expect(labels).toEqual(["beep", "draw"]);
  });

  test("a branch whose label has moved out of reach gets its new target", () => {
    const added = Array.from({ length: 70 }, (_, at) => `ora #${at}`);
    const rest = [...steps(200), ...steps(40), ...steps(60), "rts"];
    const v1 = [...steps(0), "beq Done", ...steps(100), "Done:", ...rest];
    const v2 = [
      ...steps(0),
      "beq Near",
      ...steps(100),
      "Near:",
      ...added,
      "Done:",
      ...rest,
      "jmp Done",
    ];
    const lines = linesOf(
      port(ca65Project({ v1: [...v1, "jmp Done"], v2 }), "6502").text("main.s"),
    );
    expect(lines[20]).toMatch(/^beq (?!Done)\w+$/);
  });

  test("a constant outlives the macro call that made it", () => {
    const macro = [".macro message name, text", "name = 7", ".byte text", ".endmacro"];
    const tree = (call) => [...macro, ...steps(0), "lda #FULL", "rts", call, ...steps(100), "rts"];
    const files = ca65Project({ v1: tree('message FULL, "Disk full"'), v2: tree("FULL = 7") });
    expect(linesOf(port(files, "6502").text("main.s"))).toContain("FULL = $07");
  });

  test("a macro that fills a table in another segment is kept", () => {
    const macro = [
      ".macro entry",
      ".pushseg",
      '.segment "TABLE"',
      ".byte 1, 2, 3",
      ".popseg",
      ".endmacro",
    ];
    const tree = (added) => [
      ...macro,
      "entry",
      ...steps(0),
      ...added,
      "entry",
      ...steps(100),
      "rts",
    ];
    const config = `MEMORY { ROM: start = $8000, size = $100, file = %O; }
      SEGMENTS { CODE: load = ROM; TABLE: load = ROM; }`;
    const files = {
      ...ca65Project({ v1: tree([]), v2: tree(["inx"]) }),
      "v1/rom.cfg": config,
      "v2/rom.cfg": config,
    };
    expect(linesOf(port(files, "6502").text("main.s")).toSorted()).toEqual(
      linesOf(files["v2/main.s"]).toSorted(),
    );
  });
});
