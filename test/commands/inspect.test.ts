import { readFileSync } from "node:fs";
import { join } from "node:path";
import { run } from "../support/cli.ts";
import { scratch } from "../support/scratch.ts";

const program = (inserted: string) => `.zeropage
count: .res 2
other: .res 1
.code
LIMIT = $10
reset:
    ldx #LIMIT
${inserted}@again:
    jsr print
    dex
    bne @again
    jmp $8003
print:
    lda #<greeting
    sta count
    rts
.include "data.s"
`;
const DATA = 'greeting: .byte "Hello", 0\n.addr print\n.res 20, $ff\nfont: .incbin "font.bin", 1\n';
const CONFIG = `MEMORY { ZP: start = $20, size = $10, file = ""; ROM: start = $8000, size = $100; }
SEGMENTS { ZEROPAGE: load = ZP, type = zp; CODE: load = ROM; }`;
const tree = (name: string, inserted: string) => ({
  [`${name}/main.s`]: program(inserted),
  [`${name}/data.s`]: DATA,
  [`${name}/font.bin`]: Uint8Array.of(0, 0xea, 0x60),
  [`${name}/link.cfg`]: CONFIG,
});
const BANKS = {
  "banks/main.s": '.segment "A"\none: nop\nrts\n.segment "B"\ntwo: sei\nrts\n',
  "banks/link.cfg":
    "MEMORY { A: start = $8000, size = 2; B: start = $8000, size = 2; }\nSEGMENTS { A: load = A; B: load = B; }",
};
const cwd = scratch({ ...tree("v1", ""), ...tree("v2", "    cld\n"), ...BANKS });

async function lines(command: string) {
  const { status, stdout, stderr } = await run(command.split(" "), { cwd });
  if (status !== 0) throw new Error(stderr);
  return stdout.replace(/ +/g, " ").trimEnd().split("\n");
}

describe("symbols", () => {
  test("are listed by name, with nm's letters", async () => {
    expect(await lines("symbols v1")).toEqual([
      "00008002 t @again",
      "00000010 A LIMIT",
      "00000020 B count",
      "0000802c D font",
      "00008010 D greeting",
      "00000022 B other",
      "0000800b T print",
      "00008000 T reset",
    ]);
  });

  test("by address and with sizes", async () => {
    expect((await lines("symbols v1 -n -S")).slice(-3)).toEqual([
      "0000800b 00000005 T print",
      "00008010 0000001c D greeting",
      "0000802c 00000002 D font",
    ]);
  });

  test("--sizes counts each kind of bytes", async () => {
    expect(await lines("symbols v1 --sizes")).toEqual([
      "code data blobs fill dump total name",
      " 16 0 0 0 0 16 v1/main.s",
      " 0 8 2 20 0 30 v1/data.s",
      " 16 8 2 20 0 46 (ROM at 0x8000)",
      " 16 8 2 20 0 46 (total)",
    ]);
  });
});

describe("where", () => {
  test.each([
    ["800e", "0x0000800e print+0x3 v1/main.s:15: sta count"],
    ["$800e", "0x0000800e print+0x3 v1/main.s:15: sta count"],
    ["print+3", "0x0000800e print+0x3 v1/main.s:15: sta count"],
    ["print", "0x0000800b print v1/main.s:13: print:"],
    ["0x21", "0x00000021 count+0x1 v1/main.s:2: count: .res 2"],
    ["LIMIT", "0x00000010 LIMIT v1/main.s:5: LIMIT = $10"],
    [
      "802d",
      '0x0000802d font+0x1 v1/data.s:4: font: .incbin "font.bin", 1 (at 0x2 in v1/font.bin)',
    ],
  ])("%s", async (place, line) => expect(await lines(`where v1 ${place}`)).toEqual([line]));

  test("answers for each bank", async () => {
    expect(await lines("where banks 8001")).toEqual([
      "0x00008001 one+0x1 banks/main.s:3: rts",
      "0x00008001 two+0x1 banks/main.s:6: rts",
    ]);
  });

  test("--in follows a place into another version", async () => {
    expect(await lines("where v1 800e --in v2")).toEqual([
      "v1 0x0000800e print+0x3 v1/main.s:15: sta count",
      "v2 0x0000800f print+0x3 v2/main.s:16: sta count",
    ]);
    expect((await lines("where v1 other --in v2"))[1]).toBe(
      "v2 0x00000022 other v2/main.s:3: other: .res 1",
    );
  });

  test("--in says when the byte is not there", async () => {
    expect((await lines("where v2 8002 --in v1")).slice(1)).toEqual([
      "v1 0x00008002 reset+0x2 v1/main.s:9: jsr print",
      " (this byte was changed or removed; the change starts here)",
    ]);
  });

  test.each([
    ["prnit", 'Did you mean "print"?'],
    ["9000", "0x9000 is outside the image of v1"],
    ["print+x", "is not a number"],
  ])("refuses %s", (place, message) => expect(lines(`where v1 ${place}`)).rejects.toThrow(message));
});

