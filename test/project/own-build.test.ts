import { build } from "../../src/dialect/registry.ts";
import { Project } from "../../src/project/project.ts";
import { DiffminError } from "../../src/source/diagnostic.ts";
import { diskFileSystem } from "../../src/source/file-system.ts";
import { Sources } from "../../src/source/sources.ts";
import { scratch } from "../support/scratch.ts";
import { diagnosticOf, filesAt, projectOf, resolveIn } from "./fixture.ts";

const CFG = "MEMORY { ROM: start = $8000, size = $100; } SEGMENTS { CODE: load = ROM; }";
const GAME = { "main.s": ".byte V", "rom.cfg": CFG };
const LINK = "ld65 -C rom.cfg main.o -o";

/** Each tree that is found without a configuration, with its bytes. */
function images(files, project = projectOf(files)) {
  const specs = resolveIn(project, ...project.all().map(({ name }) => name)).map(
    ({ spec }) => spec,
  );
  return Object.fromEntries(
    specs.map((spec) => [spec.name, [...build(spec, new Sources(project.fileSystem)).image]]),
  );
}

const settingsOf = (files) => projectOf(files).all()[0].settings;

describe("finds the versions", () => {
  test.each([
    [
      "a loop",
      "make.sh",
      `for v in us:1 eu:2; do ca65 -DV=\${v#*:} main.s; ${LINK} \${v%:*}.bin; done`,
    ],
    [
      "an argument",
      "build.sh",
      `R=\${1:-us}; case $R in us) V=1;; eu) V=2;; *) exit 1;; esac\nca65 -D V=$V main.s; ${LINK} $R.bin`,
    ],
    [
      "goals",
      "Makefile",
      `us: V = 1\neu: V = 2\nus eu: main.o\n\t${LINK} $@.bin\n%.o: %.s\n\tca65 -D V=$(V) $<\n`,
    ],
    [
      "a variable",
      "Makefile",
      `R ?= us\nifeq ($(R),us)\nV = 1\nelse ifeq ($(R),eu)\nV = 2\nendif\nall:\n\tca65 -D V=$(V) main.s\n\t${LINK} game.bin\n`,
    ],
    [
      "a driver",
      "Makefile",
      "all:\n\tcl65 -t none -C rom.cfg --asm-define V=1 -D V=9 -o us.bin main.s\n\tcl65 -tnone -Crom.cfg -Wa -DV=2 -o eu.bin main.s\n",
    ],
    [
      "a batch file",
      "build.bat",
      `@echo off\r\nset AS=tools\\ca65.exe\r\nrem ca65 no.s\r\n%as% -D V=1 .\\main.s\r\nif errorlevel 1 goto :eof\r\n${LINK} us.bin\r\n%AS% -D V=2 main.s\r\n${LINK} eu.bin\r\n`,
    ],
  ])("in %s", (_, name, text) => {
    expect(images({ ...GAME, [name]: text })).toEqual({ us: [1], eu: [2] });
  });

  test("in a switch, and not in one that changes no byte", () => {
    const Makefile = `V = 1\nifdef PAL\nV = 2\nendif\nifdef DEBUG\nG = -g\nendif\nall:\n\tca65 $(G) -D V=$(V) main.s\n\t${LINK} game.bin\n`;
    expect(images({ ...GAME, Makefile })).toEqual({ game: [1], pal: [2] });
  });

  test("in a checksum file for a symbol that the source tests", () => {
    const files = {
      "main.s": ".ifdef Pal\n.byte 2\n.else\n.byte 1\n.endif",
      "rom.cfg": CFG,
      Makefile: `all:\n\tca65 main.s\n\t${LINK} game.bin\n`,
      "game.sha1": `${"a".repeat(40)}  game.bin`,
      "game-pal.sha1": `${"b".repeat(40)} *game.bin`,
    };
    expect(images(files)).toEqual({ game: [1], "game-pal": [2] });
    expect(
      projectOf(files)
        .all()
        .map(({ settings }) => settings.sha1[0]),
    ).toEqual(["a", "b"]);
  });

  test("in a header that each writes for itself, whatever the last build left", () => {
    const script = (value) =>
      `cd "$(dirname "$0")/../.."\necho "V = ${value}" > v.inc\nca65 main.s\n${LINK} game.bin`;
    const files = { ...GAME, "main.s": '.include "v.inc"\n.byte V', "v.inc": "V = 9" };
    expect(
      Object.values(
        images({ ...files, "ports/a/build.sh": script(1), "ports/b/build.sh": script(2) }),
      ),
    ).toEqual([[1], [2]]);
  });
});

