import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { readDump } from "../../../src/dump/dump.ts";
import { formatImage } from "../../../src/dump/image.ts";
import { parseSymbolFile } from "../../../src/dump/symbol-file.ts";
import { diskFileSystem } from "../../../src/source/file-system.ts";
import { SourceFile } from "../../../src/source/source-file.ts";
import { Sources } from "../../../src/source/sources.ts";
import { scratch } from "../../support/scratch.ts";

const bytes = Buffer.from(
  Array.from({ length: 70_001 }, (_, index) => (index * 7 + (index >> 8)) & 0xff),
);

describe.each(["ihex", "srec"] as const)("%s", (format) => {
  test.each([0, 0xfff9, 0xe00003, 0x7ffffff0])(
    "at %i, objcopy and diffmin read each other",
    (address) => {
      const cwd = scratch({
        "ours.txt": formatImage(format, [{ address, bytes }]),
        "image.bin": bytes,
      });
      execFileSync("objcopy", ["-I", format, "-O", "binary", "ours.txt", "back.bin"], { cwd });
      expect(readFileSync(join(cwd, "back.bin")).equals(bytes)).toBe(true);
      const sections = execFileSync("objdump", ["-h", "-b", format, "ours.txt"], {
        cwd,
      }).toString();
      expect(parseInt(/\.sec1\s+\w+\s+(\w+)/.exec(sections)?.[1] ?? "", 16)).toBe(address);

      execFileSync(
        "objcopy",
        ["-I", "binary", "-O", format, `--change-addresses=${address}`, "image.bin", "theirs.txt"],
        { cwd },
      );
      const dump = readDump(join(cwd, "theirs.txt"), new Sources(diskFileSystem));
      expect([dump.address, dump.gaps, bytes.equals(dump.bytes)]).toEqual([address, [], true]);
    },
  );
});

test("reads the symbols that nm and ld65 list", () => {
  const cwd = scratch({
    "gas.s": "first: .long elsewhere\n.global second\nsecond: .byte 1\n.size second, 1\n",
    "ca65.s": ".export first, second\nfirst: .dword 0\nsecond: .byte 1\n",
  });
  execFileSync("llvm-mc", ["-triple=msp430", "-filetype=obj", "gas.s", "-o", "gas.o"], { cwd });
  execFileSync("cl65", ["-t", "none", "--start-addr", "0", "-Ln", "vice.lbl", "ca65.s"], { cwd });
  const lists = [
    execFileSync("nm", ["gas.o"], { cwd }),
    execFileSync("nm", ["-S", "gas.o"], { cwd }),
    readFileSync(join(cwd, "vice.lbl")),
  ];
  for (const list of lists) {
    const symbols = parseSymbolFile(SourceFile.decode("/list", list)).filter(
      ({ name }) => !name.startsWith("__"),
    );
    expect(Object.fromEntries(symbols.map(({ name, address }) => [name, address]))).toEqual({
      first: 0,
      second: 4,
    });
  }
});
