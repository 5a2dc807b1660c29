import { report } from "../../commands/report.ts";
import { formatReport, reportFormats } from "../../report/formats/index.ts";
import { DiffminError } from "../../source/diagnostic.ts";
import { defineCommand, ExitStatus, notify } from "../command.ts";
import { formatDiagnostic } from "../diagnostics.ts";
import { analysisOptions, refuseTogether, withAnalysisFlags } from "../flags.ts";
import { checkOutputFlag, emit, emitPatch, isStandardOutput, showDiagnostics } from "../output.ts";
import type { Terminal } from "../terminal.ts";

function judgeScore(
  score: number | undefined,
  least: number | undefined,
  terminal: Terminal,
): ExitStatus {
  if (least === undefined || (score ?? 0) >= least) return ExitStatus.Done;
  notify(terminal, `The score is ${score ?? "unknown"}, and --min-score asks for ${least}.`);
  return ExitStatus.Failed;
}

export const reportCommand = defineCommand({
  command: "report <old> <new>",
  describe: "Show the real changes between two versions",
  builder: (yargs) =>
    withAnalysisFlags(yargs)
      .positional("old", { type: "string", demandOption: true, describe: "The older tree" })
      .positional("new", { type: "string", demandOption: true, describe: "The newer tree" })
      .options({
        format: {
          choices: reportFormats,
          requiresArg: true,
          describe: "By default the interface in a terminal, and text elsewhere",
        },
        "min-score": {
          type: "number",
          requiresArg: true,
          describe: "Exit with 1 if the score is lower",
        },
        watch: { type: "boolean", describe: "Refresh whenever a file is saved" },
      })
      .example("$0 report v9 v10", "Browse the changes")
      .example("$0 report v9 v10 --fix", "Rewrite both trees, changing no byte")
      .example("$0 report HEAD~3:v9 v9 --format diff", "Compare with a git revision")
      .example("$0 report v9 v10 --format html -o diff.html", "Make a page to share"),

  async run(argv, terminal) {
    const { minScore, watch = false, output } = argv;
    if (minScore !== undefined && !(minScore >= 0 && minScore <= 100)) {
      throw new DiffminError({ message: "--min-score takes a number from 0 to 100" });
    }
    refuseTogether(argv, "watch", "fix", "format", "output");
    const options = analysisOptions(argv, terminal);
    const operands = [argv.old, argv.new] as const;

    if (terminal.loadInterface && !argv.format && !argv.fix && output === undefined) {
      const { runInteractive } = await terminal.loadInterface();
      const { cwd, config, rules, lead } = options;
      const { score, interrupted } = await runInteractive({
        operands,
        options: { cwd, config, rules, lead },
        watch,
        color: terminal.color,
        describe: (diagnostic) =>
          formatDiagnostic(diagnostic, { severity: "error", cwd: terminal.cwd, color: false }),
      });
      return interrupted ? ExitStatus.Interrupted : judgeScore(score, minScore, terminal);
    }
    if (watch) throw new DiffminError({ message: "--watch needs a terminal" });

    checkOutputFlag(argv, terminal, operands);
    const result = report(...operands, options);
    const format = argv.format ?? "text";
    if (argv.dryRun && (format === "text" || format === "diff")) {
      emitPatch(terminal, output, result.fileChanges);
    } else {
      const color = terminal.color && isStandardOutput(output);
      emit(
        terminal,
        output,
        formatReport(result.report, format, { color, width: terminal.width, operands }),
      );
    }
    showDiagnostics(terminal, "warning", result.warnings);
    showDiagnostics(terminal, "error", result.mismatches);
    const status = judgeScore(result.report.score.total, minScore, terminal);
    return result.mismatches.length > 0 ? ExitStatus.Failed : status;
  },
});
