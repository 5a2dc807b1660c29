import type { Cpu } from "../../cpu/cpu.ts";
import type { SourceFile } from "../../source/source-file.ts";
import { outline } from "../../syntax/gas/line.ts";
import { blankBlockComments, Char, skipSpace } from "../../syntax/gas/scan.ts";
import { limits } from "../limits.ts";
import { ByteBuffer } from "./byte-buffer.ts";
import type { Directive } from "./directives/directive.ts";
import { directives } from "./directives/index.ts";
import { NOTHING, type Template } from "./template.ts";

/** The first word of a statement. */
export interface Word {
  readonly text: string;
  readonly lowerCase: string;
  readonly directive: Directive | undefined;
}

/** What the text of a line says by itself. Equal lines share one of these, across all builds. */
export interface ParsedLine {
  /** With block comments blanked. */
  readonly text: string;
  readonly labels: readonly string[];
  readonly word: Word | undefined;
  readonly wordStart: number;
  /** The name in `NAME = value`. */
  readonly assigned: string | undefined;
  /** The operands. */
  readonly start: number;
  readonly end: number;
  /** Why the line cannot be read at all. */
  readonly fault: string | undefined;
  /** Made when the line first emits bytes. */
  template: Template | undefined;
}

export interface ParsedFile {
  readonly lines: readonly ParsedLine[];
  /** The indices of the lines that lie wholly inside a block comment. */
  readonly commented: ReadonlySet<number>;
}

const MAX_LINES = 4_000_000;
const MAX_EXPANDED_LINES = 300_000;

const caches = new WeakMap<Cpu, LineCache>();

export function lineCacheFor(cpu: Cpu): LineCache {
  let cache = caches.get(cpu);
  if (!cache || cache.isFull) caches.set(cpu, (cache = new LineCache()));
  return cache;
}

/** Most lines repeat, within a tree, between its versions and from one round of fixes to the next. */
export class LineCache {
  /** The bytes of all templates. */
  readonly pool = new ByteBuffer();
  private readonly lines = new Map<string, ParsedLine>();
  private readonly words = new Map<string, Word>();
  private readonly files = new WeakMap<SourceFile, ParsedFile>();
  private expandedLines = 0;

  get isFull(): boolean {
    return this.lines.size >= MAX_LINES || this.pool.length > limits.imageSize;
  }

  file(file: SourceFile): ParsedFile {
    let parsed = this.files.get(file);
    if (!parsed) this.files.set(file, (parsed = this.parseFile(file.text)));
    return parsed;
  }

  /** A line that a macro made. A short source can make millions, so only so many are kept. */
  expanded(text: string): ParsedLine {
    const line = this.lines.get(text);
    if (line) return line;
    const parsed = this.parseLine(
      text.includes("/*") ? blankBlockComments(text, false).text : text,
    );
    if (this.expandedLines++ < MAX_EXPANDED_LINES) this.lines.set(text, parsed);
    return parsed;
  }

  private line(text: string): ParsedLine {
    let line = this.lines.get(text);
    if (!line) {
      line = this.parseLine(text);
      if (this.lines.size < MAX_LINES) this.lines.set(text, line);
    }
    return line;
  }

  private parseFile(source: string): ParsedFile {
    const lines: ParsedLine[] = [];
    const comments = source.includes("/*") ? new BlockComments() : undefined;
    for (let start = 0; start < source.length;) {
      const newline = source.indexOf("\n", start);
      const next = newline < 0 ? source.length : newline;
      const end = next > start && source.charCodeAt(next - 1) === Char.Return ? next - 1 : next;
      const text = source.slice(start, end);
      lines.push(this.line(comments ? comments.blank(text, lines.length) : text));
      start = next + 1;
    }
    for (const [index, fault] of comments?.finish() ?? [])
      lines[index] = { ...lines[index], fault };
    return { lines, commented: comments?.inside ?? new Set() };
  }

  private parseLine(text: string): ParsedLine {
    const { labels, wordStart, wordEnd, assignment, start, end, comment } = outline(text);
    const word = wordEnd > wordStart ? text.slice(wordStart, wordEnd) : undefined;
    return {
      text,
      labels:
        labels.length === 0 ? NOTHING : labels.map((span) => text.slice(span.start, span.end)),
      word: word === undefined || assignment >= 0 ? undefined : this.word(word),
      wordStart,
      assigned: assignment >= 0 ? word : undefined,
      start,
      end,
      fault: faultOf(text, comment),
      template: undefined,
    };
  }

  private word(text: string): Word {
    let word = this.words.get(text);
    if (!word) {
      const lowerCase = text.toLowerCase();
      word = { text, lowerCase, directive: directives.get(lowerCase) };
      if (this.words.size < MAX_EXPANDED_LINES) this.words.set(text, word);
    }
    return word;
  }
}

function faultOf(text: string, comment: number): string | undefined {
  if (text.length > limits.lineLength) {
    return `the line is longer than ${limits.lineLength} characters`;
  }
  const lineEnd = comment < text.length ? text.indexOf("\r", comment) : -1;
  if (lineEnd < 0 || skipSpace(text, lineEnd, text.length) === text.length) return undefined;
  return "a carriage return alone is not supported as a line end";
}

/** Follows block comments through the lines of a file. */
class BlockComments {
  readonly inside = new Set<number>();
  private readonly faults: [line: number, message: string][] = [];
  private openedAt: number | undefined;
  private interruptsStatement = false;

  blank(line: string, index: number): string {
    const wasOpen = this.openedAt !== undefined;
    if (!wasOpen && !line.includes("/*")) return line;
    const { text, open } = blankBlockComments(line, wasOpen);
    const { wordStart, end } = outline(text);
    if (wasOpen && end === 0) this.inside.add(index);
    if (this.interruptsStatement && end > 0) {
      this.faults.push([index, "a statement that goes on after a block comment is not supported"]);
    }
    this.interruptsStatement = open && (this.interruptsStatement || end > wordStart);
    this.openedAt = open ? (this.openedAt ?? index) : undefined;
    return text;
  }

  /** The lines at fault. */
  finish(): [line: number, message: string][] {
    if (this.openedAt === undefined) return this.faults;
    return [...this.faults, [this.openedAt, "the block comment is not closed"]];
  }
}
