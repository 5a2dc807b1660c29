import rule from "../../rules/no-post-build-patch.ts";
import { OwnBuild } from "../../src/engine/services/own-build.ts";
import { memoryFileSystem } from "../../src/source/file-system.ts";
import { Sources } from "../../src/source/sources.ts";

/** Checks the trees /fw/v7/cpu and /fw/v9/cpu. A finding is "tree message file:line". */
function check(files, spec = {}) {
  const entries = Object.entries(files).map(([path, text]) => [`/fw/${path}`, text]);
  const trees = ["v7", "v9"].map((name) => {
    const root = `/fw/${name}/cpu`;
    return { spec: { name, root, entries: [`${root}/main.s`], includeDirs: [], ...spec } };
  });
  const result = { findings: [], notes: [], good: 0 };
  const context = {
    sources: new Sources(memoryFileSystem(Object.fromEntries(entries))),
    trees,
    count: (things) => (result.good += things),
    note: (text) => result.notes.push(text),
    report({ tree, file, at, message, weight }) {
      result.findings.push(
        `${tree.spec.name} ${message} ${file.path.slice(4)}:${file.locate(at).line}`,
      );
      result.good -= weight;
    },
  };
  rule.check({ ...context, ownBuild: new OwnBuild(context) }, {});
  return result;
}

/** `early` is line 5, in a prerequisite of v7. `late` is line 12, after v7's objcopy. */
const makefile = ({ early = "true", late = "true", more = "" }) => `TOOLS ?= $(HOME)/llvm/bin
MC = $(TOOLS)/llvm-mc
all: out/v7.rom out/v9.rom
v7-data: v7/cpu/generated/table.bin
\t${early}
out/v7.o: v7/cpu/main.s v7-data original_ROMs/v7.rom
\t$(MC) -I v7/cpu -o $@ $<
out/%.elf: out/%.o
\t$(TOOLS)/ld.lld -o $@ $<
out/v7.rom: out/v7.elf
\t@$(TOOLS)/llvm-objcopy -O binary $< $@
\t${late}
out/v9.o: v9/cpu/main.s original_ROMs/v9.rom
\t$(MC) -I v9/cpu -o $@ v9/cpu/main.s
out/v9.rom: out/v9.elf
\t$(TOOLS)/llvm-objcopy -O binary $< $@
v7/cpu/generated/%.bin: v7/cpu/%.c
\tclang -c -o $@.o $<
\t$(TOOLS)/llvm-objcopy -O binary -j .text $@.o $@
${more}`;

