import type { Report } from "../../model.ts";
import { scoreTone } from "../sections.ts";
import { STRETCH_NAMES, stripsOf } from "../strip.ts";
import * as say from "../wording.ts";
import { type Content, element, type Markup, tag } from "./markup.ts";

export function overview(report: Report): Markup[] {
  return [
    diffCard(report),
    imageCard(report),
    scoreCard(report),
    tag("div.pair", noiseCard(report), proofCard(report)),
  ];
}

export function card(title: Content, ...body: Content[]): Markup {
  return tag("section.card", tag("h2", title), body);
}

function bar(part: number, whole: number, tone: string, reach = part): Markup {
  const fill = (name: string, value: number): Content =>
    value > 0 && element(`i.${name}`, { style: `width:${say.percent(value, whole)}` });
  return tag("div.bar", fill("reach", reach), fill(tone, part));
}

function diffCard(report: Report): Markup {
  const { rawLines, minimizedLines } = report.diff;
  const earlier = report.fixed?.rawLinesBefore;
  const most = Math.max(rawLines, minimizedLines, earlier ?? 0);
  const row = (title: string, lines: number, tone: string): Markup =>
    tag(
      "tr",
      tag("th", title),
      tag("td.figure.large", say.count(lines, "line")),
      tag("td.wide", bar(lines, most, tone)),
    );
  return card(
    say.verdict(report),
    tag(
      "table",
      earlier !== undefined && row("Before the fixes", earlier, "faint"),
      row("Plain diff", rawLines, "warning"),
      row("Real diff", minimizedLines, "good"),
    ),
    say.assumptions(report).map((text) => tag("p.warning", text)),
  );
}

function imageCard(report: Report): Markup {
  const percent = (fraction: number): string => `${(100 * fraction).toFixed(3)}%`;
  const rows = stripsOf(report).map(({ name, length, stretches }, index) => {
    const parts = [{ kind: "still", start: 0, end: length, title: undefined }, ...stretches].map(
      ({ kind, start, end, title }) =>
        element(`i.${kind}`, {
          title,
          style: `left:${percent(start)};width:${percent(end - start)}`,
        }),
    );
    const { address, size } = report.trees[index];
    const extent = `${say.count(size, "byte")} at ${say.address(address)}`;
    return tag(
      "tr",
      tag("th", name),
      tag("td.wide", tag("div.strip", parts)),
      tag("td.extent.figure.faint", extent),
    );
  });
  const legend = Object.entries(STRETCH_NAMES).map(([kind, name]) =>
    tag("span", tag(`i.${kind}`), name),
  );
  const shifts = report.shifts.map((shift) =>
    tag(
      "tr",
      tag("td", tag("code", say.shiftRange(shift))),
      tag("td.figure.accent", say.signed(shift.by)),
      tag("td.figure.faint", say.count(shift.size, "byte")),
      tag("td.wide.faint", shift.space === "ram" && `RAM, ${shift.grounds}`),
    ),
  );
  return card(
    "Images",
    tag("table", rows),
    tag("p.legend", legend),
    shifts.length > 0 &&
      tag("details", tag("summary", say.count(shifts.length, "shift")), tag("table", shifts)),
  );
}

function scoreCard({ score }: Report): Markup {
  const gain = (now: number | null, after: number | null, suffix = ""): Content =>
    after !== null && after !== now && tag("span.good", ` → ${after}${suffix}`);
  const rows = score.criteria.map((criterion) => {
    const marks = criterion.score ?? 0;
    return tag(
      "tr",
      tag("th", criterion.title),
      tag("td.meter", bar(marks, 10, scoreTone(marks, 10), criterion.afterFix ?? marks)),
      tag("td.marks", String(criterion.score ?? "–"), gain(criterion.score, criterion.afterFix)),
      tag("td.wide.faint", say.criterionCounts(criterion)),
    );
  });
  const total = tag(`span.${scoreTone(score.total, 100)}`, `${score.total}/100`);
  return card(
    ["Score ", total, gain(score.total, score.afterFix, " after --fix")],
    tag("table.scores", rows),
  );
}

function noiseCard(report: Report): Markup {
  const kinds = say.noiseKinds(report);
  const rows = kinds.map(({ title, lines }) =>
    tag(
      "tr",
      tag("td.wide", title),
      tag("td.figure", say.count(lines, "line")),
      tag("td.meter", bar(lines, kinds[0].lines, "warning")),
    ),
  );
  return card("Noise", rows.length > 0 ? tag("table", rows) : tag("p.faint", "None."));
}

export function proofCard({
  proof,
  fixed,
  notes,
}: Pick<Report, "proof" | "fixed" | "notes">): Markup {
  const remarks = [...(fixed?.dropped.map(say.describeDropped) ?? []), ...notes];
  return card(
    "Proof",
    fixed && tag("p", say.describeFix(fixed, proof)),
    tag("p", say.describeProof(proof)),
    tag(
      "ul.faint",
      remarks.map((remark) => tag("li", remark)),
    ),
  );
}
