import { isCode } from "../../compare/framing.ts";
import { startsRoutine } from "../../compare/targets.ts";
import { lineText } from "../../model/lookup.ts";
import type { Analysis } from "../analysis.ts";
import { changedShare, endOfRoutine, isNearChange } from "../gate/truth.ts";
import { type FileRows, withoutVersion } from "../../textdiff/file-pairing.ts";
import { NONE, Kind } from "../../model/program.ts";
import { commentIn } from "../line-style.ts";
import { hasMoved, type View } from "../view.ts";
import { cached } from "../../source/collections.ts";
import { fitsEncoding } from "../../source/encoding.ts";

/** The lines of one side of a drift. */
export interface Side {
  readonly view: View;
  readonly file: FileRows;
  readonly rows: readonly number[];
  readonly texts: readonly string[];
}

export interface PlacedSide extends Side {
  /** The index of its first line among the file's rows, or of the line before which it would stand. */
  readonly start: number;
}

interface Comment {
  readonly text: string;
  /** The comment with the white space before it. */
  readonly written: string;
  readonly isTrailing: boolean;
  readonly index: number;
}

/** The new text of both sides, and why they still differ if they do. */
export interface Merged {
  readonly winner: readonly string[];
  readonly loser: readonly string[];
  readonly remaining: string | undefined;
}

/** What has a date is history, which an older version does not share. */
const DATE =
  /\b(?:\d{4}-\d\d-\d\d|\d\d?\/\d\d?\/\d{2,4}|(?:[1-9]|1[0-2])\/(?:1[3-57-9]|2\d|3[01]))\b/;

const WORD = /[a-z\d\x80-\xff]/i;
/** In bytes. */
const LONGEST_PATCH = 64;

const OTHER_ENCODING = "the two files are in different encodings";

/** Gives both sides the winner's lines, with every comment that either side has. No comment is lost. */
export function mergeComments(winner: Side, loser: Side, analysis: Analysis): Merged {
  if (!winner.texts.every((line) => fits(codeOf(line, winner.view), winner, loser)))
    return { winner: winner.texts, loser: loser.texts, remaining: OTHER_ENCODING };
  const [winners, losers] = [commentsOf(winner), commentsOf(loser)];
  if (winners.length + losers.length === 0)
    return { winner: winner.texts, loser: winner.texts, remaining: undefined };
  const winnerOnly = without(winners, losers);
  const loserOnly = without(losers, winners);
  const disagree = winnerOnly.length > 0 && loserOnly.length > 0;
  const staysWith = (side: Side, other: Side, comments: Comment[]): Comment[] => {
    const isWordless = comments.every(({ text }) => !WORD.test(text));
    const own = comments.filter(
      (comment) =>
        disagree ||
        isVersionSpecific(side.view, comment.text) ||
        !fits(comment.written, side, other) ||
        tellsOfChange(analysis, side, comment) ||
        (isWordless && framesPatch(analysis, side, comment)),
    );
    // A block of comments goes whole or not at all.
    const isInBlock = (comment: Comment): boolean =>
      !comment.isTrailing &&
      own.some((each) => !each.isTrailing && isOneBlock(side, each.index, comment.index));
    return comments.filter((comment) => own.includes(comment) || isInBlock(comment));
  };
  const winnerKeeps = staysWith(winner, loser, winnerOnly);
  const loserKeeps = staysWith(loser, winner, loserOnly);
  const allFit =
    winnerOnly.every(({ written }) => fits(written, winner, loser)) &&
    loserOnly.every(({ written }) => fits(written, loser, winner));

  const keptAt = new Map(winnerKeeps.map((comment) => [comment.index, comment]));
  const staying = new Set(loserKeeps);
  const stripped = winner.texts.flatMap((text, index) => {
    const kept = keptAt.get(index);
    return !kept
      ? [text]
      : kept.isTrailing
        ? [text.slice(0, text.length - kept.written.length)]
        : [];
  });
  const keepsItsOwn =
    loserKeeps.length > 0 &&
    [...winner.texts, ...loser.texts].every((text) => isRemark(text, winner.view));
  return {
    winner: attach(
      winner.texts,
      loserOnly.filter((comment) => !staying.has(comment)),
      winner.view,
    ),
    loser: keepsItsOwn ? loser.texts : attach(stripped, loserOnly, winner.view),
    remaining: !allFit
      ? OTHER_ENCODING
      : disagree
        ? "the two comments disagree"
        : winnerKeeps.length + loserKeeps.length > 0
          ? "the comment quotes a moved address, names its version, or tells of code that changed"
          : undefined,
  };
}

/** Converted text would still differ in a plain diff, so text that does not fit stays where it is. */
export function fits(text: string, from: Side, to: Side): boolean {
  return fitsEncoding(text, from.file.file, to.file.file, to.view.program.files);
}

function codeOf(line: string, { syntax }: View): string {
  return line.slice(0, commentIn(line, syntax)?.start);
}

