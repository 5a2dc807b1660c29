import { resolve } from "node:path";
import { type Command, type Invocation, programOf } from "../command.ts";
import type { Reading } from "../reading.ts";
import { type ScriptCall, scriptCall } from "../shell/scripts.ts";

/** A command of the build, and what it does to files. Paths are absolute. */
export interface Step {
  readonly command: Command;
  readonly kind:
    | "assembler"
    | "make"
    /** Moves bytes from files to files unchanged, as `cp`, `cat` and `dd` do. */
    | "copier"
    /** Changes bytes within a file, or applies a patch. */
    | "patcher"
    | "script"
    | "other";
  /** Every argument that is not known to be an output. */
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
  readonly script?: ScriptCall;
}

const ASSEMBLER = /(?:^|-)(?:as|asl|g?cc|clang|llvm-mc|ca65|cl65|diffmin)(?:-[\d.]+)?$/;
const COPIER = /^(?:cp|mv|cat|dd|head|tail|tee|install)$/;
const PATCHER = /^(?:bspatch|xdelta3?|flips|ips|lipx|rompatcher|patch)$/;
const LAST_IS_OUTPUT = /^(?:cp|mv|tee|install|p2bin|(?:.*-)?objcopy(?:-\d+)?)$/;
const OUTPUT_OPTION = /^(?:-o|--out(?:put)?(?:-dir)?)$/;
/** The file after one of these is only compared with. */
const COMPARISON_OPTION = /^--?(?:reference|ref|verify|compare|check|expect(?:ed)?|against)$/;

export function stepsOf(commands: readonly Command[], reading: Reading, target?: string): Step[] {
  return commands.map((command) => {
    const script = ASSEMBLER.test(programOf(command)) ? undefined : scriptCall(command, reading);
    return { ...stepOf(command, script, target), command };
  });
}

function stepOf(
  command: Invocation,
  script: ScriptCall | undefined,
  target: string | undefined,
): Omit<Step, "command"> {
  const program = programOf(command);
  const path = (word: string): string => resolve(command.cwd, word);
  const inputs: string[] = [];
  const outputs: string[] = [];
  const words = (script?.parameters ?? command.words.slice(1)).flatMap((word) =>
    /^(?:--[\w-]+|[io]f)=/.test(word)
      ? word.replace(/^of=/, "-o=").replace(/^if=/, "").split("=")
      : word,
  );
  for (const [index, word] of words.entries()) {
    const option = words[index - 1] ?? "";
    if (word.startsWith("-") || COMPARISON_OPTION.test(option)) continue;
    const isOutput =
      OUTPUT_OPTION.test(option) || (LAST_IS_OUTPUT.test(program) && index === words.length - 1);
    (isOutput ? outputs : inputs).push(path(word));
  }
  if (command.outputFile !== undefined) outputs.push(path(command.outputFile));
  if (command.inputFile !== undefined) inputs.push(path(command.inputFile));
  if (command.piped) inputs.push(...stepOf(command.piped, undefined, undefined).inputs);

  const kind = editsInPlace(command) ? "patcher" : script ? "script" : kindOf(program);
  if (outputs.length === 0 && kind !== "copier" && target && inputs.includes(target))
    outputs.push(target);
  return { kind, inputs, outputs, script };
}

function kindOf(program: string): Step["kind"] {
  if (ASSEMBLER.test(program)) return "assembler";
  if (/^g?make$/.test(program)) return "make";
  return COPIER.test(program) ? "copier" : "other";
}

function editsInPlace({ words, outputFile }: Invocation): boolean {
  const program = programOf({ words });
  const has = (pattern: RegExp): boolean => words.some((word) => pattern.test(word));
  if (program === "dd") return has(/^conv=.*notrunc/);
  if (program === "sed" || program === "perl") return has(/^-(?:[\dplnE]*i|-in-place)/);
  if (program === "xxd") return has(/^-r/) && outputFile === undefined;
  if (/objcopy/.test(program)) return has(/^--update-section/);
  return PATCHER.test(program) && !has(/^(?:-e|-c|--create)$/);
}
