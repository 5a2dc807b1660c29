import yargs, { type Argv } from "yargs";
import manifest from "../../package.json" with { type: "json" };
import type { Diagnostic, DiffminError } from "../source/diagnostic.ts";
import { errorCode, failureReason } from "../source/system-error.ts";
import { ExitStatus, notify } from "./command.ts";
import { commands } from "./commands/index.ts";
import { completeValue } from "./completion.ts";
import { valued } from "./flags.ts";
import { showDiagnostics } from "./output.ts";
import type { Terminal } from "./terminal.ts";
import { usageError } from "./usage-error.ts";

/** Methods of yargs that its types leave out. */
interface Parser extends Argv {
  usageConfiguration(settings: Record<string, boolean>): this;
  /** Those of the command being parsed. */
  getOptions(): { key: Record<string, boolean>; array: string[]; alias: Record<string, string[]> };
  getInternalMethods(): { getUsageInstance(): { cacheHelpMessage: () => void } };
}

/** yargs makes a list of any flag that is given twice. For one that takes no list, the last counts. */
function keepLastValues(argv: Record<string, unknown>, parser: Parser): void {
  const { key, array, alias } = parser.getOptions();
  const lists = array.flatMap((name) => [name, ...(alias[name] ?? [])]);
  for (const name of Object.keys(key).filter((each) => !lists.includes(each))) {
    const value = argv[name];
    const camelCase = name.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
    if (Array.isArray(value)) argv[name] = argv[camelCase] = value.at(-1) as unknown;
  }
}

/** Makefiles write -DNAME and -Idir, which yargs would read as a bundle of one-letter flags. */
function detachValue(arg: string): string[] {
  return /^(-[CDISTot])=?(.+)$/s.exec(arg)?.slice(1) ?? [arg];
}

async function dispatch(args: readonly string[], terminal: Terminal): Promise<ExitStatus> {
  const base = yargs() as Parser;
  // Before each command yargs lays out its help, in case it fails. Our errors never show the help.
  base.getInternalMethods().getUsageInstance().cacheHelpMessage = () => {};
  const parser = base
    .usageConfiguration({ "hide-types": true })
    .locale("en")
    .scriptName("diffmin")
    .usage(
      "Shows only the real changes between disassembled versions of a firmware.\n\nUsage: $0 COMMAND",
    )
    .parserConfiguration({
      "greedy-arrays": false,
      "dot-notation": false,
      "parse-positional-numbers": false,
    })
    .option("config", { ...valued, describe: "Use this file instead of the nearest diffmin.json" })
    .middleware((argv) => keepLastValues(argv, base), true);

  // The command runs after the parser has finished, so that its errors never pass through yargs.
  let chosen: (() => ExitStatus | Promise<ExitStatus>) | undefined;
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
    .completion(
      "completion",
      "Print a completion script for bash or zsh",
      (_word: string, _argv: unknown, byDefault: () => void, done: (values: string[]) => void) => {
        const values = completeValue(args.slice(2), terminal.cwd);
        if (values) done(values);
        else byDefault();
      },
    )
    .example("$0 report v9 v10", "Show what really changed")
    .example("$0 report v9 v10 --fix", "Make plain diff show the same")
    .epilogue("A tree is a folder, a name from diffmin.json, or REVISION:FOLDER.")
    .version(manifest.version)
    .alias("help", "h")
    // yargs handles its completion command itself, and would then call it unknown.
    .strict(args[0] !== "completion")
    .wrap(Math.min(terminal.width, 100))
    .fail((complaint: string | null, error) => {
      throw complaint === null
        ? error
        : usageError(complaint, args, Object.keys(base.getOptions().key));
    });

  let printed = "";
  await parser.parse(args, (_error: unknown, _argv: unknown, output: string) => (printed = output));
  if (chosen) return chosen();
  if (printed === "" && !args.includes("--get-yargs-completions")) {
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
  const written: string[] = [];
  const onWritten = (what: string): void => void written.push(what);
  try {
    return await dispatch(args.flatMap(detachValue), { ...terminal, onWritten });
  } catch (error) {
    showDiagnostics(terminal, "error", diagnosticsOf(error));
    if (written.length > 0)
      notify(terminal, `Written before this failure, and kept: ${written.join(" and ")}.`);
    return ExitStatus.CouldNotRun;
  }
}
