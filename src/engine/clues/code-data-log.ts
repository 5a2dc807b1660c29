import { isPlausible, readRun, UNKNOWN } from "../../compare/infer/code/run.ts";
import type { Hint } from "../../compare/infer/code/trace.ts";
import { DiffminError } from "../../source/diagnostic.ts";
import type { Subject } from "./clues.ts";

/** Mesen 2 begins with this and a checksum. FCEUX and older Mesens have flags alone, one byte for each of the ROM. */
const MARK = "CDLv2";
const HEADER_SIZE = 9;
const [CODE, DATA] = [1, 2];
/** Where a CPU has modes, the flags from this bit on tell which of its registers were narrow. */
const MODE_SHIFT = 4;
/** A log is of another version where one in so many of its stretches of code is none. */
const MISFITS = 4;

/** The stretches that an emulator has seen run, and those that it has only seen read. */
export function readCodeDataLog(path: string, bytes: Uint8Array, subject: Subject): Hint[] {
  const { image, memory, romStart, cpu } = subject;
  const isMarked = Buffer.from(bytes.subarray(0, MARK.length)).toString("latin1") === MARK;
  const flags = bytes.subarray(isMarked ? HEADER_SIZE : 0);
  const end = Math.max(...memory.regions.map(({ offset, size }) => offset + size));
  if (flags.length !== end - romStart && flags.length !== image.length - romStart) {
    throw new DiffminError({
      message: `${path} logs ${flags.length} bytes, and the program has ${end - romStart}`,
      hint: "Name the code/data log of this version, from FCEUX or Mesen.",
    });
  }
  const modeBits = (cpu.modes - 1) << MODE_SHIFT;
  const kindAt = (offset: number): number => {
    const flag = flags[offset - romStart];
    return flag & CODE ? flag & (CODE | modeBits) : flag & DATA;
  };
  const hints: Hint[] = [];
  for (const region of memory.regions) {
    const limit = region.offset + region.size;
    for (let offset = Math.max(romStart, region.offset); offset < limit;) {
      const kind = kindAt(offset);
      let size = 1;
      while (offset + size < limit && kindAt(offset + size) === kind) size++;
      if (kind === DATA) hints.push({ offset, size, is: "read" });
      else if (kind)
        hints.push({ offset, size, is: "code", mode: (~kind & modeBits) >> MODE_SHIFT });
      offset += size;
    }
  }
  const code = hints.filter(({ is }) => is === "code");
  if (MISFITS * code.filter((hint) => !fits(subject, hint)).length > code.length + 1) {
    throw new DiffminError({
      message: `what ${path} logs as code is none in this image`,
      hint: "Name the code/data log of this version.",
    });
  }
  return hints;
}

/** Whether a stretch is whole instructions. */
function fits(subject: Subject, { offset, size, mode = 0 }: Hint): boolean {
  const around = { ...UNKNOWN, endsAt: (at: number) => at >= offset + size, modeAfter: () => mode };
  let at = offset;
  while (at < offset + size) {
    const run = readRun(subject, at, mode, around);
    if (!isPlausible(run)) return false;
    for (const { instruction } of run.steps) at += instruction.size;
  }
  return at === offset + size;
}
