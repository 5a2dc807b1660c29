import { Role } from "../../../src/model/cpu.ts";
import { tlcs900 } from "../../../src/cpu/tlcs900/index.ts";
import { assemble, encode, parse, toHex } from "./assemble.ts";

// Each expected value was worked out from the opcode maps, not taken from the table.
describe("current spellings", () => {
  test.each([
    ["halt", "05"],
    ["rcf", "10"],
    ["ldx", "f7"],
    ["push_f", "18"],
    ["ld xix, -2", "44 fe ff ff ff"],
    ["ld h, -1:opc", "26 ff"],
    ["ldw (0x20:8), 0x1234:io", "0a 20 34 12"],
    ["link xiz, -8", "ee 0c f8 ff"],
    ["unlk32 xiz", "ee 0d"],
    ["slaa xde", "ea fc"],
    ["srla c", "cb ff"],
    ["scc16 po, hl", "db 7c"],
    ["scc z, xhl", ""],
    ["ex8 b, l", "cf ba"],
    ["xorcf_a_16 ix", "dc 2a"],
    ["stcf8ri 6, d", "cc 24 06"],
    ["bs1b16 de", "da 0f"],
    ["minc4_16 iy, 0x3fc", "dd 3a fc 03"],
    ["ldc_16_cr bc, 0x48", "d9 2f 48"],
    ["divs hl, e", "cd 5f"],
    ["div iz, 10", "de 0a 0a 00"],
    ["cpw qhl, 0x100", "d7 ee cf 00 01"],
    ["ldirw", "95 11"],
    ["cpi", "80 14"],
    ["cpir83", "83 15"],
    ["lddr85", "85 13"],
    ["sbcw (xde - 3), 0x102", "9a fd 3b 02 01"],
    ["decw 8, (0x123456)", "d2 56 34 12 68"],
    ["rrw (-xhl2:4)", "d4 2e 7b"],
    ["ld (0x231e:16), (0x1234)", "c2 34 12 00 19 1e 23"],
    ["ld (0x12:8), (0x1234:16)", "f0 12 14 34 12"],
    ["ld xwa, (xiy + qbc)", "e3 07 f4 e6 20"],
    ["jp nz, (0x1234)", "f2 34 12 00 de"],
    ["jp (0x1234)", "1b 34 12 00"],
    ["calr (0xfffd)", "1e fd ff"],
    ["ld_s (xbc), de", "91 2a"],
    ["exts a", "c9 13"],
  ])("%s", (line, bytes) => expect(assemble(line)).toBe(bytes));
});

