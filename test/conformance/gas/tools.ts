import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { entriesOf, type Files, hexOf } from "../../support/gas.ts";
import { scratch } from "../../support/scratch.ts";

/** What diffmin does without a script. LLD would fill the gaps in code with MSP430 traps. */
const DEFAULT_SCRIPT = `SECTIONS {
  .text : { *(.text .text.*) } =0
  .rodata : { *(.rodata .rodata.*) }
  .data : { *(.data .data.*) }
  .bss : { *(.bss .bss.*) }
}`;

/** MSP430 has our comment sign and byte order. */
export const llvmImage = (files: Files) =>
  imageBy(["llvm-mc", "-triple=msp430", "-filetype=obj"], "ld.lld", "llvm-objcopy", files);

/** For the machine's own CPU, so the sources can hold only data, and no comments. */
export const gnuImage = (files: Files) => imageBy(["as"], "ld.bfd", "objcopy", files);

/** The image that the real tools make, or "refused: " and why. */
function imageBy(assembler: string[], linker: string, objcopy: string, files: Files) {
  const stored = Object.entries({ "link.ld": DEFAULT_SCRIPT, ...files }).map(([name, content]) => [
    name,
    typeof content === "string" ? Buffer.from(content, "latin1") : content,
  ]);
  const cwd = scratch(Object.fromEntries(stored));
  const objectOf = (entry: string) => entry.replace(/\.s$/, ".o");
  const entries = entriesOf(files);
  const commands = [
    ...entries.map((entry) => [...assembler, entry, "-o", objectOf(entry)]),
    [linker, "-e", "0", "-T", "link.ld", "-o", "out.elf", ...entries.map(objectOf)],
    [objcopy, "-O", "binary", "out.elf", "out.bin"],
  ];
  for (const [program, ...args] of commands) {
    const { error, status, stderr } = spawnSync(program, args, { cwd, encoding: "latin1" });
    if (error) throw error;
    if (status !== 0) return `refused: ${stderr.split("\n")[0]}`;
  }
  return hexOf(readFileSync(join(cwd, "out.bin")));
}