test("each module has its own flags, also where one file is assembled twice", () => {
  const files = {
    "rom.cfg": CFG,
    "voice.s": '.include "port.inc"\n.byte V, PORT, ALL',
    "left/port.inc": "PORT = 10",
    "right/port.inc": "PORT = 20",
    Makefile:
      "all:\n\tca65 -DALL=7 -DV=1 -Ileft voice.s -o l.o\n\tca65 -DALL=7 -DV=2 -Iright voice.s -o r.o\n\tld65 -C rom.cfg r.o l.o\n",
  };
  const onDisk = new Project(diskFileSystem, scratch(files));
  expect(Object.values(images(files, onDisk))).toEqual([[2, 20, 7, 1, 10, 7]]);
  expect(settingsOf(files).defines).toEqual({ ALL: 7 });
});

test("versions are named by their numbers, oldest first, also one that has no folder", () => {
  const link = (version, tree) =>
    `\tca65 -DV=${version} ${tree}/main.s\n\tld65 -C rom.cfg ${tree}/main.o -o fw_v${version}_rom.bin\n`;
  const files = {
    "v9/main.s": ".byte V",
    "v10/main.s": ".byte V",
    "rom.cfg": CFG,
    Makefile: `all:\n${link(10, "v10")}${link(9, "v9")}${link(8, "v9")}`,
  };
  expect(Object.entries(images(files))).toEqual([
    ["v8", [8]],
    ["v9", [9]],
    ["v10", [10]],
  ]);
});

test("a tree stays its folder when it links a shared module", () => {
  const script =
    "for v in a b; do ca65 lib/io.s; ca65 $v/main.s; ld65 -C $v/rom.cfg $v/main.o lib/io.o; done";
  const files = {
    "a/main.s": "",
    "a/rom.cfg": CFG,
    "b/main.s": "",
    "b/rom.cfg": CFG,
    "lib/io.s": "",
    "build.sh": script,
  };
  expect(resolveIn(projectOf(files), "b")[0].spec).toMatchObject({
    root: "/p/b",
    entries: ["/p/b/main.s", "/p/lib/io.s"],
  });
  expect(
    projectOf(files)
      .all()
      .map(({ folder }) => folder),
  ).toEqual(["/p/a", "/p/b"]);
});

test("settings for a module that the tree lacks are refused", () => {
  const trees = { t: { path: ".", modules: ["main.s"], moduleSettings: { "mian.s": {} } } };
  const project = projectOf({ ...GAME, "diffmin.json": JSON.stringify({ trees }) });
  expect(diagnosticOf(() => resolveIn(project, "t")).hint).toBe('Did you mean "main.s"?');
});

test.each([
  ["cmp", "cmp out.bin orig.bin", undefined],
  ["listings", "xxd orig.bin > a; hexdump -C out.bin > b; diff a b", undefined],
  ["two sums", "md5sum out.bin orig.bin", undefined],
  [
    "dd",
    "dd if=orig.bin of=cut bs=1k skip=2 count=1; cmp cut out.bin",
    { offset: 2048, size: 1024 },
  ],
  ["a pipe", "tail -c +17 orig.bin | head -c 32 | cmp - out.bin", { offset: 16, size: 32 }],
  ["the end", "cp out.bin copy; cmp copy <(tail -c 100 orig.bin)", { offset: 3996 }],
  ["cmp's own options", "cmp -i 0:0x10 -n 8 out.bin orig.bin", { offset: 16, size: 8 }],
])("the dump, and its part, are taken from %s", (_, check, romPart) => {
  const files = {
    ...GAME,
    "orig.bin": "x".repeat(4096),
    "build.sh": `ca65 main.s; ${LINK} out.bin\n${check}`,
  };
  const settings = settingsOf(files);
  expect([settings.rom, settings.romPart]).toEqual(["orig.bin", romPart]);
});

