import { renameInText } from "../../engine/fix/rename.ts";
import type { Syntax } from "../../model/syntax.ts";
import type { Span } from "../../source/source-file.ts";
import { keepColumns } from "./columns.ts";

export type Names = ReadonlyMap<string, string>;

export interface Passage extends Span {
  readonly kind: "comment" | "string" | "path";
}

/** As much of a file's language as a rename needs. */
export interface Language {
  /** The parts of a line that are not code, in order. `start` is the line's offset in the file. */
  passagesOf(line: string, start: number): Passage[];
  renameCode(code: string, names: Names): string;
}

/** Neither part of a longer word, nor of a dotted name or a file's name. */
const WORD = /(?<![\w$@\\]|\w\.)\.?[A-Za-z_][\w$]*(?![\w$]|\.\w)/g;
const C_WORD = /(?<![\w$])[A-Za-z_][\w$]*/g;

const BLOCK_COMMENT = String.raw`/\*[^]*?(?:\*/|$)`;
const QUOTED = String.raw`"(?:\\[^]|[^"\\\n])*"`;
/** The strings of an `asm` statement are assembly, and so are code. */
const C_PASSAGES = new RegExp(
  String.raw`(?<code>\b(?:__)?asm(?:__)?[\w\s]{0,40}\((?:\s*${QUOTED})+)` +
    String.raw`|(?<comment>${BLOCK_COMMENT}|//[^\n]*)` +
    String.raw`|(?<path>#[ \t]*include[ \t]*(?:<[^>\n]*>|${QUOTED}))` +
    String.raw`|(?<string>${QUOTED}|'(?:\\.|[^'\\\n])*')`,
  "g",
);
/** Both GNU ld's scripts and ld65's configs. */
const SCRIPT_PASSAGES = new RegExp(
  `(?<comment>${BLOCK_COMMENT}|#[^\\n]*)|(?<string>${QUOTED})`,
  "g",
);

const BLOCK_COMMENTS = new RegExp(`(?<comment>${BLOCK_COMMENT})|;[^\\n]*|${QUOTED}`, "g");

export function assembly(text: string, syntax: Syntax): Language {
  // The syntax reads one line at a time, and cannot know that a comment began above it.
  const hasBlocks = syntax.tokenize("/* a */").at(0)?.kind === "comment" && text.includes("/*");
  const blocks = scanned(hasBlocks ? text : "", BLOCK_COMMENTS, WORD);
  return {
    passagesOf(line, offset) {
      const continued = blocks.passagesOf(line, offset).filter(({ start }) => start === 0);
      const code = line.slice(continued.at(0)?.end).padStart(line.length);
      const isInclude = /^[^";]*\binc(?:lude|bin)\b/i.test(code);
      const own = syntax.tokenize(code).flatMap(({ kind, start, end }): Passage[] => {
        if (kind === "comment") return [{ kind, start, end }];
        return kind === "string" ? [{ kind: isInclude ? "path" : kind, start, end }] : [];
      });
      return [...continued, ...own];
    },
    renameCode: (code, names) => renameInText(code, names, syntax),
  };
}

export function cSource(text: string): Language {
  return scanned(text, C_PASSAGES, C_WORD);
}

export function linkScript(text: string): Language {
  return scanned(text, SCRIPT_PASSAGES, WORD);
}

function scanned(text: string, pattern: RegExp, word: RegExp): Language {
  const passages = [...text.matchAll(pattern)].flatMap(({ 0: match, index, groups = {} }) => {
    const kind = (["comment", "path", "string"] as const).find((each) => groups[each]);
    return kind ? [{ kind, start: index, end: index + match.length }] : [];
  });
  return {
    passagesOf: (line, offset) =>
      passages
        .filter(({ start, end }) => start < offset + line.length && end > offset)
        .map(({ kind, start, end }) => ({
          kind,
          start: Math.max(0, start - offset),
          end: Math.min(line.length, end - offset),
        })),
    renameCode: (code, names) => code.replace(word, (name) => names.get(name) ?? name),
  };
}

/** A label named `loop` or `Init` is also a word of English, which prose must keep. */
export function isPlainWord(name: string): boolean {
  return /^[A-Za-z][a-z]*$/.test(name);
}

function renameInComment(comment: string, names: Names): string {
  return comment.replace(WORD, (name) => (isPlainWord(name) ? name : (names.get(name) ?? name)));
}

/** Matches any of the names as a whole word. */
export function wordsPattern(names: Iterable<string>): RegExp {
  const choices = [...names].map((name) => name.replace(/\W/g, "\\$&"));
  return new RegExp(`(?<!\\w)(?:${choices.join("|")})(?!\\w)`, "g");
}

/** Renames in code and comments, and keeps the columns. Strings and paths stay as they are. */
export function renameInFile(text: string, names: Names, language: Language): string {
  const mention = wordsPattern(names.keys());
  const lines = text.split("\n");
  let next = 0;
  const renamed = lines.map((line, index) => {
    const start = next;
    next += line.length + 1;
    if (line.search(mention) < 0) return line;
    const neighbours = lines.slice(Math.max(0, index - 2), index + 3);
    const [head, tail = ""] = renameInLine(line, start, names, language).split("\n");
    // A label that outgrew its column has been given a line of its own.
    return tail === ""
      ? keepColumns(line, head, neighbours)
      : `${head}${line.endsWith("\r") ? "\r" : ""}\n${tail}`;
  });
  return renamed.join("\n");
}

/** The language sees the line whole, with numbers for the words in its passages. */
function renameInLine(line: string, offset: number, names: Names, language: Language): string {
  const passages = language.passagesOf(line, offset);
  const hidden: string[] = [];
  let code = "";
  let copied = 0;
  for (const { kind, start, end } of passages) {
    code += line.slice(copied, start);
    const passage = line.slice(start, (copied = end));
    const wanted = kind === "comment" ? renameInComment(passage, names) : passage;
    code += wanted.replace(/[\w\0]+/g, (word) => `\0${hidden.push(word) - 1}\0`);
  }
  return language
    .renameCode(code + line.slice(copied), names)
    .replace(/\0(\d+)\0/g, (_, index: string) => hidden[Number(index)]);
}
