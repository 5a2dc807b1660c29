import type { FamilyReport } from "../family.ts";
import type { Change, Report } from "../model.ts";
import { familyTitle, STEP_COLUMNS, stepFigures, stepTitle } from "./family.ts";
import { hunksOf, signedLines } from "./hunks.ts";
import { printable } from "./printable.ts";
import { describeTally, sumOf, tallyByRule } from "./tally.ts";
import * as say from "./wording.ts";

/** GitHub refuses a longer comment. */
const MOST_CHARACTERS = 65_536;
/** Once a report has to be cut: the room for the shifts, for the notes, and for any one hunk. */
const ROOM_FOR_A_PART = 8_000;
const LONGEST_LINE = 400;
/** Enough for a sentence on what was left out. */
const ROOM_FOR_A_REMARK = 200;

/** GitHub-flavoured Markdown: the changes in the open, and the rest folded away. */
export function reportMarkdown(report: Report): string {
  return fitted(report, MOST_CHARACTERS, page);
}

/** A table of the steps, and then each version with its changes. The steps share the room. */
export function familyMarkdown(family: FamilyReport): string {
  const { steps } = family;
  const figures = tableLines(
    ["Step", ...STEP_COLUMNS.map((title) => `${title}:`)],
    steps.map((step) => [stepTitle(step), ...stepFigures(step)]),
  );
  const head = joined([`# ${escape(familyTitle(family))}`, figures.join("\n")]);
  const tail = joined(proofBlocks(family, ROOM_FOR_A_PART));
  let room = MOST_CHARACTERS - head.length - tail.length - steps.length - 1;
  // The shortest come first, and leave what they do not need to the others.
  const texts = new Map<Report, string>();
  for (const step of steps.toSorted((a, b) => a.diff.minimizedLines - b.diff.minimizedLines)) {
    const text = fitted(step, room / (steps.length - texts.size), stepPage);
    texts.set(step, text);
    room -= text.length;
  }
  return [head, ...steps.map((step) => texts.get(step)), tail].join("\n");
}

/** `room` is that of each list beside the changes. */
type Layout = (report: Report, changes: readonly string[], room: number) => string;

function fitted(report: Report, most: number, layout: Layout): string {
  const whole = layout(
    report,
    report.changes.map((change) => changeText(change, Infinity)),
    Infinity,
  );
  if (whole.length <= most) return whole;

  const part = (ROOM_FOR_A_PART * most) / MOST_CHARACTERS;
  const room = most - layout(report, [], part).length - ROOM_FOR_A_REMARK;
  const changes = report.changes.map((change) => changeText(change, part));
  const shown = firstWithin(room, changes, (text) => text.length + 2);
  if (shown.length < changes.length) {
    shown.push(
      `**${say.number(changes.length - shown.length)} of ${say.count(changes.length, "change")} left out**, ` +
        "to fit a comment on GitHub. `--format diff` and `--format html` show them all.",
    );
  }
  return layout(report, shown, part);
}

function firstWithin<T>(room: number, items: readonly T[], sizeOf: (item: T) => number): T[] {
  let used = 0;
  const end = items.findIndex((item) => (used += sizeOf(item)) > room);
  return items.slice(0, end < 0 ? items.length : end);
}

/** The first lines that fit, and then one that counts the rest. */
function linesWithin(room: number, lines: string[], remark: (rest: string) => string): string[] {
  if (lines.reduce((sum, line) => sum + line.length + 1, 0) <= room) return lines;
  const kept = firstWithin(room, lines.map(clipped), (line) => line.length + 1);
  const rest = lines.length - kept.length;
  return rest === 0 ? kept : [...kept, remark(say.number(rest))];
}

function clipped(text: string): string {
  const characters = text.length > LONGEST_LINE ? [...text] : [];
  const rest = characters.length - LONGEST_LINE;
  if (rest <= 0) return text;
  return `${characters.slice(0, LONGEST_LINE).join("")} … ${say.count(rest, "character")} left out`;
}

