import { isMarkedGenerated } from "../../engine/permissions.ts";
import type { Locality } from "../../model/locality.ts";
import type { Syntax } from "../../model/syntax.ts";
import type { Hunk } from "../../source/hunk.ts";
import type { SourceFile } from "../../source/source-file.ts";
import { diffLines } from "../../textdiff/line-diff.ts";

export interface Language {
  readonly syntax: Syntax;
  readonly locality: Locality;
}

/** A line that holds a label or a statement. */
export interface CodeLine {
  /** Counted from 0. */
  readonly index: number;
  /** Without its comment, and without white space at its end. */
  readonly code: string;
  readonly labels: readonly string[];
  /** The code after the labels. Empty where there is no statement. */
  readonly statement: string;
}

/** How a file was edited, where no statement came or went. Comments and blank lines are left out. */
export interface FileEdit {
  readonly before: SourceFile;
  readonly after: SourceFile;
  readonly hunks: readonly Hunk[];
  /** The lines of code in the hunks, as they were and as they are. */
  readonly kept: readonly (readonly [before: CodeLine, after: CodeLine])[];
  /** Labels on lines of their own that came or went, each with the hunk that holds it. */
  readonly labels: readonly { name: string; isAdded: boolean; hunk: Hunk }[];
}

/** Far below any assembler's limit. */
const LONGEST_LINE = 2000;
/** A comment that speaks to diffmin, or a character that may end a line or a file. */
const SPECIAL = /diffmin|[^\t\x20-\x7e\x80-\xff]/;
/**
 * A finding is known by its line without such a comment, and with any other. The rules learn the
 * names of macros even from comments.
 */
const PLAIN_COMMENT = /^;(?!.*\.(?:mac|define))/i;

/** As `diffLines`, but quicker where a long file is edited in one place. */
export function diffEdited(before: readonly string[], after: readonly string[]): Hunk[] {
  const shorter = Math.min(before.length, after.length);
  let [head, tail] = [0, 0];
  while (head < shorter && before[head] === after[head]) head++;
  while (head + tail < shorter && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  const [olds, news] = [before, after].map((lines) => lines.slice(head, lines.length - tail));
  return diffLines(olds, news).map((hunk) => ({
    oldStart: head + hunk.oldStart,
    oldEnd: head + hunk.oldEnd,
    newStart: head + hunk.newStart,
    newEnd: head + hunk.newEnd,
  }));
}

/** Undefined where the edit adds or removes a statement, or touches a line that is not simple. */
export function readEdit(
  before: SourceFile,
  after: SourceFile,
  language: Language,
): FileEdit | undefined {
  if (before.lineEnd !== after.lineEnd || before.form !== after.form) return undefined;
  if (isMarkedGenerated(before) !== isMarkedGenerated(after)) return undefined;
  const hunks = diffEdited(before.text.split("\n"), after.text.split("\n"));
  const kept: FileEdit["kept"][number][] = [];
  const labels: FileEdit["labels"][number][] = [];
  for (const hunk of hunks) {
    let olds = codeLines(before, hunk.oldStart, hunk.oldEnd, language);
    let news = codeLines(after, hunk.newStart, hunk.newEnd, language);
    if (!olds || !news) return undefined;
    if (olds.length !== news.length) {
      const isAdded = news.length > olds.length;
      const [longer, shorter] = isAdded ? [news, olds] : [olds, news];
      const known = new Set(shorter.flatMap((line) => line.labels));
      const isExtra = (line: CodeLine): boolean =>
        line.statement === "" && line.labels.length === 1 && !known.has(line.labels[0]);
      const rest = longer.filter((line) => !isExtra(line));
      if (rest.length !== shorter.length) return undefined;
      for (const line of longer.filter(isExtra))
        labels.push({ name: line.labels[0], isAdded, hunk });
      [olds, news] = isAdded ? [olds, rest] : [rest, news];
    }
    for (const [at, line] of olds.entries()) kept.push([line, news[at]]);
  }
  return { before, after, hunks, kept, labels };
}

function codeLines(
  file: SourceFile,
  start: number,
  end: number,
  { syntax, locality }: Language,
): CodeLine[] | undefined {
  const lines: CodeLine[] = [];
  for (let index = start; index < end; index++) {
    const text = file.line(index + 1);
    if (text.length > LONGEST_LINE || SPECIAL.test(text) || !locality.standsAlone(file, index + 1))
      return undefined;
    const { labels, word, operands, comment } = syntax.splitLine(text);
    if (comment && !PLAIN_COMMENT.test(text.slice(comment.start))) return undefined;
    const code = text.slice(0, comment?.start).replace(/[ \t]+$/, "");
    if (code === "") continue;
    const from = Math.min(word?.start ?? Infinity, operands.at(0)?.start ?? Infinity);
    const names = labels.map((label) => text.slice(label.start, label.end));
    const isOnlyLabel = names.length === 1 && code.trimStart() === `${names[0]}:`;
    // Whatever else `splitLine` makes no statement of counts as one.
    const statement = isOnlyLabel ? "" : code.slice(from === Infinity ? 0 : from);
    lines.push({ index, code, labels: names, statement });
  }
  return lines;
}

/** Where a line has gone, both counted from 0. Undefined for a comment or a label that was edited. */
export function movedLine({ hunks, kept }: FileEdit, index: number): number | undefined {
  const hunk = hunks.findLast(({ oldStart }) => oldStart <= index);
  if (!hunk) return index;
  if (index >= hunk.oldEnd) return index - hunk.oldEnd + hunk.newEnd;
  return kept.find(([before]) => before.index === index)?.[1].index;
}

/** Whether a line, counted from 0, is still there with the same code. */
export function keepsCode(edit: FileEdit, index: number): boolean {
  const pair = edit.kept.find(([before]) => before.index === index);
  return pair ? pair[0].code === pair[1].code : movedLine(edit, index) !== undefined;
}

/** The lines in which more than the comment changed. */
export function reworded({ kept }: FileEdit): FileEdit["kept"] {
  return kept.filter(([before, after]) => before.code !== after.code);
}
