import { NONE, type Program } from "../model/program.ts";
import type { Hunk } from "../source/hunk.ts";
import { lastAtOrBefore } from "../source/search.ts";
import { heaviestChain, isIncreasing } from "../source/chain.ts";
import type { ByteChange } from "../compare/verdict/changes.ts";
import type { Comparison } from "../compare/compare.ts";
import type { FileRows } from "./file-pairing.ts";

/** Lines of two paired files that stand for each other, as indices into each file's rows. */
export interface Passage extends Hunk {
  /**
   * "notes" emit no bytes. "same" emit bytes that agree, and "changed" hold a real change.
   * The bytes of "astray" lines are unchanged too, but the other version has them in another file.
   */
  readonly kind: "notes" | "same" | "changed" | "astray";
}

/** Tells whether a range of either image holds a real change. */
export class ChangeIndex {
  private readonly sides;

  constructor(changes: readonly ByteChange[]) {
    const real = changes.filter(({ kind }) => kind !== "move" && kind !== "padding");
    const sorted = (ranges: number[][]): { starts: number[]; ends: number[] } => {
      ranges.sort((a, b) => a[0] - b[0]);
      return { starts: ranges.map(([start]) => start), ends: ranges.map(([, end]) => end) };
    };
    this.sides = {
      old: sorted(real.map(({ oldStart, oldEnd }) => [oldStart, oldEnd])),
      new: sorted(real.map(({ newStart, newEnd }) => [newStart, newEnd])),
    };
  }

  /** Bytes that were inserted or removed at the range's very edge do not count. */
  overlaps(side: "old" | "new", start: number, end: number): boolean {
    const { starts, ends } = this.sides[side];
    const last = lastAtOrBefore(starts, starts.length, end - 1);
    return last >= 0 && ends[last] > start;
  }
}

/** The lines of a file that emit bytes. */
class Emitters {
  readonly count: number;
  /** Into the file's rows. One more entry marks the file's end. */
  readonly index: Int32Array;
  readonly start: Int32Array;
  readonly end: Int32Array;

  constructor(
    { lines: { offset, size } }: Program,
    readonly file: FileRows,
  ) {
    const { rows } = file;
    const index = new Int32Array(rows.length + 1);
    const start = new Int32Array(rows.length);
    const end = new Int32Array(rows.length);
    let count = 0;
    for (let at = 0; at < rows.length; at++) {
      const row = rows[at];
      if (size[row] === 0 || offset[row] === NONE) continue;
      index[count] = at;
      start[count] = offset[row];
      end[count++] = offset[row] + size[row];
    }
    index[count] = rows.length;
    this.count = count;
    this.index = index;
    this.start = start.subarray(0, count);
    this.end = end;
  }
}