const scripts = {
  "tools/finish.py": `import sys, json
path = sys.argv[1] if len(sys.argv) > 1 else "out/v7.rom"
image = bytearray(open(path, "rb").read())
for at, value in json.load(open("v7/changes.json")):
    image[at] = value
open(path, "wb").write(image)
`,
  "tools/settle.py": `import sys
with open(sys.argv[1], "rb") as f:
    ours = bytearray(f.read())
with open(sys.argv[2], "rb") as f:
    theirs = f.read()
for i, byte in enumerate(theirs):
    ours[i] = byte
with open(sys.argv[1], "wb") as f:
    f.write(ours)
`,
  "tools/prepare.py": `ROM = ROOT / "original_ROMs" / "v7.rom"
def main():
    whole = ROM.read_bytes()
    for name, start, end in PIECES:
        piece = whole[start:end]
        with open("v7/cpu/generated/" + name, "wb") as f:
            f.write(piece)
`,
  "tools/pieces.py": `whole = open('original_ROMs/v7.rom', 'rb').read()
open(piece, 'wb').write(whole[16:32])
`,
  "tools/blocks.py": `FOLDER = os.path.join(ROOT, "dumps")
with open(os.path.join(FOLDER, version + ".rom"), "rb") as source:
    whole = source.read()
with open(piece, "wb") as f:
    f.write(whole[16:32])
`,
  "tools/relocate.js": `const data = fs.readFileSync(file);
for (const [at, by] of moves) data.writeUInt32LE(data.readUInt32LE(at) + by, at);
fs.writeFileSync(file, data);
`,
  "tools/seek": `#!/usr/bin/env python3
with open("out/v7.rom", "r+b") as f:
    f.seek(16); f.write(b"x")
`,
  "tools/last.sh": `#!/bin/sh\n# The image is the first argument.\nprintf '\\001' | dd of="$1" bs=1 seek=9 conv=notrunc\n`,
  "tools/same.py": `"""Once this did rom[i] = orig[i] and open(path, 'wb')."""
ours = bytearray(open("out/v7.rom", "rb").read())
theirs = open("original_ROMs/v7.rom", "rb").read()
# open("out/v7.rom", "wb").write(theirs)
open("report.txt", "w").write(str(ours == theirs))
`,
  "tools/pack.py": `data = open(args.source, "rb").read()
out = bytearray()
out[flags] |= 1
open(args.output, "wb").write(out)
`,
  "tools/pictures.py": `DUMP = "original_ROMs/v7.rom"
def export():
    data = open(DUMP, "rb").read()
    open(raw, "wb").write(data[start:end])
def rows(png):
    data = bytearray(width * height)
    data[y * width + x] = Image.open(png).getpixel((x, y))
    return data
def build():
    padding = raw.read_bytes()
    data = rows(png)
    raw.write_bytes(data + padding[len(data):])
`,
};

const inMakefile = (parts, spec) => check({ Makefile: makefile(parts), ...scripts }, spec);

