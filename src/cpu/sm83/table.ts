// A row is an opcode and its spelling in RGBDS, with the operands of operands.ts. Where two rows
// have one opcode, the first is the spelling that the decoder gives.

const BYTES = ["b", "c", "d", "e", "h", "l", "[hl]", "a"];
const PAIRS = ["bc", "de", "hl", "sp"];
const STACKED = ["bc", "de", "hl", "af"];
const POINTERS = ["[bc]", "[de]", "[hl+]", "[hl-]"];
const CONDITIONS = ["nz", "z", "nc", "c"];
const ARITHMETIC = ["add", "adc", "sub", "sbc", "and", "xor", "or", "cp"];
const SHIFTS = ["rlc", "rrc", "rl", "rr", "sla", "sra", "swap", "srl"];

export type Row = readonly [code: number, spelling: string];

/** The opcodes after this byte are a second set, written here as $CB00 and up. */
export const PREFIX = 0xcb;

/** One row for each choice, which takes the place of `_` and adds `step` to the opcode. */
const each = (choices: readonly string[], step: number, ...rows: Row[]): Row[] =>
  rows.flatMap(([code, spelling]) =>
    choices.map((choice, at): Row => [code + at * step, spelling.replace("_", choice)]),
  );

const HALT = 0x76;

export const rows: readonly Row[] = [
  [0x00, "nop"],
  [0x10, "stop"],
  [0x10, "stop pad"],
  [HALT, "halt"],
  [0xf3, "di"],
  [0xfb, "ei"],
  ...each(["rlca", "rrca", "rla", "rra", "daa", "cpl", "scf", "ccf"], 8, [0x07, "_"]),
  [0x2f, "cpl a"],

  ...each(BYTES, 1, ...each(BYTES, 8, [0x40, "ld _,_"])).filter(([code]) => code !== HALT),
  ...each(BYTES, 8, [0x04, "inc _"], [0x05, "dec _"], [0x06, "ld _,n8"]),
  ...each(POINTERS, 16, [0x02, "ld _,a"], [0x0a, "ld a,_"]),
  ...each(["ldi", "ldd"], 16, [0x22, "_ [hl],a"], [0x2a, "_ a,[hl]"]),
  [0xea, "ld [n16],a"],
  [0xfa, "ld a,[n16]"],
  [0xe0, "ldh [n8],a"],
  [0xf0, "ldh a,[n8]"],
  [0xe2, "ldh [c],a"],
  [0xf2, "ldh a,[c]"],
  ...each(["ld", "ldh"], 0, [0xe2, "_ [$ff00+c],a"], [0xf2, "_ a,[$ff00+c]"]),

  ...each(PAIRS, 16, [0x01, "ld _,n16"], [0x03, "inc _"], [0x0b, "dec _"], [0x09, "add hl,_"]),
  ...each(STACKED, 16, [0xc1, "pop _"], [0xc5, "push _"]),
  [0x08, "ld [n16],sp"],
  [0xe8, "add sp,e8"],
  [0xf8, "ld hl,sp+e8"],
  [0xf9, "ld sp,hl"],

  ...each(BYTES, 1, ...each(ARITHMETIC, 8, [0x80, "_ _"], [0x80, "_ a,_"])),
  ...each(ARITHMETIC, 8, [0xc6, "_ n8"], [0xc6, "_ a,n8"]),

  [0x18, "jr near"],
  [0xc3, "jp n16"],
  [0xe9, "jp hl"],
  [0xcd, "call n16"],
  [0xc7, "rst vec"],
  [0xc9, "ret"],
  [0xd9, "reti"],
  ...each(CONDITIONS, 8, [0x20, "jr _,near"], [0xc2, "jp _,n16"], [0xc4, "call _,n16"]),
  ...each(CONDITIONS, 8, [0xc0, "ret _"]),

  ...each(BYTES, 1, ...each(SHIFTS, 8, [0xcb00, "_ _"])),
  ...each(BYTES, 1, [0xcb40, "bit u3,_"], [0xcb80, "res u3,_"], [0xcbc0, "set u3,_"]),
];
