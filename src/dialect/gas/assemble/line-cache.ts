import type { ByteOrder } from "../../../model/bits.ts";
import type { Cpu } from "../../../model/cpu.ts";
import { cached } from "../../../source/collections.ts";
import { DistinctLines } from "../../../source/distinct-lines.ts";
import type { SourceFile } from "../../../source/source-file.ts";
import { TextTable } from "../../../source/text-table.ts";
import { outline } from "../syntax/line.ts";
import { Name, type Names } from "../syntax/name.ts";
import { skipSpace } from "../syntax/scan.ts";
import { limits } from "../../../model/limits.ts";
import { NONE } from "../../../model/program.ts";
import { createTable, grow } from "../../../model/table.ts";
import { type Uncommented, withoutBlockComments } from "./block-comments.ts";
import type { Directive } from "./directives/directive.ts";
import { directives } from "./directives/index.ts";
import { Templates } from "./templates.ts";

/** The first word of a statement. */
export interface Word {
  readonly text: string;
  readonly lowerCase: string;
  readonly directive: Directive | undefined;
  /** In any build so far. Few words have, and the others need no look-up. */
  hasNamedMacro: boolean;
}

export enum Reading {
  NotYet,
  Regular,
  /** The columns do not describe the line: it has several labels, an assignment, or a fault. */
  Irregular,
}

/** What the text of a line says by itself. */
const shapeColumns = {
  reading: Uint8Array,
  /** Index into `names`, or NONE. */
  label: Int32Array,
  /** Index into `words`, or NONE. */
  word: Int32Array,
  /** The operands. */
  start: Int32Array,
  end: Int32Array,
  /** Made when the line first emits bytes; until then NONE. */
  template: Int32Array,
};

export interface ParsedFile extends Uncommented {
  /** For each line, its row in `shapes`. */
  readonly shapes: Int32Array;
}

/** Room for two large trees, which spares copying. Memory that is never touched costs nothing. */
const INITIAL_ROWS = 1 << 18;
const MAX_ROWS = 8_000_000;

const caches = new WeakMap<Cpu, LineCache>();

/** The cache never changes a result. A process that lives long enough to fill it starts a new one. */
export function lineCacheFor(cpu: Cpu): LineCache {
  const lines = DistinctLines.shared;
  let cache = caches.get(cpu);
  if (cache?.lines !== lines || cache.isFull)
    caches.set(cpu, (cache = new LineCache(lines, cpu.byteOrder)));
  return cache;
}

/** What the assembler has worked out for each distinct line. */
export class LineCache implements Names {
  /** The row of a line is its id. */
  readonly shapes = createTable(shapeColumns, INITIAL_ROWS);
  readonly templates: Templates;
  readonly names: Name[] = [];
  readonly words: Word[] = [];
  /** The numbers of the names that any build so far has set. No other name can be a constant. */
  readonly equated = new Set<number>();
  private readonly nameNumbers = new TextTable();
  private readonly wordNumbers = new TextTable();
  private readonly files = new WeakMap<SourceFile, ParsedFile>();

  constructor(
    readonly lines: DistinctLines,
    byteOrder: ByteOrder,
  ) {
    this.templates = new Templates(INITIAL_ROWS, byteOrder);
  }

  get isFull(): boolean {
    const { rows, slots, pool } = this.templates;
    return rows.count + slots.count > MAX_ROWS || pool.length > limits.imageSize;
  }

  file(file: SourceFile): ParsedFile {
    return cached(this.files, file, () => {
      const uncommented = withoutBlockComments(file.text);
      const { text } = uncommented;
      const ids = this.lines.idsOf(text === file.text ? file : file.withText(text));
      this.makeRoom();
      // Nothing follows the last line end.
      const isOpenEnded = text.length > 0 && !text.endsWith("\n");
      return { ...uncommented, shapes: isOpenEnded ? ids : ids.subarray(0, -1) };
    });
  }

  /** The row of a line, which must be free of block comments. */
  shapeOf(line: string): number {
    const row = this.lines.idOf(line);
    this.makeRoom();
    return row;
  }

  name(text: string, start: number, end: number): Name {
    return this.names[this.nameNumber(text, start, end)];
  }

  word(text: string): Word {
    return this.words[this.wordNumber(text, 0, text.length)];
  }

  /** Fills in a row whose reading is NotYet. */
  read(row: number, text: string): void {
    const { shapes } = this;
    const { labels, wordStart, wordEnd, assignment, start, end, comment } = outline(text);
    const hasWord = wordEnd > wordStart && assignment < 0;
    const isRegular =
      labels.length <= 1 && (hasWord || wordStart === end) && !faultOf(text, comment);
    shapes.reading[row] = isRegular ? Reading.Regular : Reading.Irregular;
    shapes.label[row] =
      labels.length > 0 ? this.nameNumber(text, labels[0].start, labels[0].end) : NONE;
    shapes.word[row] = hasWord ? this.wordNumber(text, wordStart, wordEnd) : NONE;
    shapes.start[row] = start;
    shapes.end[row] = end;
    shapes.template[row] = NONE;
  }

  private makeRoom(): void {
    const { shapes } = this;
    shapes.count = this.lines.count;
    if (shapes.count > shapes.capacity) grow(shapes);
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
      this.words.push({
        text,
        lowerCase,
        directive: directives.get(lowerCase),
        hasNamedMacro: false,
      });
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
