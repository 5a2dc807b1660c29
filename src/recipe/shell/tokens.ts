export interface Token {
  readonly kind: "word" | "operator" | "redirection" | "end";
  /** A word keeps its quotes. */
  readonly text: string;
  readonly at: number;
  /** For `<<`: the lines of the here-document. */
  document?: string;
}

const BLANK = /(?:[ \t\r]|\\\r?\n)+|#.*/y;
const REDIRECTION = /\d?[<>]&[\d-]|&>>?|\d?>[>|]?(?!\()|<<<|<<-?|<(?!\()/y;
const OPERATOR = /&&|\|\||;;|[;|&()\n]/y;
const CLOSERS: Readonly<Record<string, string>> = { "(": ")", "{": "}", '"': '"', "`": "`" };

/** The offset after the quotation or substitution that opens at `open`. */
export function endOfNested(text: string, open: number): number {
  if (text[open] === "'") return text.indexOf("'", open + 1) + 1 || text.length;
  const expected = [CLOSERS[text[open]]];
  let at = open + 1;
  for (; at < text.length && expected.length > 0; at++) {
    const [character, inner] = [text[at], expected[expected.length - 1]];
    if (character === "\\") at++;
    else if (character === inner) expected.pop();
    else if (inner === "`") continue;
    else if (character === "$" && /[({]/.test(text.charAt(at + 1)))
      expected.push(CLOSERS[text[++at]]);
    else if (character === "`") expected.push("`");
    else if (inner === '"') continue;
    else if (character === "'") at = endOfNested(text, at) - 1;
    else if (character === '"' || character === "(") expected.push(CLOSERS[character]);
  }
  return Math.min(at, text.length);
}

function endOfWord(text: string, start: number): number {
  let at = start;
  while (at < text.length) {
    const [character, next] = [text[at], text.charAt(at + 1)];
    // `<(command)`, `name=(an array)` and the two kinds of substitution.
    const opens = next === "(" ? "$<>=".includes(character) : next === "{" && character === "$";
    if (opens) at = endOfNested(text, at + 1);
    else if (character === "\\") at += text.startsWith("\r\n", at + 1) ? 3 : 2;
    else if ("'\"`".includes(character)) at = endOfNested(text, at);
    else if (" \t\r\n;|&()<>".includes(character)) break;
    else at++;
  }
  return Math.max(at, start + 1);
}

export function tokenize(text: string): Token[] {
  const tokens: Token[] = [];
  let at = 0;
  let lineStart = 0;
  const take = (pattern: RegExp): boolean => {
    pattern.lastIndex = at;
    if (!pattern.test(text)) return false;
    at = pattern.lastIndex;
    return true;
  };
  const takeDocument = (delimiter: string): string => {
    const start = at;
    while (at < text.length) {
      const from = at;
      at = text.indexOf("\n", from) + 1 || text.length;
      if (text.slice(from, at).trim() === delimiter) return text.slice(start, from);
    }
    return text.slice(start);
  };

  while (at < text.length) {
    if (take(BLANK)) continue;
    const start = at;
    const kind = take(REDIRECTION) ? "redirection" : take(OPERATOR) ? "operator" : "word";
    if (kind === "word") at = endOfWord(text, at);
    tokens.push({ kind, text: text.slice(start, at), at: start });
    if (text[start] !== "\n") continue;
    for (; lineStart < tokens.length - 1; lineStart++) {
      if (!/^<<-?$/.test(tokens[lineStart].text)) continue;
      tokens[lineStart].document = takeDocument(tokens[lineStart + 1].text.replace(/["'\\]/g, ""));
    }
  }
  return [...tokens, { kind: "end", text: "", at: text.length }];
}
