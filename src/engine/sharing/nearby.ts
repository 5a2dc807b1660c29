import { lineText } from "../../model/lookup.ts";
import { cached } from "../../source/collections.ts";
import type { FileRows } from "../../textdiff/file-pairing.ts";
import type { PlacedSide } from "./comments.ts";

/** A stretch of lines without bytes: the first and the last index of each text in it. */
type Run = ReadonlyMap<string, readonly [first: number, last: number]>;

/** For each file, the run of each line that was asked about, and of the lines around it. */
const runs = new WeakMap<FileRows, Map<number, Run>>();

/** Whether the comments of `from` all stand near `to` already, so that copying would repeat them. */
export function isNearby(from: PlacedSide, to: PlacedSide): boolean {
  const wanted = from.texts
    .map((text) => text.trim())
    .filter((text) => from.view.syntax.splitLine(text).comment?.start === 0 && /\w/.test(text));
  if (wanted.length === 0) return false;
  const [start, end] = [to.start, to.start + to.rows.length];
  const [above, below] = [runAround(to, start - 1), runAround(to, end)];
  return wanted.every(
    (text) => (above?.get(text)?.[0] ?? start) < start || (below?.get(text)?.[1] ?? -1) >= end,
  );
}

function runAround({ view: { program }, file }: PlacedSide, index: number): Run | undefined {
  const { rows } = file;
  const isNote = (at: number): boolean => program.lines.size[rows[at]] === 0;
  if (!isNote(index)) return undefined;
  const known = cached(runs, file, () => new Map<number, Run>());
  return cached(known, index, () => {
    const run = new Map<string, [number, number]>();
    let at = index;
    while (isNote(at - 1)) at--;
    for (; isNote(at); at++) {
      cached(run, lineText(program, rows[at]).trim(), () => [at, at])[1] = at;
      known.set(at, run);
    }
    return run;
  });
}