describe("finds", () => {
  test.each([
    ["a patch list applied to the image", "python3 tools/finish.py $@", "patchesImage"],
    ["the same without arguments", "python3 tools/finish.py", "patchesImage"],
    ["a script without a suffix that seeks", "tools/seek", "patchesImage"],
    [
      "a missing script that is named for it",
      "$(PYTHON) tools/apply_v7_patches.py",
      "patchesImage",
    ],
    [
      "dd into the image",
      "dd if=fix.bin of=$@ bs=1 seek=64 conv=notrunc 2>/dev/null",
      "patchesImage",
    ],
    ["a patch tool", "cd out && bspatch v7.rom v7.rom ../v7.bsdiff", "patchesImage"],
    ["an editor", "perl -pi -e 's/a/b/' $@", "patchesImage"],
    ["inline code", `python3 -c "f = open('$@', 'r+b'); f.write(b'x')"`, "patchesImage"],
    [
      "differing bytes copied from the dump",
      "python tools/settle.py $@ original_ROMs/v7.rom",
      "copiesDump",
    ],
    ["dd from the dump", "dd if=original_ROMs/v7.rom of=$@ count=1 conv=notrunc", "copiesDump"],
    ["the dump's end appended", "tail -c 256 original_ROMs/v7.rom >> $@", "copiesDump"],
    [
      "a piece of the dump by way of a file",
      "head -c 9 original_ROMs/v7.rom > a; cat a $@ > b",
      "copiesDump",
    ],
  ])("%s", (_, late, message) => {
    expect(inMakefile({ late })).toEqual({
      findings: [`v7 ${message} Makefile:12`],
      notes: [],
      good: 1,
    });
  });

  test.each([
    ["a script that slices the dump", "python3 tools/prepare.py", "slicesDump"],
    ["one that opens it by its whole path", "python3 tools/pieces.py", "slicesDump"],
    ["one that names only its folder", "python3 tools/blocks.py", "slicesDump"],
    ["a script's function that does", "python3 tools/pictures.py export", "slicesDump"],
    [
      "a missing script that is given the dump",
      "python3 tools/cut.py --rom=original_ROMs/v7.rom",
      "slicesDump",
    ],
    [
      "dd that slices it",
      "dd if=original_ROMs/v7.rom of=v7/cpu/generated/a.bin skip=4",
      "slicesDump",
    ],
    [
      "a pipe that does",
      "tail -c 99 original_ROMs/v7.rom | head -c 9 > v7/cpu/a.bin",
      "slicesDump",
    ],
    ["compiled data patched by a script", "node tools/relocate.js", "patchesData"],
    ["compiled data patched by dd", "dd if=fix of=$< conv=notrunc", "patchesData"],
    ["a missing script that is named for it", "python3 tools/apply_c_divergence.py", "patchesData"],
  ])("%s before assembly", (_, early, message) => {
    expect(inMakefile({ early }).findings).toEqual([`v7 ${message} Makefile:5`]);
  });

  test("a patch inside a shell script that the recipe calls", () => {
    expect(inMakefile({ late: "sh -e tools/last.sh $@" }).findings).toEqual([
      "v7 patchesImage tools/last.sh:3",
    ]);
  });

  test("a patch in a later rule, for the tree whose image it names", () => {
    const more = "release: all\n\tpython3 tools/finish.py\n";
    expect(inMakefile({ more }).findings).toEqual(["v7 patchesImage Makefile:21"]);
  });

  test("a dump by its setting, or by being compared with", () => {
    const early = "dd if=chips/ic4.bin of=v7/cpu/a.bin";
    const found = ["v7 slicesDump Makefile:5"];
    expect(inMakefile({ early }).findings).toEqual([]);
    expect(inMakefile({ early }, { rom: "/fw/chips/ic4.bin" }).findings).toEqual(found);
    expect(inMakefile({ early, late: "cmp $@ chips/ic4.bin" }).findings).toEqual(found);
  });

  test("rules made by define and eval in an included file", () => {
    const rules = `define IMAGE
out/$(1).rom: $(1)/cpu/main.s
\t$$(AS) -o $$(@:.rom=.o) $$<
\tobjcopy -O binary $$(patsubst %.rom,%.o,$$@) $$@
\t$(if $(filter v9,$(1)),python3 tools/finish.py $$@)
endef
$(foreach version,$(VERSIONS),$(eval $(call IMAGE,$(version))))
`;
    const files = {
      Makefile: "VERSIONS := v7\nVERSIONS += v9\ninclude rules.mk\n",
      "rules.mk": rules,
      ...scripts,
    };
    expect(check(files).findings).toEqual(["v9 patchesImage rules.mk:7"]);
  });

  test("a patch after make has gone into the tree", () => {
    const Makefile = "v9:\n\t$(MAKE) -C v9/cpu\n\tpython3 tools/finish.py v9/cpu/main.rom\n";
    expect(check({ Makefile, ...scripts }).findings).toEqual(["v9 patchesImage Makefile:3"]);
  });

  test("the hacks of a build script, each once and in its own tree", () => {
    const script = `#!/bin/sh
cd "$(dirname "$0")"
OUT=\${OUT:-out}
llvm-mc -o $OUT/v7.o v7/cpu/main.s
llvm-objcopy -O binary "$OUT/v7.o" \\
  "$OUT/v7.rom"
python3 tools/finish.py $OUT/v7.rom
llvm-mc -o $OUT/v9.o v9/cpu/main.s && llvm-objcopy -O binary $OUT/v9.o $OUT/v9.rom
python3 - <<'END'
open("out/v9.rom", "r+b").write(b"x")
END
cat $OUT/v9.rom dumps/tail.bin > $OUT/whole.rom
`;
    expect(check({ "build.sh": script, ...scripts })).toEqual({
      findings: [
        "v7 patchesImage build.sh:7",
        "v9 patchesImage build.sh:9",
        "v9 copiesDump build.sh:12",
      ],
      notes: [],
      good: 0,
    });
  });

  test("a hack in a loop over the trees, which spoils both", () => {
    const script =
      "for v in v7 v9; do\n  as -o $v.bin $v/cpu/main.s\n  xxd -r $v.hex $v.bin\ndone\n";
    expect(check({ "build.sh": script })).toEqual({
      findings: ["v7 patchesImage build.sh:3"],
      notes: [],
      good: 0,
    });
  });
});

