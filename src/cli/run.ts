import yargs, { type Argv } from "yargs";
import manifest from "../../package.json" with { type: "json" };
import { suggest } from "../project/suggest.ts";
import { type Diagnostic, DiffminError } from "../source/diagnostic.ts";
import { errorCode, failureReason } from "../source/system-error.ts";
import { ExitStatus } from "./command.ts";
import { commands } from "./commands/index.ts";
import { showDiagnostics } from "./output.ts";
import type { Terminal } from "./terminal.ts";

const commandNames = commands.map(({ command }) => command.split(" ")[0]);

/** What yargs knows of the command being parsed. Its types leave this method out. */
interface Parser extends Argv {
  getOptions(): { key: Record<string, boolean>; array: string[] };
}

function usageError(message: string, args: readonly string[], parser: Parser): DiffminError {
  const command = args.find((arg) => commandNames.includes(arg));
  const help = `See \`diffmin ${command === undefined ? "" : `${command} `}--help\`.`;
  const unknown = /^Unknown (?:argument|command)s?: ([^,]*)/.exec(message)?.[1];
  if (unknown === undefined) {
    const text = message.replace(/^./, (first) => first.toLowerCase()).replace(/\n\s*/g, " ");
    return new DiffminError({ message: text, hint: help });
  }
  if (args.includes(unknown)) {
    return command === undefined
      ? new DiffminError({
          message: `there is no command "${unknown}"`,
          hint: suggest(unknown, commandNames, help),
        })
      : new DiffminError({ message: `one argument too many: "${unknown}"`, hint: help });
  }
  const flag = (name: string): string => (name.length === 1 ? `-${name}` : `--${name}`);
  const flags = Object.keys(parser.getOptions().key).filter((name) => name.length > 1);
  return new DiffminError({
    message: `there is no option ${flag(unknown)}`,
    hint: suggest(flag(unknown), flags.map(flag), help),
  });
}

/** A flag that takes one value and is given twice has the later one, as in other tools. */
function keepLastValues(argv: Record<string, unknown>, parser: Parser): void {
  const { key, array } = parser.getOptions();
  for (const name of Object.keys(key).filter((each) => !array.includes(each))) {
    const value = argv[name];
    if (!Array.isArray(value)) continue;
    for (const spelling of Object.keys(argv)) {
      if (String(argv[spelling]) === String(value) && !array.includes(spelling) && spelling !== "_")
        argv[spelling] = value.at(-1);
    }
  }
}

async function dispatch(args: readonly string[], terminal: Terminal): Promise<ExitStatus> {
  let chosen: (() => ExitStatus | Promise<ExitStatus>) | undefined;
  const base = yargs().locale("en");
  const parser = base
    .scriptName("diffmin")
    .usage(
      "Shows only the real changes between disassembled versions of a firmware.\n\nUsage: $0 COMMAND",
    )
    .parserConfiguration({
      "greedy-arrays": false,
      "dot-notation": false,
      "parse-positional-numbers": false,
    })
    .option("config", {
      type: "string",
      requiresArg: true,
      describe: "Use this file instead of the nearest diffmin.json",
    })
    .middleware((argv) => keepLastValues(argv, base as Parser), true);
  for (const each of commands) {
    parser.command(
      each.command,
      each.describe,
      (inner) => each.builder(inner),
      (argv) => {
        chosen = () => each.run(argv, terminal);
      },
    );
  }
  parser
    .completion("completion", "Print a completion script for bash or zsh")
    .example("$0 report v9 v10", "Show what really changed")
    .example("$0 report v9 v10 --fix", "Make plain diff show the same")
    .epilogue("A tree is a folder, a name from diffmin.json, or REVISION:FOLDER.")
    .version(manifest.version)
    .alias("help", "h")
    .strict()
    .wrap(Math.min(terminal.width, 100))
    .fail((message: string | null, error) => {
      throw message === null ? error : usageError(message, args, base as Parser);
    });

  let printed = "";
  await parser.parse(args, (_error: unknown, _argv: unknown, output: string) => (printed = output));
  if (chosen) return chosen();
  if (printed === "") {
    terminal.err(`${await parser.getHelp()}\n`);
    return ExitStatus.CouldNotRun;
  }
  terminal.out(`${printed}\n`);
  return ExitStatus.Done;
}

function diagnosticsOf(error: unknown): readonly Diagnostic[] {
  // The interface is a bundle of its own, with its own copy of the class.
  if (error instanceof Error && error.name === "DiffminError")
    return (error as DiffminError).diagnostics;
  if (errorCode(error) !== undefined) {
    const { path, syscall } = error as NodeJS.ErrnoException;
    return [{ message: `cannot ${syscall} ${path ?? "the output"}: ${failureReason(error)}` }];
  }
  const { message, stack } = error instanceof Error ? error : new Error(String(error));
  const hint = process.env.DIFFMIN_DEBUG
    ? stack
    : "This is a fault of diffmin. Please report it, with the output under DIFFMIN_DEBUG=1.";
  return [{ message: `internal error: ${message}`, hint }];
}

/** Runs one command line. Never throws: every failure is shown and becomes an exit status. */
export async function runCli(args: readonly string[], terminal: Terminal): Promise<ExitStatus> {
  try {
    return await dispatch(args, terminal);
  } catch (error) {
    showDiagnostics(terminal, "error", diagnosticsOf(error));
    return ExitStatus.CouldNotRun;
  }
}
