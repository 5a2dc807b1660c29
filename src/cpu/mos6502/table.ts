// Each grid has a column for each addressing mode of modes.ts and a row for each mnemonic. Where
// two rows have one opcode, the first is the spelling that the decoder gives.

const singles = (mode: string, entries: string): string =>
  `${mode}\n${entries.trim().replaceAll(/,\s*/g, "\n")}`;

/** Bit n of a zero-page byte is reached by adding n * $10 to the opcode. */
const forEachBit = (mode: string, name: string, opcode: number): string =>
  singles(
    mode,
    Array.from({ length: 8 }, (_, n) => `${name}${n} ${(opcode + n * 0x10).toString(16)}`).join(),
  );

export const nmos = [
  `    ima imx zp  zpx zpy abs abx aby izx izy acc iab
   adc 69  -   65  75  -   6D  7D  79  61  71
   and 29  -   25  35  -   2D  3D  39  21  31
   cmp C9  -   C5  D5  -   CD  DD  D9  C1  D1
   eor 49  -   45  55  -   4D  5D  59  41  51
   lda A9  -   A5  B5  -   AD  BD  B9  A1  B1
   ora 09  -   05  15  -   0D  1D  19  01  11
   sbc E9  -   E5  F5  -   ED  FD  F9  E1  F1
   sta -   -   85  95  -   8D  9D  99  81  91
   asl -   -   06  16  -   0E  1E  -   -   -   0A
   lsr -   -   46  56  -   4E  5E  -   -   -   4A
   rol -   -   26  36  -   2E  3E  -   -   -   2A
   ror -   -   66  76  -   6E  7E  -   -   -   6A
   dec -   -   C6  D6  -   CE  DE
   inc -   -   E6  F6  -   EE  FE
   bit -   -   24  -   -   2C
   cpx -   E0  E4  -   -   EC
   cpy -   C0  C4  -   -   CC
   ldx -   A2  A6  -   B6  AE  -   BE
   ldy -   A0  A4  B4  -   AC  BC
   stx -   -   86  -   96  8E
   sty -   -   84  94  -   8C
   jmp -   -   -   -   -   4C  -   -   -   -   -   6C
   jsr -   -   -   -   -   20`,
  singles("rel", "bpl 10, bmi 30, bvc 50, bvs 70, bcc 90, bcs B0, bne D0, beq F0"),
  singles(
    "imp",
    `brk 00, php 08, clc 18, plp 28, sec 38, rti 40, pha 48, cli 58, rts 60, pla 68, sei 78,
     dey 88, txa 8A, tya 98, txs 9A, tay A8, tax AA, clv B8, tsx BA, iny C8, dex CA, cld D8,
     inx E8, nop EA, sed F8`,
  ),
];

/** The undocumented instructions that the C64 DTV also has. */
export const commonUndocumented = [
  `    imm zp  zpx zpy abs abx aby izx izy
   rla -   27  37  -   2F  3F  3B  23  33
   rra -   67  77  -   6F  7F  7B  63  73
   lax AB  A7  -   B7  AF  -   BF  A3  B3
   nop 80  04  14  -   0C  1C
   las -   -   -   -   -   -   BB
   sha -   -   -   -   -   -   9F  -   93
   shx -   -   -   -   -   -   9E
   shy -   -   -   -   -   9C`,
  singles("imm", "anc 0B, alr 4B, arr 6B, ane 8B, axs CB"),
];

export const undocumented = [
  ...commonUndocumented,
  `    zp  zpx zpy abs abx aby izx izy
   slo 07  17  -   0F  1F  1B  03  13
   sre 47  57  -   4F  5F  5B  43  53
   sax 87  -   97  8F  -   -   83
   dcp C7  D7  -   CF  DF  DB  C3  D3
   isc E7  F7  -   EF  FF  FB  E3  F3
   tas -   -   -   -   -   9B`,
  singles("imp", "jam 02"),
];

export const dtv = [singles("rel", "bra 12"), singles("imm", "sac 32, sir 42")];

/** Spellings of a signature byte that only cc65's master branch takes. */
export const signatures = [singles("zp", "brk 00"), singles("imm", "brk 00")];
export const sixteenBitSignatures = [
  singles("imm", "brk 00, cop 02, wdm 42"),
  singles("imp", "cop 02"),
];

export const cmos = [
  `    ima zp  zpx abs abx acc iax rel
   bit 89  -   34  -   3C
   stz -   64  74  9C  9E
   trb -   14  -   1C
   tsb -   04  -   0C
   dec -   -   -   -   -   3A
   inc -   -   -   -   -   1A
   jmp -   -   -   -   -   -   7C
   bra -   -   -   -   -   -   -   80`,
  singles("izp", "ora 12, and 32, eor 52, adc 72, sta 92, lda B2, cmp D2, sbc F2"),
  singles("imp", "ina 1A, dea 3A, phy 5A, ply 7A, phx DA, plx FA"),
];

export const bitOperations = [
  forEachBit("zp", "rmb", 0x07),
  forEachBit("zp", "smb", 0x87),
  forEachBit("zpr", "bbr", 0x0f),
  forEachBit("zpr", "bbs", 0x8f),
];

export const halts = [singles("imp", "wai CB, stp DB")];

export const sixteenBit = [
  `    far fax lzp lzy stk isy lab iab iax
   ora 0F  1F  07  17  03  13
   and 2F  3F  27  37  23  33
   eor 4F  5F  47  57  43  53
   adc 6F  7F  67  77  63  73
   sta 8F  9F  87  97  83  93
   lda AF  BF  A7  B7  A3  B3
   cmp CF  DF  C7  D7  C3  D3
   sbc EF  FF  E7  F7  E3  F3
   jml 5C  -   -   -   -   -   DC  DC
   jmp 5C  -   -   -   -   -   DC
   jsl 22
   jsr 22  -   -   -   -   -   -   -   FC`,
  `    imm zp  abs izp rll blk
   rep C2
   sep E2
   brk -   00
   cop -   02
   wdm -   42
   pea -   -   F4
   pei -   -   -   D4
   per -   -   -   -   62
   brl -   -   -   -   82
   mvp -   -   -   -   -   44
   mvn -   -   -   -   -   54`,
  singles(
    "imp",
    `phd 0B, tcs 1B, pld 2B, tsc 3B, phk 4B, tcd 5B, rtl 6B, tdc 7B, phb 8B, txy 9B, plb AB,
     tyx BB, xba EB, xce FB, tas 1B, tsa 3B, tad 5B, tda 7B, swa EB`,
  ),
];
