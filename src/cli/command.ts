import type { ArgumentsCamelCase, Argv } from "yargs";
import type { TreeOptions } from "../commands/options.ts";
import { printable } from "../report/formats/printable.ts";
import type { Terminal } from "./terminal.ts";

export enum ExitStatus {
  Done = 0,
  /** The command ran, and what it checks does not hold. */
  Failed = 1,
  CouldNotRun = 2,
  /** As a shell reports an end by Ctrl-C. */
  Interrupted = 130,
}

export interface GlobalArguments {
  config: string | undefined;
}

export interface Command<Arguments = unknown> {
  /** In yargs' notation: "where <tree> <place>". */
  readonly command: string;
  readonly describe: string;
  builder(yargs: Argv<GlobalArguments>): Argv<Arguments>;
  run(argv: ArgumentsCamelCase<Arguments>, terminal: Terminal): ExitStatus | Promise<ExitStatus>;
}

export function defineCommand<Arguments>(command: Command<Arguments>): Command {
  return command;
}

export function notify(terminal: Terminal, sentence: string): void {
  terminal.err(`${printable(sentence)}\n`);
}

export function treeOptions(argv: GlobalArguments, terminal: Terminal): TreeOptions {
  return {
    cwd: terminal.cwd,
    config: argv.config,
    onNotice: (sentence) => notify(terminal, sentence),
  };
}
