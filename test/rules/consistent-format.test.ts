import { lower, spliced } from "../../src/engine/fix/apply.ts";
import fc from "fast-check";
import rule from "../../rules/consistent-format.ts";
import { toolchainOf } from "../../src/dialect/registry.ts";
import type { TextEdit } from "../../src/engine/edit.ts";
import { habitOf, layOut } from "../../src/engine/habit.ts";
import type { Problem, RuleContext } from "../../src/engine/rule.ts";
import type { Tree } from "../../src/engine/tree.ts";
import { SourceFile } from "../../src/source/source-file.ts";
import { lintProject } from "../support/project.ts";
import { ca65Project } from "../support/trees.ts";

const TABS = { cpu: "tlcs900", text: "\tld\ta, 0xff\n\t.byte 0x0a, 2\n" };
const COLUMNS = { cpu: "6502", text: "        lda     $FF,x\n        .byte   $0A,2\n" };
const SPACES = { cpu: "6502", text: "    LDA $ff, x\n    .byte $0a, 2\n" };

function treeOf(cpu: string, text: string): Tree {
  const files = [new SourceFile("/tree/main.s", text)];
  return { ...toolchainOf({ cpu, era: "current" }), files } as unknown as Tree;
}

/** The rule needs only text, so these trees need not build. */
function problemsIn(text: string, lead = TABS, options = {}): Problem[] {
  const problems: Problem[] = [];
  const context = {
    trees: [treeOf(lead.cpu, text)],
    lead: treeOf(lead.cpu, lead.text),
    report: (problem: Problem) => void problems.push(problem),
    count() {},
  };
  rule.check(context as unknown as RuleContext, rule.options.parse(options));
  return problems;
}

function editsOf(problems: Problem[]): TextEdit[] {
  return problems.flatMap(({ fix }) => (typeof fix === "string" ? [] : fix.edits())) as TextEdit[];
}

function formatted(text: string, lead = TABS, options = {}): string {
  const [edits = []] = lower(editsOf(problemsIn(text, lead, options))).texts.values();
  return spliced(text, 0, text.length, edits);
}

describe("fixes", () => {
  test.each([
    ["    ld\ta, b\n", "\tld\ta, b\n"],
    ["\tld a,b\r\n", "\tld\ta, b\r\n"],
    ["\tld\ta , b", "\tld\ta, b"],
    ["\tLD\tA, 0x1F\n", "\tld\tA, 0x1f\n"],
    ["  .byte\t1,2\n", "\t.byte 1, 2\n"],
    ["Loop:  ld a, b\n", "Loop:  ld\ta, b\n"],
    [".set Top_0xAB, 0xAB ; 0xAB\n", ".set Top_0xAB, 0xab ; 0xAB\n"],
    ['\t.ascii "a,0xAB","b"\n', '\t.ascii "a,0xAB", "b"\n'],
    ["\t.byte ',',';',0xA\n", "\t.byte ',', ';', 0xa\n"],
    [".if 1\n\t\tld a, b\n.endif\n nop\n", ".if 1\n\t\tld\ta, b\n.endif\n\tnop\n"],
    ["/* a\n ld a,b */\n ld a,b\n", "/* a\n ld a,b */\n\tld\ta, b\n"],
    ['\t.ascii "/*" ; /*\n nop\n', '\t.ascii "/*" ; /*\n\tnop\n'],
  ])("%j", (text, fixed) => {
    expect(formatted(text)).toBe(fixed);
    expect(problemsIn(fixed)).toEqual([]);
  });

  test("in ca65's columns", () => {
    expect(formatted("L1:     sta ($fb), y\n\t.hibytes  A, B\n", COLUMNS)).toBe(
      "L1:     sta     ($FB),y\n        .hibytes A,B\n",
    );
  });

  test("with one finding a line, and edits of only what is wrong", () => {
    const problems = problemsIn("\tnop\n  ld a,0xFF\n");
    expect(problems.map(({ at }) => at)).toEqual([5]);
    expect(editsOf(problems).map(({ text }) => text)).toEqual(["\t", "\t", ", ", "ff"]);
    expect(problems[0].values?.().corrections).toBe(
      "indent with a tab; put a tab before the operands; put one space after a comma; " +
        "write hex digits in lower case",
    );
  });

  test("keeping a trailing comment in its column", () => {
    expect(formatted("        lda 1,x         ; a\n", COLUMNS)).toBe(
      "        lda     1,x     ; a\n",
    );
    expect(formatted("\tld a, b\t\t; a\n\tld\ta, c\t; b\n")).toBe(
      "\tld\ta, b\t; a\n\tld\ta, c\t; b\n",
    );
    expect(formatted("\tld a, b ; a\n")).toBe("\tld\ta, b ; a\n");
  });
});

