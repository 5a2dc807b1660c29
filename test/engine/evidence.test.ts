import { fixProject, lintProject } from "../support/project.ts";
import { ca65Project, linesOf, project } from "../support/trees.ts";

const options = { cpu: "6502" };
const afterFix = (files, given = options) => linesOf(fixProject(files, given).files["v1/main.s"]);
const doubts = (files) =>
  lintProject(files, options)
    .filter(({ fix }) => fix === "unsafe")
    .map(({ message }) => message)
    .join("\n");

describe("an operand that is an address by its role alone", () => {
  /** `Main` takes $8000 to $8005. */
  const rom = (...lines) =>
    ca65Project({ v1: [".org $8000", "Main:", "ldx #1", "inx", "ldy #2", "rts", ...lines] });

  test("becomes a label in code that has a name, or that such code calls", () => {
    const files = rom("Next:", "jsr $800B", "rts", ".byte 2", "jmp $8002", ".byte 2");
    expect(afterFix(files).join()).not.toMatch(/(jsr|jmp) \$/);
  });

  test("becomes a label behind a call's data, and behind an opcode that skips", () => {
    const inline = rom("Next:", "jsr Main", '.byte "HI", 0', "jmp $8000");
    expect(afterFix(inline)).toContain("jmp Main");
    const skip = rom("Next:", "lda #1", ".byte $2C", "lda #2", "jmp $8000");
    expect(afterFix(skip)).toContain("jmp Main");
  });

  test("becomes a label in a row of jumps that nothing is seen to enter", () => {
    const files = rom(".byte 2", ...Array(3).fill("jmp $8000"));
    expect(afterFix(files).filter((line) => line === "jmp Main")).toHaveLength(3);
  });

  test("becomes a label in unused code, unless the source takes data for code elsewhere", () => {
    const unused = ["lda #1", "jmp $8000"];
    expect(afterFix(rom(...unused))).toContain("jmp Main");
    expect(afterFix(rom(".byte 2", "L8007:", ...unused))).toContain("jmp Main");
    expect(afterFix(rom(...unused, "eor $52", ".byte 2"))).toContain("jmp $8000");
  });

  test.each([
    ["among illegal bytes", [".byte $54", "eor $52", "jmp $8000", ".byte $53"], "jmp $8000"],
    ["right behind a return", ["eor $52", "bvc $8002", ".byte $53"], "bvc $8002"],
    ["that only other data jumps to", ["bvc $8009", ".byte 2", "jmp $8000"], "jmp $8000"],
    [
      "behind a jump into an instruction",
      ["jsr $8004", "jsr $8000", "jsr $8000", "jmp $8000"],
      "jsr $8000",
    ],
    [
      "of a table of one byte",
      [...Array(16).fill("bpl *+18"), "Tail:", ".res 32, $EA"],
      "bpl *+18",
    ],
  ])("stays in a line %s", (_, lines, line) => {
    expect(afterFix(rom(...lines))).toContain(line);
  });

  test("says that its line may be data, and --unsafe-fixes reaches it", () => {
    const files = rom(".byte $54", "jmp $8000", ".byte $53");
    expect(doubts(files)).toContain("may be data written as an instruction");
    expect(afterFix(files, { ...options, unsafe: true })).toContain("jmp Main");
  });

  test("stays where a branch that is always taken has a table behind it", () => {
    const files = rom("Next:", "bne Main", "lda $800C", ".byte 2", "Table:", ".byte 1");
    expect(doubts(files)).toContain("runs into bytes that are no instruction");
  });

  test("stays where it would change ROM, but not RAM", () => {
    const files = rom("Table:", ".byte 1", "Next:", "lsr $8006", "rts");
    expect(afterFix(files)).toContain("lsr $8006");
    const specs = { v1: { memory: [{ kind: "ram", start: 0x8000, end: 0xbfff }] } };
    expect(afterFix(files, { ...options, specs })).toContain("lsr Table");
  });

  test("stays where it would change ROM on the TLCS-900", () => {
    const tree = (line) => project({ v1: ["Table:", ".byte 1, 2", "Main:", line, "ret"] });
    expect(afterFix(tree("add a, (0xe00000:24)"), {})).toContain("add a, (Table:24)");
    expect(afterFix(tree("add (0xe00000:24), a"), {})).toContain("add (0xe00000:24), a");
  });

  test.each(["$8001", "$8002"])("stays where it reads %s, amid code in ROM", (address) => {
    const files = rom("Next:", `lda ${address}`, "rts");
    expect(afterFix(files)).toContain(`lda ${address}`);
    const specs = { v1: { memory: [{ kind: "ram", start: 0x8000, end: 0xbfff }] } };
    expect(afterFix(files, { ...options, specs })).not.toContain(`lda ${address}`);
  });

  test("stays where it hides another instruction", () => {
    const neverTaken = rom("Next:", "sec", "bcc $8002", "rts");
    expect(doubts(neverTaken)).toContain("hides an instruction");
    // $80A9 is `lda #$80`.
    const skip = rom("Next:", "bne $8009", "bit $80A9", "rts", ".res 157, 1", "Table:", ".byte 1");
    expect(afterFix(skip)).toContain("bit $80A9");
  });
});

