import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

export const LINK_SCRIPT = "SECTIONS { .text 0xe00000 : { *(.text*) } }\n";

export const lines = (...texts: string[]) => `${texts.join("\n")}\n`;

/** A file that both versions share. Its call is the only thing that may be a number. */
export const sharedCode = (target: string) =>
  lines(
    "; Runs one step",
    "Step:",
    `\tcall\t${target}`,
    "\tret",
    "Work:",
    "\tldw\twa, 0x1234",
    "\tldw\tbc, 0x5678",
    "\tldw\tde, 0x1357",
    "\tret",
  );

/** v2 has one more instruction at its start, which moves Work from 0xe00006 to 0xe00007. */
export function smallPair(targets = ["0xe00006", "0xe00007"]) {
  return {
    "v1/main.s": lines("Reset:", "\tnop", '\t.include\t"code.s"'),
    "v1/code.s": sharedCode(targets[0]),
    "v1/rom.ld": LINK_SCRIPT,
    "v2/main.s": lines("Reset:", "\tnop", "\tscf", '\t.include\t"code.s"'),
    "v2/code.s": sharedCode(targets[1]),
    "v2/rom.ld": LINK_SCRIPT,
  };
}

export const cleanPair = () => smallPair(["Work", "Work"]);

/** From the CPU's manual: nop; call Work; ret; three loads; ret. */
export const V1_IMAGE = Buffer.from(
  "00" + "1d0600e0" + "0e" + "303412" + "317856" + "325713" + "0e",
  "hex",
);

export const textOf = (folder: string, name: string) => readFileSync(join(folder, name), "utf8");

/** Every file below a folder. */
export function contentsOf(folder: string) {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) =>
    entry.isFile(),
  );
  const paths = files.map((entry) => join(entry.parentPath, entry.name));
  return Object.fromEntries(
    paths.map((path) => [path.slice(folder.length + 1), readFileSync(path, "utf8")]),
  );
}
