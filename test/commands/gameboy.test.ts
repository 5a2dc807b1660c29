import { createHash } from "node:crypto";
import { run } from "../support/cli.ts";
import { scratch, writeFiles } from "../support/scratch.ts";
import { textOf } from "./small-trees.ts";

const noise = (seed: string, size: number) =>
  createHash("shake256", { outputLength: size }).update(seed).digest();

const MAIN = `SECTION "Header", ROM0[$100]
	nop
	jp Start
	ds $150 - @, 0

SECTION "Home", ROM0
Start:
	di
	ld sp, $dfff
	ld a, BANK(Draw)
	ld [$2000], a
	call Draw
	ld a, BANK(Font)
	ld hl, Font
	ld de, Border
	ld bc, BorderEnd - Border
	ld a, BANK(Title)
	ld hl, Title
	jp Start

SECTION "Video", ROMX
Clear:
	ld hl, $9800
IF DEF(_BLUE)
	res 7, [hl]
ENDC
	xor a
	ld [hli], a
	ret
Draw:
	call Clear
	ld de, $c200
	ld a, [de]
	ldh [$ff47], a
	jp Clear
`;

const GRAPHICS = `SECTION "Letters", ROMX
Font:: INCBIN "font.2bpp"
Border:: INCBIN "border.2bpp"
BorderEnd::
SECTION "Title", ROMX
Title:: INCLUDE "title.asm"
`;

const made = {
  "font.2bpp": noise("font", 0x2400),
  "border.2bpp": Buffer.concat([noise("border", 40), Buffer.alloc(8)]),
  "title.asm": `ds $3000, $55\ndb 1, 2, 3\n`,
};

const MAKEFILE = `.SECONDEXPANSION:
all: red.gb blue.gb
red_obj := main_red.o gfx_red.o
blue_obj := main_blue.o gfx_blue.o
FLAGS := -Weverything -P version.inc
ifeq ($(DEBUG),1)
FLAGS += -E
endif
%_red.o: %.asm
	rgbasm $(FLAGS) -D NAME=RED -o $@ $<
%_blue.o: %.asm
	rgbasm $(FLAGS) -D NAME=BLUE -o $@ $<
%.gb: $$(%_obj)
	rgblink -d -n $*.sym -o $@ $^
	rgbfix -jv -p 0 --title "THE $*" $@
	tools/stamp $@
%.2bpp: %.png
	rgbgfx -o $@ $<
%.asm: ;
%.png: ;
`;

const SOURCES = { "main.asm": MAIN, "gfx.asm": GRAPHICS, "version.inc": "DEF _{NAME} EQU 1\n" };

async function project() {
  const cwd = scratch({ ...SOURCES, ...made, Makefile: MAKEFILE });
  const { stdout } = await run(["init"], { cwd });
  const config = JSON.parse(textOf(cwd, "diffmin.json"));
  const imageOf = async (name: string) => (await run(["build", name, "-o", "-"], { cwd })).bytes;
  return { cwd, stdout, config, red: await imageOf("red"), blue: await imageOf("blue") };
}

test("init follows a Makefile through rgbasm, rgblink and rgbfix", async () => {
  const { config, red, stdout } = await project();
  expect(Object.keys(config.trees)).toEqual(["red", "blue"]);
  expect(config.trees.red).toMatchObject({
    modules: ["main.asm", "gfx.asm"],
    defines: { NAME: "RED" },
    toolFlags: {
      rgbasm: ["-P", "version.inc"],
      rgblink: ["-d"],
      rgbfix: ["-v", "-j", "-t", "THE red", "-p", "0"],
    },
  });
  expect(config.trees.red.generated).not.toHaveProperty(["title.asm"]);
  expect(red.toString("latin1", 0x134, 0x13b)).toBe("THE red");
  expect(stdout).toContain("without the last step of its build, tools/stamp");
});

test("verify names the step that may have changed the dump", async () => {
  const { cwd, config, red } = await project();
  config.trees.red.rom = "dump.gb";
  writeFiles(cwd, { "diffmin.json": JSON.stringify(config), "dump.gb": red });
  expect((await run(["verify", "red"], { cwd })).stderr).not.toContain("tools/stamp");
  writeFiles(cwd, { "dump.gb": red.fill(7, 0x3ff0, 0x3ff4) });
  const { status, stderr } = await run(["verify", "red"], { cwd });
  expect([status, stderr]).toEqual([1, expect.stringContaining("goes on to run tools/stamp")]);
});

test("a clone without its made files builds from the dump, though its sections change banks", async () => {
  const { cwd, config, red } = await project();
  config.trees.red.rom = "dump.gb";
  const fresh = scratch({ ...SOURCES, "diffmin.json": JSON.stringify(config), "dump.gb": red });
  expect((await run(["verify", "red"], { cwd: fresh })).stdout).toMatch(/matches.*21,555 taken/);
  const places = async (folder: string) =>
    (await run(["symbols", "red", "--banks"], { cwd: folder })).stdout;
  expect(await places(fresh)).toBe(await places(cwd));
});

test("a missing include that defines what others need is the error", async () => {
  const main = 'SECTION "Home", ROM0\nINCLUDE "sizes.inc"\nds SIZE\n';
  const config = JSON.stringify({ trees: { a: { path: ".", rom: "dump.gb" } } });
  const cwd = scratch({ "main.asm": main, "diffmin.json": config, "dump.gb": noise("", 0x4000) });
  const { stderr } = await run(["verify"], { cwd });
  expect(/error: .*/.exec(stderr)?.[0]).toContain('cannot find "sizes.inc"');
});

test("two dumps are compared with no flags, whatever their names", async () => {
  const { red, blue } = await project();
  const cwd = scratch({ "a.bin": red, "b.bin": blue });
  const { stdout } = await run(["report", "a.bin", "b.bin", "--format", "json"], { cwd });
  const { changes, checksums } = JSON.parse(stdout);
  const real = changes.filter(({ kind }) => kind !== "padding");
  expect(real).toMatchObject([{ new: { address: 0x138 } }, { kind: "insert", new: { size: 2 } }]);
  expect(checksums.map(({ address }) => address)).toEqual([0x14d, 0x14e]);
});

test("import makes trees that build to the dumps, with the entry point named", async () => {
  const { red, blue } = await project();
  const cwd = scratch({ "red.gb": red, "blue.gb": blue });
  expect((await run(["import", "red.gb", "blue.gb", "-o", "out"], { cwd })).status).toBe(0);
  expect((await run(["verify"], { cwd: `${cwd}/out` })).status).toBe(0);
  expect(textOf(cwd, "out/blue/main.s")).toMatch(/^Start:+\s+nop\s+jp /m);
});

test("a folder without settings is known by its sections, and its entry by its includes", async () => {
  const files = {
    "a/game.asm": 'INCLUDE "bank.asm"\n',
    "a/bank.asm": 'SECTION "A", ROM0\nld a, $12\n',
  };
  const { bytes, stderr } = await run(["build", "a", "-o", "-"], { cwd: scratch(files) });
  expect(stderr).toContain("entry file game.asm");
  expect([...bytes.subarray(0, 2)]).toEqual([0x3e, 0x12]);
});
