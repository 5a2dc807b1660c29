import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { run } from "../support/cli.ts";
import { cartridge, game, rom6502 } from "../support/dumps.ts";
import { scratch } from "../support/scratch.ts";
import { contentsOf, textOf } from "./small-trees.ts";

const PAIR = { "a.rom": rom6502(game()), "b.rom": rom6502(game("and #$0F")) };

async function changesOf(files, ...flags: string[]) {
  const args = ["report", ...Object.keys(files), "--format", "json", ...flags];
  const { stdout, stderr } = await run(args, { cwd: scratch(files) });
  expect(stderr).toBe("");
  return JSON.parse(stdout)
    .changes.filter(({ kind }) => kind !== "padding")
    .map(({ kind, new: { address, size } }) => [kind, address, size]);
}

/** The statements and labels of an imported dump, once it is known to build. */
async function sourceOf(dump: Uint8Array, ...flags: string[]) {
  const cwd = scratch({ "a.rom": dump });
  expect((await run(["import", "a.rom", "-o", "out", ...flags], { cwd })).status).toBe(0);
  const { bytes } = await run(["build", "a", "-o", "-"], { cwd: join(cwd, "out") });
  expect(bytes.equals(dump)).toBe(true);
  return textOf(cwd, "out/a/main.s").replaceAll(/\s+/g, " ");
}

