import type { FilePair, FileRows } from "../textdiff/file-pairing.ts";
import { diffKeys } from "../textdiff/line-diff.ts";
import { Kind, type Program } from "../model/program.ts";
import { linesIn } from "../engine/noise.ts";
import { DistinctLines } from "../source/distinct-lines.ts";

/** The lines that plain diff adds and removes. Of one file that both versions read, the active lines count. */
export function countRawLines(old: Program, next: Program, pairs: readonly FilePair[]): number {
  const distinct = DistinctLines.shared;
  const keyPairs = pairs.flatMap((pair) => {
    const isShared = pair.old?.file === pair.new?.file;
    if (!isShared && pair.old?.file.text === pair.new?.file.text) return [];
    return [
      [keysOf(old, pair.old, isShared, distinct), keysOf(next, pair.new, isShared, distinct)],
    ];
  });
  const scratch = new Uint8Array(2 * distinct.count);
  let total = 0;
  for (const [olds, news] of keyPairs) {
    // A line that the other side lacks is an edit whatever the alignment, and most edits are such.
    const [a, b] = [alsoIn(olds, news, scratch), alsoIn(news, olds, scratch)];
    total += olds.length - a.length + news.length - b.length;
    for (const hunk of diffKeys(a, b)) total += linesIn(hunk);
  }
  return total;
}

function keysOf(
  { lines }: Program,
  side: FileRows | undefined,
  activeOnly: boolean,
  distinct: DistinctLines,
): Int32Array {
  if (!side) return new Int32Array(0);
  const { text } = side.file;
  const ids = distinct.idsOf(side.file);
  const hasReturns = text.includes("\r");
  const keys = new Int32Array(side.rows.length);
  let count = 0;
  for (const row of side.rows) {
    if (lines.start[row] === text.length || (activeOnly && lines.kind[row] === Kind.Inactive))
      continue;
    // A carriage return counts, as it does for diff.
    const endsInReturn = hasReturns && text[lines.end[row]] === "\r";
    keys[count++] = 2 * ids[lines.number[row] - 1] + (endsInReturn ? 1 : 0);
  }
  return keys.subarray(0, count);
}

/** The keys that also occur among `others`. `isPresent` is all zeros, before and after. */
function alsoIn(keys: Int32Array, others: Int32Array, isPresent: Uint8Array): Int32Array {
  const kept = new Int32Array(keys.length);
  let count = 0;
  for (let at = 0; at < others.length; at++) isPresent[others[at]] = 1;
  for (let at = 0; at < keys.length; at++) if (isPresent[keys[at]]) kept[count++] = keys[at];
  for (let at = 0; at < others.length; at++) isPresent[others[at]] = 0;
  return kept.subarray(0, count);
}
