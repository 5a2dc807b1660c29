import { pathInTree, type FileRows, rowsBetween } from "../textdiff/file-pairing.ts";
import { enclosingName } from "../engine/naming/names.ts";
import { linesIn, type Noise, type NoiseKind } from "../engine/noise.ts";
import type { View } from "../engine/view.ts";
import { toDisplay } from "../source/display.ts";
import type { NoiseHunk, Report } from "./model.ts";
import { sourceLine } from "./shown-lines.ts";

const KINDS: Record<NoiseKind, { title: string; reason: string }> = {
  address: {
    title: "Addresses written as numbers",
    reason: "the same target, at a moved address or written another way",
  },
  framing: {
    title: "Same bytes, framed differently",
    reason: "the same bytes, cut into other statements or files",
  },
  name: { title: "Label names", reason: "the same place, with another label or none" },
  spelling: {
    title: "Spelling, spacing and line ends",
    reason: "the same statement, spelt another way",
  },
  comment: { title: "Comments and blank lines", reason: "comments and blank lines make no bytes" },
  equate: {
    title: "Equates",
    reason: "an equate makes no bytes; where its value matters, the change is reported at its use",
  },
  other: { title: "Other directives", reason: "these directives make no bytes of their own" },
};

export function noiseByKind(noise: Noise): Report["noise"] {
  const totals = new Map<NoiseKind, number>();
  for (const { drifts } of noise)
    for (const drift of drifts)
      totals.set(drift.kind, (totals.get(drift.kind) ?? 0) + linesIn(drift));
  const lineEnds = noise.reduce((sum, { lineEndLines }) => sum + lineEndLines, 0);
  if (lineEnds > 0) totals.set("spelling", (totals.get("spelling") ?? 0) + lineEnds);
  return [...totals]
    .map(([kind, lines]) => ({ kind, title: KINDS[kind].title, lines }))
    .sort((a, b) => b.lines - a.lines);
}

export function noiseHunks(old: View, next: View, noise: Noise): NoiseHunk[] {
  const sideOf = (view: View, side: FileRows, start: number, end: number): NoiseHunk["old"] => ({
    file: pathInTree(view.tree.spec.root, side.file.path),
    lines: rowsBetween(side, start, end).map((row) => sourceLine(view, row)),
  });
  return noise.flatMap((pair) =>
    pair.drifts.map(({ kind, oldStart, oldEnd, newStart, newEnd }) => {
      const olds = pair.old && sideOf(old, pair.old, oldStart, oldEnd);
      const news = pair.new && sideOf(next, pair.new, newStart, newEnd);
      const absent = { file: (olds ?? news)?.file ?? "", lines: [] };
      const [view, row] = pair.new
        ? [next, pair.new.rows.at(newStart)]
        : [old, pair.old?.rows.at(oldStart)];
      const label =
        row === undefined || kind === "equate"
          ? undefined
          : enclosingName(view, view.program.lines.offset[row]);
      return {
        kind,
        reason: KINDS[kind].reason,
        label: toDisplay(label ?? ""),
        old: olds ?? absent,
        new: news ?? absent,
      };
    }),
  );
}