describe("passes", () => {
  const clean = { findings: [], notes: [], good: 2 };

  test("trees without a recipe", () => expect(check({})).toEqual(clean));
  test("C data, and a dump that is a mere prerequisite", () =>
    expect(inMakefile({})).toEqual(clean));

  test.each([
    [
      "reshaping",
      "dd if=$@ of=$@.a bs=1 count=256 || exit 1; dd if=$@ of=$@.b skip=9; cat $@.a $@.b > $@",
    ],
    ["reshaping in place", "dd if=$@ of=out/chip.bin seek=4 conv=notrunc"],
    [
      "recompression",
      "python3 tools/pack.py $@ $@.lz --strict --reference original_ROMs/v7.lz.rom",
    ],
    ["cmp", "cmp $@ original_ROMs/v7.rom && sha1sum $@ original_ROMs/v7.rom > out/sums"],
    ["a comparing script", "python3 tools/same.py"],
    ["a hex listing of both", "xxd original_ROMs/v7.rom > a.hex; xxd $@ > b.hex; diff a.hex b.hex"],
    ["a patch in a comment or a message", 'echo "python3 tools/finish.py" # dd of=$@ conv=notrunc'],
    ["making a patch for others", "xdelta3 -e -s out/v9.rom $@ out/update.vcdiff"],
  ])("%s after linking", (_, late) => expect(inMakefile({ late })).toEqual(clean));

  test.each([
    ["picture conversion", "python3 tools/pictures.py build"],
    [
      "compression against a reference",
      "python3 tools/pack.py a.bin v7/cpu/a.lz --reference original_ROMs/a.bin",
    ],
    ["a check of the dump", "python3 tools/same.py original_ROMs/v7.rom"],
  ])("%s before assembly", (_, early) => expect(inMakefile({ early })).toEqual(clean));

  test("targets that the build does not need", () => {
    const more = "bootstrap: original_ROMs/v7.rom\n\tpython3 tools/prepare.py\n";
    expect(inMakefile({ more })).toEqual(clean);
  });

  test("the patching of another product", () => {
    const more =
      "all: out/sub.rom\nout/sub.rom: sub/main.s\n\tas -o $@ $<\n\tpython3 tools/finish.py $@\n";
    expect(inMakefile({ more })).toEqual(clean);
  });
});

describe("says that it did not check", () => {
  test("a script that is not there", () => {
    expect(inMakefile({ late: "python3 tools/gone.py $@" })).toMatchObject({
      findings: [],
      notes: [expect.stringContaining("gone.py")],
    });
  });

  test("a Makefile whose variables never stop growing", () => {
    const { notes } = check({ Makefile: "A = $(A) $(A)\nall: $(A)\n" });
    expect(notes).toEqual([expect.stringContaining("expands too far")]);
  });
});

test.each([
  "a: b\nb: a\n",
  "include Makefile\n",
  "define\n",
  "$(",
  "a: ; 'x \"y\n",
  "%.a: %.a.a\n\tx\nb: c.a\n",
  "=\n:\n\t\n",
  "a:\n\tcat <<E\n",
])("copes with the broken Makefile %j", (text) =>
  expect(check({ Makefile: text, "build.sh": text }).findings).toEqual([]),
);

test("a path of many unknown parts is matched in one pass", () => {
  const script = `ca65 -o main.o v7/cpu/${"$(pwd)u".repeat(60)}.x\nld65 -o game.rom main.o\n`;
  const entries = [`/fw/v7/cpu/${"u".repeat(120)}.s`];
  expect(check({ "build.sh": script }, { entries }).findings).toEqual([]);
});
