import { Project } from "../../src/project/project.ts";
import { CFG, diagnosticOf, filesAt, projectOf, resolveIn } from "./fixture.ts";

const discover = (files: Record<string, string>, tree = "t") =>
  resolveIn(projectOf(files), tree)[0];

test("descends to a nested tree, and says what it chose", () => {
  const { spec, note } = discover(
    {
      "v9/notes.md": "",
      "v9/maincpu/fw_v9_program.s": '.include "kernel_glue.s"\n.include "ui/menu.s"\n',
      "v9/maincpu/kernel_glue.s": "",
      "v9/maincpu/ui/menu.s": "",
      "v9/maincpu/maincpu.ld": "",
      "v9/maincpu/fonts_link.ld": "",
      "v9/maincpu/ui/menu_link.ld": "",
    },
    "v9",
  );
  expect(spec).toMatchObject({
    name: "v9",
    root: "/p/v9/maincpu",
    entries: ["/p/v9/maincpu/fw_v9_program.s"],
    linkerScript: "/p/v9/maincpu/maincpu.ld",
    includeDirs: ["/p/v9/maincpu"],
    cpu: "tlcs900",
    era: "current",
  });
  expect(note).toBe(
    "v9: chose folder maincpu, entry file fw_v9_program.s, link script maincpu.ld, CPU tlcs900 (gas syntax).",
  );
});

test("reads no source where the names decide", () => {
  const files = filesAt({ "t/main.s": "", "t/a.ld": "", "t/big/code.s": "" });
  const read: string[] = [];
  const project = new Project(
    { ...files, read: (path) => (read.push(path), files.read(path)) },
    "/p",
  );
  expect(resolveIn(project, "t")[0].spec.entries).toEqual(["/p/t/main.s"]);
  expect(read.filter((path) => path.endsWith(".s"))).toEqual([]);
});

test.each([
  [
    "included from a subfolder",
    { "t/a.s": "", "t/b.s": '.include "x/c.s"', "t/x/c.s": '.include "a.s"' },
    "b.s",
  ],
  [
    "included by a header",
    { "t/a.s": "", "t/b.s": '.include "all.inc"', "t/all.inc": '.include "a.s"' },
    "b.s",
  ],
  ["written on DOS", { "t/A.ASM": '.INCLUDE ".\\B.ASM"', "t/B.ASM": "" }, "A.ASM"],
  [
    "beside a leftover",
    { "t/old.s": "nop", "t/rom.s": '.include "x/c.s"', "t/x/c.s": "" },
    "rom.s",
  ],
  ["in a source folder", { "t/src/game.s": "", "t/src/lib/util.s": "" }, "src/game.s"],
])("finds the entry file: %s", (_, files, entry) => {
  expect(discover({ ...files, "t/link.cfg": CFG }).spec.entries).toEqual([`/p/t/${entry}`]);
});

test("keeps a tree whose sources and config lie in separate folders whole", () => {
  const { spec } = discover({
    "t/src/main.s": "",
    "t/cfg/nes.cfg": CFG,
    "t/tools/emulator.cfg": "zoom=2",
  });
  expect(spec).toMatchObject({ root: "/p/t", linkerScript: "/p/t/cfg/nes.cfg", cpu: "6502" });
});

test("takes the link script that includes the other", () => {
  const { spec } = discover({ "t/main.s": "", "t/a.ld": "INCLUDE memory.ld", "t/memory.ld": "" });
  expect(spec.linkerScript).toBe("/p/t/a.ld");
});

test.each([
  ["\tlda #$00 ; 0x10 0x20\n\trts\n", "6502"],
  ["\tld xwa, 0x10 ; $10 $20\n", "tlcs900"],
  ['\t.include "x/code.s"\n', "6502"],
  ["\tcall Start\n", "tlcs900"],
  [".rept 2\n.byte 1\n.endr\n", "tlcs900"],
  ["Data:\r\n\t.byte 1, 2 ; in either language\r\n", "tlcs900"],
])("without a link script, reads %j as %s", (text, cpu) => {
  expect(discover({ "t/main.s": text, "t/x/code.s": "\tjsr $ffd2\n" }).spec.cpu).toBe(cpu);
});

test.each([
  [
    { "t/main/a.s": "", "t/main/a.ld": "", "t/sub/a.s": "", "t/sub/a.ld": "" },
    "several trees: main, sub",
    '"path"',
  ],
  [
    { "t/a.s": ".export x", "t/b.s": ".import x", "t/l.cfg": CFG },
    "entry files: a.s, b.s",
    '"modules"',
  ],
  [
    { "t/a.s": '; .include "b.s"', "t/b.s": "", "t/l.cfg": CFG },
    "entry files: a.s, b.s",
    '"entry"',
  ],
  [
    { "t/a.s": "", "t/ntsc.cfg": CFG, "t/pal.cfg": CFG },
    "link scripts: ntsc.cfg, pal.cfg",
    '"linkerScript"',
  ],
  [
    { "t/a.s": '.include "x/c.s"', "t/ram.s": ".zeropage", "t/l.cfg": CFG },
    "entry files: a.s, ram.s",
    '"modules"',
  ],
  [{ "t/a.s": "\tnop\n" }, "GNU as or for ca65", '"cpu"'],
  [{ "t/readme.txt": "" }, "no assembly source", '"entry"'],
])("stops and names the setting: %#", (files, message, setting) => {
  const diagnostic = diagnosticOf(() => discover(files));
  expect(diagnostic.message).toContain(message);
  expect(diagnostic.hint).toContain(setting);
});
