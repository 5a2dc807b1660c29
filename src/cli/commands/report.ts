import { describeLeftBehind } from "../../commands/left-behind.ts";
import { report, type ReportOptions, type ReportResult } from "../../commands/report.ts";
import { reportFamily } from "../../commands/report-family.ts";
import type { FamilyReport } from "../../report/family.ts";
import {
  formatFamily,
  type FormatOptions,
  formatReport,
  type ReportFormat,
  reportFormats,
} from "../../report/formats/index.ts";
import type { Report } from "../../report/model.ts";
import { DiffminError } from "../../source/diagnostic.ts";
import { defineCommand, ExitStatus, notify } from "../command.ts";
import { formatDiagnostic } from "../diagnostics.ts";
import { analysisOptions, refuseTogether, withAnalysisFlags } from "../flags.ts";
import {
  checkOutputFlag,
  emit,
  emitPatch,
  isStandardOutput,
  showDiagnostics,
  showFixSummary,
} from "../output.ts";
import type { Terminal } from "../terminal.ts";
import { dumpFlags } from "./import.ts";

function judgeScore(
  score: number | undefined,
  least: number | undefined,
  terminal: Terminal,
): ExitStatus {
  if (least === undefined || (score ?? 0) >= least) return ExitStatus.Done;
  notify(terminal, `The score is ${score ?? "unknown"}, and --min-score asks for ${least}.`);
  return ExitStatus.Failed;
}

interface Outcome extends Omit<ReportResult, "report"> {
  readonly report: Report | FamilyReport;
  /** Of a family, the lowest of its steps. */
  readonly score: number;
  print(format: ReportFormat, options: FormatOptions): string;
}

function compareTrees(trees: readonly string[], options: ReportOptions): Outcome {
  if (trees.length === 2) {
    const { report: pair, ...rest } = report(trees[0], trees[1], options);
    return {
      ...rest,
      report: pair,
      score: pair.score.total,
      print: (...how) => formatReport(pair, ...how),
    };
  }
  const { report: family, ...rest } = reportFamily(trees, options);
  const score = Math.min(...family.steps.map((step) => step.score.total));
  return { ...rest, report: family, score, print: (...how) => formatFamily(family, ...how) };
}

export const reportCommand = defineCommand({
  command: "report [trees..]",
  describe: "Show the real changes between versions",
  builder: (yargs) =>
    withAnalysisFlags(yargs)
      .positional("trees", {
        type: "string",
        array: true,
        describe: "Two or more versions, oldest first; by default, all",
      })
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
        ...dumpFlags,
      })
      .example("$0 report v9 v10", "Browse the changes")
      .example("$0 report v9 v10 --fix", "Rewrite both trees, changing no byte")
      .example("$0 report", "Show which change came in which version")
      .example("$0 report a.nes b.nes", "Compare two dumps that have no source")
      .example("$0 report HEAD~3:v9 v9 --format diff", "Compare with a git revision")
      .example("$0 report v9 v10 --format html -o diff.html", "Make a page to share"),

  async run(argv, terminal) {
    const { trees = [], minScore, watch = false, output } = argv;
    if (trees.length === 1) {
      throw new DiffminError({
        message: "report needs OLD and NEW",
        hint: "Name two or more trees, or none for all. See `diffmin report --help`.",
      });
    }
    if (minScore !== undefined && !(minScore >= 0 && minScore <= 100)) {
      throw new DiffminError({ message: "--min-score takes a number from 0 to 100" });
    }
    refuseTogether(argv, "watch", "fix", "format", "output");
    const dumpOptions = { cpu: argv.cpu, startAddress: argv.startAddr };
    const options = { ...analysisOptions(argv, terminal), ...dumpOptions, cache: argv.cache };
    const isPair = trees.length === 2;
    if (watch && !isPair) throw new DiffminError({ message: "--watch takes two trees" });

    if (isPair && terminal.loadInterface && !argv.format && !argv.fix && output === undefined) {
      const { runInteractive } = await terminal.loadInterface();
      const { cwd, config, rules, lead, cache } = options;
      const { score, interrupted } = await runInteractive({
        operands: [trees[0], trees[1]],
        options: { cwd, config, rules, lead, cache, ...dumpOptions },
        watch,
        color: terminal.color,
        describe: (diagnostic) =>
          formatDiagnostic(diagnostic, { severity: "error", cwd: terminal.cwd, color: false }),
      });
      return interrupted ? ExitStatus.Interrupted : judgeScore(score, minScore, terminal);
    }
    if (watch) throw new DiffminError({ message: "--watch needs a terminal" });

    checkOutputFlag(argv, terminal, trees);
    const result = compareTrees(trees, options);
    const format = argv.format ?? "text";
    const { leftBehind } = result;
    if (argv.dryRun && (format === "text" || format === "diff")) {
      emitPatch(terminal, output, result.fileChanges);
      showFixSummary(terminal, result.report);
    } else {
      const color = terminal.color && isStandardOutput(output);
      const steps = leftBehind
        ? [[leftBehind.command, "bring the other versions along"] as const]
        : [];
      const { width } = terminal;
      emit(terminal, output, result.print(format, { color, width, operands: trees, steps }));
    }
    // A diff and a patch have no room for notes, and a file may go unread.
    if (leftBehind && (format === "diff" || argv.dryRun || !isStandardOutput(output)))
      notify(terminal, describeLeftBehind(leftBehind, options));
    showDiagnostics(terminal, "warning", result.warnings);
    showDiagnostics(terminal, "error", result.mismatches);
    const status = judgeScore(result.score, minScore, terminal);
    return result.mismatches.length > 0 ? ExitStatus.Failed : status;
  },
});
