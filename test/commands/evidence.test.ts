import { join } from "node:path";
import { run } from "../support/cli.ts";
import { cartridge, rom6502 } from "../support/dumps.ts";
import { scratch } from "../support/scratch.ts";
import { ca65Project } from "../support/trees.ts";
import { textOf } from "./small-trees.ts";

/** Nothing leads to the routine at $F009, and the bytes at $F004 decode as one. */
const ROM = rom6502("Reset: lda $10\nbne Reset\n.byte $e8, $e8, $c8, $60, 2\nHidden: inx\nrts");
const TAKER = rom6502("Reset: jsr Far\n.byte $a9, $01\nrts\nFar: jmp ($10)");

async function imported(files, dump = "a.rom") {
  const cwd = scratch({ "a.rom": ROM, ...files });
  const { status, stderr } = await run(["import", dump, "-o", "out"], { cwd });
  expect(status).toBe(0);
  const verified = await run(["lint"], { cwd: join(cwd, "out") });
  expect(verified.status).toBe(0);
  return { text: textOf(cwd, "out/a/main.s").replaceAll(/\s+/g, " "), stderr };
}

function log(flags, size = ROM.length) {
  const bytes = Buffer.alloc(size);
  bytes.set(flags);
  return bytes;
}

const SEEN = [1, 1, 1, 1, 0, 0, 0, 0, 0, 1, 1];

describe("beside a dump", () => {
  test("without a file, the hidden routine stays bytes", async () => {
    expect((await imported({})).text).not.toContain(",$02 inx rts");
  });

  test.each([
    ["FCEUX", log(SEEN)],
    ["Mesen 2", Buffer.concat([Buffer.from("CDLv2\x01\x02\x03\x04"), log(SEEN)])],
  ])("a log of %s shows code", async (_, file) => {
    const { text, stderr } = await imported({ "a.cdl": file });
    expect(text).toMatch(/\$02 inx rts/);
    expect(stderr).toContain("with a.cdl");
  });

  test("an info file gives ranges, names and comments", async () => {
    const info = `# notes\nGLOBAL { STARTADDR $F000; };
      range { start $F004; end $F008; type bytetable; name "Steps"; comment "By level"; };
      RANGE { START $F009; END $F00A; TYPE Code; }; // found by hand
      LABEL { NAME "count"; ADDR $10; };`;
    expect((await imported({ "a.info": info })).text).toMatch(
      /count := \$0010 .* lda count .* ; By level Steps: \.byte \$E8,\$E8,\$C8,\$60,\$02 inx rts/,
    );
  });

  test("an info file tells what a routine takes", async () => {
    const info = 'LABEL { NAME "Far"; ADDR $F006; PARAMSIZE 2; };';
    expect((await imported({ "a.rom": TAKER, "a.info": info })).text).toContain(
      "jsr Far .byte $A9,$01 rts",
    );
  });

  test.each([
    ["a.nes.1.nl", "$800A#Bump#\n"],
    ["a.mlb", "NesPrgRom:400A:Bump\n"],
  ])("%s names a place in its bank", async (name, content) => {
    const files = { "a.nes": cartridge(2), [name]: content };
    expect((await imported(files, "a.nes")).text).toMatch(/"PRG1".* jsr Bump .*Bump: inc \$10/);
  });

  test.each([
    ["a.cdl", log(SEEN, 100), "logs 100 bytes"],
    ["a.cdl", log([0, 1, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 1]), "is none in this image"],
    ["a.info", "RANGE { START $F004; TYPE Code; };", "line 1: this RANGE has no END"],
    ["a.info", "RANGE { START $F004; END $F005; TYPE Words; };", "WORDS is no type"],
    ["a.info", "LABEL { NAME Far };", 'expected ";"'],
  ])("a faulty %s is left out, with the reason", async (name, content, reason) => {
    const { stderr } = await imported({ [name]: content });
    expect(stderr.replaceAll(/\s+/g, " ")).toContain(`${name} was left out`);
    expect(stderr.replaceAll(/\s+/g, " ")).toContain(reason);
  });
});

describe("in diffmin.json", () => {
  const tree = ca65Project({
    v1: ["L8000: jsr L8006", "L8003: rts", "inx", "rts", "L8006: dex", "bne L8003", "rts"],
  });
  const config = JSON.stringify({ trees: { v1: { cpu: "6502", evidence: ["v1.info"] } } });

  test("a listing takes the file's names and data", async () => {
    const info =
      'LABEL { NAME "Step"; ADDR $8006; }; RANGE { START $8004; END $8005; TYPE ByteTable; };';
    const cwd = scratch({ ...tree, "diffmin.json": config, "v1.info": info });
    await run(["lint", "--fix"], { cwd });
    expect(textOf(cwd, "v1/main.s").replaceAll(/\s+/g, " ")).toMatch(
      /jsr Step .*\.byte \$E8,\$60 Step: dex/,
    );
  });

  test("a file that is missing stops the run", async () => {
    const { status, stderr } = await run(["lint"], {
      cwd: scratch({ ...tree, "diffmin.json": config }),
    });
    expect([status, stderr]).toEqual([2, expect.stringContaining("v1.info")]);
  });
});
