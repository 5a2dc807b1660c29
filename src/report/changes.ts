import type { ByteChange } from "../compare/verdict/changes.ts";
import { pathInTree } from "../textdiff/file-pairing.ts";
import { ChangeIndex } from "../textdiff/line-pairing.ts";
import { fileOf, lineAt, linesOver } from "../model/lookup.ts";
import { Kind, NONE } from "../model/program.ts";
import { enclosingLabel } from "../engine/naming/names.ts";
import type { View } from "../engine/view.ts";
import { toDisplay } from "../source/display.ts";
import type { CheckedPair } from "./check-pair.ts";
import type { Change, ChangeSide, ShownLine } from "./model.ts";
import { remarksOn, whyChanged } from "./reasons.ts";
import { hidesItsBytes, linesFor, nearestLine, sourceLine } from "./shown-lines.ts";

const CONTEXT = 3;

interface Range {
  readonly view: View;
  readonly side: "old" | "new";
  readonly start: number;
  readonly end: number;
}

export function describeChanges({
  other: old,
  lead: next,
  comparison,
  changes,
}: CheckedPair): Change[] {
  const index = new ChangeIndex(changes);
  return changes.map((change) => {
    const ranges: Range[] = [
      { view: old, side: "old", start: change.oldStart, end: change.oldEnd },
      { view: next, side: "new", start: change.newStart, end: change.newEnd },
    ];
    const written = shownFor(change, ranges);
    const readsAlike =
      change.kind !== "move" && written[0].length > 0 && sameText(written[0], written[1]);
    const lines = readsAlike ? withRemarks(written, remarksOn(old, next, change)) : written;
    // A moved block is shown by its first line alone.
    const context = change.kind === "move" ? 0 : CONTEXT;
    return {
      kind: change.kind,
      label: toDisplay(labelOf(change, ranges)),
      old: sideOf(ranges[0], lines[0], index, context),
      new: sideOf(ranges[1], lines[1], index, context),
      note: whyChanged(old, next, comparison, change, readsAlike),
    };
  });
}

/** The nearest chosen name in either version, since one may keep the place in a blob; else any label. */
function labelOf({ kind }: ByteChange, ranges: readonly Range[]): string {
  const candidates = ranges.toReversed().flatMap(({ view, start, end }) => {
    // Where a side has no bytes, a label at the join belongs to what follows.
    const isAlignment =
      kind === "padding" && view.program.lines.kind[lineAt(view.program, start)] !== Kind.Fill;
    const symbol = enclosingLabel(view, start < end && !isAlignment ? start : start - 1);
    return symbol ? [{ name: symbol.name, distance: start - symbol.offset }] : [];
  });
  if (candidates.length > 0)
    return candidates.reduce((best, each) => (each.distance < best.distance ? each : best)).name;
  const { view, start } = ranges[1];
  const symbol = view.framing.labels.enclosing(start);
  return symbol === NONE ? "(start)" : view.program.symbols[symbol].name;
}

function shownFor({ kind }: ByteChange, ranges: readonly Range[]): ShownLine[][] {
  if (kind === "move") return ranges.map(({ view, start }) => linesFor(view, start, start + 1));
  if (kind === "padding") {
    const alignments = ranges.map((range) => fillLines(range, Kind.Align));
    const fills = alignments.every((lines) => lines.length > 0)
      ? alignments
      : ranges.map((range) => fillLines(range, Kind.Fill));
    return sameText(fills[0], fills[1]) ? [[], []] : fills;
  }
  return ranges.map(({ view, start, end }) => {
    if (start < end) return linesFor(view, start, end);
    // Bytes that the other version has in the middle of this line.
    const row = lineAt(view.program, start);
    const isInside =
      row !== NONE &&
      view.program.lines.offset[row] < start &&
      view.program.lines.kind[row] !== Kind.Fill;
    return isInside && !hidesItsBytes(view, row) ? [sourceLine(view, row)] : [];
  });
}

/** A diff of equal lines would show nothing, so each side's first line says what differs. */
function withRemarks(sides: readonly ShownLine[][], remarks: readonly string[]): ShownLine[][] {
  return sides.map(([first, ...rest], side) => [
    { ...first, text: `${first.text}  ; ${remarks[side]}` },
    ...rest,
  ]);
}

function fillLines({ view, start, end }: Range, wanted: Kind): ShownLine[] {
  const { kind } = view.program.lines;
  const rows =
    start < end
      ? linesOver(view.program, start, end)
      : linesOver(view.program, start - 1, start + 1);
  return rows
    .filter((row) => kind[row] === wanted)
    .slice(0, 1)
    .map((row) => sourceLine(view, row));
}

function sameText(a: readonly ShownLine[], b: readonly ShownLine[]): boolean {
  return a.length === b.length && a.every(({ text }, index) => text === b[index].text);
}

function sideOf(
  { view, side, start, end }: Range,
  lines: readonly ShownLine[],
  changes: ChangeIndex,
  contextLines: number,
): ChangeSide {
  const { program, framing } = view;
  const table = program.lines;
  const first = nearestLine(view, start);
  const last = start < end ? nearestLine(view, end - 1) : lines.length > 0 ? first : first - 1;
  const context = (from: number, step: number): ShownLine[] => {
    const shown: ShownLine[] = [];
    if (table.size[first] > 0 && hidesItsBytes(view, first)) return shown;
    for (
      let row = from;
      shown.length < contextLines && row >= 0 && row < table.count;
      row += step
    ) {
      const isChanged =
        table.size[row] > 0 &&
        changes.overlaps(side, table.offset[row], table.offset[row] + table.size[row]);
      if (table.file[row] !== table.file[first] || isChanged) break;
      shown.push(sourceLine(view, row));
    }
    return shown;
  };
  return {
    address: framing.addressOf(start),
    size: end - start,
    file: pathInTree(
      view.tree.spec.root,
      table.count > 0 ? fileOf(program, first).path : view.tree.spec.entries[0],
    ),
    line: table.count > 0 ? table.number[first] : 1,
    lines,
    before: context(first - 1, -1).reverse(),
    after: context(last + 1, 1),
  };
}
