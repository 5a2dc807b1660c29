import { type Field, type Machine, type Op, op, withField } from "./model.ts";
import type { Random } from "./random.ts";

type Opcodes = Record<string, number>;

const IMPLIED: Opcodes = {
  ...{ clc: 0x18, sec: 0x38, pha: 0x48, pla: 0x68, dey: 0x88, txa: 0x8a },
  ...{ tya: 0x98, tay: 0xa8, tax: 0xaa, iny: 0xc8, dex: 0xca, inx: 0xe8 },
};
const IMMEDIATE: Opcodes = { ora: 0x09, and: 0x29, adc: 0x69, ldy: 0xa0, ldx: 0xa2, cmp: 0xc9 };
const ZERO_PAGE: Opcodes = { sty: 0x84, sta: 0x85, stx: 0x86, lda: 0xa5, dec: 0xc6, inc: 0xe6 };
const ABSOLUTE: Opcodes = { sta: 0x8d, stx: 0x8e, ldy: 0xac, lda: 0xad, cmp: 0xcd, inc: 0xee };
const BRANCHES: Opcodes = { bpl: 0x10, bmi: 0x30, bcc: 0x90, bcs: 0xb0, bne: 0xd0, beq: 0xf0 };

const WHOLE = { width: 2, holds: "whole" } as const;

const hex = (value: number, digits: number): string =>
  `$${value.toString(16).toUpperCase().padStart(digits, "0")}`;

const choose = (random: Random, opcodes: Opcodes): [string, number] =>
  random.pick(Object.entries(opcodes));

const implied = ([word, code]: [string, number]): Op => op(word, "", code);
const immediate = ([word, code]: [string, number], value: number): Op =>
  op(word, `#${hex(value, 2)}`, code, value);
const zeroPage = ([word, code]: [string, number], address: number): Op =>
  op(word, hex(address, 2), code, address);
const half = (base: Op, holds: Field["holds"], addend?: number): Op =>
  withField(base, { width: 1, holds, addend });

function plain(random: Random): Op {
  const form = random.below(3);
  if (form === 0) return implied(choose(random, IMPLIED));
  if (form === 1) return immediate(choose(random, IMMEDIATE), random.below(256));
  return zeroPage(choose(random, ZERO_PAGE), random.below(64));
}

function decode(bytes: Uint8Array): Op | undefined {
  const find = (opcodes: Opcodes) => Object.entries(opcodes).find(([, code]) => code === bytes[0]);
  const [bare, loaded] = [find(IMPLIED), find(IMMEDIATE)];
  if (bare) return implied(bare);
  return loaded && bytes.length > 1 ? immediate(loaded, bytes[1]) : undefined;
}

export const mos6502: Machine = {
  bankLines: 10_000,
  origin: () => 0x8000,
  firstVariable: 0x0300,

  plain,
  loadConstant: (value) => immediate(["lda", 0xa9], value),
  branch(random) {
    const [word, code] = choose(random, BRANCHES);
    return withField(op(word, "{}", code), { width: 1, holds: "distance" });
  },
  call: () => withField(op("jsr", "{}", 0x20), WHOLE),
  jump: withField(op("jmp", "{}", 0x4c), WHOLE),
  return: op("rts", "", 0x60),
  accessVariable(random) {
    const [word, code] = choose(random, ABSOLUTE);
    return withField(op(word, "{}", code), WHOLE);
  },
  readData: (random) =>
    withField(random.pick([op("lda", "{},x", 0xbd), op("lda", "{},y", 0xb9)]), WHOLE),
  loadAddress(random) {
    const low = half(op("lda", "#{}", 0xa9), "low");
    const store = (address: number): Op => zeroPage(["sta", 0x85], address);
    const pointer = 2 * random.below(32);
    if (random.chance(0.5))
      return [low, store(pointer), half(op("lda", "#{}", 0xa9), "high"), store(pointer + 1)];
    const high = half(op("ldx", "#{}", 0xa2), "high");
    return [low, high, store(pointer), zeroPage(["stx", 0x86], pointer + 1)];
  },
  pointerForms: [
    [withField(op(".addr", "{}"), WHOLE)],
    [withField(op(".word", "{}"), { ...WHOLE, addend: -1 })],
    [half(op(".byte", "{}"), "low"), half(op(".byte", "{}"), "high")],
  ],
  text: (characters) => op(".asciiz", `"${characters}"`, ...Buffer.from(characters, "latin1"), 0),
  decode,

  hex,
  half: (part, expression) =>
    (part === "low" ? "<" : ">") + (/^\w+$/.test(expression) ? expression : `(${expression})`),
  distance: (value) => (value + 2 < 0 ? `*${value + 2}` : `*+${value + 2}`),
  equate: (name, value) => `${name} := ${value}`,
  fill: (count) => ({ ...op(".res", `${count}, $FF`), bytes: new Uint8Array(count).fill(0xff) }),
  line: (word, operands) => `        ${word.padEnd(7)} ${operands}`.trimEnd(),
  prologue: ['        .setcpu "6502"'],
  openBank: (index) => [`        .segment "BANK${index}"`],
  linkerScript(origin, bankSize, banks) {
    const each = (line: (index: number) => string): string =>
      Array.from({ length: banks }, (_, index) => `    ${line(index)};\n`).join("");
    const area = `start = ${hex(origin, 4)}, size = ${hex(bankSize, 4)}, file = %O`;
    const memory = each((index) => `ROM${index}: ${area}`);
    const segments = each((index) => `BANK${index}: load = ROM${index}, type = ro`);
    return { path: "rom.cfg", text: `MEMORY {\n${memory}}\nSEGMENTS {\n${segments}}\n` };
  },
};