function joined(blocks: readonly string[]): string {
  return `${blocks.filter(Boolean).join("\n\n")}\n`;
}

function stepPage(report: Report, changes: readonly string[], room: number): string {
  const [old, next] = report.trees.map(({ name }) => escape(name));
  return joined([
    `## In ${next}, since ${old}`,
    say.verdict(report),
    ...changes,
    assumptionList(report, room),
  ]);
}

function assumptionList(report: Report, room: number): string {
  return linesWithin(
    room,
    say.assumptions(report).map((text) => `- ${escape(text)}`),
    (rest) => `- ${rest} more assumed moves were left out.`,
  ).join("\n");
}

function page(report: Report, changes: readonly string[], room: number): string {
  const { trees, diff, score } = report;
  const rules = tallyByRule(report);
  const afterFix = score.afterFix === score.total ? "" : `, ${score.afterFix} after --fix`;
  const blocks = [
    `## ${trees.map(({ name }) => escape(name)).join(" → ")}`,
    `**${say.count(diff.rawLines, "line")}** of plain diff, ` +
      `**${say.count(diff.minimizedLines, "line")}** of real diff. ${say.verdict(report)}`,
    ...changes,
    assumptionList(report, room),
    foldedTable(
      say.count(report.shifts.length, "shift"),
      ["Old addresses", "Space", "Moved by:", "Bytes:"],
      report.shifts.map((shift) => [
        say.shiftRange(shift),
        shift.space === "ram" ? `RAM, ${shift.grounds}` : "image",
        say.signed(shift.by),
        say.number(shift.size),
      ]),
      room,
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
      `Findings: ${describeTally(sumOf(rules))}`,
      ["Rule", "All:", "Safe fix:", "Unsafe fix:", "Waiting:", "Meaning"],
      rules.map(({ rule, total, safe, unsafe, waiting, summary }) => [
        rule,
        ...[total, safe, unsafe, waiting].map(say.number),
        summary,
      ]),
    ),
    ...proofBlocks(report, room),
  ];
  return joined(blocks);
}

function proofBlocks({ fixed, proof, notes }: Omit<FamilyReport, "steps">, room: number): string[] {
  return [
    fixed ? say.describeFix(fixed, proof) : "",
    say.describeProof(proof),
    linesWithin(
      room,
      [...notes, ...(fixed?.dropped.map(say.describeDropped) ?? [])].map(
        (note) => `- ${escape(note)}`,
      ),
      (rest) => `- ${rest} more left out; \`--format json\` has them all.`,
    ).join("\n"),
  ];
}

function changeText(change: Change, room: number): string {
  const place = `${code(say.placeOf(change))} at ${say.address(change.new.address)}`;
  return [
    `### ${code(change.label)}: ${say.describeChange(change)}`,
    change.note ? `${place}: ${escape(change.note)}` : place,
    ...hunksOf(change).map((hunk) => {
      const text = linesWithin(
        room,
        signedLines(hunk).map(printable),
        (rest) => `@@ ${rest} more lines left out @@`,
      ).join("\n");
      const fence = backticksAround(text, 3);
      return `${fence}diff\n${text}\n${fence}`;
    }),
  ].join("\n\n");
}

/** A title that ends in a colon heads a column of figures. */
function tableLines(titles: readonly string[], rows: readonly string[][]): string[] {
  return [
    titles.map((title) => title.replace(/:$/, "")),
    titles.map((title) => (title.endsWith(":") ? "--:" : "---")),
    ...rows.map((row) => row.map(escape)),
  ].map((cells) => `| ${cells.join(" | ")} |`);
}

function foldedTable(
  summary: string,
  titles: readonly string[],
  rows: readonly string[][],
  room = Infinity,
): string {
  if (rows.length === 0) return "";
  const lines = tableLines(titles, rows);
  const table = linesWithin(room, lines, (rest) => `\n${rest} more rows left out.`).join("\n");
  return `<details><summary>${summary}</summary>\n\n${table}\n\n</details>`;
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
