import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { allRules } from "../../../rules/index.ts";
import { Memos } from "../../../src/commands/incremental/memo.ts";
import { Observer } from "../../../src/commands/incremental/observer.ts";
import { compareOrRecall } from "../../../src/commands/incremental/recalled-report.ts";
import { hasKnownReach } from "../../../src/commands/incremental/rule-reach.ts";
import { Variant } from "../../../src/commands/incremental/variant.ts";
import { openPair } from "../../../src/commands/open-pair.ts";
import { comparePair } from "../../../src/commands/report.ts";
import { locality } from "../../../src/dialect/gas/locality.ts";
import { tallyByRule } from "../../../src/report/formats/tally.ts";
import { diskFileSystem } from "../../../src/source/file-system.ts";
import { Sources } from "../../../src/source/sources.ts";
import { scratch, writeFiles } from "../../support/scratch.ts";
import { lines, LINK_SCRIPT } from "../small-trees.ts";

type Files = Record<string, string>;

const GAS = {
  "main.s": lines('\t.include "macros.s"', "Reset_Point:", "\tnop", "MORE", '\t.include "code.s"'),
  "macros.s": lines(
    "\t.set Volume_Steps, 4",
    ...[".macro pointer to", "\t.long \\to", "\tldw\twa, 0x10", ".endm"],
    ...[".macro title words", '\t.ascii "\\words"', ".endm"],
    ...[".macro counted", "Counted_Point\\@:", "\tnop", ".endm"],
  ),
  "code.s": lines(
    "; Runs one step",
    "Step_Forward:",
    "\tcall\tWork_Routine",
    "\tcall\tOther_Routine",
    "\tldw\tbc, Volume_Steps",
    "\tret",
    "Work_Routine:",
    "\tldw\tde, 0x20",
    "\tjr\tnz, 0",
    "\tret",
    "Other_Routine:",
    "\tld\ta, 0x07",
    "\tret",
    "Titled_Routine:",
    "\ttitle Titled_Routine",
    "\tpointer Other_Routine",
    "\tcounted",
    "\t.byte 1, 2",
  ),
  "rom.ld": LINK_SCRIPT,
};

const CA65 = {
  "main.s": lines("Reset_Point:", "    nop", "MORE", '.include "code.s"'),
  "code.s": lines(
    ".charmap $41, $01",
    "Work_Routine:",
    "@again:",
    "    lda #$20 ; a blank",
    "    asl a",
    "    bne @again",
    "    jsr Work_Routine",
    "    jmp *",
    '    .byte "A"',
  ),
  "rom.cfg": "MEMORY { ROM: start = $8000, size = $100; }\nSEGMENTS { CODE: load = ROM; }\n",
};

/** v2 has one more instruction at its start. */
function pairOf(tree: Files): Files {
  const version = (name: string, more: string) =>
    Object.entries(tree).map(([path, text]) => [`${name}/${path}`, text.replace("MORE\n", more)]);
  return Object.fromEntries([...version("v1", ""), ...version("v2", "\tnop\n")]);
}

function remembered(files: Files) {
  const [cwd, folder] = [scratch(files), join(scratch(), "cache")];
  const job = () => openPair("v1", "v2", { cwd });
  let wholeRuns = 0;
  const report = () =>
    compareOrRecall(job(), (each) => (wholeRuns++, comparePair(each)), { folder, leastLines: 0 });
  report();
  const memos = join(scratch(), "memos");
  const observer = new Observer(diskFileSystem);
  const { workspace } = comparePair({ ...job(), sources: new Sources(observer) });
  new Memos(memos, job(), "").store({ workspace, observer, result: "", withStretches: true });
  const edit = (from: string, to: string, where = "") => {
    const edited = Object.entries(files)
      .filter(([path]) => path.includes(where))
      .map(([path, text]) => [path, text.replaceAll(from, () => to)]);
    expect(edited.some(([path, text]) => text !== files[path])).toBe(true);
    writeFiles(cwd, Object.fromEntries(edited));
  };
  const isHarmless = () => {
    const now = job();
    const recalled = new Memos(memos, now, "").recall(new Observer(diskFileSystem));
    return [...recalled].some(({ memo, changed }) => Variant.of(memo, now, changed));
  };
  return { folder, edit, isHarmless, report, wholeRuns: () => wholeRuns };
}

function isHarmless(tree: Files, from: string, to: string, where?: string) {
  const project = remembered(pairOf(tree));
  project.edit(from, to, where);
  return project.isHarmless();
}

