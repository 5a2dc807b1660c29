import { fileBehind } from "../engine/compiled.ts";
import { originsOf } from "../engine/origins.ts";
import type { View } from "../engine/view.ts";
import { linesOver } from "../model/lookup.ts";
import type { Sources } from "../source/sources.ts";
import { pathInTree } from "../textdiff/file-pairing.ts";
import type { CheckedPair } from "./check-pair.ts";
import type { Report } from "./model.ts";

/** Adds to each change in a generated file a note of what that file is made from. */
export function withOrigins(report: Report, pair: CheckedPair, sources: Sources): Report {
  const changes = report.changes.map((change, index) => {
    const { oldStart, oldEnd, newStart, newEnd } = pair.changes[index];
    const origin =
      madeFrom(pair.lead, newStart, newEnd, sources) ??
      madeFrom(pair.other, oldStart, oldEnd, sources);
    if (origin === undefined) return change;
    return { ...change, note: change.note ? `${change.note}; ${origin}` : origin };
  });
  return { ...report, changes };
}

function madeFrom(
  { program }: View,
  start: number,
  end: number,
  sources: Sources,
): string | undefined {
  const { spec } = program;
  const rows = start < end ? linesOver(program, start, end) : [];
  const inTree = (path: string): string => pathInTree(spec.root, path);
  const notes = [...new Set(rows.map((row) => fileBehind(program, row)))].flatMap((path) => {
    const origins = originsOf(spec, path, sources);
    return origins.length === 0
      ? []
      : `${inTree(path)} is made from ${origins.map(inTree).join(", ")}`;
  });
  return notes.join("; ") || undefined;
}