describe("with GNU tools", () => {
  const files = {
    "v1/cpu/fw.s": '.include "common/io.inc"\n.incbin "made/menu.bin"',
    "v1/cpu/unused.s": "",
    "v1/cpu/rom.ld": "",
    "v1/cpu/menu.c": "",
    "common/io.inc": "",
    "archive/old.asm": "",
    Makefile: `MC = $(HOME)/llvm/bin/llvm-mc -triple=tlcs900
fw.rom: v1/cpu/made/menu.bin
\t$(MC) -I v1/cpu --defsym N=0x10 -o fw.o v1/cpu/fw.s
\tld.lld -e 0 --defsym=TOP=4 -T v1/cpu/rom.ld -o fw.elf fw.o
\tllvm-objcopy -O binary fw.elf $@
\techo "${"c".repeat(40)}  $@" | sha1sum -c
v1/cpu/made/%.bin: %.o
\tllvm-objcopy -O binary $< $@
%.o: v1/cpu/%.c
\tclang -target tlcs900 -c -o $@ $<
`,
  };

  test("a folder has the settings of the Makefile above it", () => {
    const [{ spec, note }] = resolveIn(projectOf(files), "v1");
    expect(note).toBe("v1: chose the settings in Makefile.");
    expect(spec).toMatchObject({
      entries: ["/p/v1/cpu/fw.s"],
      includeDirs: ["/p/v1/cpu", "/p"],
      defines: { N: 16 },
      linkerDefines: { TOP: 4 },
      sha1: "c".repeat(40),
      generated: { "/p/v1/cpu/made/menu.bin": ["/p/v1/cpu/menu.c"] },
    });
  });

  test("sources that nothing builds are no tree", () => {
    expect(
      projectOf(files)
        .all()
        .map(({ name }) => name),
    ).toEqual(["v1"]);
  });

  test("a configured tree takes nothing from the Makefile", () => {
    const config = JSON.stringify({ trees: { v1: { path: "v1/cpu", entry: "fw.s" } } });
    expect(
      resolveIn(projectOf({ ...files, "diffmin.json": config }), "v1")[0].spec.defines,
    ).toEqual({});
  });

  test("nor does a tree whose flags only a run would tell", () => {
    const Makefile = files.Makefile.replace("0x10", "$(shell date)");
    expect(projectOf({ ...files, Makefile }).requests(["v1"])[0].settings).toEqual({});
  });
});

test("a source file is a tree, with the link script of its name", () => {
  const project = projectOf({ "us.s": "", "eu.s": "", "us.cfg": CFG, "eu.cfg": CFG });
  expect(resolveIn(project, "eu.s")[0].spec).toMatchObject({
    name: "eu",
    entries: ["/p/eu.s"],
    linkerScript: "/p/eu.cfg",
  });
});

test("a folder that cannot be read stops only a command that names it", () => {
  const files = filesAt({
    "v1/main.s": "",
    "v1/rom.ld": "",
    "v1/private/a": "",
    "lost+found/a": "",
  });
  const list = (folder) => {
    if (/private|lost/.test(folder)) throw new DiffminError({ message: "permission denied" });
    return files.list(folder);
  };
  const project = new Project({ ...files, list }, "/p");
  expect(project.all().map(({ name }) => name)).toEqual(["v1"]);
  expect(diagnosticOf(() => project.requests(["lost+found"])).message).toBe("permission denied");
});
