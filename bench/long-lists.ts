import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Pair } from "./inputs.ts";

/** The lines for one item of a list in one version. */
type Item = (index: number, version: string) => string;

/** Lists without a byte between their items, where work for each item is easily done for all. */
export const LONG_LISTS: Readonly<Record<string, Item>> = {
  "commented variables": (index, version) =>
    `${index === 0 ? '.segment "BSS"\n' : ""}; Setting ${index} of ${version}x\nSetting${index}: .res 1`,
  "comments that disagree": (index, version) => `; Note ${index} of ${version}x`,
  "labels at one address": (index) => `Entry${index}:`,
  "labels at one address, named differently": (index, version) => `Entry${index}_of_${version}:`,
};

export const LIST_LENGTH = 20_000;

const CONFIG = `MEMORY { RAM: start = $0200, size = $7E00, file = ""; ROM: start = $8000, size = $100; }
SEGMENTS { BSS: load = RAM, type = bss; CODE: load = ROM, type = ro; }
`;

/** Two small programs, one instruction apart, that each begin with a list. */
export function withList(item: Item, length: number, folder: string): Pair {
  const names = ["v1", "v2"] as const;
  for (const [extra, name] of names.entries()) {
    const list = Array.from({ length }, (_, index) => item(index, name));
    const code = [
      "ldx #$FF",
      "txs",
      ...(extra ? ["cld"] : []),
      `jsr $${8007 + extra}`,
      "rts",
      "inx",
      "rts",
    ];
    const lines = [...list, '.segment "CODE"', "Reset:", ...code.map((line) => `        ${line}`)];
    mkdirSync(join(folder, name), { recursive: true });
    writeFileSync(join(folder, name, "main.s"), `${lines.join("\n")}\n`);
    writeFileSync(join(folder, name, "rom.cfg"), CONFIG);
  }
  return { folder, names };
}
