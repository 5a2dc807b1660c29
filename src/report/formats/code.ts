import { diffArrays } from "diff";
import { toolchainOf } from "../../dialect/registry.ts";
import type { Span as Range } from "../../source/source-file.ts";
import type { Syntax } from "../../model/syntax.ts";
import type { ShownLine, TreeSummary } from "../model.ts";
import type { Hunk } from "./hunks.ts";
import { displayed } from "./printable.ts";
import type { Line, Side, Span, Tone } from "./styled.ts";

export interface CodeLine {
  readonly shown: ShownLine;
  /** Undefined for context. */
  readonly side: Side | undefined;
  readonly code: Line;
}

/** A row of a side-by-side view. */
export interface Pair {
  readonly old?: CodeLine;
  readonly new?: CodeLine;
}

export interface ColouredHunk {
  readonly unified: readonly CodeLine[];
  readonly pairs: readonly Pair[];
}

/** How far ahead a removed line looks for the added line that it became. */
const REACH = 8;
/** Lines that differ in more words than this are not worth marking. */
const MOST_EDITS = 60;

export function syntaxOf(tree: TreeSummary): Syntax {
  return toolchainOf({ ...tree, era: "current" }).syntax;
}

/** Colours a hunk by its syntax, pairs its lines and marks the tokens that changed. */
export function colourHunk(hunk: Hunk, syntax?: Syntax): ColouredHunk {
  const line = (shown: ShownLine, side?: Side, marks?: readonly Range[]): CodeLine =>
    colourLine(shown, syntax, side, marks);
  const context = (lines: readonly ShownLine[], old?: readonly ShownLine[]): Required<Pair>[] =>
    lines.map((shown, index) => {
      const now = line(shown);
      return { old: { ...now, shown: old?.[index] ?? { line: 0, text: shown.text } }, new: now };
    });

  const removed: CodeLine[] = [];
  const added: CodeLine[] = [];
  const changed: Pair[] = [];
  const pairUpTo = (oldEnd: number, newEnd: number): void => {
    while (removed.length < oldEnd || added.length < newEnd) {
      const old =
        removed.length < oldEnd ? line(hunk.removed[removed.length], "removed") : undefined;
      const now = added.length < newEnd ? line(hunk.added[added.length], "added") : undefined;
      addPair(old, now);
    }
  };
  const addPair = (old?: CodeLine, now?: CodeLine): void => {
    if (old) removed.push(old);
    if (now) added.push(now);
    changed.push({ old, new: now });
  };
  for (const { oldIndex, newIndex, marks } of similarLines(hunk)) {
    pairUpTo(oldIndex, newIndex);
    addPair(
      line(hunk.removed[oldIndex], "removed", marks.removed),
      line(hunk.added[newIndex], "added", marks.added),
    );
  }
  pairUpTo(hunk.removed.length, hunk.added.length);

  const before = context(hunk.before, hunk.oldBefore);
  const after = context(hunk.after, hunk.oldAfter);
  return {
    unified: [
      ...before.map((pair) => pair.new),
      ...removed,
      ...added,
      ...after.map((pair) => pair.new),
    ],
    pairs: [...before, ...changed, ...after],
  };
}

type Marks = Record<Side, Range[]>;

function* similarLines({
  removed,
  added,
}: Hunk): Generator<{ oldIndex: number; newIndex: number; marks: Marks }> {
  const lineForLine = removed.length === added.length;
  let next = 0;
  for (const [oldIndex, { text }] of removed.entries()) {
    const first = lineForLine ? oldIndex : next;
    const end = Math.min(added.length, first + (lineForLine ? 1 : REACH));
    for (let newIndex = first; newIndex < end; newIndex++) {
      const marks = changedWords(displayed(text), displayed(added[newIndex].text));
      if (!marks) continue;
      yield { oldIndex, newIndex, marks };
      next = newIndex + 1;
      break;
    }
  }
}

/** Undefined where the two lines have too little in common. */
function changedWords(oldText: string, newText: string): Marks | undefined {
  const [a, b] = [oldText, newText].map((text) => [...text.matchAll(/[\w$]+|\S/gu)]);
  const words = (matches: RegExpExecArray[]): string[] => matches.map(([word]) => word);
  const parts = diffArrays(words(a), words(b), { maxEditLength: MOST_EDITS });
  if (!parts) return undefined;

  const rangeOf = (matches: RegExpExecArray[], first: number, length: number): Range => {
    const last = matches[first + length - 1];
    return { start: matches[first].index, end: last.index + last[0].length };
  };
  const marks: Marks = { removed: [], added: [] };
  let [oldAt, newAt, common] = [0, 0, 0];
  for (const { added, removed, count } of parts) {
    if (removed) marks.removed.push(rangeOf(a, oldAt, count));
    else if (added) marks.added.push(rangeOf(b, newAt, count));
    else common += count;
    if (!added) oldAt += count;
    if (!removed) newAt += count;
  }
  return 2 * common >= Math.min(a.length, b.length) && common > 0 ? marks : undefined;
}

export function colourLine(
  shown: ShownLine,
  syntax: Syntax | undefined,
  side?: Side,
  marks: readonly Range[] = [],
): CodeLine {
  const text = displayed(shown.text);
  const tones = new Array<Tone>(text.length).fill("plain");
  if (syntax) {
    for (const { kind, start, end } of syntax.tokenize(text)) {
      if (kind !== "name" && kind !== "punctuation") tones.fill(kind, start, end);
    }
    const { labels, word } = syntax.splitLine(text);
    for (const { start, end } of labels) tones.fill("label", start, end);
    if (word) tones.fill("mnemonic", word.start, word.end);
  }
  const marked = new Uint8Array(text.length);
  for (const { start, end } of marks) marked.fill(1, start, end);

  const spans: Span[] = [];
  for (let start = 0, end = 1; start < text.length; end++) {
    if (tones[end] === tones[start] && marked[end] === marked[start]) continue;
    spans.push({
      text: text.slice(start, end),
      tone: tones[start],
      side,
      marked: marked[start] === 1,
    });
    start = end;
  }
  return { shown, side, code: spans };
}

export function signOf(side: Side | undefined): string {
  return side === "removed" ? "-" : side === "added" ? "+" : " ";
}
