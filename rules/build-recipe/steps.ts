import { basename, resolve } from "node:path";
import type { SourceFile } from "../../src/source/source-file.ts";
import { readShell, type Command } from "./shell.ts";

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
  readonly script?: Script;
}

export interface Script {
  /** Empty for code that is written in the recipe itself. */
  readonly name: string;
  /** Undefined where the file is not there. */
  readonly text: string | undefined;
  readonly parameters: readonly string[];
}

export type ReadFile = (path: string) => SourceFile | undefined;

const ASSEMBLER = /(?:^|-)(?:as|asl|g?cc|clang|llvm-mc|ca65|cl65|diffmin)(?:-[\d.]+)?$/;
const COPIER = /^(?:cp|mv|cat|dd|head|tail|tee|install)$/;
const PATCHER = /^(?:bspatch|xdelta3?|flips|ips|lipx|rompatcher|patch)$/;
const LAST_IS_OUTPUT = /^(?:cp|mv|tee|install|p2bin|(?:.*-)?objcopy(?:-\d+)?)$/;
const INTERPRETER = /^(?:python[\d.]*|perl|ruby|node|(?:ba|da|z)?sh|source|\.)$/;
const SCRIPT_NAME = /\.(?:py|pl|rb|[cm]?js|sh|bash)$/;
const SHELL_NAME = /^(?:(?:ba|da|z)?sh|source|\.)$|\.(?:ba)?sh$/;
const OUTPUT_OPTION = /^(?:-o|--out(?:put)?(?:-dir)?)$/;
/** The file after one of these is only compared with. */
const COMPARISON_OPTION = /^--?(?:reference|ref|verify|compare|check|expect(?:ed)?|against)$/;
const DEEPEST_CALL = 4;

/** A shell script that a command calls is replaced by its own steps. */
export function stepsOf(
  commands: readonly Command[],
  read: ReadFile,
  target?: string,
  depth = 0,
): Step[] {
  return commands.flatMap((command) => {
    const call = scriptCall(command, read);
    if (!call?.isShell || call.text === undefined) return stepOf(command, call, target);
    if (depth >= DEEPEST_CALL) return [];
    const { file } = call;
    const inner = readShell(
      call.text,
      command.cwd,
      (at) => (file ? { file, at } : { file: command.file, at: command.at }),
      call.parameters,
    );
    return stepsOf(inner, read, target, depth + 1);
  });
}

interface ScriptCall extends Script {
  readonly file?: SourceFile;
  readonly isShell: boolean;
}

function scriptCall({ words, cwd, inputText }: Command, read: ReadFile): ScriptCall | undefined {
  const program = basename(words[0]);
  const isInterpreted = INTERPRETER.test(program);
  const position = isInterpreted
    ? words.findIndex((word, index) => index > 0 && !/^-./.test(word))
    : 0;
  const written = position < 0 ? "-" : words[position];
  const parameters = position < 0 ? [] : words.slice(position + 1);
  const isInline =
    isInterpreted &&
    /^-\w*[ce]$/.test(words[position - 1] ?? "") &&
    !(SHELL_NAME.test(program) && SCRIPT_NAME.test(written));
  if (isInline || written === "-") {
    return {
      name: "",
      text: isInline ? written : inputText,
      parameters,
      isShell: SHELL_NAME.test(program),
    };
  }

  const isScript = isInterpreted || SCRIPT_NAME.test(program);
  // Without a suffix it may be a large program, so only the project's own are opened.
  if (!isScript && (!/^[^/*].*\//.test(written) || ASSEMBLER.test(program))) return undefined;
  const file = read(resolve(cwd, written.replace(/^\*\//, "")));
  if (!isScript && !file?.text.startsWith("#!")) return undefined;
  const isShell = SHELL_NAME.test(program) || /^#!.*sh\b/.test(file?.line(1) ?? "");
  return { name: basename(written), text: file?.text, file, parameters, isShell };
}

function stepOf(command: Command, script: Script | undefined, target: string | undefined): Step {
  const program = basename(command.words[0]);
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
  return { command, kind, inputs, outputs, script };
}

function kindOf(program: string): Step["kind"] {
  if (ASSEMBLER.test(program)) return "assembler";
  if (/^g?make$/.test(program)) return "make";
  return COPIER.test(program) ? "copier" : "other";
}

function editsInPlace({ words, outputFile }: Command): boolean {
  const program = basename(words[0]);
  const has = (pattern: RegExp): boolean => words.some((word) => pattern.test(word));
  if (program === "dd") return has(/^conv=.*notrunc/);
  if (program === "sed" || program === "perl") return has(/^-(?:[\dplnE]*i|-in-place)/);
  if (program === "xxd") return has(/^-r/) && outputFile === undefined;
  if (/objcopy/.test(program)) return has(/^--update-section/);
  return PATCHER.test(program) && !has(/^(?:-e|-c|--create)$/);
}
