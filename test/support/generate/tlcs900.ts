import { littleEndian, type Machine, type Op, op, withField } from "./model.ts";
import type { Random } from "./random.ts";

const BYTE = ["w", "a", "b", "c", "d", "e", "h", "l"];
const WORD = ["wa", "bc", "de", "hl", "ix", "iy", "iz", "sp"];
const LONG = WORD.map((name) => `x${name}`);
const ALU = ["add", "adc", "sub", "sbc", "and", "xor", "or", "cp"];
const CONDITIONS = { lt: 1, le: 2, z: 6, c: 7, ge: 9, gt: 10, nz: 14, nc: 15 };
const BARE: Record<number, string> = { 0x00: "nop", 0x0c: "incf", 0x0e: "ret", 0x12: "ccf" };

const hex = (value: number, digits: number): string =>
  `0x${value.toString(16).padStart(digits, "0")}`;

const loadByte = (r: number, value: number): Op => ({
  ...op("ld", `${BYTE[r]}, ${value}:opc`, 0x20 + r, value),
  legacy: ["ldb", `${BYTE[r]}, ${value}`],
});
const loadWord = (r: number, value: number): Op =>
  op("ldw", `${WORD[r]}, ${hex(value, 1)}`, 0x30 + r, ...littleEndian(value, 2));
const push = (r: number): Op => op("push", LONG[r], 0x38 + r);
const pop = (r: number): Op => op("pop", LONG[r], 0x58 + r);

function plain(random: Random): Op {
  const [r, other, k, n] = [
    random.below(7),
    random.below(7),
    random.below(8),
    random.between(1, 7),
  ];
  const d = 2 * random.between(1, 40);
  switch (random.below(10)) {
    case 0:
      return loadByte(r, random.below(256));
    case 1:
      return loadWord(r, random.below(0x10000));
    case 2:
      return random.chance(0.5) ? push(r) : pop(r);
    case 3:
      return op("ld", `${WORD[r]}, ${WORD[other]}`, 0xd8 + other, 0x88 + r);
    case 4:
      return op(ALU[k], `${LONG[r]}, ${LONG[other]}`, 0xe8 + other, 0x80 + 16 * k + r);
    case 5:
      return op(ALU[k], `${BYTE[r]}, ${d}`, 0xc8 + r, 0xc8 + k, d);
    case 6:
      return op("ld", `${WORD[r]}, (${LONG[other]} + ${d})`, 0x98 + other, d, 0x20 + r);
    case 7:
      return op("ld", `(xsp + ${d}), ${LONG[r]}`, 0xbf, d, 0x60 + r);
    case 8:
      return op("inc", `${n}, ${WORD[r]}`, 0xd8 + r, 0x60 + n);
    default:
      return {
        ...op("cp", `${BYTE[r]}, ${n}:i3`, 0xc8 + r, 0xd8 + n),
        legacy: ["cps", `${BYTE[r]}, ${n}`],
      };
  }
}

function decode(bytes: Uint8Array): Op | undefined {
  const [first, r] = [bytes[0], bytes[0] & 7];
  if (first in BARE) return op(BARE[first], "", first);
  if (first - r === 0x20 && bytes.length > 1) return loadByte(r, bytes[1]);
  if (first - r === 0x30 && bytes.length > 2) return loadWord(r, bytes[1] + 256 * bytes[2]);
  if (first - r === 0x38) return push(r);
  return first - r === 0x58 ? pop(r) : undefined;
}

const whole = (width: number) => ({ width, holds: "whole" as const });

export const tlcs900: Machine = {
  bankLines: Infinity,
  origin: (bankSize) => Math.min(0xe00000, (0x1000000 - bankSize) & ~0xffff),
  firstVariable: 0x1000,

  plain,
  loadConstant: (value) => loadByte(1, value),
  branch(random) {
    const [name, code] = random.pick(Object.entries(CONDITIONS));
    return random.chance(0.8)
      ? withField(op("jr", `${name}, {}`, 0x60 + code), { width: 1, holds: "distance" })
      : withField(op("jrl", `${name}, {}`, 0x70 + code), { width: 2, holds: "distance" });
  },
  call: (near) =>
    near
      ? withField(op("calr", "{}", 0x1e), { width: 2, holds: "distance" })
      : withField(op("call", "{}", 0x1d), whole(3)),
  jump: withField(op("jp", "{}", 0x1b), whole(3)),
  return: op("ret", "", 0x0e),
  accessVariable(random) {
    const r = random.below(8);
    if (random.chance(0.5))
      return withField(op("ld", `({}:16), ${BYTE[r]}`, 0xf1), whole(2), 0x40 + r);
    const load = withField(op("ld", `${BYTE[r]}, ({}:16)`, 0xc1), whole(2), 0x20 + r);
    return { ...load, legacy: ["ldb_d8", `${BYTE[r]}, {}`] };
  },
  readData(random) {
    const r = random.below(7);
    return random.chance(0.5)
      ? withField(op("lda", `${LONG[r]}, ({}:24)`, 0xf2), whole(3), 0x30 + r)
      : withField(op("ld", `${BYTE[r]}, ({}:24)`, 0xc2), whole(3), 0x20 + r);
  },
  loadAddress(random) {
    const r = random.below(7);
    if (random.chance(0.6)) return [withField(op("ld", `${LONG[r]}, {}`, 0x40 + r), whole(4))];
    return (["high", "low"] as const).map((holds) =>
      withField(op("pushw", "{}", 0x0b), { width: 2, holds }),
    );
  },
  pointerForms: [
    [withField(op(".long", "{}"), whole(4))],
    [withField(op("addr24", "{}"), whole(3))],
  ],
  text: (characters) => ({
    ...op("even_text", `"${characters}"`, ...Buffer.from(characters, "latin1"), 0),
    padsToEven: true,
  }),
  decode,

  hex,
  half: (part, expression) => expression.replace(/^\w+/, part === "low" ? "$&@lo16" : "$&@hi16"),
  distance: String,
  equate: (name, value) => `.set ${name}, ${value}`,
  fill: (count) => ({
    ...op(".fill", `${count}, 1, 0xff`),
    bytes: new Uint8Array(count).fill(0xff),
  }),
  line(word, operands) {
    const isInstruction = /^[a-z]+(_d8)?$/.test(word);
    return operands ? `\t${word}${isInstruction ? "\t" : " "}${operands}` : `\t${word}`;
  },
  prologue: [
    ".macro even_text text:vararg",
    "\t.asciz \\text",
    "\t.p2align 1, 0xff",
    ".endm",
    "",
    ".macro addr24 target",
    "\t.reloc ., R_TLCS900_24, \\target",
    "\t.space 3",
    ".endm",
  ],
  openBank: () => ["\t.text"],
  linkerScript: (origin, bankSize) => ({
    path: "rom.ld",
    text:
      `MEMORY { ROM (rx) : ORIGIN = ${hex(origin, 6)}, LENGTH = ${hex(bankSize, 1)} }\n` +
      "SECTIONS { .text : { *(.text*) } > ROM }\n",
  }),
};
