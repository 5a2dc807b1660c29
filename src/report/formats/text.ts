import type { Change, LintReport, Report } from "../model.ts";
import { colourHunk, signOf } from "./code.ts";
import { hunksOf } from "./hunks.ts";
import { commandLine, fixSteps, nextSection, type Step } from "./next-steps.ts";
import type { FormatOptions } from "./options.ts";
import * as sections from "./sections.ts";
import { type Line, paintBlocks, paragraph, span, table } from "./styled.ts";
import { describeTally, type RuleTally, sumOf, type Tally, tallyByRule } from "./tally.ts";
import { count, number } from "./wording.ts";

export function reportText(report: Report, options: FormatOptions): string {
  const { color, width, operands, steps: further = [] } = options;
  const names = report.trees.map(({ name }) => name);
  const rules = tallyByRule(report);
  const total = sumOf(rules);
  const trees = operands ?? names;
  const steps: Step[] = [...further, ...fixSteps(commandLine("report", ...trees), total)];
  const dumps = report.trees.filter(({ isDump }) => isDump).length;
  if (dumps === 2)
    steps.push([commandLine("import", ...trees, "-o", "FOLDER"), "write a tree for each"]);
  if (dumps === 0 && rules.length > 0) {
    steps.push([commandLine("lint", ...trees, "--rule", rules[0].rule), "list a rule's findings"]);
  }
  const blocks = [
    [sections.heading(names.join(" → ")), ...sections.diffSection(report, width)],
    ...report.changes.map((change) => changeBlock(change, width)),
    sections.assumptionSection(report, width),
    sections.shiftSection(report),
    sections.noiseSection(report, width),
    sections.scoreSection(report, width),
    findingSection(total, rules, width),
    sections.fixSection(report, width),
    sections.proofSection(report, width),
    nextSection(steps, width),
  ];
  return paintBlocks(blocks, color);
}

/** What a fix did, by itself: it goes beside a patch, which has no room for it. */
export function fixSummaryText(
  report: Pick<LintReport, "fixed" | "proof"> & Partial<Pick<Report, "diff">>,
  options: FormatOptions,
): string {
  const [before, after] = [report.fixed?.rawLinesBefore, report.diff?.rawLines];
  const diff =
    before === undefined || after === undefined
      ? []
      : paragraph(
          `The plain diff goes from ${count(before, "line")} to ${number(after)}.`,
          options.width,
        );
  return paintBlocks([[...sections.fixSection(report, options.width), ...diff]], options.color);
}

export function changeBlock(change: Change, width: number): Line[] {
  const hunks = hunksOf(change).map((hunk, index): Line[] => [
    ...(index > 0 ? [[span("     ⋮", "faint")]] : []),
    ...colourHunk(hunk).unified.map(({ shown, side, code }) => [
      span(String(shown.line).padStart(6), "faint"),
      { ...span(` ${signOf(side)} `), side },
      ...code,
    ]),
  ]);
  return [
    sections.changeHeading(change),
    ...(change.note ? paragraph(change.note, width, "warning") : []),
    ...hunks.flat(),
  ];
}

function findingSection(total: Tally, rules: readonly RuleTally[], width: number): Line[] {
  if (rules.length === 0) return [sections.heading("Findings", "none")];
  const figure = (value: number): Line => [value > 0 ? span(number(value)) : span("·", "faint")];
  const waits = total.waiting > 0;
  const titles = ["rule", "all", "safe fix", "unsafe", ...(waits ? ["waiting"] : []), ""];
  const layout = (withSummary: boolean): Line[] =>
    table(
      [
        titles.map((title) => span(title, "faint")),
        ...rules.map(({ rule, total: all, errors, safe, unsafe, waiting, summary }) => [
          span(rule, errors > 0 ? "bad" : "warning"),
          ...[all, safe, unsafe, ...(waits ? [waiting] : [])].map(figure),
          span(withSummary ? summary : "", "faint"),
        ]),
      ],
      waits ? "lrrrrl" : "lrrrl",
    );
  return [
    sections.heading("Findings", describeTally(total)),
    ...sections.firstFitting(width, layout(true), layout(false)),
  ];
}
