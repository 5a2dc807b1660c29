import { fixProject, lintProject } from "../support/project.ts";

const rules = ["direct-address-parens"];
const project = (text) => ({ "v1/main.s": `${text}\nTable:\n\tret\n` });

test.each([
  ["\tldb_da a, Table + 1 ; next", "\tldb_da a, (Table + 1) ; next"],
  ["Go:\tstdi8\t1056,6", "Go:\tstdi8\t(1056),6"],
  ["\tldda8 a, 1045", "\tldda8 a, (1045)"],
  ["\tlda_24 xwa, (1) + (2)", "\tlda_24 xwa, ((1) + (2))"],
  ["\tldmm8 1, 2", "\tldmm8 (1), (2)"],
  [
    "\t.macro get r, at\n\tldb_d8 \\r, \\at\n\t.endm\n\tget a, 5",
    "\t.macro get r, at\n\tldb_d8 \\r, (\\at)\n\t.endm\n\tget a, 5",
  ],
])("%j becomes %j", (before, after) => {
  expect(lintProject(project(before), { rules })).toMatchObject([
    { severity: "error", fix: "safe" },
  ]);
  expect(fixProject(project(before), { rules }).files).toEqual(project(after));
});

test.each([
  "\tldb_da a, (Table)",
  "\tld xwa, Table",
  "\tcall Table",
  "\tldio 7, 1",
  "\tbit_dd8 3, 0x34",
])("passes %j", (text) => expect(lintProject(project(text), { rules })).toEqual([]));