/** Cuts two files into passages, at each place where a line starts or ends at the same byte in both. */
export function forEachPassage(
  comparison: Comparison,
  changes: ChangeIndex,
  oldFile: FileRows,
  newFile: FileRows,
  visit: (passage: Passage) => void,
): void {
  const { map } = comparison;
  const { from, to } = comparison.old.addresses;
  const a = new Emitters(from.program, oldFile);
  const b = new Emitters(to.program, newFile);
  const starts = sharedStarts(comparison, a, b);
  starts.old.push(a.count);
  starts.new.push(b.count);
  // The next emitter, and the next line, of each file that no passage has taken.
  let [p, q, oldAt, newAt] = [0, 0, 0, 0];

  const take = (kind: Passage["kind"], oldEnd: number, newEnd: number): void => {
    if (oldEnd > oldAt || newEnd > newAt)
      visit({ kind, oldStart: oldAt, oldEnd, newStart: newAt, newEnd });
    oldAt = oldEnd;
    newAt = newEnd;
  };
  const isChanged = (pEnd: number, qEnd: number): boolean =>
    (p < pEnd && changes.overlaps("old", a.start[p], a.end[pEnd - 1])) ||
    (q < qEnd && changes.overlaps("new", b.start[q], b.end[qEnd - 1]));

  for (let sync = 0; sync < starts.old.length; sync++) {
    const pNext = starts.old[sync];
    const qNext = starts.new[sync];
    if (p < pNext || q < qNext) {
      // Notes before lines that only one side has belong to those lines, unless both have notes there.
      if (p < pNext && q < qNext) take("notes", a.index[p], b.index[q]);
      else if (p < pNext) {
        const second = notesBefore(a, pNext, a.index[pNext - 1] + 1);
        const end = endOfSharedNotes(notesBefore(a, p, oldAt), second, notesBefore(b, q, newAt));
        if (end !== undefined) take("notes", a.index[p], end);
      } else {
        const second = notesBefore(b, qNext, b.index[qNext - 1] + 1);
        const end = endOfSharedNotes(notesBefore(b, q, newAt), second, notesBefore(a, p, oldAt));
        if (end !== undefined) take("notes", end, b.index[q]);
      }
      take(
        isChanged(pNext, qNext) ? "changed" : "astray",
        p < pNext ? a.index[pNext - 1] + 1 : oldAt,
        q < qNext ? b.index[qNext - 1] + 1 : newAt,
      );
    }
    p = pNext;
    q = qNext;
    take("notes", a.index[p], b.index[q]);
    if (sync + 1 === starts.old.length) break;

    const pLimit = starts.old[sync + 1];
    const qLimit = starts.new[sync + 1];
    let pEnd = p + 1;
    let qEnd = q + 1;
    while (pEnd < pLimit || qEnd < qLimit) {
      const twinEnd = map.toNew(a.end[pEnd - 1] - 1) + 1;
      if (twinEnd === b.end[qEnd - 1]) break;
      if (qEnd === qLimit || (pEnd < pLimit && twinEnd < b.end[qEnd - 1])) pEnd++;
      else qEnd++;
    }
    const endsMeet =
      pEnd < pLimit || qEnd < qLimit || endsAgree(comparison, a.end[pEnd - 1], b.end[qEnd - 1]);
    take(
      isChanged(pEnd, qEnd) ? "changed" : endsMeet ? "same" : "astray",
      a.index[pEnd - 1] + 1,
      b.index[qEnd - 1] + 1,
    );
    p = pEnd;
    q = qEnd;
  }
}

/** A run of lines without bytes. */
interface Notes {
  readonly file: FileRows;
  readonly start: number;
  readonly end: number;
}

/**
 * One side has notes, further statements and more notes where the other has only `bare` notes.
 * Gives the end of those of them that stand for the first notes, if any do.
 */
function endOfSharedNotes(first: Notes, second: Notes, bare: Notes): number | undefined {
  const textsOf = ({ file: { file }, start, end }: Notes): string[] =>
    Array.from({ length: end - start }, (_, at) => file.line(start + at + 1).trim());
  const [before, after] = [new Set(textsOf(first)), new Set(textsOf(second))];
  const last = textsOf(bare).findLastIndex(
    (text) => /\w/.test(text) && before.has(text) && !after.has(text),
  );
  return last < 0 ? undefined : bare.start + last + 1;
}

function notesBefore({ file, index }: Emitters, emitter: number, start: number): Notes {
  return { file, start, end: index[emitter] };
}

function endsAgree({ map }: Comparison, oldEnd: number, newEnd: number): boolean {
  return map.toNew(oldEnd - 1) === newEnd - 1 || map.corresponds(oldEnd, newEnd);
}

/** The emitters of each side that start at the same byte, in an order that both files share. */
function sharedStarts(
  { map }: Comparison,
  a: Emitters,
  b: Emitters,
): { old: number[]; new: number[] } {
  const olds: number[] = [];
  const news: number[] = [];
  let byStart: Map<number, number> | undefined;
  const isSorted = isIncreasing(b.start);
  let guess = 0;
  for (let at = 0; at < a.start.length; at++) {
    const start = map.toNew(a.start[at]);
    if (start === NONE) continue;
    let match = guess;
    if (match === b.count || b.start[match] !== start) {
      match = isSorted
        ? lastAtOrBefore(b.start, b.start.length, start)
        : ((byStart ??= new Map(Array.from(b.start, (each, index) => [each, index]))).get(start) ??
          NONE);
    }
    if (match === NONE || b.start[match] !== start) continue;
    olds.push(at);
    news.push(match);
    guess = match + 1;
  }
  if (isIncreasing(news)) return { old: olds, new: news };
  const chain = heaviestChain(news);
  return { old: chain.map((at) => olds[at]), new: chain.map((at) => news[at]) };
}
