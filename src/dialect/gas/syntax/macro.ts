import { LineError } from "../../../source/diagnostic.ts";
import type { Span } from "../../../source/source-file.ts";
import { type Cursor, quoted } from "./cursor.ts";
import { Char, skipSpace, stringEnd, tokenEnd, wordEnd } from "./scan.ts";

export interface Argument {
  /** As it is substituted: without quotes, and without the spaces around operators. */
  readonly text: string;
  /** The stretches of the calling line that make up the text. None for a default value. */
  readonly pieces: readonly Span[];
}

export interface Parameter {
  readonly name: string;
  readonly qualifier: "req" | "vararg" | undefined;
  readonly fallback: Argument;
}

/** A line of a body: literal text, and indices into the arguments of a call. */
export type Pattern = readonly (string | number)[];

export function plainArgument(text: string): Argument {
  return { text, pieces: [] };
}

export function parseParameters(cursor: Cursor): Parameter[] {
  const parameters = new Map<string, Parameter>();
  let qualifier: Parameter["qualifier"];
  for (cursor.acceptComma(); !cursor.atEnd; cursor.acceptComma()) {
    const { at } = cursor;
    if (qualifier === "vararg") throw new LineError("a vararg parameter must be the last", at);
    const name = cursor.name();
    if (parameters.has(name)) throw new LineError(`two parameters are named ${quoted(name)}`, at);
    qualifier = cursor.accept(Char.Colon) ? parseQualifier(cursor) : undefined;
    const fallback = plainArgument(cursor.accept(Char.Equals) ? parseArgument(cursor).text : "");
    parameters.set(name, { name, qualifier, fallback });
  }
  return [...parameters.values()];
}

function parseQualifier(cursor: Cursor): "req" | "vararg" {
  const { at } = cursor;
  const word = cursor.word('"req" or "vararg"');
  if (word === "req" || word === "vararg") return word;
  throw new LineError(`expected "req" or "vararg", found ${quoted(word)}`, at);
}

/** The value of each parameter in a call. */
export function parseArguments(cursor: Cursor, parameters: readonly Parameter[]): Argument[] {
  const values = parameters.map(({ fallback }) => fallback);
  const start = cursor.at;
  let named = false;
  for (let position = 0; !cursor.atEnd; position++) {
    const { at } = cursor;
    if (position >= parameters.length) {
      throw new LineError(`too many arguments: the macro takes ${parameters.length}`, at);
    }
    const keyword = parseKeyword(cursor);
    if (named && keyword === undefined) {
      throw new LineError("a positional argument cannot follow a keyword argument", at);
    }
    named = keyword !== undefined;
    const index = named ? parameters.findIndex(({ name }) => name === keyword) : position;
    if (index < 0) throw new LineError(`the macro has no parameter ${quoted(keyword ?? "")}`, at);
    const takesRest = parameters[position].qualifier === "vararg";
    const value = takesRest ? parseRest(cursor) : parseArgument(cursor);
    if (value.pieces.length > 0) values[index] = value;
    cursor.acceptComma();
  }
  for (const [index, { name, qualifier, fallback }] of parameters.entries()) {
    if (qualifier === "req" && values[index] === fallback) {
      throw new LineError(`the required argument ${quoted(name)} is missing`, start);
    }
  }
  return values;
}

function parseKeyword(cursor: Cursor): string | undefined {
  const { text, at, end } = cursor;
  const after = wordEnd(text, at, end);
  const sign = skipSpace(text, after, end);
  if (after === at || sign === end || text[sign] !== "=" || text[sign + 1] === "=")
    return undefined;
  cursor.advanceTo(sign + 1);
  return text.slice(at, after);
}

function parseRest(cursor: Cursor): Argument {
  const pieces = cursor.atEnd ? [] : [{ start: cursor.at, end: cursor.end }];
  return { text: cursor.rest(), pieces };
}

/** An argument ends at a comma, or at a space that has no operator on either side. */
export function parseArgument(cursor: Cursor): Argument {
  const { text } = cursor;
  const pieces: { start: number; end: number }[] = [];
  let depth = 0;
  for (let afterOperator = true; !cursor.atEnd;) {
    const first = cursor.peek();
    let start = cursor.at;
    let end = tokenEnd(text, start, cursor.end);
    const isOperator = "+-~/*=|^&!<>".includes(text[start]) || text.slice(start, end) === ".";
    const spaced = start > cursor.previousEnd;
    if (depth === 0 && (first === Char.Comma || (spaced && !afterOperator && !isOperator))) break;
    if (depth > 0 && spaced) pieces.push({ start: cursor.previousEnd, end: start });
    if (first === Char.Open) depth++;
    else if (first === Char.Close && depth > 0) depth--;
    afterOperator = isOperator;
    cursor.advanceTo(end);
    if (first === Char.Quote) {
      if (stringEnd(text, start, end) < 0) throw new LineError("the string is not closed", start);
      [start, end] = [start + 1, end - 1];
    }
    const last = pieces.at(-1);
    if (last?.end === start) last.end = end;
    else pieces.push({ start, end });
  }
  if (depth > 0) throw cursor.expected('")"');
  let joined = "";
  for (const { start, end } of pieces) joined += text.slice(start, end);
  // The copy has no spare capacity, which counts because calls are kept for late errors.
  return { text: joined, pieces: pieces.slice() };
}

/** Finds `\name` for each name in `indices`, and `\()`, which stands for nothing. */
export function parsePattern(line: string, indices: ReadonlyMap<string, number>): Pattern {
  const pattern: (string | number)[] = [];
  let at = 0;
  for (const match of line.matchAll(/\\(\(\)|[@+]|[\w$.]+)/g)) {
    const index = indices.get(match[1]);
    if (index === undefined && match[1] !== "()") continue;
    pattern.push(line.slice(at, match.index));
    if (index !== undefined) pattern.push(index);
    at = match.index + match[0].length;
  }
  if (at < line.length) pattern.push(line.slice(at));
  return pattern;
}

/** Undefined where the result would be longer than `maxLength`. */
export function substitute(
  pattern: Pattern,
  values: readonly Argument[],
  maxLength: number,
): string | undefined {
  let text = "";
  for (const part of pattern) {
    text += typeof part === "string" ? part : values[part].text;
    if (text.length > maxLength) return undefined;
  }
  return text;
}

/** Where the arguments stand in a substituted line. */
export function argumentSpans(pattern: Pattern, values: readonly Argument[]): Span[] {
  const spans: Span[] = [];
  let start = 0;
  for (const part of pattern) {
    const end = start + (typeof part === "string" ? part : values[part].text).length;
    if (typeof part === "number" && end > start) spans.push({ start, end });
    start = end;
  }
  return spans;
}

/** Where the calling line has a span of a substituted line, if it lies within one argument. */
export function spanInCall(
  pattern: Pattern,
  values: readonly Argument[],
  { start, end }: Span,
): Span | undefined {
  let at = 0;
  for (const part of pattern) {
    const { length } = typeof part === "string" ? part : values[part].text;
    if (start < at + length) {
      if (typeof part === "string" || end > at + length) return undefined;
      const first = positionInCall(values[part], start - at);
      const last = positionInCall(values[part], end - 1 - at);
      return first < 0 ? undefined : { start: first, end: last + 1 };
    }
    at += length;
  }
  return undefined;
}

function positionInCall({ pieces }: Argument, index: number): number {
  for (const { start, end } of pieces) {
    if (index < end - start) return start + index;
    index -= end - start;
  }
  return -1;
}
