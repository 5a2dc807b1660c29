import { fieldsIn, fileOf } from "../../model/lookup.ts";
import { NONE, type Program } from "../../model/program.ts";
import { cached } from "../../source/collections.ts";
import type { SourceFile } from "../../source/source-file.ts";
import type { Analysis } from "../analysis.ts";
import { linesIn } from "../noise.ts";

/** For each file, 1 for each line, by its number, that differs from its twin by more than an address. */
export function respeltLines(analysis: Analysis): Map<SourceFile, Uint8Array> {
  const byFile = new Map<SourceFile, Uint8Array>();
  for (const pair of analysis.pairs) {
    const [older, newer] = [pair.other.program, pair.lead.program];
    for (const { old, new: next, drifts } of analysis.noiseOf(pair)) {
      if (!old || !next || drifts.length === 0) continue;
      const [olds, news] = [old, next].map(({ file }) =>
        cached(byFile, file, () => new Uint8Array(file.lineStarts.length + 1)),
      );
      for (const drift of drifts) {
        const { passage, kind, oldStart, oldEnd, newStart, newEnd } = drift;
        if (passage !== "same" || kind === "framing") continue;
        const isOfAddress = kind === "address" || kind === "name";
        if (
          isOfAddress &&
          (linesIn(drift) > 2 ||
            withoutFields(older, old.rows[oldStart]) === withoutFields(newer, next.rows[newStart]))
        )
          continue;
        for (let at = oldStart; at < oldEnd; at++) olds[older.lines.number[old.rows[at]]] = 1;
        for (let at = newStart; at < newEnd; at++) news[newer.lines.number[next.rows[at]]] = 1;
      }
    }
  }
  return byFile;
}

function withoutFields(program: Program, row: number): string {
  const { lines, fields } = program;
  const { text } = fileOf(program, row);
  let [rest, from] = ["", lines.start[row]];
  for (const field of fieldsIn(program, lines.offset[row], lines.offset[row] + lines.size[row])) {
    if (fields.spanStart[field] === NONE || fields.spanStart[field] < from) continue;
    rest += text.slice(from, fields.spanStart[field]);
    from = fields.spanEnd[field];
  }
  return rest + text.slice(from, lines.end[row]);
}