test("bytes stay data where only other data jumps to them", () => {
  const tree = (...before) =>
    ca65Project({ v1: [".org $8000", "Main:", "rts", ...before, ".byte $E8, $C8, $60"] });
  expect(afterFix(tree(".byte 2", "bvs $8005", ".byte 2"))).toContain(".byte $E8, $C8, $60");
  expect(afterFix(tree("Next:", "bvs $8004", "rts"))).toContain("iny");
});

test.each(["Load", "L8003"])(
  "an instruction behind a skip keeps its line and its label %s",
  (label) => {
    const main = [
      ".org $8000",
      "Main:",
      "ldx #1",
      ".byte $2C",
      `${label}:`,
      "ldx #0",
      "stx $10",
      "rts",
    ];
    const files = ca65Project({ v1: main });
    expect(fixProject(files, { ...options, unsafe: true }).files["v1/main.s"]).toContain("ldx #0");
  },
);

test("a tiny base under an index stays a number", () => {
  const main = [".org 0", "Hours:", ".byte 0, 0, 0, 0", "Days:", ".byte 0", "Main:"];
  const specs = { v1: { memory: [{ kind: "ram", start: 0, end: 0xff }] } };
  const files = ca65Project({ v1: [...main, "lda $00,x", "adc $04,x", "rts"] });
  expect(afterFix(files, { ...options, specs }).slice(-3, -1)).toEqual([
    "lda $00,x",
    "adc z:Days,x",
  ]);
});

describe("where a second version has more bytes in the middle", () => {
  const filler = (seed) =>
    Array.from({ length: 12 }, (_, at) => `ldx #${(seed * 41 + at * 7) % 250}`);
  /** `head` has 8 bytes, so that `Up` is at $8021, or one further on. */
  const pair = (head) => {
    const tree = (extra) => [
      ...[
        ".org $8000",
        ...head(extra),
        "Middle:",
        ...filler(1),
        ...Array(extra).fill("nop"),
        "rts",
      ],
      ...[
        "Up:",
        "ldy #1",
        "inx",
        ...filler(2),
        "rts",
        "Down:",
        "dex",
        "rts",
        "Left:",
        "dey",
        "rts",
      ],
    ];
    return ca65Project({ v1: tree(0), v2: tree(1) });
  };

  test("a branch over an instruction gets a label, and no distance from another", () => {
    const lines = afterFix(pair(() => ["Main:", "lda $10", "beq *+3", "inx", "stx $10", "rts"]));
    expect(lines).toContain("beq Main_Skip1");
  });

  test("an entry that is spelt as one less than an address means that address", () => {
    const table = (extra) => ["Table:", `.word Down-1, Left-1, Up-1, $802${3 + extra}-1`];
    expect(afterFix(pair(table))[2]).toMatch(/Up-1, Table_\w+-1$/);
  });

  test.each(["", "-1"])(
    "a chosen name%s among labels outlives the sibling's stale number",
    (less) => {
      const entries = (last) =>
        `.word ${["Down", "Left", "Down", last].map((each) => each + less).join(", ")}`;
      const table = (extra) => ["Table:", entries(extra ? "$8021" : "Up")];
      expect(afterFix(pair(table))[2]).toBe(entries("Up"));
    },
  );
});

