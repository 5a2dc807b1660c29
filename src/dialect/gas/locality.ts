import type { Locality } from "../../model/locality.ts";

const BLOCK_COMMENT_SIGN = /\/\*|\*\//;
const TAKES_WORDS_APART = /\.irpc\b/i;
/** A macro's argument inside a string that is not data. */
const QUOTES_ARGUMENT = /\.(?:include|incbin|(?:push)?section|if\w+)\b.*"[^"]*\\/i;
const STRING_OR_COMMENT = /"(?:\\.|[^"\\])*"|'\\?.'|;.*/g;
const WORD_WITH_ESCAPES = /(?:[\w.$]|\\(?:\(\)|[@+]|\w+))+/g;
const SECTION_NAME = new RegExp(`\\.(?:push)?section\\s+(${WORD_WITH_ESCAPES.source})`, "gi");
const PIECE = /\\\(\)|\\[@+]|\\\w+|[.$]/g;
const WHOLE_ARGUMENT = /^\\\w+(?:\\\(\))?$/;

function patternOf(word: string): string {
  return word.replace(PIECE, (piece) => {
    if (piece.length === 1) return `\\${piece}`;
    if (piece === "\\()") return "";
    return /[@+]/.test(piece) ? "\\d+" : ".*";
  });
}

function* linesWithEscapes(text: string): Generator<string> {
  for (let at = text.indexOf("\\"); at >= 0;) {
    const end = text.indexOf("\n", at) + 1 || text.length;
    yield text.slice(text.lastIndexOf("\n", at) + 1, end);
    at = text.indexOf("\\", end);
  }
}

function boundNames(text: string): string[] {
  if (TAKES_WORDS_APART.test(text)) return [".*"];
  const patterns = Array.from(text.matchAll(SECTION_NAME), ([, name]) => patternOf(name));
  for (const line of linesWithEscapes(text)) {
    if (QUOTES_ARGUMENT.test(line)) return [".*"];
    for (const word of line.replace(STRING_OR_COMMENT, " ").match(WORD_WITH_ESCAPES) ?? []) {
      if (word.includes("\\") && !WHOLE_ARGUMENT.test(word)) patterns.push(patternOf(word));
    }
  }
  return patterns;
}

export const locality: Locality = {
  standsAlone: (file, line) => !BLOCK_COMMENT_SIGN.test(file.line(line)),
  boundNames,
  labelsAreInert: true,
};