describe("disasm", () => {
  test("shows code and data with their labels", async () => {
    expect(await lines("disasm v1")).toEqual([
      "00008000 <reset>:",
      "00008000: a2 10 ldx #LIMIT",
      "",
      "00008002 <@again>:",
      "00008002: 20 0b 80 jsr print",
      "00008005: ca dex",
      "00008006: d0 fa bne @again",
      "00008008: 4c 03 80 jmp $8003 ; 00008003 <reset+0x3>",
      "",
      "0000800b <print>:",
      "0000800b: a9 10 lda #<greeting",
      "0000800d: 85 20 sta z:count",
      "0000800f: 60 rts",
      "",
      "00008010 <greeting>:",
      '00008010: 48 65 6c 6c 6f 00 .byte "Hello", $00',
      "00008016: 0b 80 .addr print",
      "00008018: ff ff ff ff ff ff ff .. .res 20, $FF",
      "",
      "0000802c <font>:",
      "0000802c: ea 60 .byte $EA, $60",
    ]);
  });

  test.each([
    ["v1 print", ["800b", "800d", "800f"]],
    ["v1 8004..8006", ["8002", "8005"]],
    ["v1 0x800f-greeting+6", ["800f", "8010"]],
    ["v1 ..8002", ["8000"]],
    ["v1 font.. --all", ["802c", "802d"]],
    ["banks 8001", ["8001", "8001"]],
    ["banks two..8001", ["8000"]],
  ])("%s", async (range, addresses) => {
    expect(
      (await lines(`disasm ${range}`)).flatMap((line) => /^0000(\w+):/.exec(line)?.[1] ?? []),
    ).toEqual(addresses);
  });

  test.each([
    ["8005..8005", "does not end after its start"],
    ["1..2..3", "is not a range"],
    ["count", "0x20 is outside the image"],
  ])("refuses %s", (range, message) =>
    expect(lines(`disasm v1 ${range}`)).rejects.toThrow(message),
  );

  test("--strings finds text whatever made it", async () => {
    expect(await lines("disasm v1 --strings")).toEqual(["0000800e <print+0x3> `Hello"]);
    expect(await lines("disasm v1 greeting --strings")).toEqual(["00008010 <greeting> Hello"]);
  });
});

test("build --map lists regions, files and labels", async () => {
  await lines("build v1 -o v1.bin --map v1.map");
  expect(readFileSync(join(cwd, "v1.map"), "utf8")).toBe(`Regions

Address   Load      Offset    Size      Name
00008000  00008000  00000000  0000002e  ROM

Files

Address   Size      File
00008000  00000010  main.s
00008010  0000001e  data.s

Labels

Address   Size      Name      Defined at
00008000  0000000b  reset     main.s:6
0000800b  00000005  print     main.s:13
00008010  0000001c  greeting  data.s:1
0000802c  00000002  font      data.s:4
00000020            count     main.s:2
00000022            other     main.s:3
`);
});
