import { toolchainOf } from "../../src/dialect/registry.ts";
import { habitOf, layOut } from "../../src/engine/habit.ts";
import type { Tree } from "../../src/engine/tree.ts";
import { SourceFile } from "../../src/source/source-file.ts";

function habitOfText(cpu: string, ...texts: string[]) {
  const files = texts.map((text, index) => new SourceFile(`/tree/${index}.s`, text));
  return habitOf({ ...toolchainOf({ cpu, era: "current" }), files } as unknown as Tree);
}

const statement = (word: string, ...operands: string[]) => ({ word, operands });

describe("habitOf", () => {
  test("gives an empty tree the custom of its syntax", () => {
    expect(layOut(statement("ld", "a", "0xFF"), habitOfText("tlcs900", ""))).toBe("\tld\ta, 0xff");
    expect(layOut(statement("lda", "$ff", "x"), habitOfText("6502"))).toBe("        lda     $FF,x");
  });

  test("follows the majority, for instructions and data apart", () => {
    const text =
      "  LD A,0xFE\n  ADD A,0x1C\n\tld\tb, 0xab\n\t.byte\t1, 2\n\t.long\tA, B\n .byte 1,2\n";
    expect(habitOfText("tlcs900", text)).toMatchObject({
      instruction: { indent: "  ", gap: "space", comma: "," },
      directive: { indent: "\t", gap: "tab", comma: ", " },
      hexCase: "upper",
      mnemonicCase: "upper",
    });
  });

  test("tells a column from one space, though a long word overruns it", () => {
    const column = "\tld   a, b\n\tcall Far\n\tpushw 1\n\tldirw\n";
    expect(habitOfText("tlcs900", column).instruction.gap).toBe(5);
    expect(habitOfText("6502", "  lda #1\n  sta 2\n  jsr   Far\n").instruction.gap).toBe("space");
  });

  test("learns nothing from macro calls, comments, strings or other directives", () => {
    const text =
      '.macro TEXT s\n.endm\n.set A, 1\n.set B, 2\n  TEXT 0xAA,1\n  TEXT 0xBB,2\n\tld\ta, 0xcc ; 0xDD\n\t.ascii "0xEE"\n';
    expect(habitOfText("tlcs900", text)).toMatchObject({
      instruction: { indent: "\t", gap: "tab", comma: ", " },
      directive: { indent: "\t" },
      hexCase: "lower",
      mnemonicCase: "lower",
    });
  });

  test("weighs all of a large tree, not its first lines", () => {
    const habit = habitOfText("tlcs900", "\tnop\n".repeat(20_000), " NOP\n".repeat(30_000));
    expect(habit).toMatchObject({ instruction: { indent: " " }, mnemonicCase: "upper" });
  });

  test("does not fall into step with a repeating pattern", () => {
    const habit = habitOfText("tlcs900", ` nop\n${"\tnop\n".repeat(9)}`.repeat(1000).trimEnd());
    expect(habit.instruction.indent).toBe("\t");
  });
});

describe("layOut", () => {
  const upper = habitOfText("tlcs900", ".macro addr24 a\n.endm\n  LD   A,0xFE\n\t.byte 1, 2\n");

  test.each([
    [statement("ret"), "  RET"],
    [statement("ld", "xwa", "Table_0xab + 0xab"), "  LD   xwa,Table_0xab + 0xAB"],
    [statement("pushw", "0xe0"), "  PUSHW 0xE0"],
    [statement(".byte", "0x0a", "10"), "\t.byte 0x0A, 10"],
    [statement(".ascii", '"0xab,c"'), '\t.ascii "0xab,c"'],
    [statement("addr24", "Far"), "  addr24 Far"],
  ])("%j", (given, line) => {
    expect(layOut(given, upper)).toBe(line);
  });

  test("spaces a comma inside an operand, but not one in parentheses", () => {
    const habit = habitOfText("6502", "\tlda $ab, x\n");
    expect(layOut(statement("sta", "$CAFE,y"), habit)).toBe("\tsta $cafe, y");
    expect(layOut(statement("sta", "($AB,x)"), habit)).toBe("\tsta ($ab,x)");
  });
});