describe("report on two dumps", () => {
  test("shows an insertion as code, and nothing that only moved", async () => {
    expect(await changesOf(PAIR)).toEqual([["insert", 0xf004, 2]]);
    const cwd = scratch(PAIR);
    const { stdout } = await run(["report", "a.rom", "b.rom", "--format", "diff"], { cwd });
    expect(stdout).toMatch(/^\+ +and +#\$0F$/m);
    expect(readdirSync(cwd)).toEqual(["a.rom", "b.rom"]);
  });

  test("tells dumps of one name apart", async () => {
    const files = { "v1/game.rom": PAIR["a.rom"], "v2/game.rom": PAIR["b.rom"] };
    expect(await changesOf(files)).toEqual([["insert", 0xf004, 2]]);
  });

  test("takes the CPU and the address of dumps without vectors", async () => {
    const files = {
      "a.rom": PAIR["a.rom"].subarray(0, 256),
      "b.rom": PAIR["b.rom"].subarray(0, 256),
    };
    const flags = ["--cpu", "65C02", "--start-addr", "$F000"];
    expect(await changesOf(files, ...flags)).toEqual([["insert", 0xf004, 2]]);
  });

  test("follows a switched bank that only calls the fixed one", async () => {
    const files = { "a.nes": cartridge(2), "b.nes": cartridge(2, "iny") };
    expect(await changesOf(files)).toEqual([["insert", 0x8003, 1]]);
  });

  test("knows the TLCS-900 by its vectors", async () => {
    const dump = (inserted: number[]) => {
      const bytes = Buffer.alloc(0x400, 0xff);
      // call Work; jr Reset; Work: push xwa; pop xwa; ret
      const work = 6 + inserted.length;
      bytes.set([0x1d, work, 0xfc, 0xff, ...inserted, 0x68, 256 - work, 0x38, 0x58, 0x0e]);
      bytes.set([0x00, 0xfc, 0xff, 0x00], 0x300);
      return bytes;
    };
    const files = { "a.rom": dump([]), "b.rom": dump([0x39]) };
    expect(await changesOf(files)).toEqual([["insert", 0xfffc04, 1]]);
    expect(await sourceOf(files["b.rom"])).toContain("call Routine1 push xbc jr Reset");
  });
});

describe("other commands on dumps", () => {
  test("report compares each of three with the next", async () => {
    const cwd = scratch({ ...PAIR, "c.rom": rom6502(game("and #$0F\nlsr a")) });
    const { stdout } = await run(["report", "a.rom", "b.rom", "c.rom", "--format", "json"], {
      cwd,
    });
    const inserted = JSON.parse(stdout).steps.map(({ changes }) =>
      changes
        .filter(({ kind }) => kind !== "padding")
        .map(({ new: { address, size } }) => [address, size]),
    );
    expect(inserted).toEqual([[[0xf004, 2]], [[0xf006, 1]]]);
  });

  test("report suggests import, and no command that needs a tree", async () => {
    const { stdout } = await run(["report", "a.rom", "b.rom"], { cwd: scratch(PAIR) });
    expect(stdout).toContain("diffmin import a.rom b.rom -o");
    expect(stdout).not.toMatch(/diffmin lint|--fix/);
  });

  test("a vector that leads to another handler is a change", async () => {
    const other = Buffer.from(PAIR["a.rom"]);
    other.writeUInt16LE(0xf011, other.length - 6);
    expect(await changesOf({ "a.rom": PAIR["a.rom"], "b.rom": other })).toEqual([
      ["replace", 0xfffa, 2],
    ]);
  });

  test("disasm lists a routine", async () => {
    const { stdout } = await run(["disasm", "a.rom", "Routine1"], { cwd: scratch(PAIR) });
    expect(stdout).toMatch(/f011 <Routine1>:\n.*a9 01 +lda +#\$01/);
  });
});

describe("import", () => {
  test("writes trees that verify, and differ by the real change", async () => {
    const cwd = scratch(PAIR);
    expect((await run(["import", "a.rom", "b.rom", "-o", "out"], { cwd })).status).toBe(0);
    const verified = await run(["verify"], { cwd: join(cwd, "out") });
    expect(verified.stdout.match(/matches/g)).toHaveLength(4);
    const [a, b] = ["a", "b"].map((name) =>
      textOf(cwd, `out/${name}/main.s`)
        .split("\n")
        .filter((line) => !line.includes(".res")),
    );
    expect(b.filter((line) => !/and +#\$0F/.test(line))).toEqual(a);
    expect(b).toHaveLength(a.length + 1);
  });

  test("follows a table behind a call", async () => {
    const cases = ["One", "Two", "Three", "Four", "Five", "Six"];
    const source = `Reset: jsr Pick\n.addr ${cases.join()}\n${cases.map((name) => `${name}: inx\nrts`).join("\n")}\nPick: jmp ($10)`;
    expect(await sourceOf(rom6502(source))).toMatch(
      /jsr Routine7 (\.addr Routine\d ){6}Routine1: inx/,
    );
  });

  test("follows a table that stands before its cases", async () => {
    const source = "Reset: jmp ($10)\n.addr One, Two, Three\nOne: rts\nTwo: rts\nThree: rts";
    expect(await sourceOf(rom6502(source))).toContain(".addr Routine3 Routine1: rts");
  });

  test("follows the register widths of the 65816", async () => {
    const source =
      '.setcpu "65816"\nReset: rep #$20\n.a16\nlda #$1234\nsep #$20\n.a8\nlda #$56\nrts';
    expect(await sourceOf(rom6502(source), "--cpu", "65816")).toMatch(
      /\.a16 .* #\$1234 .*\.a8 .* #\$56/,
    );
  });

  test.each(["6502", "6502x", "65c02", "65816", "tlcs900"])(
    "keeps any bytes for the %s",
    async (cpu) => {
      let seed = 1;
      const dump = Uint8Array.from(
        { length: 4096 },
        () => (seed = (seed * 48271) % 0x7fffffff) >> 8,
      );
      await sourceOf(dump, "--cpu", cpu, "--start-addr", "0");
    },
  );

  test("follows each bank that has its own vectors", async () => {
    const header = Buffer.from([0x4e, 0x45, 0x53, 0x1a, 4, 0, 7 << 4, ...Array(9).fill(0)]);
    const banks = ["inx", "dey"].map((step) => rom6502(`Loop: ${step}\njmp Loop`, 0x8000));
    expect(await sourceOf(Buffer.concat([header, ...banks]))).toMatch(
      /"PRG0".* inx jmp .*"PRG1" Reset: dey jmp Reset/,
    );
  });

  test("keeps a cartridge's header and pictures", async () => {
    expect(await sourceOf(cartridge(1))).toMatch(/"HEADER".*"PRG3".*"CHR"/);
  });

  test.each(["out", "out/diffmin.json", "out/b/notes.txt"])("leaves %s alone", async (path) => {
    const cwd = scratch({ ...PAIR, [path]: "mine" });
    const before = contentsOf(cwd);
    const { status, stderr } = await run(["import", "a.rom", "b.rom", "-o", "out"], { cwd });
    expect([status, stderr]).toEqual([2, expect.stringContaining("exists already")]);
    expect(contentsOf(cwd)).toEqual(before);
    expect(readFileSync(join(cwd, path), "utf8")).toBe("mine");
  });
});

test.each([
  ["import mmc3.nes -o out", "mapper 4 (MMC3)"],
  ["import cut.nes -o out", "tells of 65536 bytes of program"],
  ["import cut.nes -o out --start-addr 0", "tells its addresses"],
  ["import disk.fds -o out", "FDS header"],
  ["import empty.rom -o out", "is empty"],
  ["import none.rom -o out", 'no file "none.rom"'],
  ["import a.rom v2/A.bin -o out", "would both become"],
  ["import blank.rom -o out", "Give --cpu"],
  ["import blank.rom -o out --cpu 6502", "--start-addr"],
  ["import a.rom -o out --cpu z8", 'unknown CPU "z8"'],
  ["import a.rom -o out --start-addr high", "is no address"],
  ["import a.rom -o out --cpu 6502 --start-addr 0xf800", "do not fit"],
  ["report a.rom b.rom --fix", "diffmin import"],
  ["report a.rom b.rom --lead c.rom", "not one of the dumps"],
  ["report v2 a.rom b.rom", "all trees or all dumps"],
  ["report v2 a.rom --cpu 6502", "only for bare dumps"],
])("%s is refused", async (command, message) => {
  const cwd = scratch({
    ...PAIR,
    "v2/A.bin": PAIR["a.rom"],
    "mmc3.nes": cartridge(4),
    "cut.nes": cartridge(2).subarray(0, 1000),
    "disk.fds": Buffer.from("FDS\x1a".padEnd(64, "\0")),
    "empty.rom": "",
    "blank.rom": Buffer.alloc(4096, 0xff),
  });
  const { status, stderr } = await run(command.split(" "), { cwd });
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
  expect(readdirSync(cwd)).not.toContain("out");
});
