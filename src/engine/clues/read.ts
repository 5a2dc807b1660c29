import { extname } from "node:path";
import { parseSymbolFile } from "../../dump/symbol-file.ts";
import { asText } from "../../dump/text.ts";
import { NONE } from "../../model/program.ts";
import { DiffminError } from "../../source/diagnostic.ts";
import type { SourceFile } from "../../source/source-file.ts";
import type { Sources } from "../../source/sources.ts";
import { type Clues, noClues, type Subject } from "./clues.ts";
import { readCodeDataLog } from "./code-data-log.ts";
import { isDa65Info, readDa65Info } from "./da65-info.ts";

/** FCEUX keeps the labels of each bank of this size in a file with its number. */
const NUMBERED_BANK = 0x4000;
/** The one RAM whose offsets are its addresses. */
const INTERNAL_RAM = 0x800;

/** What code/data logs, da65 info files and label files say of an image. A later name for a place wins. */
export function readClues(paths: readonly string[], subject: Subject, sources: Sources): Clues {
  const clues = noClues();
  for (const path of paths) {
    const bytes = sources.bytes(path);
    if (!bytes) {
      throw new DiffminError({
        message: `there is no file "${path}"`,
        hint: 'Take it out of "evidence" in diffmin.json.',
      });
    }
    if (extname(path).toLowerCase() === ".cdl") {
      for (const hint of readCodeDataLog(path, bytes, subject)) clues.hints.push(hint);
      continue;
    }
    const file = asText(path, bytes);
    if (isDa65Info(file)) readDa65Info(file, subject, sources, clues);
    else readLabels(file, subject, clues);
  }
  for (const offset of clues.labels.keys()) clues.hints.push({ offset, size: 0, is: "start" });
  return clues;
}

/** A name whose bank the file does not tell is of no use, and neither is one in a RAM with banks. */
function readLabels(file: SourceFile, { memory, romStart, image }: Subject, clues: Clues): void {
  const numbered = /\.([\da-f]+)\.nl$/i.exec(file.path)?.[1];
  for (const { name, address, within, bank } of parseSymbolFile(file)) {
    const number = bank ?? (numbered === undefined ? undefined : parseInt(numbered, 16));
    const offsets = within === undefined ? memory.offsetsOf(address) : [];
    const inBank = offsets.filter((at) => Math.floor((at - romStart) / NUMBERED_BANK) === number);
    const offset =
      within === "rom"
        ? romStart + address
        : ((offsets.length > 1 ? inBank : offsets).at(0) ?? NONE);
    if (offset !== NONE && offset < image.length) clues.labels.set(offset, { name });
    else if (offsets.length === 0 && (within === undefined || within === INTERNAL_RAM))
      clues.variables.set(address, { name });
  }
}
