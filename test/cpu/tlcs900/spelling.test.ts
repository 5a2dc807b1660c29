import { tlcs900 } from "../../../src/cpu/tlcs900/index.ts";
import { InstructionSet } from "../../../src/cpu/tlcs900/instruction-set.ts";
import { gasSyntax } from "../../../src/dialect/gas/syntax/index.ts";
import { lineOf, statementOf } from "./assemble.ts";

const cpu = tlcs900("current");

test.each([
  ["cps a, LIMIT", "cp a, LIMIT:i3"],
  ["lds32 xiz, 0", "ld xiz, 0:i3"],
  ["ldb d, 'A'", "ld d, 'A':opc"],
  ["ldb d, (X + Y) * 2", "ld d, 0 + (X + Y) * 2:opc"],
  ["ldwio 237, 0x8E00", "ldw (237:8), 0x8E00:io"],
  ["push_sr", "push sr"],
  ["div xwa, xbc", "div xwa, bc"],
  ["mul a, (xbc + Size)", "mul wa, (xbc + Size)"],
  ["mul8rr c, h", "mul bc, h"],
  ["djnz xbc, Loop", "djnz bc, Loop"],
  ["ldda8 a, Flags + 1", "ld a, (Flags + 1:16)"],
  ["ldda8 a, 0xe11234", "ld a, (0x1234:16)"],
  ["ldw_d16 xwa, (0x289f)", "ld wa, (0x289f:16)"],
  ["sti16_24 Var, Text@lo16", "ldw (Var:24), Text@lo16"],
  ["ld_srib a, (xhl + 256)", "ld a, (xhl + 256)"],
  ["ld_sriw bc, (xhl - 4)", "ld bc, (xhl - 4:16)"],
  ["st_dri3b l, 0xfd, 0xb8, 0x01", "lda xsp, (xsp + 440)"],
  ["lda_dpi xbc, 232", "ld (xde+), a"],
  ["stb_dpi a, 224", "lda xbc, (xwa+:1)"],
  ["stb_erp a, REG", "ldto_berp a, REG"],
  ["ldi_werp 0xfa, 0", "ld qiz, 0"],
  ["lda_rid8 xwa, 0xfb, xix", "lda ix, (xwa - 5)"],
  ["mrid2 0xB5, 0xAE", "tset 6, (xiy)"],
  ["tsetda 3, (30)", "stcf 3, (30:16)"],
  ["ldb a, \\value", "ld a, \\value:opc"],
  ["ldb_spi a, CODE", undefined],
  ["call_dd8 30", undefined],
])("%s is refused, and is now %s", (old, now) => {
  expect(cpu.refusedSpelling(statementOf(old))).toBeDefined();
  expect(tlcs900("legacy").refusedSpelling(statementOf(old))).toBeUndefined();
  expect(lineOf(cpu.acceptedSpelling(statementOf(old), gasSyntax))).toBe(now);
});

test.each([
  "mul xwa, bc",
  "ldb_da a, 1",
  "bitm 1, (xwa)",
  "ldto_berp a, 1",
  "mul xwa, \\reg",
  "unknown 1",
])("%s is not refused", (line) => expect(cpu.refusedSpelling(statementOf(line))).toBeUndefined());

test.each([
  ["ldb_da a, Flags", 1],
  ["stdi8 0x10, 5", 0],
  ["lda_24 xwa, (X) + (Y)", 1],
  ["ldmm8 (1), 2", 1],
  ["jp_24 z, Done", 1],
  ["ldb_da \\reg, \\address", 1],
  ["ldb_da a, ((X) + 1)", undefined],
  ["ld a, Flags", undefined],
  ["ldio 7, 255", undefined],
  ["bit_dd8 3, 0x34", undefined],
])("the bare address of %s is operand %s", (line, index) =>
  expect(cpu.bareAddressOperand(statementOf(line))).toBe(index),
);

test.each(["current", "legacy"])("every row of the %s table stores each of its operands", (era) => {
  const set = new InstructionSet(era);
  const unstored = [...set.instructions, ...set.aliases, ...set.raw].filter((row) => {
    const stored = set.form(row).pieces.map(({ operand }) => operand);
    return (
      row.bytes !== "" &&
      row.operands.some((name, index) => !["a", "sr"].includes(name) && !stored.includes(index))
    );
  });
  expect(unstored).toEqual([]);
});
