import { readFileSync } from "node:fs";
import { DiffminError } from "../../../src/source/diagnostic.ts";
import { buildRgbds, type Files, readCases } from "../../support/rgbds.ts";

const hexOf = (...args: Parameters<typeof buildRgbds>) =>
  Buffer.from(buildRgbds(...args).image).toString("hex");

function errorOf(...args: Parameters<typeof buildRgbds>) {
  try {
    buildRgbds(...args);
  } catch (error) {
    if (error instanceof DiffminError) return error;
    throw error;
  }
  throw new Error("it was built");
}

const CODE = 'SECTION "code", ROM0[0]\n';

describe.each(["expressions", "statements", "sections"])("%s", (name) => {
  it.each(readCases(name))("$title", ({ files, toolFlags, image }) => {
    expect(hexOf(files, { toolFlags })).toBe(image);
  });

  it("gives the same with Windows line ends", () => {
    for (const { files, toolFlags, image } of readCases(name)) {
      const converted: Files = { ...files };
      for (const [path, text] of Object.entries(files))
        if (!path.endsWith(".bin")) converted[path] = text.replaceAll("\n", "\r\n");
      expect(hexOf(converted, { toolFlags })).toBe(image);
    }
  });
});

it("assembles every opcode", () => {
  const vectors = readFileSync(new URL("../../cpu/sm83/opcodes.txt", import.meta.url), "latin1");
  const lines = [...vectors.matchAll(/^([\da-f]+) +(.*)/gm)];
  expect(lines.length).toBeGreaterThanOrEqual(500);
  for (const [, bytes, line] of lines) expect([line, hexOf(CODE + line)]).toEqual([line, bytes]);
});

describe("errors", () => {
  it.each(readCases("errors"))("$title", ({ files, toolFlags, error }) => {
    expect(errorOf(files, { toolFlags }).message).toBe(`/${error}`);
  });

  it("tells the way to a fault that only the link finds", () => {
    const main = `${CODE}MACRO far\n\tdw \\1\nENDM\nINCLUDE "part.inc"\n`;
    const error = errorOf({ "main.asm": main, "part.inc": "REPT 2\n\tfar Lost\nENDR\n" });
    expect(error.diagnostics).toHaveLength(1);
    expect(error.diagnostics[0].chain?.map(({ via, location }) => [via, location.line])).toEqual([
      ["far", 2],
      ["REPT", 1],
      ["INCLUDE", 5],
    ]);
  });

  it.each([
    ["the clock", "db __UTC_YEAR__", {}, /__UTC_YEAR__ is not supported/],
    ["scrambling", "nop", { rgblink: ["-S", "romx=4"] }, /scrambling \(-S\) is not supported/],
    ["an unknown flag", "nop", { rgbasm: ["--fast"] }, /--fast of rgbasm is not supported/],
    ["a file of flags", "nop", { rgbasm: ["@flags"] }, /@flags of rgbasm is not supported/],
    ["a bad number", "nop", { rgblink: ["-p", "256"] }, /-p takes a number from 0 to 255/],
    ["an unknown cartridge", "nop", { rgbfix: ["-m", "MBC9"] }, /knows no cartridge "MBC9"/],
    ["a label without its colon", "Start\n\tnop", {}, /"Start" is no instruction/],
    ["an endless string", 'DEF s EQUS "x"\nREPT 99\nREDEF s EQUS "{s}{s}"\nENDR', {}, /too long/],
    ["deep brackets", `db ${"(".repeat(9999)}`, {}, /nested too deeply/],
    ["a long sum", `db ${"Late+".repeat(9999)}1\nLate:`, {}, /too many terms/],
    ["deep literals", `dw ${"[[ dw ".repeat(9999)}`, {}, /nested too deeply/],
    ["deep operands", `ld a, ${"[ ".repeat(99999)}`, {}, /expected a value/],
  ])("refuses %s", (_, source, toolFlags, message) => {
    expect(errorOf(CODE + source, { toolFlags }).message).toMatch(message);
  });
});

describe("older spellings", () => {
  it.each([
    ["x EQU 5\ny = x\ny SET y + 1\nw: EQU 2\ndb y, w", "db 6, 2"],
    ['s EQUS "1, 2"\nf RB 3\ng RW 1\ndb s, g', "db 1, 2, 3"],
    ["twice: MACRO\ndb \\1, \\1\nENDM\ntwice 4", "db 4, 4"],
    ["ldh [$44], a", "ldh [$ff44], a"],
    ["ld [c], a\nldio a, [$ff01]", "ldh [c], a\nldh a, [$ff01]"],
    ["jp [hl]\nldi a, hl\nadd bc", "jp hl\nld a, [hl+]\nadd hl, bc"],
    ["ld hl, [sp+2]\nldhl sp, 3", "ld hl, sp+2\nld hl, sp+3"],
    ['* note\nGLOBAL Here\nPRINTT "x"\nHere: nop', "nop"],
    ['SECTION "old", HOME\nnop', "nop"],
  ])("reads %j, with one warning", (old, current) => {
    expect(hexOf(CODE + old)).toBe(hexOf(CODE + current));
    const warnings = buildRgbds(CODE + old).warnings.map(({ message }) => message);
    expect(warnings).toEqual([expect.stringContaining("from before RGBDS 1.0")]);
  });

  it("pads halt and shortens ld on request", () => {
    const toolFlags = { rgbasm: ["-Hl"], rgblink: ["-x"] };
    expect(hexOf(`${CODE}halt\nld [$ff40], a\nld a, [$c000]`, { toolFlags })).toBe(
      "7600e040fa00c0",
    );
  });
});
