import fc from "fast-check";
import { readDump } from "../../src/dump/dump.ts";
import { formatImage } from "../../src/dump/image.ts";
import { DiffminError } from "../../src/source/diagnostic.ts";
import { memoryFileSystem } from "../../src/source/file-system.ts";
import { Sources } from "../../src/source/sources.ts";

function read(content: string | Uint8Array, path = "/dump") {
  const { bytes, address, gaps } = readDump(
    path,
    new Sources(memoryFileSystem({ [path]: content })),
  );
  return { hex: Buffer.from(bytes).toString("hex"), address, gaps };
}

// These records are objcopy's.
const IHEX = ":0200000400E01A\r\n:03001000010203E7\r\n:00000001FF\r\n";
const SREC = "S207E0001001020302\r\nS804000000FB\r\n";
const chunk = { address: 0xe00010, bytes: Uint8Array.of(1, 2, 3) };

test.each([
  IHEX,
  SREC,
  `\n${IHEX.toLowerCase().replaceAll("\r", " ")}\x1a`,
  Buffer.from(`\ufeff${SREC}`, "utf16le"),
  Buffer.from(IHEX, "utf16le"),
  `; Board B\r\n; read twice\r\n${IHEX}`,
  `${"Relev\xe9 du 3 mai, S1 ouvert\n".repeat(200)}${SREC}Checksum 0006\n`,
  IHEX.replace("\r\n", " ; the base\r\nData:\r\n"),
  `\0\0\0\x1b[2J\n${IHEX}\0\0\x1a\x1a`,
])("reads records however they were saved", (content) => {
  expect(read(content)).toEqual({ hex: "010203", address: 0xe00010, gaps: [] });
});

test("writes them", () => {
  expect(Buffer.from(formatImage("ihex", [chunk])).toString()).toBe(IHEX);
  expect(Buffer.from(formatImage("srec", [chunk])).toString()).toBe(`S0030000FC\r\n${SREC}`);
});

test("takes anything else as raw bytes", () => {
  expect(read(":S1", "/rom.hex")).toEqual({ hex: "3a5331", address: undefined, gaps: [] });
});

test.each([
  `\x01\x02\x03 a monitor's last record:\n:00000001FF\r\n\0${"\xc9".repeat(20)}`,
  `${"\xff".repeat(40)}\n:00000001FF\n`,
  "One string in a ROM\r\n".padEnd(64, "\0"),
  "One string in a ROM\r\n".padEnd(64, "\xff"),
  `\xff\xfe${"\x4c\x80".repeat(20)}\n\0`,
])("a ROM is raw although it holds text: %j", (content) => {
  expect(read(content).hex).toBe(Buffer.from(content, "latin1").toString("hex"));
});

test.each([
  "00000000: 7f45 4c46 0201 0100  .ELF....\n",
  "7f454c460201010000000000",
  IHEX.replaceAll("\r\n", ""),
  "f0VMRgIB".repeat(40),
  "\x1b[32m8000: 7f 45 4c 46\x1b[0m\n\x1a\x1a\x1a",
  "@0000\r\n7F 45 4C 46\r\nq\r\n\x1a",
  ";0300000102030009\n;0000010001\n",
  Buffer.from("\ufeff0x7f, 0x45, 0x4c,\n", "utf16le"),
  "version https://git-lfs.github.com/spec/v1\nsize 32768\n",
])("text without records is not taken for raw bytes: %j", (content) => {
  expect(() => read(content)).toThrow("/dump:1:1: the dump is text");
});

test("marks the gaps between records", () => {
  const image = formatImage("ihex", [{ address: 0xe00015, bytes: Uint8Array.of(4) }, chunk]);
  expect(read(image)).toMatchObject({ hex: "010203ffff04", gaps: [{ start: 3, end: 5 }] });
});

test.each([
  [IHEX.replace("E7", "E8"), "2:1: the record's checksum is wrong"],
  [IHEX.replace(":03", ":04"), "2:1: the record has 3 data bytes, not 4"],
  [IHEX.replace(":00000001FF", ""), "2:1: the end-of-file record is missing"],
  [IHEX + IHEX, "4:1: there is more after the end-of-file record"],
  [IHEX.slice(1), "1:1: not an Intel HEX record"],
  [`title ${IHEX}`, "1:1: not an Intel HEX record"],
  [IHEX.replace("0203", "02O3"), "2:1: not an Intel HEX record"],
  [SREC.replace("S2", "S4"), "1:1: not an S-record"],
  [":0100000001FE\n:0100000002FD\n:00000001FF", "2:1: another record gives other bytes"],
  [
    ":0100000001FE\n:02000004F0000A\n:0100000001FE\n:00000001FF",
    "3:1: the records span more than 256 MiB",
  ],
  [SREC.replace("0302", "0303"), "1:1: the record's checksum is wrong"],
  ["S207E0001001020302\nS5030002FA", "2:1: the file has 1 data records, not 2"],
  ["S804000000FB", "1:1: the dump has no data records"],
])("locates the fault in %j", (content, message) =>
  expect(() => read(content)).toThrow(`/dump:${message}`),
);

test("refuses to write banks that share addresses", () => {
  expect(() => formatImage("srec", [chunk, chunk])).toThrow(
    "two parts of the image load at 0xe00010",
  );
});

test("a damaged file gives a dump or a diagnostic", () => {
  fc.assert(
    fc.property(
      fc.constantFrom(IHEX, SREC),
      fc.nat(45),
      fc.nat(6),
      fc.stringMatching(/^[0-9A-FS:\n]{0,4}$/),
      (text, at, cut, put) => {
        try {
          read(text.slice(0, at) + put + text.slice(at + cut));
        } catch (error) {
          expect(error).toBeInstanceOf(DiffminError);
        }
      },
    ),
    { seed: 1, numRuns: 1000 },
  );
});
