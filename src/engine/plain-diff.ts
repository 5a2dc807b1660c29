import { cached } from "../source/collections.ts";
import { type FilePair, type FileRows, pairFiles } from "../textdiff/file-pairing.ts";
import { diffKeys } from "../textdiff/line-diff.ts";
import { Kind, type Program } from "../model/program.ts";
import { linesIn } from "./noise.ts";
import { DistinctLines } from "../source/distinct-lines.ts";

/** The lines that plain diff adds and removes for one pair of files. */
export interface FileDiff {
  readonly paths: readonly string[];
  readonly lines: number;
  /** Only one of the two ends its lines in carriage returns, so that every line counts. */
  readonly hasOtherLineEnds: boolean;
}

const known = new WeakMap<Program, WeakMap<Program, readonly FileDiff[]>>();

/** The files that differ. Of one file that both versions read, the active lines count. */
export function plainDiff(
  old: Program,
  next: Program,
  pairs?: readonly FilePair[],
): readonly FileDiff[] {
  const byNext = cached(known, old, () => new WeakMap<Program, readonly FileDiff[]>());
  return cached(byNext, next, () => diffFiles(old, next, pairs ?? pairFiles(old, next)));
}

export function totalLines(diffs: readonly FileDiff[]): number {
  return diffs.reduce((sum, { lines }) => sum + lines, 0);
}

function diffFiles(old: Program, next: Program, pairs: readonly FilePair[]): FileDiff[] {
  const distinct = DistinctLines.shared;
  const keyed = pairs.flatMap((pair) => {
    const isShared = pair.old?.file === pair.new?.file;
    if (!isShared && pair.old?.file.text === pair.new?.file.text) return [];
    const paths = [pair.old, pair.new].flatMap((side) => side?.file.path ?? []);
    return {
      paths,
      hasOtherLineEnds: paths.length === 2 && hasReturns(pair.old) !== hasReturns(pair.new),
      olds: keysOf(old, pair.old, isShared, distinct),
      news: keysOf(next, pair.new, isShared, distinct),
    };
  });
  const scratch = new Uint8Array(2 * distinct.count);
  return keyed.map(({ olds, news, ...file }) => {
    // A line that the other side lacks is an edit whatever the alignment, and most edits are such.
    const [a, b] = [alsoIn(olds, news, scratch), alsoIn(news, olds, scratch)];
    const unique = olds.length - a.length + news.length - b.length;
    return { ...file, lines: diffKeys(a, b).reduce((sum, hunk) => sum + linesIn(hunk), unique) };
  });
}

const hasReturns = (side: FileRows | undefined): boolean => side?.file.text.includes("\r") ?? false;

function keysOf(
  { lines }: Program,
  side: FileRows | undefined,
  activeOnly: boolean,
  distinct: DistinctLines,
): Int32Array {
  if (!side) return new Int32Array(0);
  const { text } = side.file;
  const ids = distinct.idsOf(side.file);
  const mayEndInReturn = hasReturns(side);
  const keys = new Int32Array(side.rows.length);
  let count = 0;
  for (let at = 0; at < side.rows.length; at++) {
    const row = side.rows[at];
    if (lines.start[row] === text.length || (activeOnly && lines.kind[row] === Kind.Inactive))
      continue;
    // A carriage return counts, as it does for diff.
    const endsInReturn = mayEndInReturn && text[lines.end[row]] === "\r";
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