describe.each(["current", "legacy"])("older mnemonics in the %s era", (era) => {
  test.each([
    ["push_sr", "02"],
    ["sbcmi16 (xiy), 1", "95 3b 01 00"],
    ["decm 2, (xiy - 2)", "9d fe 6a"],
    ["ldmi16 (0x12:16), 0x3456", "f1 12 00 14 56 34"],
    ["divs c, (xde)", "82 5b"],
    ["muls8rr c, h", "ce 4b"],
    ["djnz xbc, -3", "d9 1c fd"],
    ["rrc_i_16 de, 19", "da e9 13"],
    ["ld_srib a, (xhl + 256)", "c3 ed 00 01 21"],
    ["ld_sril xde, (xsp + 4)", "e3 fd 04 00 22"],
    ["ldb_d8 a, 0xe11234", "c1 34 12 21"],
    ["ld16_24 hl, (0x123456)", "d2 56 34 12 23"],
    ["ldw_d16 xde, (0x289f)", "d1 9f 28 22"],
    ["stda8 0x1234, xde", "f1 34 12 45"],
    ["ldb_da xiy, 1", "c2 01 00 00 25"],
    ["stiw_da 0x10203, 0x405", "f2 03 02 01 02 05 04"],
    ["lda_24 xiy, 0x01e753", "f2 53 e7 01 35"],
    ["addcda8_24 b, 1", "c2 01 00 00 92"],
    ["sub32_24 xbc, 1", "e2 01 00 00 a1"],
    ["orddm16 0x102, de", "d1 02 01 ea"],
    ["addl_da 1, xhl", "e2 01 00 00 8b"],
    ["xordm8_24 1, a", "c2 01 00 00 d9"],
    ["cpw_da 1, 2", "d2 01 00 00 3f 02 00"],
    ["anddi8 0x422, 110", "c1 22 04 3c 6e"],
    ["decdi16_24 8, 1", "d2 01 00 00 68"],
    ["chgda_24 2, 1", "f2 01 00 00 c2"],
    ["tsetda16 2, 1", "f1 01 00 aa"],
    ["tsetda 2, 1", "f1 01 00 a2"],
    ["incdd16_24 1, 30", "f2 1e 00 00 61"],
    ["call_24 nz, 0x123456", "f2 56 34 12 ee"],
    ["pushdi_24 1", "d2 01 00 00 04"],
    ["ldmm16 0x102, 0x304", "d1 04 03 19 02 01"],
    ["ex_sd16b w, 0x58, 4", "c1 58 04 30"],
    ["ldmm_sd24w 1, 2, 3, 4, 5", "d2 01 02 03 19 04 05"],
    ["ldmmw_dd24 1, 2, 3, 4, 5", "f2 01 02 03 16 04 05"],
    ["ld_sril3 xhl, 3, 0xec, 0xe0", "e3 03 ec e0 23"],
    ["ldb_sri a, 0x30, 0, 0", "c3 30 21"],
    ["cpib_sri 0x30, 1, 2, 3", "c3 30 3f 01 02 03"],
    ["ld_sriw1 bc, 0x34", "d3 34 21"],
    ["adc_sril_mr xde, 7, 0xe0, 0xe4", "e3 07 e0 e4 9a"],
    ["cp_sriw_mr hl, 7, 0xe0, 0xe4", "d3 07 e0 e4 fb"],
    ["st_dri3b l, 0xfd, 0xb8, 1", "f3 fd b8 01 37"],
    ["lda_dri3 xbc, 7, 0xf4, 0xec", "f3 07 f4 ec 41"],
    ["xorcf_dri 3, 7, 0xf4, 0xec", "f3 07 f4 ec 93"],
    ["stib_dri 7, 0xf4, 0xec, 0x81", "f3 07 f4 ec 00 81"],
    ["cpm_spiw bc, 0xe1", "d5 e1 f9"],
    ["lda_dpd xbc, 0xe8", "f4 e8 41"],
    ["ldi_berp 0xfb, 3", "c7 fb ab"],
    ["cpi3_erpw 2, 0x30", "d7 30 da"],
    ["xor_berp c, 0xfb", "c7 fb d3"],
    ["sla_a_werp 0x30", "d7 30 fc"],
    ["inc4_lerp 0x30", "e7 30 64"],
    ["adc_erpw 0x32, 1, 2", "d7 32 c9 01 02"],
    ["stcf_erpw 0x32, 9", "d7 32 24 09"],
    ["neg_erpw 0xe4", "d7 e4 dd"],
    ["call_rr 6, xix, wa", "f3 07 f0 e0 0e"],
    ["orcfn_ri xde, 5", "b2 8d"],
    ["stcfa_rid8 xde, 0x1ff", "ba ff 2c"],
    ["rrcw_ri xhl", "93 79"],
    ["xor16_imm_ri xhl, 1, 2", "93 3d 01 02"],
    ["sub16_mem_rid8 xsp, 4, bc", "9f 04 a9"],
    ["cpdw_ri xix", "94 16"],
    ["lda_rid8 xwa, 0xfb, xix", "b8 fb 24"],
    ["extpfx10 1, 2, 3, 4, 5, 6, 7, 8, 9, 10", "01 02 03 04 05 06 07 08 09 0a"],
    ["mri_d2 0xb5, 0xae", "b5 ae"],
    ["link32 0xee, 12, 0, 0", "ee 0c 00 00"],
  ])("%s", (line, bytes) => expect(assemble(line, era)).toBe(bytes));
});

describe("the same text in the two eras", () => {
  test.each([
    ["di", "06 00", "06 07"],
    ["ld a, (xhl + 256)", "8b 00 21", "c3 ed 00 01 21"],
    ["stb_dri a, 0xfd, 0, 1", "f3 fd 00 01 31", "f3 fd 00 01 41"],
    ["lda_dri xbc, 0xfd, 0, 1", "f3 fd 00 01 41", "f3 fd 00 01 31"],
    ["push (5)", "09 05", "c2 05 00 00 04"],
    ["mul wa, (5)", "d8 08 05 00", "c2 05 00 00 41"],
    ["jp z, (5)", "76 05 00", "f2 05 00 00 d6"],
    ["mul wa, (xbc)", "91 40", "81 41"],
    ["cpda8 xbc, (8990)", "c1 1e 23 f3", "c1 1e 23 f1"],
    ["srl xhl, 16", "eb ef 10", "eb ef 00"],
  ])("%s", (line, legacy, current) => {
    expect([assemble(line, "legacy"), assemble(line)]).toEqual([legacy, current]);
  });

  test.each([
    ["ld a, (xhl + 65536)", "c3 ed 00 00 21"],
    ["ld a, (xix + 0xfffb)", "c3 f1 fb ff 21"],
    ["srl xhl, 0", "eb ef 00"],
    ["inc 0, xsp", "ef 60"],
    ["dec 0, (xwa)", "80 68"],
    ["jr c, 16777183", "67 df"],
    ["push 0x1234", "09 34"],
  ])("%s is for the legacy era only, and the error says so", (line, bytes) => {
    expect(assemble(line, "legacy")).toBe(bytes);
    expect(() => assemble(line)).toThrow(
      expect.objectContaining({ hint: expect.stringContaining("legacy") }),
    );
  });
});

