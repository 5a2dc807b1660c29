import type { Argv } from "yargs";
import type { WriteListener } from "../commands/fix.ts";
import type { AnalysisOptions, FixOptions } from "../commands/options.ts";
import { DiffminError } from "../source/diagnostic.ts";
import { type GlobalArguments, treeOptions } from "./command.ts";
import type { Terminal } from "./terminal.ts";

/** A flag with a value. */
export const valued = { type: "string", requiresArg: true } as const;
/** A flag with a value, which may be given many times. */
export const repeatable = { type: "string", array: true, requiresArg: true } as const;

const analysisFlags = {
  fix: {
    type: "boolean",
    describe: "Apply the safe fixes, once they are proven to change no byte",
  },
  "unsafe-fixes": {
    type: "boolean",
    describe: "With --fix, also apply fixes that rest on no evidence",
  },
  "dry-run": { type: "boolean", describe: "With --fix, print a patch instead of writing" },
  external: {
    type: "boolean",
    describe: "With --fix, also run each tree's own build, and undo the fix if it fails",
  },
  rule: { ...repeatable, describe: "Run only this rule or pattern (repeatable)" },
  lead: { ...valued, describe: "The tree whose spelling and names the others take" },
  output: { ...valued, alias: "o", describe: "Write the result to this file" },
  cache: { type: "boolean", default: true, describe: "Use the cache (--no-cache bypasses it)" },
} as const;

export interface AnalysisArguments extends GlobalArguments {
  fix: boolean | undefined;
  "unsafe-fixes": boolean | undefined;
  "dry-run": boolean | undefined;
  external: boolean | undefined;
  rule: string[] | undefined;
  lead: string | undefined;
  output: string | undefined;
  cache: boolean;
}

/** The flags that `report` and `lint` share. */
export function withAnalysisFlags<T>(yargs: Argv<T>): Argv<T & AnalysisArguments> {
  return yargs.options(analysisFlags) as Argv<T & AnalysisArguments>;
}

export function requireFlag<T>(
  argv: T,
  needed: keyof T & string,
  ...dependents: (keyof T & string)[]
): void {
  const given = dependents.find((flag) => argv[flag]);
  if (given !== undefined && !argv[needed]) {
    throw new DiffminError({
      message: `--${given} works only with --${needed}`,
      hint: `Add --${needed}.`,
    });
  }
}

export function refuseTogether<T>(
  argv: T,
  flag: keyof T & string,
  ...others: (keyof T & string)[]
): void {
  const rival = others.find((other) => argv[other]);
  if (argv[flag] && rival !== undefined) {
    throw new DiffminError({ message: `--${flag} and --${rival} do not go together` });
  }
}

export function analysisOptions(
  argv: AnalysisArguments,
  terminal: Terminal,
): AnalysisOptions & FixOptions & WriteListener {
  requireFlag(argv, "fix", "unsafe-fixes", "dry-run", "external");
  refuseTogether(argv, "external", "dry-run");
  return {
    ...treeOptions(argv, terminal),
    rules: argv.rule,
    lead: argv.lead,
    fix: argv.fix,
    unsafeFixes: argv["unsafe-fixes"],
    dryRun: argv["dry-run"],
    external: argv.external,
    onWritten: terminal.onWritten,
  };
}
