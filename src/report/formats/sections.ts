import type { Change, Criterion, LintReport, Report } from "../model.ts";
import { bar, gap, type Line, paragraph, span, table, type Tone, widthOf } from "./styled.ts";
import * as say from "./wording.ts";

// The parts that the text report and the interface have in common. Each fits `width` if it can.

export type Summary = Omit<Report, "findings" | "noiseHunks">;

const MOST_SHIFTS = 12;
const MOST_DROPPED = 20;

export function heading(title: string, detail = ""): Line {
  return [span(title, "strong"), span(detail && `  ${detail}`, "faint")];
}

/** The first layout that fits, or else the last. */
export function firstFitting(width: number, ...layouts: Line[][]): Line[] {
  const fits = (lines: Line[]): boolean => lines.every((line) => widthOf(line) <= width);
  return layouts.find(fits) ?? layouts[layouts.length - 1];
}

export function diffSection(report: Summary, width: number): Line[] {
  const { rawLines, minimizedLines } = report.diff;
  const earlier = report.fixed?.rawLinesBefore;
  const rows: [string, number, Tone][] = [
    ["plain diff", rawLines, "warning"],
    ["real diff", minimizedLines, "good"],
  ];
  if (earlier !== undefined) rows.unshift(["before the fixes", earlier, "faint"]);
  const most = Math.max(...rows.map(([, lines]) => lines));
  const cells = Math.max(1, Math.min(48, width - (earlier === undefined ? 30 : 36)));
  const bars = rows.map(([title, lines, tone]) => [
    span(title),
    span(say.count(lines, "line"), "strong"),
    bar(lines, most, cells, tone),
  ]);
  return [...table(bars, "lrl"), ...paragraph(say.verdict(report), width)];
}

export function changeHeading(change: Change): Line {
  return [
    span(change.label, "strong"),
    span(`  ${say.describeChange(change)}`, change.kind === "padding" ? "faint" : "accent"),
    span(`  ${say.placeOf(change)}  ${say.address(change.new.address)}`, "faint"),
  ];
}

export function shiftSection({ shifts }: Summary): Line[] {
  if (shifts.length === 0) return [];
  const largest = new Set(shifts.toSorted((a, b) => b.size - a.size).slice(0, MOST_SHIFTS));
  const rows = shifts
    .filter((shift) => largest.has(shift))
    .map((shift) => [
      span(say.shiftRange(shift)),
      span(say.signed(shift.by), "accent"),
      span(say.count(shift.size, "byte"), "faint"),
      span(shift.space === "ram" ? `RAM, ${shift.grounds}` : "", "faint"),
    ]);
  const detail =
    shifts.length > MOST_SHIFTS
      ? `the ${MOST_SHIFTS} largest of ${say.number(shifts.length)}`
      : "by old address";
  return [heading("Shifts", detail), ...table(rows, "lrrl")];
}

export function assumptionSection(report: Summary, width: number): Line[] {
  const lines = say.assumptions(report).flatMap((text) => paragraph(text, width, "warning"));
  if (lines.length === 0) return [];
  return [heading("Assumed", "if not so, these uses are real changes"), ...lines];
}

export function noiseSection(report: Summary, width: number): Line[] {
  const kinds = say.noiseKinds(report);
  if (kinds.length === 0) return [];
  const layout = (cells: number): Line[] =>
    table(
      kinds.map(({ title, lines }) => [
        span(say.number(lines)),
        cells > 0 ? bar(lines, kinds[0].lines, cells, "warning") : [],
        span(title),
      ]),
      "rll",
    );
  return [heading("Noise", "lines by kind"), ...firstFitting(width, layout(10), layout(0))];
}

export function scoreTone(score: number, outOf: number): Tone {
  return score === outOf ? "good" : 2 * score >= outOf ? "warning" : "bad";
}

export function scoreHeading({ score }: Pick<Report, "score">): Line {
  return [
    span("Score  ", "strong"),
    span(`${score.total}/100`, scoreTone(score.total, 100)),
    span(score.afterFix === score.total ? "" : ` → ${score.afterFix} after --fix`, "good"),
  ];
}

export function scoreSection({ score }: Summary, width: number): Line[] {
  const marks = ({ score: now, afterFix }: Criterion): Line[] => [
    [span(now === null ? "–" : String(now), "strong")],
    [span(afterFix === null || afterFix === now ? "" : `→ ${afterFix}`, "good")],
  ];
  const layout = (withBar: boolean, counts: (criterion: Criterion) => string): Line[] =>
    table(
      score.criteria.map((criterion) => [
        span(criterion.title),
        withBar ? bar(criterion.score ?? 0, 10, 10, scoreTone(criterion.score ?? 0, 10), "·") : [],
        ...marks(criterion),
        span(counts(criterion), "faint"),
      ]),
      "llrll",
    );
  const brief = ({ score: now, good, total }: Criterion): string =>
    now === null ? "not measured" : `${say.number(good)}/${say.number(total)}`;
  const explained = (criterion: Criterion): string =>
    criterion.score === null ? brief(criterion) : `${brief(criterion)} ${criterion.counts}`;
  const layouts = [layout(true, explained), layout(true, brief), layout(false, brief)];
  return [scoreHeading({ score }), ...firstFitting(width, ...layouts)];
}

export function fixSection(
  { fixed, proof }: Pick<LintReport, "fixed" | "proof">,
  width: number,
): Line[] {
  if (!fixed) return [];
  const { grounds = {}, leftAlone = [] } = fixed;
  const counted = (counts: Readonly<Record<string, number>>, tone: Tone): Line[] =>
    table(
      Object.entries(counts)
        .sort(([, a], [, b]) => b - a)
        .map(([name, times]) => [span(say.number(times)), span(name, tone)]),
      "rl",
    );
  const titled = (title: string, lines: Line[]): Line[] =>
    lines.length > 0 ? [[gap(2), span(title, "faint")], ...lines] : [];
  const left = leftAlone
    .slice(0, MOST_DROPPED)
    .flatMap(({ rule, reason, count }) =>
      paragraph(`${say.number(count)} × ${rule}: ${reason}`, width, "plain", 4),
    );
  if (leftAlone.length > MOST_DROPPED)
    left.push(
      ...paragraph(
        `and for ${say.count(leftAlone.length - MOST_DROPPED, "other reason")}`,
        width,
        "faint",
        4,
      ),
    );
  const dropped = fixed.dropped.slice(0, MOST_DROPPED).map(say.describeDropped);
  if (fixed.dropped.length > MOST_DROPPED) {
    dropped.push(`${say.number(fixed.dropped.length - MOST_DROPPED)} more were dropped.`);
  }
  return [
    heading("Fixes"),
    ...paragraph(say.describeFix(fixed, proof), width, "good"),
    ...counted(fixed.applied, "accent"),
    ...titled("On these grounds:", counted(grounds, "plain")),
    ...titled("Left alone:", left),
    ...dropped.flatMap((text) => paragraph(text, width, "warning")),
  ];
}

export function proofSection(
  { proof, notes }: Omit<LintReport, "findings">,
  width: number,
): Line[] {
  const tone = !proof.identical || proof.dumpBytes > 0 ? "warning" : "plain";
  const bullet = (note: string): Line[] =>
    paragraph(note, width, "faint", 4).map((line, index) =>
      index === 0 ? [gap(2), span("- ", "faint"), ...line.slice(1)] : line,
    );
  return [
    heading("Proof"),
    ...paragraph(say.describeProof(proof), width, tone),
    ...notes.flatMap(bullet),
  ];
}