describe("reading operands", () => {
  const expressions = (line) =>
    parse(line).expressions.map(({ start, end }) => line.slice(start, end));

  test.each([
    ["LD A, (XSP + 0 : 8)", "8f 00 21"],
    ["ld a 5", "c9 03 05"],
    ["ld (xhl) a,", "b3 41"],
    ["bit 3 (xwa)", "b0 cb"],
    ["jr Z -3", "66 fd"],
    ["jr c, 0", "67 00"],
    ["ld c, 1", "cb 03 01"],
  ])("%s", (line, bytes) => expect(assemble(line)).toBe(bytes));

  test.each([
    ["ld a, z", ["z"]],
    ["ld a, ','", ["','"]],
    ["ld a, '''", ["'''"]],
    ["ld a, 'a' + 1:opc", ["'a' + 1"]],
    ["ld (Table + 2 * (N - 1):16), 1", ["Table + 2 * (N - 1)", "1"]],
    ["ld a, (xhl - Size + 1)", ["- Size + 1"]],
    ["calr (0xe00010 - . - 3)", ["0xe00010 - . - 3"]],
    ["jr (X + Y) * 2", ["(X + Y) * 2"]],
    ["pushw Text@hi16 + 1", ["Text@hi16 + 1"]],
    ["ldb_da a, (Flags)", ["Flags"]],
    ["jr nz, 1b", ["1b"]],
    ["call a.b$c", ["a.b$c"]],
  ])("finds the expressions of %s", (line, texts) => expect(expressions(line)).toEqual(texts));

  test.each([
    ["ld a, (5 + xsp)", "xsp", /cannot be part of an expression/],
    ["ld a, (iz + 5)", "iz", /32-bit register/],
    ["ld a, (xhl + 1", "", /Expected "\)"/],
    ["ld a,, 1", ", 1", /Expected an operand/],
    ["ld a, 1)", ")", /Expected an operand/],
    ["cp a, 4:I3", "I3", /i3, opc or io/],
    ["ld xwa, (X + Y) * 2", " xwa", /followed by an operator/],
    ["ld a, (xhl + sp)", " a,", /no ld with register a and \(xhl \+ sp\)/],
    ["add a, (xhl + b)", " a,", /no add/],
    ["jp (xix + 4)", " (xix", /no jp/],
    ["jr z", " z", /no jr with condition z/],
    ["neg xwa", " xwa", /no neg/],
    ["lda xwa, (xbc+)", " xwa", /needs a step/],
    ["cp (xhl + iy), -1", "-1", /not negative/],
    ["bit Later, a", "Later", /must be a constant/],
    ["extpfx2 1, Label", "Label", /must be a constant/],
    ["ld xwa, 0x100000000", "0x1", /from -2147483648 to 4294967295/],
  ])("refuses %s at the fault", (line, culprit, message) => {
    expect(() => assemble(line)).toThrow(message);
    const position = culprit === "" ? line.length : line.indexOf(culprit);
    expect(() => assemble(line)).toThrow(expect.objectContaining({ position }));
  });

  test.each(["daa a", "mirr wa", "paa xwa", "constructor", "adddi32 1, 2"])(
    "does not know %s",
    (line) => expect(parse(line)).toBeUndefined(),
  );
});

describe("values that are known only later", () => {
  const slot = (offset, width, role, more = {}) =>
    expect.objectContaining({ offset, width, role, ...more });

  test.each([
    ["call X", [slot(1, 3, Role.Jump, { overflow: "error", takesHalf: false })]],
    ["pushw X", [slot(1, 2, Role.Immediate, { overflow: "truncate", takesHalf: true })]],
    ["lda xwa, (X)", [slot(1, 3, Role.Memory)]],
    ["call z, (X:16)", [slot(1, 2, Role.Jump, { takesHalf: false })]],
    ["ldw (X:16), Y", [slot(1, 2, Role.Memory), slot(4, 2, Role.Immediate, { expression: 1 })]],
    [
      "ldmm8 X, Y",
      [slot(1, 2, Role.Memory, { expression: 1 }), slot(4, 2, Role.Memory, { expression: 0 })],
    ],
    ["ld a, (xhl + X)", [slot(2, 2, undefined)]],
    ["inc 1, a", []],
  ])("%s has its slots", (line, slots) => expect(encode(line).slots).toEqual(slots));

  test("only jr to a target has a longer form", () => {
    const { bytes, relaxed } = encode("jr nz, X");
    expect([toHex(bytes), toHex(relaxed.bytes)]).toEqual(["6e 00", "7e 00 00"]);
    expect(relaxed.slots).toEqual([slot(1, 2, Role.Relative, { overflow: "error" })]);
    expect(["jr 4", "djnz bc, X", "jrl X"].map((line) => encode(line).relaxed)).toEqual([
      undefined,
      undefined,
      undefined,
    ]);
  });
});

test("registers and conditions are reserved in any case", () => {
  const names = ["XHL", "qiz", "xbc3", "sr", "Nz", "pe", "ixl", "eq", "Loop"];
  expect(names.filter((name) => tlcs900("current").isReservedName(name))).toEqual(
    names.slice(0, 6),
  );
});
