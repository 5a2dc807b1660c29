import { disasm } from "../../src/commands/disasm.ts";
import { scratch } from "../support/scratch.ts";

function listing(main: string, all: boolean) {
  const cwd = scratch({
    "v1/main.s": main,
    "v1/link.ld": "SECTIONS { .text 0xe00000 : { *(.text) } }\n",
  });
  return [...disasm("v1", { cwd, all })].map(({ word, operands }) => [word, ...operands].join(" "));
}

test("an instruction without a mnemonic stays in one piece", () => {
  // daa a; bs1f a, bc; mirr wa, in the form for any register
  const main = "\tnop\n\t.byte 0xc9, 0x10, 0xd9, 0x0e, 0xd7, 0xe0, 0x16\n\tret\n";
  expect(listing(main, true)).toEqual([
    "nop",
    ".byte 0xc9 0x10",
    ".byte 0xd9 0x0e",
    ".byte 0xd7 0xe0 0x16",
    "ret",
  ]);
});

test("the low half of an address is shown as the source names it", () => {
  const main =
    "One:\n\tld wa, Two\n\tld a, (Two+4:16)\n\tld bc, Two@lo16\nTwo:\n\t.short One - 2\n";
  expect(listing(main, false)).toEqual([
    "ld wa Two",
    "ld a (Two + 4:16)",
    "ld bc Two@lo16",
    ".short One - 2",
  ]);
});
