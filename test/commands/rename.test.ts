import { chmodSync } from "node:fs";
import { join } from "node:path";
import { keepColumns } from "../../src/commands/rename/columns.ts";
import { rename } from "../../src/index.ts";
import { run } from "../support/cli.ts";
import { scratch } from "../support/scratch.ts";
import { contentsOf, lines, LINK_SCRIPT, textOf } from "./small-trees.ts";

const program = (play: string, stop: string, ...start: string[]) =>
  lines(
    "Reset:",
    ...start,
    `\tcall\t${play}\t; then ${play}_End`,
    `\tcall\t${stop}`,
    "\tret",
    `; ${play}: sounds a note.`,
    `${play}:`,
    "\tldw\twa, 0x1234",
    `\tjr\tz, ${play}_Skip2`,
    "\tldw\tbc, 0x5678",
    `${play}_Skip2:`,
    `\tjr\tnz, ${play}_Quiet`,
    "\tldw\tde, 0x1357",
    `${play}_Quiet:`,
    "\tret",
    `${play}_End:`,
    `${stop}:`,
    "\tld\txhl, 0x24681357",
    "\tld\txix, 0x11223344",
    "\tret",
    '\t.ascii\t"Note_On  failed"',
  );
const tree = (name: string, text: string) => ({
  [`${name}/main.s`]: text,
  [`${name}/rom.ld`]: LINK_SCRIPT,
});
const pair = () => ({
  ...tree("v1", program("Note_On", "Note_On_All")),
  ...tree("v2", program("Note_On", "Note_On_All", "\tscf")),
});
const renamed = (files: Record<string, string>, ...trees: string[]) => {
  const cwd = scratch(files);
  return { cwd, ...rename("Note_On", "Voice_Play", trees, { cwd }) };
};

test("renames the label, those derived from it and comments, but no string or other routine", () => {
  const { cwd, unchanged } = renamed(pair());
  expect(textOf(cwd, "v1/main.s")).toBe(program("Voice_Play", "Note_On_All"));
  expect(textOf(cwd, "v2/main.s")).toBe(program("Voice_Play", "Note_On_All", "\tscf"));
  expect(unchanged.filter(({ file }) => file === "v1/main.s")).toMatchObject([
    { name: "Note_On", line: 20, reason: "it is in a string" },
    { name: "Note_On_All", line: 16 },
  ]);
});

test("follows the place, where an older version has the name on other code", () => {
  const { cwd, notes } = renamed({ ...pair(), "v1/main.s": program("Old_Play", "Note_On") });
  expect(textOf(cwd, "v1/main.s")).toBe(program("Voice_Play", "Note_On"));
  expect(notes).toContain("In v1, Note_On stands on other code, and keeps its name.");
});

test("does not give the name of a new routine to the one that follows it", () => {
  const text = program("Other", "Last");
  const added = text.replace("Last:", "Note_On:\n\tldw\tiz, 0x4242\n\tret\nLast:");
  const { cwd, notes } = renamed({
    ...tree("v1", text.replaceAll("Last", "Tail")),
    ...tree("v2", added),
  });
  expect(textOf(cwd, "v1/main.s")).not.toContain("Voice_Play");
  expect(notes).toContain("v1 has no label at that place.");
});

test("writes only the named trees, and says which still have the name", () => {
  const files = { ...pair(), "diffmin.json": '{"trees":{"v1":{},"v2":{}}}' };
  const { cwd, notes, unchanged } = renamed(files, "v2");
  expect(textOf(cwd, "v1/main.s")).toBe(files["v1/main.s"]);
  expect(notes).toContain("v1 was not named, and still has Note_On.");
  expect(unchanged.map(({ file }) => file)).not.toContain("v1/main.s");
});

test("reaches C, headers, link scripts and symbol files, and keeps their columns", () => {
  const around = (name: string, pad: (width: number) => string) => ({
    "v2/c/menu.c": lines(
      '#include "../../include/labels.h"',
      '#include "Note_On.h"',
      `/* Calls\n   ${name}. */`,
      `void *menu[] = { &${name},${pad(12)}"Note_On" }; // ${name}_End`,
      `char x asm("${name}"), Note_Only;`,
    ),
    "include/labels.h": `extern char ${name};\r\n`,
    "v2/c/menu_link.ld": lines(`${name}${pad(14)}= 0xE0000A;`, "Reset         = 0xE00000;"),
    "v2.sym": lines("Reset         00E00000", `${name}${pad(14)}00E0000A`),
  });
  const withName = (name: string) => around(name, (width) => " ".repeat(width - name.length));
  const { cwd, unchanged } = renamed({
    ...pair(),
    ...withName("Note_On"),
    "NOTES.md": "See Note_On.\n",
    "diffmin.json": '{"trees":{"v1":{},"v2":{"symbols":"v2.sym"}}}',
  });
  expect(contentsOf(cwd)).toMatchObject({
    ...withName("Voice_Play"),
    "NOTES.md": "See Note_On.\n",
  });
  expect(
    unchanged.filter(({ file }) => !file.endsWith(".s")).map(({ file, line }) => `${file}:${line}`),
  ).toEqual(["v2/c/menu.c:2", "v2/c/menu.c:5", "NOTES.md:1"]);
});

test("leaves the path of an include, in code and in comments", () => {
  const main = (name: string) => lines(`\tcall\t${name} ; in Note_On.s`, '\t.include\t"Note_On.s"');
  const { cwd, unchanged } = renamed({
    ...tree("v1", main("Note_On")),
    "v1/Note_On.s": "Note_On:\tret\n",
  });
  expect(textOf(cwd, "v1/main.s")).toBe(main("Voice_Play"));
  expect(unchanged.at(-1)).toMatchObject({ line: 2, reason: "it is in the path of an include" });
});