describe("an edit in GNU syntax", () => {
  test.each([
    ["a comment", "one step", "a step"],
    ["a comment beside a finding", "nz, 0", "nz, 0 ; no way"],
    ["a comment in a macro", "\tldw\twa", "; Sixteen\n\tldw\twa"],
    ["a number's base", "0x20", "32"],
    ["other words for the same statement", ".byte 1, 2", ".byte 1, 1 + 1"],
    ["the layout of a line with a symbol", "ldw\tbc, Vol", "LDW bc,Vol"],
    ["a label's name everywhere", "Work_Routine", "Busy_Routine"],
    ["a label's name, to a short one", "Work_Routine", "Busy"],
    ["a label's name, also as a macro's argument", "Other_Routine", "Second_Routine"],
    ["a new label", "\tld\ta,", "Seventh_Heaven:\n\tld\ta,"],
    ["a label that nothing uses", "Step_Forward:\n", ""],
  ])("is harmless: %s", (_, from, to) => {
    expect(isHarmless(GAS, from, to)).toBe(true);
  });

  test.each([
    ["a comment in one tree", "one step", "a step", "v1/"],
    ["a comment beside a change", "\tnop\n\t.include", "\tnop\n; On\n\t.include", "main.s"],
    ["a comment that speaks to diffmin", "0x20", "0x20 ; diffmin: pointer", ""],
    ["a block comment", "; Runs one step", "/* Runs one step", ""],
    ["a notice that the file is generated", "; Runs one step", "; Do not edit", ""],
    ["line ends", "\n", "\r\n", "code.s"],
    ["a value", "0x20", "0x21", ""],
    ["an equate", "Steps, 4", "Steps, 5", ""],
    ["a macro's body", "0x10", "16", ""],
    ["a name for its value", "bc, Volume_Steps", "bc, 4", ""],
    ["one name for another", "call\tOther_Routine", "call\tWork_Routine", ""],
    ["an instruction for its bytes", "\tld\ta, 0x07", "\t.byte 0x21, 0x07", ""],
    ["the code of a line with a finding", "nz, 0", "nz, 0x0", ""],
    ["a label's name but not its use", "Work_Routine:", "Busy_Routine:", ""],
    ["a label's name, to one that is taken", "Work_Routine", "Volume_Steps", ""],
    ["a label's name, to one that a macro makes", "Work_Routine", "Counted_Point2", ""],
    ["a label's name, to a register's", "Work_Routine", "xhl", ""],
    ["a label's name, to an address", "Work_Routine", "LABEL_E00012", ""],
    ["a label's name that a macro makes text of", "Titled_Routine", "Named_Routine", ""],
    ["a label that is there already", "\tld\ta,", "Step_Forward:\n\tld\ta,", ""],
    ["one new label twice", "\tret", "Way_Out:\n\tret", ""],
    ["a new label in a macro", "\tldw\twa", "Inner_Point:\n\tldw\twa", ""],
    ["a label that is used", "Work_Routine:\n", "", ""],
    ["the link script", "0xe00000", "0xe00000 ", ""],
  ])("takes the whole job: %s", (_, from, to, where) => {
    expect(isHarmless(GAS, from, to, where)).toBe(false);
  });

  test.each([
    ["pastes", { "macros.s": `${GAS["macros.s"]}.macro go a\n\tcall \\a\\()_Routine\n.endm\n` }],
    ["else names", { "rom.ld": `ENTRY(Work_Routine)\n${LINK_SCRIPT}` }],
  ])("takes the whole job: a name that something %s", (_, others) => {
    expect(isHarmless({ ...GAS, ...others }, "Work_Routine", "Busy_Point", "code.s")).toBe(false);
  });
});

test("a name is not free to change where it is a macro's default argument", () => {
  const macros = GAS["macros.s"].replace("title words", "title words=Step_Forward");
  const tree = { ...GAS, "macros.s": macros, "code.s": `${GAS["code.s"]}\ttitle\n` };
  expect(isHarmless(tree, "Step_Forward", "Step_Onward")).toBe(false);
});

test("the names of sections are bound, with whatever is pasted into them", () => {
  const patterns = locality.boundNames("\t.section .text.\\name\\()_end\n\t.section Boot\n");
  const isBound = (name: string) => patterns.some((each) => new RegExp(`^${each}$`).test(name));
  expect([".text.a_end", "Boot", "Boots"].map(isBound)).toEqual([true, true, false]);
});

