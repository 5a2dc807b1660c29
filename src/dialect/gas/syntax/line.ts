import type { Span } from "../../../source/source-file.ts";
import type { LineParts } from "../../../model/syntax.ts";
import {
  blankBlockComments,
  Char,
  commentStart,
  isQuote,
  quotedEnd,
  skipSpace,
  tokenize,
  trimEnd,
  wordEnd,
} from "./scan.ts";

/** A line divided as far as is possible without knowing what its first word means. */
export interface Outline {
  readonly labels: readonly Span[];
  /** The mnemonic, directive, macro or assigned name. Empty where the line has none. */
  readonly wordStart: number;
  readonly wordEnd: number;
  /** Where the `=` or `==` of `NAME = value` stands, or -1. */
  readonly assignment: number;
  /** The operands or the assigned value, trimmed. */
  readonly start: number;
  readonly end: number;
  readonly comment: number;
}

const NO_SPANS: readonly Span[] = [];

/** The text must be free of block comments. */
export function outline(text: string): Outline {
  const comment = commentStart(text, 0);
  const end = trimEnd(text, 0, comment);
  let labels: Span[] | undefined;
  for (let at = skipSpace(text, 0, end); ;) {
    const after = wordEnd(text, at, end);
    const next = skipSpace(text, after, end);
    const sign = after > at && next < end ? text.charCodeAt(next) : 0;
    if (sign === Char.Colon) {
      const label = { start: at, end: after };
      if (labels) labels.push(label);
      else labels = [label];
      at = skipSpace(text, next + 1, end);
      continue;
    }
    const assigns = sign === Char.Equals;
    return {
      labels: labels ?? NO_SPANS,
      wordStart: at,
      wordEnd: after,
      assignment: assigns ? next : -1,
      start: assigns ? skipSpace(text, signEnd(text, next), end) : next,
      end,
      comment,
    };
  }
}

function signEnd(text: string, assignment: number): number {
  return assignment + (text.charCodeAt(assignment + 1) === Char.Equals ? 2 : 1);
}

/** Splits at the commas outside parentheses and quotes. */
export function splitOperands(text: string, start: number, end: number): Span[] {
  const operands: Span[] = [];
  if (start === end) return operands;
  let depth = 0;
  for (let at = start; at < end; at++) {
    const code = text.charCodeAt(at);
    if (isQuote(code)) at = quotedEnd(text, at, end) - 1;
    else if (code === Char.Open) depth++;
    else if (code === Char.Close) depth--;
    else if (code === Char.Comma && depth <= 0) {
      operands.push({ start, end: trimEnd(text, start, at) });
      start = skipSpace(text, at + 1, end);
    }
  }
  operands.push({ start, end });
  return operands;
}

export function splitLine(line: string): LineParts {
  const hasBlockComment = line.includes("/*");
  const text = hasBlockComment ? blankBlockComments(line, false).text : line;
  const parts = outline(text);
  const { labels, assignment, start, end } = parts;
  const word = { start: parts.wordStart, end: parts.wordEnd };
  const commentAt = hasBlockComment
    ? (tokenize(line).find((token) => token.start >= end)?.start ?? line.length)
    : parts.comment;
  const comment = commentAt < line.length ? { start: commentAt, end: line.length } : undefined;
  if (assignment >= 0) {
    const sign = { start: assignment, end: signEnd(text, assignment) };
    return { labels, word: sign, operands: [word, { start, end }], comment };
  }
  const operands = splitOperands(text, start, end);
  return { labels, word: word.end > word.start ? word : undefined, operands, comment };
}
