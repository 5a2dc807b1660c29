import { resolve } from "node:path";
import type { SourceFile } from "../../source/source-file.ts";
import { type Invocation, programOf, UNKNOWN } from "../command.ts";
import type { Reading } from "../reading.ts";

/** A command that runs a script, in whatever language. */
export interface ScriptCall {
  /** As the command has it. Empty for code that is written in the command itself. */
  readonly path: string;
  readonly file?: SourceFile;
  /** Undefined where the file is not there. */
  readonly text: string | undefined;
  readonly parameters: readonly string[];
  readonly isShell: boolean;
}

const INTERPRETER = /^(?:python[\d.]*|perl|ruby|node|(?:ba|da|z)?sh|source|\.)$/;
const SCRIPT_NAME = /\.(?:py|pl|rb|[cm]?js|sh|bash)$/;
const SHELL_NAME = /^(?:(?:ba|da|z)?sh|source|\.)$|\.(?:ba)?sh$/;

export function scriptCall(command: Invocation, reading: Reading): ScriptCall | undefined {
  const { words, cwd, inputText } = command;
  const program = programOf(command);
  const isInterpreted = INTERPRETER.test(program);
  const position = isInterpreted
    ? words.findIndex((word, index) => index > 0 && !/^-./.test(word))
    : 0;
  const path = position < 0 ? "-" : words[position];
  const parameters = position < 0 ? [] : words.slice(position + 1);
  const isInline =
    isInterpreted &&
    /^-\w*[ce]$/.test(words[position - 1] ?? "") &&
    !(SHELL_NAME.test(program) && SCRIPT_NAME.test(path) && !path.includes(" "));
  if (isInline || path === "-") {
    const text = isInline ? path : inputText;
    return { path: "", text, parameters, isShell: SHELL_NAME.test(program) };
  }

  const isScript = isInterpreted || SCRIPT_NAME.test(program);
  // Without a suffix it may be a large program, so only the project's own are opened.
  if (!isScript && !/^[^/].*\//.test(path)) return undefined;
  const file = reading.file(resolve(cwd, path.replace(new RegExp(`^${UNKNOWN}/`), "")));
  if (!isScript && !file?.text.startsWith("#!")) return undefined;
  const isShell = SHELL_NAME.test(program) || /^#!.*sh\b/.test(file?.line(1) ?? "");
  return { path, text: file?.text, file, parameters, isShell };
}
