import type { SourceFile } from "../../source/source-file.ts";
import { replaceText, type TextEdit } from "../edit.ts";

const TAB_WIDTH = 8;
/** An edit does not know its language, so these are the signs that start a comment in any. */
const QUOTED_OR_COMMENT = /"(?:\\.|[^"\\])*"|'\\?.'|;|\/[/*]/g;
const COMMENT_SIGN = /[;/]/g;

/** A line up to its trailing comment. */
interface Commented {
  readonly code: string;
  readonly padding: string;
}

function commented(line: string): Commented | undefined {
  QUOTED_OR_COMMENT.lastIndex = 0;
  for (let match; (match = QUOTED_OR_COMMENT.exec(line));) {
    if (match[0][0] === '"' || match[0][0] === "'") continue;
    const code = line.slice(0, match.index).replace(/(?<![ \t])[ \t]+$/, "");
    return code === "" ? undefined : { code, padding: line.slice(code.length, match.index) };
  }
  return undefined;
}

function widthOf(text: string): number {
  let width = 0;
  for (const character of text) width += character === "\t" ? TAB_WIDTH - (width % TAB_WIDTH) : 1;
  return width;
}

/** The line that holds `at`, without its line feed. */
function lineAround(text: string, at: number): [start: number, end: number] {
  const end = text.indexOf("\n", at);
  return [at === 0 ? 0 : text.lastIndexOf("\n", at - 1) + 1, end < 0 ? text.length : end];
}

/** A narrow gap merely sets a comment off, unless that of the next line starts in the same column. */
function standsInColumn(text: string, at: number, { code, padding }: Commented): boolean {
  if (padding.length > 2 || (padding.length === 2 && padding !== "  ")) return true;
  const [start, end] = lineAround(text, at);
  return [start - 1, end + 1].some((near) => {
    const other =
      near >= 0 && near < text.length && commented(text.slice(...lineAround(text, near)));
    if (!other || (padding === " " && other.padding === " ")) return false;
    return widthOf(other.code + other.padding) === widthOf(code + padding);
  });
}

function paddingAfter(newCode: string, old: Commented, text: string, at: number): string {
  if (!standsInColumn(text, at, old)) return old.padding;
  const room =
    widthOf(old.code + old.padding) - widthOf(newCode.slice(newCode.lastIndexOf("\n") + 1));
  return old.padding.endsWith("\t")
    ? "\t".repeat(Math.max(1, Math.ceil(room / TAB_WIDTH)))
    : " ".repeat(Math.max(1, room));
}

/** A new form of the line of `text` that holds `at`, with its comment back in the column that it had. */
export function withCommentInColumn(line: string, text: string, at: number): string {
  const next = commented(line);
  const old = next && commented(text.slice(...lineAround(text, at)));
  if (!next || !old || next.code === old.code) return line;
  const comment = line.slice(next.code.length + next.padding.length);
  return next.code + paddingAfter(next.code, old, text, at) + comment;
}

/**
 * Adds to a file's edits, which are in order, those that keep trailing comments in their columns.
 * An edit that writes a comment itself has chosen its place.
 */
export function keepingColumns(file: SourceFile, edits: readonly TextEdit[]): TextEdit[] {
  const result: TextEdit[] = [];
  // Most lines have no comment, and one search passes over many of them.
  let sign = -1;
  for (let next = 0; next < edits.length;) {
    const edit = edits[next];
    const [start, end] = lineAround(file.text, edit.start);
    if (edit.end > end || edit.text.includes("\n")) {
      result.push(edits[next++]);
      continue;
    }
    const first = next;
    while (next < edits.length && edits[next].start <= end) next++;
    if (sign < start) sign = nextSign(file.text, start);
    if (sign >= end) for (let at = first; at < next; at++) result.push(edits[at]);
    else for (const each of inLine(file, start, end, edits.slice(first, next))) result.push(each);
  }
  return result;
}

function nextSign(text: string, from: number): number {
  COMMENT_SIGN.lastIndex = from;
  return COMMENT_SIGN.test(text) ? COMMENT_SIGN.lastIndex - 1 : text.length;
}

function inLine(file: SourceFile, start: number, end: number, edits: TextEdit[]): TextEdit[] {
  const old = commented(file.text.slice(start, end));
  if (!old) return edits;
  const codeEnd = start + old.code.length;
  const commentStart = codeEnd + old.padding.length;
  const inCode = edits.filter((edit) => edit.end <= codeEnd);
  const behind = edits.filter((edit) => edit.start > commentStart);
  const isPadding = (edit: TextEdit): boolean =>
    edit.start >= codeEnd && edit.end <= commentStart && edit.text.trim() === "";
  if (edits.slice(inCode.length, edits.length - behind.length).some((edit) => !isPadding(edit)))
    return edits;
  const code = inCode.reduceRight(
    (line, edit) => line.slice(0, edit.start - start) + edit.text + line.slice(edit.end - start),
    old.code,
  );
  if (code === old.code || code.trim() === "") return edits;
  const padding = paddingAfter(code, old, file.text, start);
  return padding === old.padding
    ? [...inCode, ...behind]
    : [...inCode, replaceText(file, codeEnd, commentStart, padding), ...behind];
}
