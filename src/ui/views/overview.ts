import * as sections from "../../report/formats/sections.ts";
import { type Strip, STRETCH_NAMES, stripsOf } from "../../report/formats/strip.ts";
import { gap, type Line, span, table, widthOf } from "../../report/formats/styled.ts";
import { count } from "../../report/formats/wording.ts";
import { besideIfRoom, fit } from "./layout.ts";

/** The glyphs differ too, so that the strip can be read without colour. */
const CELLS = {
  still: span("─", "faint"),
  later: span("»", "accent"),
  earlier: span("«", "number"),
  changed: span("█", "bad"),
};

export function overviewBlocks(summary: sections.Summary, width: number): Line[][] {
  const [noise, shifts] = [sections.noiseSection(summary, width), sections.shiftSection(summary)];
  return [
    [sections.heading("Diff"), ...sections.diffSection(summary, width)],
    sections.assumptionSection(summary, width),
    imageSection(summary, width),
    sections.scoreSection(summary, width),
    ...besideIfRoom(noise, shifts, width),
    sections.proofSection(summary, width),
  ];
}

function imageSection(summary: sections.Summary, width: number): Line[] {
  const nameWidth = Math.min(
    width >> 2,
    Math.max(...summary.trees.map(({ name }) => widthOf([span(name)]))),
  );
  const cells = Math.max(1, width - nameWidth - 4);
  const rows = stripsOf(summary).map((strip) => [
    fit([span(strip.name)], nameWidth),
    drawStrip(strip, cells),
  ]);
  const legend = Object.entries(STRETCH_NAMES).map(([kind, name]) => [
    gap(2),
    CELLS[kind as keyof typeof CELLS],
    span(` ${name}`, "faint"),
  ]);
  const sizes = [...new Set(summary.trees.map(({ size }) => count(size, "byte")))];
  return [
    sections.heading("Images", sizes.join(" → ")),
    ...table(rows, "ll"),
    ...sections.firstFitting(width, [[gap(nameWidth + 2), ...legend.flat()]], legend),
  ];
}

function drawStrip({ length, stretches }: Strip, cells: number): Line {
  const used = Math.max(1, Math.round(length * cells));
  const row = new Array<Line[number]>(used).fill(CELLS.still);
  for (const { kind, start, end } of stretches) {
    const first = Math.min(used - 1, Math.floor(start * cells));
    row.fill(CELLS[kind], first, Math.max(first + 1, Math.ceil(end * cells)));
  }
  return row;
}
