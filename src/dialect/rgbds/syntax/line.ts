import type { LineParts, Token } from "../../../model/syntax.ts";
import type { Span } from "../../../source/source-file.ts";
import { spanOf, splitAtCommas } from "../../operands.ts";
import { opensRawString, stringEnd } from "./characters.ts";
import { DEFINERS, keywordOf } from "./keywords.ts";
import { numberEnd } from "./numbers.ts";

/** `Parent.child` is two names, so that each can be looked up and renamed. */
const NAME = /[A-Za-z_.][\w#$@]*|@/y;
const PUNCTUATION = /::|:[-+]+|\\[^]|(?:<<|>>|[-+*/%&|^=!<>])=|[^]/y;
const ASSIGNMENT = /^(?:<<|>>|[-+*/%&|^])?=$/;

function endOf(pattern: RegExp, text: string, at: number): number {
  pattern.lastIndex = at;
  return pattern.test(text) ? pattern.lastIndex : -1;
}

function tokenAt(text: string, start: number): Token {
  const orRest = (end: number): number => (end < 0 ? text.length : end);
  const first = text[start];
  if (first === ";") return { kind: "comment", start, end: text.length };
  if (text.startsWith("/*", start)) {
    const close = text.indexOf("*/", start + 2);
    return { kind: "comment", start, end: close < 0 ? text.length : close + 2 };
  }
  const isRaw = opensRawString(text, start);
  if (isRaw || first === '"' || first === "'") {
    return {
      kind: "string",
      start,
      end: orRest(stringEnd(text, start + +isRaw, text.length, isRaw)),
    };
  }
  let end = endOf(NAME, text, start);
  if (end >= 0) return { kind: "name", start, end };
  end = numberEnd(text, start);
  if (end >= 0) return { kind: "number", start, end };
  return { kind: "punctuation", start, end: endOf(PUNCTUATION, text, start) };
}

export function tokenize(text: string): Token[] {
  const tokens: Token[] = [];
  for (let at = 0; at < text.length;) {
    if (text[at] === " " || text[at] === "\t" || text[at] === "\r") at++;
    else at = tokens[tokens.push(tokenAt(text, at)) - 1].end;
  }
  return tokens;
}

const NESTING: Readonly<Record<string, number | undefined>> = { "(": 1, "[": 1, ")": -1, "]": -1 };

function splitOperands(text: string, tokens: readonly Token[]): Span[] {
  return splitAtCommas(
    tokens,
    ({ start }) => text[start] === ",",
    ({ start }) => NESTING[text[start]],
  );
}

/** The index after the name that starts at `from`, with whatever is pasted into it. */
function nameEnd(text: string, tokens: readonly Token[], from: number): number {
  let end = from;
  for (let depth = 0; end < tokens.length; end++) {
    const { kind, start } = tokens[end];
    const sign = text[start];
    if (end > from && tokens[end - 1].end < start) break;
    if (sign === "{") depth++;
    else if (sign === "}") depth--;
    else if (depth === 0 && kind !== "name" && kind !== "number" && !"\\#".includes(sign)) break;
  }
  return end;
}

/**
 * An anonymous label is an empty span before its colon. In `DEF NAME EQU value` the word is `EQU`,
 * and the operands are the name and the value.
 */
export function splitLine(text: string): LineParts {
  const all = tokenize(text);
  const last = all.at(-1);
  const comment = last?.kind === "comment" ? spanOf(last) : undefined;
  const tokens = all.filter(({ kind }) => kind !== "comment");
  const textAt = (index: number): string =>
    index < tokens.length ? text.slice(tokens[index].start, tokens[index].end) : "";
  const defines = (index: number): boolean =>
    ASSIGNMENT.test(textAt(index)) || DEFINERS.has(textAt(index).toLowerCase());

  const labels: Span[] = [];
  let at = nameEnd(text, tokens, 0);
  const name = at > 0 ? text.slice(tokens[0].start, tokens[at - 1].end) : "";
  const hasColon =
    /^::?$/.test(textAt(at)) && (at === 0 || tokens[at - 1].end === tokens[at].start);
  if ((hasColon && !keywordOf(name)) || name.includes(".")) {
    labels.push({ start: tokens[0].start, end: tokens[0].start + name.length });
    at += +hasColon;
  } else at = 0;

  let from = at + +/^export$/i.test(textAt(at));
  const isDeclared = /^(re)?def$/i.test(textAt(from));
  from = isDeclared ? from + 1 : at;
  const end = nameEnd(text, tokens, from);
  if (end > from && defines(end) && (isDeclared || !keywordOf(textAt(from)))) {
    const values = splitOperands(text, tokens.slice(end + 1));
    const operands = [spanOf(tokens[from], tokens[end - 1]), ...values];
    return { labels, word: spanOf(tokens[end]), operands, comment };
  }
  if (at >= tokens.length) return { labels, word: undefined, operands: [], comment };
  const after = Math.max(at + 1, nameEnd(text, tokens, at));
  const isQuiet = textAt(after) === "?" && tokens[after].start === tokens[after - 1].end;
  const word = spanOf(tokens[at], tokens[after - 1 + +isQuiet]);
  return { labels, word, operands: splitOperands(text, tokens.slice(after + +isQuiet)), comment };
}
