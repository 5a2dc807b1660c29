import { dirname, resolve } from "node:path";
import type { Hint } from "../../compare/infer/code/trace.ts";
import { NONE } from "../../model/program.ts";
import { toDisplay } from "../../source/display.ts";
import type { SourceFile } from "../../source/source-file.ts";
import type { Sources } from "../../source/sources.ts";
import type { Clues, Name, Subject } from "./clues.ts";
import { type Group, readGroups } from "./info-groups.ts";

const RANGE_TYPES: Readonly<Partial<Record<string, Hint["is"]>>> = {
  ...{ CODE: "code", ADDRTABLE: "pointers", RTSTABLE: "returns", SKIP: "start" },
  ...{
    BYTETABLE: "data",
    DBYTETABLE: "data",
    WORDTABLE: "data",
    DWORDTABLE: "data",
    TEXTTABLE: "data",
  },
};
const EQUATE = /^\s*([A-Za-z_]\w*)\s*:?=\s*(?:\$([\da-f]+)|(\d+))\s*(?:;.*)?$/gim;

export const isDa65Info = ({ text }: SourceFile): boolean =>
  /^\s*(?:global|range|label|segment|asminc)\s*\{/im.test(text);

/** Adds the ranges and labels of an info file, and the names of the files that it includes. */
export function readDa65Info(
  file: SourceFile,
  subject: Subject,
  sources: Sources,
  clues: Clues,
): void {
  const groups = readGroups(file);
  const window = windowOf(groups, subject);
  const offsetOf = (address: number, group: Group): number => {
    const offsets = subject.memory.offsetsOf(address);
    const own = offsets.filter((at) => at >= window.start && at < window.end);
    if (offsets.length <= 1 || own.length <= 1)
      return (offsets.length > 1 ? own : offsets).at(0) ?? NONE;
    throw group.error(
      "several banks have this address",
      "",
      "Say which with INPUTOFFS and INPUTSIZE in GLOBAL.",
    );
  };
  const name = (address: number, group: Group, given: Name): void => {
    const offset = offsetOf(address, group);
    if (offset !== NONE) clues.labels.set(offset, given);
    else if (subject.memory.offsetsOf(address).length === 0) clues.variables.set(address, given);
  };

  for (const group of groups) {
    if (group.name === "ASMINC") {
      for (const [, word, hex, decimal] of included(group, file, sources).matchAll(EQUATE))
        name(hex ? parseInt(hex, 16) : Number(decimal), group, { name: word });
    }
    if (group.name !== "RANGE" && group.name !== "LABEL") continue;
    const address = group.number(group.name === "RANGE" ? "START" : "ADDR");
    const [offset, word] = [offsetOf(address, group), group.string("NAME")];
    if (word) name(address, group, { name: word, comment: group.string("COMMENT") });
    if (group.name === "RANGE") clues.hints.push(...rangeOf(group, offset, subject));
    else if (group.has("PARAMSIZE") && offset !== NONE)
      clues.hints.push({ offset, size: group.number("PARAMSIZE"), is: "taker" });
  }
}

/** The part of the image that da65 was to read. Its input may be one bank, cut out of the image. */
function windowOf(groups: readonly Group[], { image }: Subject): { start: number; end: number } {
  const setting = (attribute: string): number | undefined =>
    groups.findLast((group) => group.name === "GLOBAL" && group.has(attribute))?.number(attribute);
  const start = setting("INPUTOFFS") ?? 0;
  return { start, end: start + (setting("INPUTSIZE") ?? image.length) };
}

function rangeOf(group: Group, offset: number, { image }: Subject): Hint[] {
  const is = RANGE_TYPES[group.word("TYPE")];
  if (!is) throw group.error(`${group.word("TYPE")} is no type of range`, "TYPE");
  const end = group.number("END");
  const size = group.word("END").startsWith("+") ? end : end + 1 - group.number("START");
  if (size <= 0) throw group.error("this range ends before it starts", "END");
  if (offset === NONE || is === "start") return [];
  return [{ offset, size: Math.min(size, image.length - offset), is }];
}

function included(group: Group, file: SourceFile, sources: Sources): string {
  group.word("FILE");
  const name = toDisplay(group.string("FILE") ?? "");
  const text = sources.text(resolve(dirname(file.path), name))?.text;
  if (text === undefined) throw group.error(`there is no file "${name}"`, "FILE");
  return text;
}