describe("an edit for ca65", () => {
  test.each([
    ["a comment", "a blank", "a space", true],
    ["a number's base", "#$20", "#32", true],
    ["an implied operand", "asl a", "asl", true],
    ["a label's name", "Work_Routine", "Busy_Routine", true],
    ["a label's name, to a mnemonic", "Work_Routine", "lda", false],
    ["a label that ends a scope", "    asl a", "Middle_Point:\n    asl a", false],
    ["a mapped character for its code", '"A"', "$41", false],
    ["the location counter for a number", "jmp *", "jmp $0000", false],
    ["a comment that may go on", "a blank", "a blank \\", false],
  ])("%s", (_, from, to, expected) => {
    expect(isHarmless(CA65, from, to)).toBe(expected);
  });

  test("may not respell a value whose notation was weighed", () => {
    // In hex, the two halves would be a pointer that is written as numbers.
    const codeFor = (low: string) =>
      lines(
        ...[
          "    clc",
          "    cld",
          "    lda #%10000000",
          "    sta $11",
          "    sec",
          `    lda #$${low}`,
        ],
        ...["    sta $10", "    jmp ($0010)", "Work_Routine:", "    inx", "    rts"],
      );
    const files = { ...pairOf(CA65), "v1/code.s": codeFor("0F"), "v2/code.s": codeFor("10") };
    const project = remembered(files);
    project.edit("#%10000000", "#$80");
    expect(project.isHarmless()).toBe(false);
    project.edit("#%10000000", "#%10000000 ; high");
    expect(project.isHarmless()).toBe(true);
  });
});

test("the reach of each rule that is on by default is known", () => {
  const unknown = allRules.filter((rule) => rule.severity !== "off" && !hasKnownReach({ rule }));
  expect(unknown.map(({ id }) => id)).toEqual([]);
});

describe("a recalled report", () => {
  test("has its findings on their new lines, and makes a whole run only for their texts", () => {
    const main = GAS["main.s"].replace("MORE", `MORE${"\n\tscf".repeat(8)}`);
    const project = remembered(pairOf({ ...GAS, "main.s": main }));
    project.edit("; Runs one step", "; Runs\n; one step");
    const { findings } = project.report().report;
    const branch = findings.find(({ rule }) => rule === "symbolic-branch");
    expect(branch).toMatchObject({ line: 10, sourceLine: "\tjr\tnz, 0" });
    expect(project.wholeRuns()).toBe(1);
    expect(branch.message).toContain("written as a number");
    expect(project.wholeRuns()).toBe(2);
  });

  test("previews the name that a comment gives now", () => {
    const main = GAS["main.s"].replace("MORE", `MORE${"\n\tscf".repeat(8)}`);
    const code = `${GAS["code.s"]}\tcalr\t1\n\tret\n; Ring bell\n\tscf\n\tret\n`;
    const project = remembered(pairOf({ ...GAS, "main.s": main, "code.s": code }));
    project.edit("; Ring bell", "; Sound horn");
    const { findings } = project.report().report;
    const call = findings.find(({ sourceLine }) => sourceLine.includes("calr"));
    expect(project.wholeRuns()).toBe(1);
    expect(JSON.stringify(call.preview())).toContain("SoundHorn_Sub");
  });

  test("counts the same findings as waiting, and judges them only when asked", () => {
    const main = GAS["main.s"].replace("MORE", `MORE${"\n\tscf".repeat(8)}\n\tadd\twa, 64`);
    const files = pairOf({ ...GAS, "main.s": main });
    const respelt = files["v2/main.s"].replace("wa, 64", "wa, 0x40");
    const project = remembered({ ...files, "v2/main.s": respelt });
    const { report } = project.report();
    const sharing = tallyByRule(report).find(({ rule }) => rule === "shared-file-identical");
    expect(sharing).toMatchObject({ total: 1, waiting: 1 });
    expect(project.wholeRuns()).toBe(1);
    expect(report.findings.find(({ waits }) => waits).fix).toBe("safe");
    expect(project.wholeRuns()).toBe(2);
  });

  test.each([
    ["deleted", (file: string) => rmSync(file)],
    ["cut short", (file: string) => writeFileSync(file, readFileSync(file).subarray(0, 100))],
    [
      "altered",
      (file: string) =>
        writeFileSync(file, readFileSync(file, "latin1").replaceAll("0x20", "0x21"), "latin1"),
    ],
  ])("is made afresh where its memo was %s", (_, damage) => {
    const project = remembered(pairOf(GAS));
    const expected = project.report().report.score;
    for (const name of readdirSync(project.folder)) damage(join(project.folder, name));
    expect(project.report().report.score).toEqual(expected);
    expect(project.wholeRuns()).toBe(2);
  });

  test("leaves at most four memos, which git ignores", () => {
    const project = remembered(pairOf(GAS));
    for (let value = 1; value <= 6; value++) {
      project.edit("0x20", `0x2${value}`);
      project.report();
    }
    expect(readdirSync(project.folder)).toHaveLength(5);
    expect(readFileSync(join(project.folder, ".gitignore"), "utf8")).toBe("*\n");
  });
});
