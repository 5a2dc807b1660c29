import { basename } from "node:path";
import { findCpu } from "../../cpu/registry.ts";
import type { Tool, ToolCall } from "../../model/tool-call.ts";
import { Arguments, withExtension } from "../arguments.ts";

const AS_VALUED = "-I -o --defsym -defsym --triple -triple --arch -arch --filetype -filetype --MD";
const LD_VALUED = "-T -e -o -m -L -l -z -Map --Map --defsym --script --entry --oformat -Ttext";
const DRIVER_VALUED = "-I -D -T -e -o -x -L -l -MF -MT -include -target --target";

/** What a program's name says of its target, as in `m68k-elf-as`. */
const tripleIn = (program: string): string | undefined =>
  /^(?!llvm-)(.+)-[a-z]+(?:-[\d.]+)?$/.exec(program)?.[1];

function assembler(parameters: readonly string[], program: string): ToolCall | undefined {
  const given = new Arguments(parameters, AS_VALUED);
  const triple = given.last("--triple", "-triple", "--arch", "-arch") ?? tripleIn(program);
  const cpu = triple && findCpu(triple.split("-")[0], "current")?.name;
  const [source, ...others] = given.operands;
  if (source === undefined || (triple && !cpu)) return undefined;
  const flags = {
    defines: given.defines("--defsym", "-defsym"),
    includeDirs: given.all("-I"),
    cpu,
  };
  const object = given.last("-o") ?? "a.out";
  return {
    modules: [{ source, object, flags, syntax: "gas", searchesCwd: "includeDirs" }],
    unsupported: others,
  };
}

function linker(parameters: readonly string[]): ToolCall {
  const given = new Arguments(parameters, LD_VALUED);
  const start = given.last("-Ttext");
  return {
    modules: [],
    link: {
      objects: given.operands,
      output: given.last("-o") ?? "a.out",
      script: given.last("-T", "--script"),
      // ld reads this one as hexadecimal, with or without a prefix.
      startAddress: start?.replace(/^(?:0x)?/i, "0x"),
      defines: given.defines("--defsym"),
    },
    unsupported: given.given("-l", "--gc-sections"),
  };
}

/** Without a target that diffmin knows, a C compiler is building a tool for the host. */
function driver(parameters: readonly string[], program: string): ToolCall | undefined {
  const given = new Arguments(parameters, DRIVER_VALUED);
  const triple = given.last("-target", "--target") ?? tripleIn(program);
  if (triple === undefined) return undefined;
  const listed = (prefix: string): string[] =>
    parameters.flatMap((word) => (word.startsWith(prefix) ? word.split(",").slice(1) : []));
  const passed = (name: string): string[] => given.all(name).flatMap((value) => [name, value]);
  const links = given.last("-c") === undefined;
  const objectOf = (path: string): string =>
    path.endsWith(".s") ? withExtension(basename(path), ".o") : path;

  const modules = given.operands
    .filter((path) => path.endsWith(".s"))
    .flatMap((source) => {
      const output = ["-o", objectOf(source), ...(links ? [] : passed("-o"))];
      const words = ["-triple", triple, ...passed("-I"), ...listed("-Wa,"), ...output, source];
      return assembler(words, program)?.modules ?? [];
    });
  if (!links) return { modules, unsupported: [] };
  const objects = given.operands.map(objectOf);
  return { ...linker([...passed("-T"), ...passed("-o"), ...listed("-Wl,"), ...objects]), modules };
}

export const gnuTools: readonly Tool[] = [
  { program: /^(?:(?:.+-)?as|llvm-mc)(?:-[\d.]+)?$/, read: assembler },
  { program: /^(?:.+-)?ld(?:\.\w+)?(?:-[\d.]+)?$/, read: linker },
  { program: /^(?:.+-gcc|clang)(?:-[\d.]+)?$/, read: driver },
];
