import { resolve } from "node:path";
import type { SourceFile } from "../../src/source/source-file.ts";

/** Stands for text that only running the build would tell, and reads as a wildcard in a path. */
export const UNKNOWN = "*";

export interface Place {
  readonly file: SourceFile;
  readonly at: number;
}

/** One simple command, with its variables expanded as far as they are known. */
export interface Command extends Place {
  readonly words: readonly string[];
  readonly cwd: string;
  /** What feeds its standard input: a redirected file, or the command before it in a pipe. */
  readonly inputFile?: string;
  readonly piped?: Command;
  /** The text of a here-document. */
  readonly inputText?: string;
  readonly outputFile?: string;
  readonly appends?: boolean;
}

const TOKEN =
  /[ \t\r]+|\\\r?\n|#.*|\d?>&[\d-]|(&&|\|\||[;|&()\n])|(\d?>>?|<<-?|<)|((?:"(?:[^"\\]|\\[^])*"|'[^']*'|`[^`]*`|\$\((?:[^()]|\([^()]*\))*\)|\\.|[^\s;|&()<>"'`\\])+)|[^]/gy;
const WORD_PART = /"((?:[^"\\]|\\[^])*)"|'([^']*)'|((?:\$\((?:[^()]|\([^()]*\))*\)|[^"'])+)/g;
const EXPANSION =
  /\\([$"\\])|\$\((?:[^()]|\([^()]*\))*\)|`[^`]*`|\$\{(\w+)(?::?[-=]([^}]*))?\}|\$\{[^}]*\}|\$([A-Za-z_]\w*|[\d@*])/g;
const ASSIGNMENT = /^([A-Za-z_]\w*)=([^]*)/;
/** Words that come before the program without changing what it does. */
const PREFIXES = new Set(
  "if then elif else while until do ! { export local readonly env time exec nice".split(" "),
);

/** The commands of shell text, in the order written. Every branch and loop counts once. */
export function readShell(
  text: string,
  cwd: string,
  placeOf: (offset: number) => Place,
  parameters: readonly string[] = [],
): Command[] {
  const variables = new Map(parameters.map((value, index) => [String(index + 1), value]));
  variables.set("@", parameters.join(" "));
  const outerFolders: string[] = [];
  const commands: Command[] = [];
  let draft: { -readonly [Key in keyof Command]?: Command[Key] } = {};
  let words: string[] = [];
  let redirection = "";

  const finish = (separator: string): void => {
    let piped: Command | undefined;
    const [program, argument = UNKNOWN] = words;
    if (program === "cd" && !argument.includes(UNKNOWN)) cwd = resolve(cwd, argument);
    else if (program === "for") variables.delete(argument);
    else if (words.length > 0) commands.push((piped = { ...draft, words, cwd } as Command));
    draft = separator === "|" ? { piped } : {};
    words = [];
    if (separator === "(") outerFolders.push(cwd);
    else if (separator === ")") cwd = outerFolders.pop() ?? cwd;
  };

  const tokens = new RegExp(TOKEN);
  for (let match = tokens.exec(text); match; match = tokens.exec(text)) {
    const [, separator, operator, written] = match as (string | undefined)[];
    if (separator) finish(separator);
    else if (operator) redirection = operator;
    if (!written) continue;

    const word = expandWord(written, variables);
    const assignment = words.length === 0 ? ASSIGNMENT.exec(word) : null;
    if (redirection.startsWith("<<")) {
      const document = hereDocument(text, tokens.lastIndex, word);
      draft.inputText = text.slice(document.start, document.end);
      text =
        text.slice(0, document.start) +
        " ".repeat(document.end - document.start) +
        text.slice(document.end);
    } else if (redirection === "<") {
      draft.inputFile = word;
    } else if (redirection !== "") {
      if (redirection[0] !== "2")
        draft = { ...draft, outputFile: word, appends: redirection.endsWith(">>") };
    } else if (assignment) {
      variables.set(assignment[1], assignment[2]);
    } else if (words.length > 0 || !PREFIXES.has(word)) {
      if (words.length === 0) Object.assign(draft, placeOf(match.index));
      const staysWhole = /["']/.test(written) && written !== '"$@"';
      words.push(...(staysWhole ? [word] : word.split(/\s+/).filter(Boolean)));
    }
    redirection = "";
  }
  finish("");
  return commands;
}

/** From the line after `from` to the end of the line that holds the delimiter. */
function hereDocument(
  text: string,
  from: number,
  delimiter: string,
): { start: number; end: number } {
  const start = text.indexOf("\n", from) + 1 || text.length;
  let end = start;
  for (const line of text.slice(start).split("\n")) {
    if (line.trim() === delimiter) return { start, end: end + line.length };
    end += line.length + 1;
  }
  return { start, end: text.length };
}

/** Variables that feed on each other can double in length with every line. */
const LONGEST_WORD = 100_000;

function expandWord(word: string, variables: ReadonlyMap<string, string>): string {
  const expand = (text: string): string =>
    text.replace(
      EXPANSION,
      (_, escaped?: string, braced?: string, fallback?: string, plain?: string) =>
        escaped ??
        variables.get(braced ?? plain ?? "") ??
        (fallback === undefined ? UNKNOWN : expand(fallback)),
    );
  const expanded = word.replace(
    WORD_PART,
    (_, quoted?: string, literal?: string, bare?: string) =>
      literal ?? expand(quoted ?? bare ?? ""),
  );
  return expanded.length > LONGEST_WORD ? UNKNOWN : expanded;
}
