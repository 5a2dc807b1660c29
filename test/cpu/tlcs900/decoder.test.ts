import fc from "fast-check";
import { gasSyntax } from "../../../src/dialect/gas/syntax/index.ts";
import { Flow, Role, Pairing } from "../../../src/model/cpu.ts";
import { tlcs900 } from "../../../src/cpu/tlcs900/index.ts";
import { encode, fromHex, lineOf, statementOf, toHex } from "./assemble.ts";

const decode = (hex, era = "current") => tlcs900(era).decode(fromHex(hex), 0, 0xe00000);

describe("printing", () => {
  test.each([
    ["c1 34 12 21", "ld a, (0x1234:16)", "ldb_d8 a, (0x1234)"],
    ["f2 56 34 12 31", "lda xbc, (0x123456:24)", "lda_24 xbc, (0x123456)"],
    ["af 0c 20", "ld xwa, (xsp + 12)", "ld xwa, (xsp + 12)"],
    ["bf f0 37", "lda xsp, (xsp - 16)", "lda xsp, (xsp - 16)"],
    ["8b 00 21", "ld a, (xhl + 0:8)", "ld a, (xhl + 256)"],
    ["c3 ed 00 01 21", "ld a, (xhl + 256)", "ldb_sri0 a, (xhl + 256)"],
    ["33 42 21", "ldw hl, 0x2142", "ldw hl, 0x2142"],
    ["cb de", "cp c, 6:i3", "cps c, 6"],
    ["21 2a", "ld a, 0x2a:opc", "ldb a, 0x2a"],
    ["eb ef 00", "srl xhl, 16", "srl xhl, 0"],
    ["06 00", "ei 0", "ei 0"],
    ["06 07", "di", "ei 7"],
    ["68 fd", "jr -3", "jr -3"],
    ["76 10 00", "jrl z, 16", "jrl z, 16"],
    ["b4 d8", "jp (xix)", "jp (xix)"],
    ["f5 e8 41", "ld (xde+), a", "lda_dpi xbc, 0xe8"],
    ["f1 12 00 14 56 34", "ldmi16 (0x12:16), 0x3456", undefined],
    ["c7 fb 89", "ldto_berp a, 0xfb", "ldto_berp a, 0xfb"],
    ["d7 fa 04", "push qiz", "push qiz"],
    ["c0 9c 78", "rlc (0x9c:8)", undefined],
  ])("%s", (hex, current, legacy) => {
    expect([
      lineOf(decode(hex).print(gasSyntax)),
      lineOf(decode(hex, "legacy").print(gasSyntax)),
    ]).toEqual([current, legacy]);
  });

  test.each([
    ["1d 00 00 e0", ["Name"], "call Name"],
    ["66 00", ["Name"], "jr z, Name"],
    ["f1 34 12 02 78 56", ["Var + 2"], "ldw (Var + 2:16), 0x5678"],
    ["f1 34 12 02 78 56", [undefined, "Text@lo16"], "ldw (0x1234:16), Text@lo16"],
    ["40 00 00 e0 00", ["(End - Start) * 2"], "ld xwa, 0 + (End - Start) * 2"],
    ["d7 30 03 34 12", ["Name"], undefined],
  ])("%s with the names %j", (hex, names, line) =>
    expect(lineOf(decode(hex).print(gasSyntax, names))).toBe(line),
  );
});

describe("decoding", () => {
  test.each([
    ["c9 10", "daa"],
    ["d8 16", "mirr"],
    ["d8 19", "mula"],
    ["d8 0e", "bs1f"],
    ["83 06", "rld"],
    ["db 3d fe 00", "mdec2"],
    ["c9 f8", "rlc by A"],
    ["c9 34 02", "tset"],
    ["e8 99", "the other ld"],
    ["e8 03 01 02 03 04", "the other long load"],
    ["f3 13 00 01 28", "andcf with a PC-relative operand"],
  ])("knows the size of %s (%s), which has no mnemonic", (hex) => {
    const instruction = decode(`${hex} 00 00`);
    expect(instruction.size).toBe(fromHex(hex).length);
    expect(instruction.print(gasSyntax)).toBeUndefined();
  });

  test.each([
    "1f",
    "c6 00 00",
    "c9 12",
    "e8 07",
    "c9 0f",
    "a0 38 00 00 00 00",
    "80 28",
    "b0 08",
    "c5 e3 21",
    "c3 e2 00 00 21",
    "81 40",
    "f1 00 00 f8",
    "1d 00 00",
    "c1 34 12",
  ])("%s is no instruction", (hex) => expect(decode(hex)).toBeUndefined());

  test.each([
    [
      Flow.Stop,
      [
        "0e",
        "07",
        "0f 04 00",
        "1a 00 00",
        "1b 00 00 00",
        "68 00",
        "78 00 00",
        "b3 d8",
        "b0 f8",
        "f3 07 f0 ec d8",
      ],
    ],
    [Flow.Branch, ["66 00", "7e 00 00", "d9 1c 00", "c7 fb 1c 00", "b0 f6", "b3 d6", "60 00"]],
    [Flow.Call, ["1c 00 00", "1d 00 00 00", "1e 00 00", "b3 e8", "f2 00 00 00 e6"]],
    [Flow.Next, ["00", "c9 70", "c9 78", "f9"]],
  ])("gives flow %i", (flow, cases) =>
    expect(cases.filter((hex) => decode(hex).flow !== flow)).toEqual([]),
  );

  test("marks what real code seldom holds", () => {
    const unusual = [
      "00",
      "05",
      "ff",
      "60 00",
      "b0 f0",
      "b6 f9",
      "c9 33 09",
      "06 20",
      "c7 80 89",
      "d7 e1 88",
    ];
    const usual = ["0e", "68 00", "c9 70", "c9 33 07", "06 06", "c7 fb 89", "eb ef 10", "95 11"];
    expect([...unusual, ...usual].filter((hex) => decode(hex).unusual)).toEqual(unusual);
  });

  test.each([
    ["d9 1c fd", [{ offset: 2, width: 1, role: Role.Relative, value: 0xe00000 }]],
    ["1e 00 80", [{ offset: 1, width: 2, role: Role.Relative, value: 0xdf8003 }]],
    ["40 00 00 00 ff", [{ offset: 1, width: 4, role: Role.Immediate, value: 0xff000000 }]],
    ["f2 01 02 03 e6", [{ offset: 1, width: 3, role: Role.Jump, value: 0x030201, isRead: false }]],
    ["99 04 19 de 05", [{ offset: 3, width: 2, role: Role.Memory, value: 0x5de }]],
    ["e3 f1 e8 03 20", []],
  ])("finds the fields of %s", (hex, fields) => expect(decode(hex).fields).toEqual(fields));
});

