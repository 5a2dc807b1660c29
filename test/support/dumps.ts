import { assemble } from "./ca65.ts";

/** A ROM that starts at `start`, holds the source and then fill, and ends in the vectors. */
export function rom6502(source: string, start = 0xf000, size = 0x10000 - start) {
  const rom = Buffer.alloc(size, 0xff);
  rom.set(assemble(source, { startAddress: start }).image);
  if (start + size === 0x10000) for (const at of [2, 4, 6]) rom.writeUInt16LE(start, size - at);
  return rom;
}

/** `inserted` follows the first call, and moves two routines and a table. */
export const game = (inserted = "") => `
Reset: sei
Loop: jsr Read
${inserted}
tax
lda Tones,x
sta $4002
jsr Delay
jmp Loop
Read: lda #1
sta $4016
lda $4016
rts
Delay: ldy #$40
Wait: dey
bne Wait
rts
Tones: .byte $FD, $E1, $C9, $BD, $A9, $96, $86, $7E
`;

/** An iNES file with four banks and pictures. `inserted` goes into the second bank, at $8003. */
export function cartridge(mapper: number, inserted = "") {
  const header = Buffer.alloc(16);
  header.set([0x4e, 0x45, 0x53, 0x1a, 4, 1, mapper << 4]);
  const read = "$C011";
  const switched = `jsr ${read}\n${inserted}\nlda Table,x\njsr Own\nrts\nOwn: inc $10\nrts\nTable: .byte 2, 3, 7`;
  const empty = Buffer.alloc(0x4000, 0xff);
  const pictures = Buffer.from(Array.from({ length: 0x2000 }, (_, at) => at % 251));
  const banks = [empty, rom6502(switched, 0x8000, 0x4000), empty, rom6502(game(), 0xc000)];
  return Buffer.concat([header, ...banks, pictures]);
}