test("renames in block comments, and keeps the line ends where a label outgrows its column", () => {
  const text = "/* Notes\r\n   Note_On plays */\r\nNote_On:    ret\r\n";
  const cwd = scratch(tree("v1", text));
  rename("Note_On", "Voice_Play_Note", [], { cwd });
  expect(textOf(cwd, "v1/main.s")).toBe(
    "/* Notes\r\n   Voice_Play_Note plays */\r\nVoice_Play_Note:\r\n            ret\r\n",
  );
});

test("renames across the modules and scopes of ca65", () => {
  const files = (name: string) => ({
    "game/main.s": lines(`.import ${name}`, '.segment "CODE"', `reset: jsr ${name}`, "  rts"),
    "game/note.s": lines(
      `.export ${name}`,
      '.segment "CODE"',
      `.proc ${name}`,
      "again: dex",
      "  rts",
      ".endproc",
      `  jmp ${name}::again`,
    ),
    "game/rom.cfg": "MEMORY { ROM: start = $8000, size = $100; } SEGMENTS { CODE: load = ROM; }",
    "diffmin.json": '{"trees":{"game":{"modules":["main.s","note.s"]}}}',
  });
  expect(contentsOf(renamed(files("Note_On")).cwd)).toEqual(files("Voice_Play"));
});

test("takes a generated file as renamed where its C source is, and does not write it", () => {
  const generated = { "v1/generated/tick.s": "\tjp\tNote_On\n" };
  const { cwd, notes } = renamed({
    ...tree("v1", lines("Note_On:", "\tret", '\t.include\t"generated/tick.s"')),
    ...generated,
    "v1/tick.c": "void tick(void) { Note_On(); }\n",
  });
  expect(contentsOf(cwd)).toMatchObject(generated);
  expect(notes.join()).toContain("v1/generated/tick.s has the old name until");
});

const withLines = (...more: string[]) => ({
  "v1/main.s": program("Note_On", "Note_On_All") + lines(...more),
});

test.each([
  ["a label", "Reset", {}, "Reset means something else in v1"],
  ["a derived label", "New", withLines("New_End:"), "New_End means something else in v1"],
  ["a macro", "New", withLines(".macro New", ".endm"), "New means something else"],
  ["an inactive branch", "New", withLines(".if 0", "New:", ".endif"), "New is in use already"],
  ["a name in C", "New", { "v1/a.c": "int New;" }, "New is in use already"],
  ["a keyword of C", "int", { "v1/a.c": "char Note_On;" }, "cannot be a name in C"],
  ["no name", "1 2", {}, "cannot be the name of a symbol"],
  ["a register", "xwa", withLines("\tld\txbc, Note_On"), "nothing was renamed"],
  [
    "a read-only file",
    "New",
    { "v1/lib/a.c": "char Note_On;", "diffmin.json": '{"trees":{"v1":{}},"readOnly":["v1/lib"]}' },
    "is read-only by diffmin.json",
  ],
  [
    "a generated file",
    "New",
    { ...withLines('\t.include\t"generated/a.s"'), "v1/generated/a.s": "\tjp\tNote_On\n" },
    "is generated",
  ],
])("refuses, and writes nothing: %s", async (_, name, more, message) => {
  const files = { ...pair(), ...more };
  const cwd = scratch(files);
  const { status, stderr } = await run(["rename", "Note_On", name], { cwd });
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
  expect(contentsOf(cwd)).toEqual(files);
});

test("suggests a name for one that no tree has", async () => {
  const { stderr } = await run(["rename", "Note_on", "New"], { cwd: scratch(pair()) });
  expect(stderr).toContain('Did you mean "Note_On"?');
});

test("lands whole or not at all", () => {
  const cwd = scratch(pair());
  chmodSync(join(cwd, "v2/main.s"), 0o444);
  expect(() => rename("Note_On", "New", [], { cwd })).toThrow("read-only");
  expect(contentsOf(cwd)).toEqual(pair());
});

test("a made-up name follows with its deed, but not one that is built on another name", async () => {
  const lines = ["Voice", "Voice_Fill_Sub", "Voice_Copy", "Voice_Copy_Sub1"].map(
    (name) => `${name}:\n\tret\n`,
  );
  const cwd = scratch(tree("v1", lines.join("")));
  await run(["rename", "Voice", "Tone", "v1"], { cwd });
  expect(contentsOf(cwd)["v1/main.s"].match(/^\w+/gm)).toEqual([
    "Tone",
    "Tone_Fill_Sub",
    "Voice_Copy",
    "Voice_Copy_Sub1",
  ]);
});

test("a dry run prints the patch alone, and writes nothing", async () => {
  const cwd = scratch(pair());
  const { stdout, stderr } = await run(["rename", "Note_On", "New", "--dry-run"], { cwd });
  expect(stdout).toMatch(/^--- a\/v1[^]*\n\+New_Skip2:/);
  expect(stderr).toContain("Would rename in 2 files");
  expect(contentsOf(cwd)).toEqual(pair());
});

test.each([
  ["A\t\t; x", "Abcdefghi\t\t; x", [], "Abcdefghi\t; x"],
  ["Abcdef = 1", "Ab = 1", ["X      = 2"], "Ab     = 1"],
  ["Abcdef = 1", "Ab = 1", ["Uvwxyz = 2"], "Ab = 1"],
  ["Ab  = 1", "Abcdef  = 1", [], "Abcdef = 1"],
  ['Ab, "a  b"', 'Abc, "a  b"', [], 'Abc, "a  b"'],
])("keeps the columns of %j", (before, after, neighbours, expected) => {
  expect(keepColumns(before, after, neighbours)).toBe(expected);
});
