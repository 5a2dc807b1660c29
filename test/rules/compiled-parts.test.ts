import { lintProject } from "../support/project.ts";

const SCRIPT = "SECTIONS { .text 0xe00000 : { *(.text) } }\n";
const head = "Reset:\n\tcall\tWork\n\tldw\tiz, 0x4242\n\tret\nWork:\n";

/** From the CPU's manual: ldw wa, 0x1234; jr z, +3; ldw bc, 0x5678; ret. */
const files = {
  "v1/main.s": `${head}\tldw\twa, 0x1234\n\tjr\tz, Work_Done\n\tldw\tbc, 0x5678\nWork_Done:\n\tret\n`,
  "v1/rom.ld": SCRIPT,
  "v2/main.s": `${head}\t.incbin\t"work.bin"\n`,
  "v2/work.bin": Buffer.from("303412" + "6603" + "317856" + "0e", "hex"),
  "v2/rom.ld": SCRIPT,
};

test("code that one version compiles from C is no blob, and needs no label of the other's", () => {
  expect(lintProject(files).map(({ rule }) => rule)).toContain("no-code-blob");
  expect(lintProject({ ...files, "v2/work.c": "" }).map(({ message }) => message)).toEqual([]);
});
