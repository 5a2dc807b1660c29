import type { FilePair, FileRows } from "../align/file-pairing.ts";
import { diffKeys } from "../align/line-diff.ts";
import { Kind, type Program } from "../build/program.ts";
import { linesIn } from "../engine/noise.ts";

/** The lines that plain diff adds and removes. Of one file that both versions read, the active lines count. */
export function countRawLines(old: Program, next: Program, pairs: readonly FilePair[]): number {
  let total = 0;
  for (const pair of pairs) {
    const isShared = pair.old?.file === pair.new?.file;
    if (!isShared && pair.old?.file.text === pair.new?.file.text) continue;
    for (const hunk of diffKeys(
      hashLines(old, pair.old, isShared),
      hashLines(next, pair.new, isShared),
    )) {
      total += linesIn(hunk);
    }
  }
  return total;
}

/** Hashes stand for the lines: a collision could at worst make the count two too low. */
function hashLines(
  { lines }: Program,
  side: FileRows | undefined,
  activeOnly: boolean,
): Int32Array {
  if (!side) return new Int32Array(0);
  const { text } = side.file;
  const hashes = new Int32Array(side.rows.length);
  let count = 0;
  for (const row of side.rows) {
    if (lines.start[row] === text.length || (activeOnly && lines.kind[row] === Kind.Inactive))
      continue;
    let hash = 0x811c9dc5;
    // A carriage return counts, as it does for diff.
    const end = lines.end[row] + Number(text.charCodeAt(lines.end[row]) === 13);
    for (let at = lines.start[row]; at < end; at++)
      hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
    hashes[count++] = hash;
  }
  return hashes.subarray(0, count);
}