function isRemark(line: string, view: View): boolean {
  return codeOf(line, view).trim() === "";
}

function isOneBlock({ texts, view }: Side, a: number, b: number): boolean {
  return texts
    .slice(Math.min(a, b), Math.max(a, b) + 1)
    .every((line) => line.trim() !== "" && isRemark(line, view));
}

/** A comment beside a change is mostly about it, and so is the heading of a routine that changed. */
function tellsOfChange(analysis: Analysis, side: Side, { index, isTrailing }: Comment): boolean {
  const { view, rows } = side;
  const start = view.program.lines.offset[rows[index]];
  if (start === NONE || isTrailing) return false;
  const isHeading = view.framing.labels.at(start).length > 0;
  if (isHeading && changedShare(analysis, view, start, endOfRoutine(view, start)) > 0) return true;
  if (!isNearChange(analysis, view, start)) return false;
  const startsEverywhere = [...view.place(start)].every(([{ framing }, at]) =>
    startsRoutine(framing, at),
  );
  return !(isHeading && startsEverywhere && isProse(side));
}

/** A bare ruler sets routines apart. Within one, or near a change, it frames a patch that the sibling lacks. */
function framesPatch(analysis: Analysis, { view, rows }: Side, { index, text }: Comment): boolean {
  const at = view.program.lines.offset[rows[index]];
  if (at === NONE || text === "") return false;
  const isWithinRoutine = isCode(view.framing.units[at]) && !startsRoutine(view.framing, at);
  return (
    isWithinRoutine || changedShare(analysis, view, at - LONGEST_PATCH, at + LONGEST_PATCH) > 0
  );
}

/** Whether the comments have words, and none is an instruction that was put out of use. */
function isProse(side: Side): boolean {
  const words = commentsOf(side).flatMap(({ text }) => /^[a-z]\w*/i.exec(text)?.[0] ?? []);
  const known = cached(mnemonics, side.file, () => mnemonicsIn(side));
  return words.length > 0 && !words.some((word) => known.has(word));
}

const mnemonics = new WeakMap<FileRows, ReadonlySet<string>>();

function mnemonicsIn({ view: { program, syntax }, file }: Side): Set<string> {
  const found = new Set<string>();
  for (const row of file.rows) {
    if (program.lines.kind[row] !== Kind.Instruction) continue;
    const line = lineText(program, row);
    const { word } = syntax.splitLine(line);
    if (word) found.add(line.slice(word.start, word.end));
  }
  return found;
}

function commentsOf({ view, texts }: Side): Comment[] {
  const comments: Comment[] = [];
  texts.forEach((line, index) => {
    const span = commentIn(line, view.syntax);
    if (!span) return;
    const code = line.slice(0, span.start).trimEnd();
    const text = line
      .slice(span.start)
      .replace(/^[;/]+/, "")
      .trim()
      .replace(/\s+/g, " ");
    comments.push({ text, written: line.slice(code.length), isTrailing: code !== "", index });
  });
  return comments;
}

/** The comments that the other list does not have, or has fewer times. */
function without(comments: readonly Comment[], others: readonly Comment[]): Comment[] {
  const left = new Map<string, number>();
  for (const { text } of others) left.set(text, (left.get(text) ?? 0) + 1);
  return comments.filter(({ text }) => {
    const count = left.get(text) ?? 0;
    left.set(text, count - 1);
    return count <= 0;
  });
}

/** A trailing comment goes behind the first statement if there is room, and any other above it. */
function attach(
  texts: readonly string[],
  comments: readonly Comment[],
  view: View,
): readonly string[] {
  const { syntax } = view;
  if (comments.length === 0) return texts;
  const lines = [...texts];
  const above: string[] = [];
  const parts = lines.map((line) => syntax.splitLine(line));
  const statement = parts.findIndex(({ word }) => word);
  const host = statement >= 0 ? statement : parts.findIndex(({ labels }) => labels.length > 0);
  for (const { written, isTrailing } of comments) {
    if (isTrailing && host >= 0 && !commentIn(lines[host], syntax))
      lines[host] = lines[host].trimEnd() + written;
    else above.push(isTrailing ? written.trimStart() : written);
  }
  const first = lines.findIndex((line) => !isRemark(line, view));
  const at = first < 0 ? lines.length : first;
  return lines.slice(0, at).concat(above, lines.slice(at));
}

export function isVersionSpecific(view: View, comment: string): boolean {
  if (withoutVersion(comment, view.name) !== comment || DATE.test(comment)) return true;
  return [...comment.matchAll(/(?:0x|\$|\b)([0-9a-f]{3,8})h?\b/gi)].some(([whole, digits]) => {
    if (!/\d/.test(digits) || (digits.length < 4 && whole === digits)) return false;
    const address = parseInt(digits, 16);
    const offset = view.framing.offsetOf(address, NONE);
    if (offset !== NONE) return hasMoved(view.place(offset));
    return view.links.some(
      ({ addresses: { ram } }) => ![NONE, address].includes(ram.toNew(address)),
    );
  });
}