/** Samples of what can stand between a first byte and the opcode. */
function restsOfPrefix(first) {
  if (first < 0x80) return [[]];
  if (first < 0xc0) return first & 8 ? [[first & 1 ? 0 : 0xfe]] : [[]];
  const byMode = {
    0: ["12"],
    1: ["12 34"],
    2: ["12 34 56"],
    3: ["ed 05 00", "e5 00 01", "07 e4 e0", "03 f0 e1", "07 e4 fa", "13 01 02", "30"],
    4: ["e1", "38"],
    5: ["e8", "62"],
    7: ["fa", "30"],
  };
  return byMode[first & 0x0f]?.map(fromHex) ?? [[]];
}

describe.each(["current", "legacy"])("decoding and encoding again in the %s era", (era) => {
  const cpu = tlcs900(era);

  /** What is wrong with the spelling of the first instruction, if it has one. */
  function fault(bytes) {
    const instruction = cpu.decode(bytes, 0, 0);
    const statement = instruction?.print(gasSyntax);
    if (!statement) return undefined;
    const line = lineOf(statement);
    const { bytes: again, slots } = encode(line, era);
    if (toHex(again) !== toHex(bytes.subarray(0, instruction.size))) return `${line}: other bytes`;
    if (cpu.refusedSpelling(statementOf(line))) return `${line}: refused`;

    const shape = ({ offset, width, role }) => `${offset} ${width} ${role}`;
    const fields = instruction.fields.map(shape);
    const roles = slots.filter(({ role }) => role !== undefined).map(shape);
    // Mnemonics that take a value as separate bytes have no slot for it.
    const agree = statement.word.includes("_")
      ? roles.every((each) => fields.includes(each))
      : `${roles}` === `${fields}`;
    return agree ? undefined : `${line}: slots ${roles}, fields ${fields}`;
  }

  test("gives back every opcode after every kind of prefix", () => {
    const faults = [];
    for (let first = 0; first < 0x100; first++) {
      for (const prefix of restsOfPrefix(first)) {
        for (let opcode = 0; opcode < 0x100; opcode++) {
          faults.push(fault(Uint8Array.of(first, ...prefix, opcode, 0x03, 0x81, 0x92, 0xa3)));
        }
      }
    }
    expect(faults.filter(Boolean)).toEqual([]);
  });

  test("gives back any byte string", () => {
    const property = fc.property(fc.uint8Array({ minLength: 8, maxLength: 8 }), (bytes) =>
      expect(fault(bytes)).toBeUndefined(),
    );
    fc.assert(property, { seed: 900, numRuns: 5000 });
  });
});

describe("the halves of an address", () => {
  const pairing = (hex, low, high, distance) =>
    tlcs900("current").halves.pairing(fromHex(hex), low, high, distance);

  test("are two pushes in a row, the high one first", () => {
    expect(pairing("0b f8 00 0b 20 01", 3, 0, -1)).toBe(Pairing.Sure);
    expect(pairing("0b f8 00 0b 20 01", 0, 3, 1)).toBe(Pairing.No);
    expect(pairing("0b f8 00 38 0b 20 01", 4, 0, -2)).toBe(Pairing.No);
  });

  test("are loads of the two words of one register", () => {
    expect(pairing("36 20 01 d7 fa 03 f8 00", 0, 3, 1)).toBe(Pairing.Sure);
    expect(pairing("d7 fa 03 f8 00 de 03 20 01", 5, 0, -1)).toBe(Pairing.Sure);
    expect(pairing("35 20 01 d7 fa 03 f8 00", 0, 3, 1)).toBe(Pairing.No);
    expect(pairing("30 f8 00 31 20 01", 3, 0, -1)).toBe(Pairing.No);
  });
});
