import type { FlagWord, Tool, ToolCall } from "../../model/tool-call.ts";
import { unlessRefused } from "../../source/diagnostic.ts";
import type { Arguments } from "../arguments.ts";
import { readArguments, type ToolName } from "./flags.ts";

/** The flags that may change a byte, by their letters. `:` takes a value, and `@` the name of a file. */
function flagWords(given: Arguments, flags: string): FlagWord[] {
  return flags.split(" ").flatMap(([letter, kind]) =>
    given.all(`-${letter}`).flatMap((value) => {
      const rest = kind === "@" ? [{ file: value }] : kind === ":" ? [value] : [];
      return [`-${letter}`, ...rest];
    }),
  );
}

function rgbasm(given: Arguments): ToolCall {
  const [source, ...unsupported] = given.operands;
  const object = given.last("-o");
  const flags = {
    defines: given.defines("-D"),
    includeDirs: given.all("-I", "-i"),
    toolFlags: { rgbasm: flagWords(given, "E P@ Q: b: g: p: r: H l") },
  };
  const isModule = given.operands.length > 0 && object !== undefined;
  return {
    modules: isModule
      ? [{ source, object, flags, syntax: "rgbds", searchesCwd: "includeDirs" }]
      : [],
    unsupported,
  };
}

function rgblink(given: Arguments): ToolCall {
  const output = given.last("-o");
  const link = {
    objects: given.operands,
    byProducts: given.all("-m", "-n"),
    script: given.last("-l"),
    defines: {},
    toolFlags: { rgblink: flagWords(given, "d t w x p: O@ S:") },
  };
  return {
    modules: [],
    link: output === undefined ? undefined : { ...link, output },
    unsupported: [],
  };
}

function rgbfix(given: Arguments): ToolCall {
  const toolFlags = { rgbfix: flagWords(given, "v f: C c j s t: i: k: l: m: n: r: p: L@") };
  const finish = { images: given.operands, output: given.last("-o"), toolFlags };
  return { modules: [], finish, unsupported: [] };
}

const readers: Record<ToolName, (given: Arguments) => ToolCall> = { rgbasm, rgblink, rgbfix };

/** A call with a flag that is not known is passed over, and the build is then not followed. */
export const rgbdsTools: readonly Tool[] = (Object.keys(readers) as ToolName[]).map((name) => ({
  program: new RegExp(`^${name}$`),
  read: (words) => unlessRefused(() => readers[name](readArguments(name, words))),
}));
