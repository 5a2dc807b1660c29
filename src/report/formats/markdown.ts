import type { Change, Report } from "../model.ts";
import { hunksOf, signedLines } from "./hunks.ts";
import { printable } from "./printable.ts";
import { describeTally, tally, tallyByRule } from "./tally.ts";
import * as say from "./wording.ts";

/** GitHub-flavoured Markdown: the changes in the open, and the rest folded away. */
export function reportMarkdown(report: Report): string {
  const { trees, diff, score, fixed, proof, notes } = report;
  const afterFix = score.afterFix === score.total ? "" : `, ${score.afterFix} after --fix`;
  const blocks = [
    `## ${trees.map(({ name }) => escape(name)).join(" → ")}`,
    `**${say.count(diff.rawLines, "line")}** of plain diff, ` +
      `**${say.count(diff.minimizedLines, "line")}** of real diff. ${say.verdict(report)}`,
    ...report.changes.flatMap(changeBlocks),
    foldedTable(
      say.count(report.shifts.length, "shift"),
      ["Old addresses", "Space", "Moved by:", "Bytes:"],
      report.shifts.map((shift) => [
        say.shiftRange(shift),
        shift.space === "ram" ? "RAM" : "image",
        say.signed(shift.by),
        say.number(shift.size),
      ]),
    ),
    foldedTable(
      "Noise by kind",
      ["Kind", "Lines:"],
      say.noiseKinds(report).map((row) => [row.title, say.number(row.lines)]),
    ),
    foldedTable(
      `Score: ${score.total}/100${afterFix}`,
      ["Criterion", "Score:", "After --fix:", "Counted"],
      score.criteria.map((criterion) => [
        criterion.title,
        String(criterion.score ?? "–"),
        String(criterion.afterFix ?? "–"),
        say.criterionCounts(criterion),
      ]),
    ),
    foldedTable(
      `Findings: ${describeTally(tally(report.findings))}`,
      ["Rule", "All:", "Safe fix:", "Unsafe fix:", "Meaning"],
      tallyByRule(report).map(({ rule, total, safe, unsafe, summary }) => [
        rule,
        ...[total, safe, unsafe].map(say.number),
        summary,
      ]),
    ),
    fixed ? say.describeFix(fixed, proof) : "",
    say.describeProof(proof),
    [...(fixed?.dropped.map(say.describeDropped) ?? []), ...notes]
      .map((note) => `- ${escape(note)}`)
      .join("\n"),
  ];
  return `${blocks.filter(Boolean).join("\n\n")}\n`;
}

function changeBlocks(change: Change): string[] {
  const place = `${code(say.placeOf(change))} at ${say.address(change.new.address)}`;
  return [
    `### ${code(change.label)}: ${say.describeChange(change)}`,
    change.note ? `${place}: ${escape(change.note)}` : place,
    ...hunksOf(change).map((hunk) => {
      const text = signedLines(hunk).map(printable).join("\n");
      const fence = backticksAround(text, 3);
      return `${fence}diff\n${text}\n${fence}`;
    }),
  ];
}

/** A title that ends in a colon heads a column of figures. */
function foldedTable(
  summary: string,
  titles: readonly string[],
  rows: readonly string[][],
): string {
  if (rows.length === 0) return "";
  const lines = [
    titles.map((title) => title.replace(/:$/, "")),
    titles.map((title) => (title.endsWith(":") ? "--:" : "---")),
    ...rows.map((row) => row.map(escape)),
  ].map((cells) => `| ${cells.join(" | ")} |`);
  return `<details><summary>${summary}</summary>\n\n${lines.join("\n")}\n\n</details>`;
}

function escape(text: string): string {
  return printable(text).replace(/[\\`*_[\]<>|~&#$@!]/g, "\\$&");
}

function code(raw: string): string {
  const text = printable(raw);
  const ticks = backticksAround(text, 1);
  return ticks.length > 1 || text === "" ? `${ticks} ${text} ${ticks}` : `${ticks}${text}${ticks}`;
}

/** More backticks than any run of them in the text, which therefore cannot close them. */
function backticksAround(text: string, atLeast: number): string {
  const runs: string[] = text.match(/`+/g) ?? [];
  return "`".repeat(runs.reduce((needed, run) => Math.max(needed, run.length + 1), atLeast));
}
