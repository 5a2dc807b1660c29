import { lint } from "../../commands/lint.ts";
import { formatLint, lintFormats } from "../../report/formats/index.ts";
import { defineCommand, ExitStatus } from "../command.ts";
import { analysisOptions, refuseTogether, requireFlag, withAnalysisFlags } from "../flags.ts";
import { emit, emitPatch, isStandardOutput } from "../output.ts";

export const lintCommand = defineCommand({
  command: "lint [targets..]",
  describe: "Run the rules on trees or files",
  builder: (yargs) =>
    withAnalysisFlags(yargs)
      .positional("targets", {
        type: "string",
        array: true,
        describe: "Trees or files; by default, every tree",
      })
      .options({
        format: {
          choices: lintFormats,
          default: "text" as const,
          requiresArg: true,
          describe: "How to print the findings",
        },
        staged: { type: "boolean", describe: "Judge only what the next commit adds" },
        baseline: {
          type: "boolean",
          default: true,
          describe: "Hide what the baseline excuses (--no-baseline shows it)",
        },
        "write-baseline": {
          type: "boolean",
          describe: "Record today's findings, or shrink the record",
        },
        "allow-growth": {
          type: "boolean",
          describe: "With --write-baseline, also add new findings",
        },
      })
      .example("$0 lint", "Check every tree of the project")
      .example("$0 lint v9 v10 --fix --rule symbolic-long", "Apply one rule's fixes")
      .example("$0 lint --write-baseline", "Let only new findings fail from now on"),

  run(argv, terminal) {
    requireFlag(argv, "write-baseline", "allow-growth");
    refuseTogether(argv, "write-baseline", "dry-run");
    const { targets = [], format, output, baseline, writeBaseline, allowGrowth } = argv;
    const options = { ...analysisOptions(argv, terminal), baseline, writeBaseline, allowGrowth };
    const { report, fileChanges } = lint(targets, options);
    if (argv.dryRun && format === "text") {
      emitPatch(terminal, output, fileChanges);
    } else {
      const color = terminal.color && isStandardOutput(output);
      const { width, cwd } = terminal;
      emit(terminal, output, formatLint(report, format, { color, width, cwd, operands: targets }));
    }
    return report.findings.some(({ severity }) => severity === "error")
      ? ExitStatus.Failed
      : ExitStatus.Done;
  },
});