describe("leaves alone", () => {
  test.each([
    ["directives at the margin", '.byte 1, 2\n.include   "a.s"\n  .set  A,1\n', TABS],
    ["declarations", "speed:\t.res 1\n\t.res 5\nlimit:\t.byte 9\n.byte 1\n", COLUMNS],
    ["deeper indentation", "\t\tdec\t1, a\n", TABS],
    ["nesting", ".proc p\n  .if 1\n      NOP\n  .endif\n  RTS\n.endproc\n", SPACES],
    ["macro calls", ".macro EMIT a, b\n.endm\n  EMIT 0xAB,2\n  RegMode  0xAB,2\n", TABS],
    ["a macro's parameters", ".macro twice op\n    op\n    op\n.endmacro\n", SPACES],
    ["members of types", ".enum\n  red\n.endenum\n.struct S\n  xpos   .word\n.endstruct\n", SPACES],
    ["labels without colons", "loop\nnext  LDA #1\n  size   .set 3\n", SPACES],
    ["assignments", "  width   = 3\n  top   := 4\n", SPACES],
    ["a table padded on the left", "\t.byte   1,  2, 30\n\t.byte 100,200,250\n", TABS],
    ["a column of numbers", "\t.short    1\n\t.short   20\n\t.short 3000\n", TABS],
    ["records in columns", "\t.byte  1\n\t.short 2\n\t.long  3\n", TABS],
    ["aligned operands", "\tld\ta,   1\n\tld\txwa, 2\n", TABS],
    ["an omitted argument", "\t.fill 1,,2\n", TABS],
    ["comments", ";  LD a,0xFF\n  ; ld a,b\n# ld a,0xFF\n", TABS],
  ])("%s", (_, text, lead) => {
    expect(problemsIn(text, lead)).toEqual([]);
  });

  test.each([TABS, COLUMNS, SPACES])("what layOut writes in the habit of %j", (lead) => {
    const habit = habitOf(treeOf(lead.cpu, lead.text));
    const number = habit.syntax.hex(0xabc, 4);
    const lines = [
      { word: "lda", operands: [`${number},x`] },
      { word: "nop", operands: [] },
      { word: ".byte", operands: [number, '"a,b"'] },
      { word: ".hibytes", operands: ["A", "B"] },
    ].map((statement) => layOut(statement, habit));
    expect(problemsIn(`${lines.join("\n")}\n`, lead)).toEqual([]);
  });
});

test("spares a line that could not be assembled, where no proof would catch a wrong edit", () => {
  const files = {
    "v1/main.s": "\tnop\n\tnop\n  nop\n  unknown 0xAB\n\tret\n",
    "v1.rom": Uint8Array.of(0, 0, 0, 0x12, 0x0e),
  };
  const options = { rules: [rule.id], specs: { v1: { rom: "/project/v1.rom" } } };
  expect(lintProject(files, options).map(({ line }) => line)).toEqual([3]);
});

describe("options", () => {
  const text = "  ld a,0xFf\n  .byte\t1,2\n";

  test("override the habit", () => {
    const options = { indent: 4, mnemonicGap: 6, dataGap: "tab", operandComma: "space" };
    const more = { dataComma: "no-space", hexCase: "upper", mnemonicCase: "upper" };
    expect(formatted(text, TABS, { ...options, ...more })).toBe(
      "    LD    a, 0xFF\n    .byte\t1,2\n",
    );
  });

  test("switch each aspect off", () => {
    const off = Object.fromEntries(Object.keys(rule.options.parse({})).map((key) => [key, "off"]));
    expect(problemsIn(text, TABS, off)).toEqual([]);
    expect(formatted(text, TABS, { ...off, hexCase: "habit" })).toBe(text.replace("Ff", "ff"));
  });

  test("are checked", () => {
    expect(rule.options.safeParse({ indent: 0 }).success).toBe(false);
    expect(rule.options.safeParse({ hexcase: "upper" }).success).toBe(false);
  });
});

describe.each([TABS, COLUMNS, SPACES])("on any lines, in the habit of %j", (lead) => {
  const oneOf = fc.constantFrom<string[]>;
  const hex = lead.cpu === "6502" ? "$" : "0x";
  const operand = oneOf("a", "(x + 1)", `${hex}1f`, `${hex}1F`, `N_${hex}F`, '"a ,;"', "','", "10");
  const line = fc
    .tuple(
      oneOf("", "\t", "\t\t", "  ", "    ", "        ", "Top: ", "Top:\t"),
      oneOf("ld", "LDA", "pushw", "longword", ".byte", ".hibytes", ".set", "Macro"),
      oneOf("\t", " ", "  ", "     ", "   ", " \t"),
      fc.array(operand, { maxLength: 3 }),
      oneOf(",", ", ", " ,", ",  "),
      oneOf("", " ", " ; c", "\t; c", "    ; c"),
    )
    .map(
      ([indent, word, gap, operands, comma, end]) =>
        indent + word + gap + operands.join(comma) + end,
    );
  const settings = { seed: 1, numRuns: 300 };

  test("the quick scan passes over no finding", () => {
    // The quick scan takes only lines that have their line end.
    const agrees = (text: string) =>
      expect(formatted(`${text}\n`, lead)).toBe(`${formatted(text, lead)}\n`);
    fc.assert(fc.property(line, agrees), settings);
  });

  test("a finding points at its first edit", () => {
    const points = (text: string) => {
      const problems = problemsIn(text, lead);
      expect(problems[0]?.at).toBe(editsOf(problems)[0]?.start);
    };
    fc.assert(fc.property(line, points), settings);
  });

  test("formatting a tree by its own habit keeps the habit and the words", () => {
    const essence = (text: string) => text.replace(/[ \t]/g, "").toLowerCase();
    const stable = (lines: string[]) => {
      const own = { cpu: lead.cpu, text: `${lines.join("\n")}\n` };
      const fixed = formatted(own.text, own);
      expect(habitOf(treeOf(own.cpu, fixed))).toEqual(habitOf(treeOf(own.cpu, own.text)));
      expect(essence(fixed)).toBe(essence(own.text));
    };
    fc.assert(fc.property(fc.array(line), stable), settings);
  });
});

test("a macro that only another build defines keeps its case", () => {
  const branch = [".ifdef C128", ".macro MISSING", "\tbrk", ".endmacro", "\tMISSING", ".endif"];
  const main = [...branch, "\tnop", "\tnop", "\trts", ""].join("\n");
  const files = { ...ca65Project({ v1: [] }), "v1/main.s": main };
  const rules = lintProject(files, { cpu: "6502" }).map(({ rule }) => rule);
  expect(rules).not.toContain("consistent-format");
});
