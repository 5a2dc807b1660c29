import { cached } from "../../source/collections.ts";
import type { Syntax } from "../../model/syntax.ts";
import { withCommentInColumn } from "./comment-column.ts";

const patterns = new WeakMap<ReadonlyMap<string, string>, RegExp>();

/** Matches the words that start as one of the names does and are long enough, which most are not. */
function candidatePattern(names: ReadonlyMap<string, string>): RegExp {
  const initials = new Set<string>();
  let shortest = Infinity;
  for (const name of names.keys()) {
    initials.add(`\\u${name.charCodeAt(0).toString(16).padStart(4, "0")}`);
    shortest = Math.min(shortest, name.length);
  }
  // The end of a longer word, as in `@Name`, is no word.
  const start = String.raw`(?:@|(?<![A-Za-z_.$@]\d*)[${[...initials].join("")}])`;
  return new RegExp(String.raw`${start}[\w.$]{${shortest - 1},}`, "g");
}

/**
 * Renames symbols throughout a text, all at once, so that two may swap names. It reaches code,
 * inactive branches and comments, but not strings, macro parameters or the words of statements.
 */
export function renameInText(
  text: string,
  names: ReadonlyMap<string, string>,
  syntax: Syntax,
): string {
  let result = "";
  let copied = 0;
  const word = cached(patterns, names, () => candidatePattern(names));
  word.lastIndex = 0;
  for (let match = word.exec(text); match; match = word.exec(text)) {
    if (!mayBeRenamed(match[0], names)) continue;
    const start = text.lastIndexOf("\n", match.index) + 1;
    const end = text.indexOf("\n", match.index) + 1 || text.length;
    const line = renameInLine(text.slice(start, end), names, syntax);
    result += text.slice(copied, start) + withCommentInColumn(line, text, start);
    word.lastIndex = copied = end;
  }
  return result + text.slice(copied);
}

/** What follows a dot may be a name of its own, as in `Parent.child`, or the next sentence. */
function mayBeRenamed(word: string, names: ReadonlyMap<string, string>): boolean {
  return (
    names.has(word) || (word.includes(".", 1) && names.has(word.replace(/(?<=.)\.\w*\.*$/, "")))
  );
}

function renameInLine(line: string, names: ReadonlyMap<string, string>, syntax: Syntax): string {
  const code = line.trimEnd();
  const statementWord = syntax.splitLine(code).word?.start;
  let result = "";
  let copied = 0;
  for (const { kind, start, end } of syntax.tokenize(code)) {
    const token = line.slice(start, end);
    let replacement: string | undefined;
    if (kind === "comment") replacement = renameInComment(token, names);
    else if (kind === "name" && start !== statementWord && line[start - 1] !== "\\")
      replacement = names.get(token);
    if (replacement === undefined) continue;
    result += line.slice(copied, start) + replacement;
    copied = end;
  }
  return realigned(line, result + line.slice(copied), statementWord, syntax);
}

/** Keeps a statement in its column when the label before it changes length, or moves it to a line of its own. */
function realigned(
  before: string,
  after: string,
  column: number | undefined,
  syntax: Syntax,
): string {
  const label = /^\S+:( *)(?=\S)/.exec(after);
  if (!label || column === undefined || syntax.splitLine(after).word?.start !== label[0].length)
    return after;
  const wasAligned = column % 4 === 0 && /^\S+: {2,}$/.test(before.slice(0, column));
  if (!wasAligned || label[0].length === column) return after;
  const head = label[0].trimEnd();
  const lineEnd = before.endsWith("\r\n") ? "\r\n" : "\n";
  const gap =
    head.length < column ? " ".repeat(column - head.length) : lineEnd + " ".repeat(column);
  return head + gap + after.slice(label[0].length);
}

/** A label named `loop` or `Init` is also a word of English, which prose must keep. */
function renameInComment(comment: string, names: ReadonlyMap<string, string>): string {
  return comment.replace(/\.?[A-Za-z_]\w*/g, (word) =>
    /^[A-Za-z][a-z]*$/.test(word) ? word : (names.get(word) ?? word),
  );
}
