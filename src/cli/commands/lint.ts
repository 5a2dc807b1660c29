import { lint, type LintResult } from "../../commands/lint.ts";
import { lintStaged, type StagedResult } from "../../commands/lint-staged.ts";
import { formatLint, lintFormats } from "../../report/formats/index.ts";
import { commandLine } from "../../report/formats/next-steps.ts";
import type { LintReport } from "../../report/model.ts";
import { DiffminError } from "../../source/diagnostic.ts";
import { defineCommand, ExitStatus, notify } from "../command.ts";
import { analysisOptions, refuseTogether, requireFlag, withAnalysisFlags } from "../flags.ts";
import {
  checkOutputFlag,
  emit,
  emitPatch,
  isStandardOutput,
  showDiagnostics,
  showFixSummary,
} from "../output.ts";
import { occasionOf } from "../pre-commit.ts";
import type { Terminal } from "../terminal.ts";

function judgeTrees(
  { report, warnings, buildErrors, mismatches }: LintResult,
  terminal: Terminal,
): ExitStatus {
  const errors = [...buildErrors, ...mismatches];
  showDiagnostics(terminal, "warning", warnings);
  showDiagnostics(terminal, "error", errors);
  // A tree that only lacks a dump to stand in for parts of it is incomplete, not bad input.
  if (buildErrors.some(({ hint }) => !hint?.includes('"rom"'))) return ExitStatus.CouldNotRun;
  const hasFailed =
    errors.length > 0 || report.findings.some(({ severity }) => severity === "error");
  return hasFailed ? ExitStatus.Failed : ExitStatus.Done;
}

function judgeCommit(
  { report, damage, warnings, refused, remedy }: StagedResult,
  terminal: Terminal,
): ExitStatus {
  showDiagnostics(terminal, "warning", warnings);
  showDiagnostics(terminal, "error", damage);
  if (refused)
    notify(
      terminal,
      "diffmin refuses this commit. `git commit --no-verify` makes it all the same.",
    );
  if (remedy !== undefined) {
    notify(
      terminal,
      refused
        ? "To fix it, run this and stage the result:"
        : "diffmin lets this commit through. This settles the warnings, and copies comments to the other trees:",
    );
    notify(terminal, `  ${commandLine("lint", "--fix", ...remedy)}`);
  }
  if (!refused) return ExitStatus.Done;
  const byHand = report.findings.find(
    ({ fix, severity }) => fix === "none" && severity === "error",
  );
  if (byHand && remedy === undefined) {
    notify(
      terminal,
      `No command can fix this; \`diffmin explain ${byHand.rule}\` shows what is wanted.`,
    );
  }
  return ExitStatus.Failed;
}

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
      .example("$0 lint --staged", "Judge the next commit, as the hook does")
      .example("$0 lint --write-baseline", "Let only new findings fail from now on"),

  run(argv, terminal) {
    requireFlag(argv, "write-baseline", "allow-growth");
    refuseTogether(argv, "write-baseline", "dry-run");
    refuseTogether(argv, "staged", "fix", "write-baseline");
    const { targets = [], format, output, baseline, writeBaseline, allowGrowth, cache } = argv;
    const options = { ...analysisOptions(argv, terminal), baseline };
    checkOutputFlag(argv, terminal, targets);
    const print = (report: LintReport, brief = false): void => {
      const color = terminal.color && isStandardOutput(output);
      const { width, cwd } = terminal;
      emit(
        terminal,
        output,
        formatLint(report, format, { color, width, cwd, operands: targets, brief }),
      );
    };

    if (argv.staged) {
      if (targets.length > 0) {
        throw new DiffminError({
          message: "--staged takes no trees or files: it judges the whole commit",
        });
      }
      const { isCommit, isSweep, since } = occasionOf(process.env);
      const result = lintStaged({ ...options, cache, since });
      const isIdle = result.report.trees.length === 0;
      if (isIdle && isSweep && since === undefined) {
        notify(terminal, "Nothing staged touches a tree, so all trees are checked whole.");
      } else {
        if (isIdle && !isCommit)
          notify(terminal, "Nothing staged touches a tree, so nothing was checked.");
        // A hook that has nothing to say keeps quiet.
        if (result.report.findings.length > 0 || format !== "text") print(result.report, true);
        return judgeCommit(result, terminal);
      }
    }

    const result = lint(targets, { ...options, writeBaseline, allowGrowth });
    if (argv.dryRun && format === "text") {
      emitPatch(terminal, output, result.fileChanges);
      showFixSummary(terminal, result.report);
    } else print(result.report);
    return judgeTrees(result, terminal);
  },
});