describe("a call to an address that two banks have", () => {
  const banked = (first, second, secondAt = "$8000") => {
    const lines = ['.segment "A"', ...first, '.segment "B"', ...second];
    const config = [
      `MEMORY { A: start = $8000, size = $40, file = %O, fill = yes, bank = 0;`,
      `B: start = ${secondAt}, size = $20, file = %O, fill = yes, bank = 1; }`,
      "SEGMENTS { A: load = A, type = ro; B: load = B, type = ro; }",
    ];
    return { ...ca65Project({ v1: lines }), "v1/rom.cfg": config.join("\n") };
  };
  const nops = (count) => Array(count).fill("nop");
  const own = ["Beep:", "inx", "rts"];
  /** `Draw` is at $8009. */
  const other = ["Other:", ...nops(8), "rts", "Draw:", "iny", "rts"];

  test("means its own bank", () => {
    const files = banked(["Main:", "lda #1", "sta $0200", "jsr $8009", "rts", ...own], other);
    expect(afterFix(files)).toContain("jsr Beep");
  });

  test("is in doubt once the other bank's number is stored into ROM", () => {
    const main = (bank) => ["Main:", `lda #${bank}`, "sta $8000", "jsr $8009", "rts", ...own];
    expect(afterFix(banked(main(0), other))).toContain("jsr Beep");
    expect(afterFix(banked(main(1), other))).toContain("jsr $8009");
    expect(doubts(banked(main(1), other))).toContain("another bank may have been selected");
  });

  test("is in doubt where a routine stores that number", () => {
    const main = ["Main:", "lda #1", "jsr Select", "jsr $8009", "rts", ...own];
    expect(afterFix(banked([...main, "Select:", "sta $8000", "rts"], other))).toContain(
      "jsr $8009",
    );
  });

  test("is in doubt in a stub that both banks have, unless only its own has a routine there", () => {
    const stub = (name) => [`${name}:`, "sta $8000", "jmp $8006"];
    const files = banked([...stub("ToB"), ...own], [...stub("ToA"), "Draw:", "iny", "rts"]);
    expect(afterFix(files).filter((line) => line === "jmp $8006")).toHaveLength(2);
    expect(afterFix(banked([...stub("ToB"), ...own], stub("ToA")))).toContain("jmp Beep");
  });

  test("is in doubt where the caller stays while the banks change", () => {
    const first = ["Main:", "jsr $8020", "rts", ".res 28, 1", ...own];
    expect(doubts(banked(first, other, "$8020"))).toContain("this code stays");
  });

  test("is in doubt beside a call that only the other bank can answer", () => {
    const first = ["Main:", "jsr $800C", "jsr $8009", "nop", "nop", "rts", ...own];
    expect(doubts(banked(first, [...other, "nop", "Clear:", "rts"]))).toContain("code around it");
  });
});

test("an entry that is spelt as an address less one keeps that, though a label stands just before", () => {
  const code = ["Main:", "ldx #1", "bne Done", "inx", "Done:", "rts", "Other:", "lda #1", "rts"];
  const table = ["iny", "Third:", "iny", "rts", "Table:", ".word Third-1, Main-1, $8006-1"];
  const lines = afterFix(ca65Project({ v1: [".org $8000", ...code, ...table] }));
  expect(lines.at(-1)).toBe(".word Third-1, Main-1, Other-1");
});
