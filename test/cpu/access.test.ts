import { mos6502Cpu } from "../../src/cpu/mos6502/index.ts";
import { sm83 } from "../../src/cpu/sm83/index.ts";
import { tlcs900 } from "../../src/cpu/tlcs900/index.ts";
import { encode } from "./tlcs900/assemble.ts";

/** `r` for a read, `w` for a write, `*` where an index or a pointer decides the address. */
function accessOf(cpu, bytes) {
  const { reads, writes, isComputed } = cpu.decode(Uint8Array.from(bytes), 0, 0).access();
  return (reads ? "r" : "") + (writes ? "w" : "") + (isComputed ? "*" : "");
}

test.each([
  ["lda #1", [0xa9, 1], ""],
  ["lsr a", [0x4a], ""],
  ["lda $0300", [0xad, 0, 3], "r"],
  ["sta ($20),y", [0x91, 0x20], "w*"],
  ["lsr $0300", [0x4e, 0, 3], "rw"],
  ["trb $20", [0x14, 0x20], "rw"],
])("the 65C02's %s", (_, bytes, access) => {
  expect(accessOf(mos6502Cpu("65c02"), bytes)).toBe(access);
});

test.each([
  ["inc a", [0x3c], ""],
  ["ld [hl+], a", [0x22], "w*"],
  ["ld a, [$c000]", [0xfa, 0, 0xc0], "r"],
  ["inc [hl]", [0x34], "rw*"],
  ["bit 0, [hl]", [0xcb, 0x46], "r*"],
  ["set 0, [hl]", [0xcb, 0xc6], "rw*"],
])("the SM83's %s", (_, bytes, access) => {
  expect(accessOf(sm83, bytes)).toBe(access);
});

test.each([
  ["add wa, 1", ""],
  ["lda xhl, (xde+1)", ""],
  ["ld a, (xhl)", "r*"],
  ["ld (0x1234:16), a", "w"],
  ["cp (0x1234:16), a", "r"],
  ["add (0x1234:16), a", "rw"],
  ["inc 1, (xhl)", "rw*"],
  ["bit 1, (xhl)", "r*"],
  ["set 1, (xhl)", "rw*"],
  ["ldir", "rw*"],
])("the TLCS-900's %s", (line, access) => {
  expect(accessOf(tlcs900("current"), encode(line).bytes)).toBe(access);
});
