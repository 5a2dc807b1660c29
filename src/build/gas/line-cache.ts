import type { Cpu } from "../../cpu/cpu.ts";
import type { SourceFile } from "../../source/source-file.ts";

import { outline } from "../../syntax/gas/line.ts";
import { Name, type Names } from "../../syntax/gas/name.ts";
import { Char, skipSpace } from "../../syntax/gas/scan.ts";
import { limits } from "../limits.ts";
import { NONE } from "../program.ts";
import { addRow, createTable, type Table } from "../table.ts";
import { type Uncommented, withoutBlockComments } from "./block-comments.ts";
import type { Directive } from "./directives/directive.ts";
import { directives } from "./directives/index.ts";
import { Templates } from "./templates.ts";
import { TextTable } from "./text-table.ts";

/** The first word of a statement. */
export interface Word {
  readonly text: string;
  readonly lowerCase: string;
  readonly directive: Directive | undefined;
}

/** What the text of a line says by itself. */
const shapeColumns = {
  /** Index into `names`, or NONE. */
  label: Int32Array,
  /** Index into `words`, or NONE. */
  word: Int32Array,
  /** The operands. */
  start: Int32Array,
  end: Int32Array,
  /** 1 for a line that these columns do not describe: several labels, an assignment, or a fault. */
  irregular: Uint8Array,
  /** Made when the line first emits bytes; until then NONE. */
  template: Int32Array,
};

const fileLineColumns = { shape: Int32Array, end: Int32Array };

export interface ParsedFile extends Uncommented {
  /** For each line, its row in `shapes`, and where it ends in the text. */
  readonly lines: Table<typeof fileLineColumns>;
}

/** Room for two large trees, which spares copying. Memory that is never touched costs nothing. */
const INITIAL_ROWS = 1 << 18;
const MAX_ROWS = 8_000_000;

const caches = new WeakMap<Cpu, LineCache>();

/** The cache never changes a result. A process that lives long enough to fill it starts a new one. */
export function lineCacheFor(cpu: Cpu): LineCache {
  let cache = caches.get(cpu);
  if (!cache || cache.isFull) caches.set(cpu, (cache = new LineCache()));
  return cache;
}

/** Most lines repeat, within a tree, between its versions and from one round of fixes to the next. */
export class LineCache implements Names {
  /** One row for each distinct line. */
  readonly shapes = createTable(shapeColumns, INITIAL_ROWS);
  readonly templates = new Templates(INITIAL_ROWS);
  readonly names: Name[] = [];
  readonly words: Word[] = [];
  private readonly lineNumbers = new TextTable(INITIAL_ROWS);
  private readonly nameNumbers = new TextTable(INITIAL_ROWS / 4);
  private readonly wordNumbers = new TextTable(256);
  private readonly files = new WeakMap<SourceFile, ParsedFile>();

  get isFull(): boolean {
    const { shapes, templates, lineNumbers } = this;
    const bytes = templates.pool.length + lineNumbers.characters;
    return shapes.count + templates.slots.count > MAX_ROWS || bytes > limits.imageSize;
  }

  file(file: SourceFile): ParsedFile {
    let parsed = this.files.get(file);
    if (!parsed) this.files.set(file, (parsed = this.parseFile(withoutBlockComments(file.text))));
    return parsed;
  }

  /** The row of a line, which must be free of block comments. */
  shapeOf(source: string, start: number, end: number): number {
    const row = this.lineNumbers.numberOf(source, start, end);
    if (row === this.shapes.count) this.addShape(source.slice(start, end));
    return row;
  }

  name(text: string, start: number, end: number): Name {
    return this.names[this.nameNumber(text, start, end)];
  }

  private parseFile(file: Uncommented): ParsedFile {
    const { text } = file;
    const lines = createTable(fileLineColumns, text.length >> 4);
    for (let start = 0; start < text.length;) {
      const newline = text.indexOf("\n", start);
      const next = newline < 0 ? text.length : newline;
      const end = next > start && text.charCodeAt(next - 1) === Char.Return ? next - 1 : next;
      const row = addRow(lines);
      lines.shape[row] = this.shapeOf(text, start, end);
      lines.end[row] = end;
      start = next + 1;
    }
    return { ...file, lines };
  }

  private addShape(text: string): void {
    const { shapes } = this;
    const { labels, wordStart, wordEnd, assignment, start, end, comment } = outline(text);
    const hasWord = wordEnd > wordStart && assignment < 0;
    const isRegular =
      labels.length <= 1 && (hasWord || wordStart === end) && !faultOf(text, comment);
    const row = addRow(shapes);
    shapes.label[row] =
      labels.length > 0 ? this.nameNumber(text, labels[0].start, labels[0].end) : NONE;
    shapes.word[row] = hasWord ? this.wordNumber(text, wordStart, wordEnd) : NONE;
    shapes.start[row] = start;
    shapes.end[row] = end;
    shapes.irregular[row] = isRegular ? 0 : 1;
    shapes.template[row] = NONE;
  }

  private nameNumber(text: string, start: number, end: number): number {
    const number = this.nameNumbers.numberOf(text, start, end);
    if (number === this.names.length) this.names.push(new Name(text.slice(start, end), number));
    return number;
  }

  private wordNumber(line: string, start: number, end: number): number {
    const number = this.wordNumbers.numberOf(line, start, end);
    if (number === this.words.length) {
      const text = line.slice(start, end);
      const lowerCase = text.toLowerCase();
      this.words.push({ text, lowerCase, directive: directives.get(lowerCase) });
    }
    return number;
  }
}

/** Why a line cannot be read at all. `comment` is where its comment starts. */
export function faultOf(text: string, comment: number): string | undefined {
  if (text.length > limits.lineLength) {
    return `the line is longer than ${limits.lineLength} characters`;
  }
  const lineEnd = comment < text.length ? text.indexOf("\r", comment) : -1;
  if (lineEnd < 0 || skipSpace(text, lineEnd, text.length) === text.length) return undefined;
  return "a carriage return alone is not supported as a line end";
}
