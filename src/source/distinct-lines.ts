import { cached } from "./collections.ts";
import type { SourceFile } from "./source-file.ts";
import { TextTable } from "./text-table.ts";

const MAX_SIZE = 256 * 2 ** 20;

/**
 * Gives each distinct line of text an id. Most lines repeat, within a tree, between its versions
 * and from one round of fixes to the next, so whatever follows from a line's text is worked out
 * once for its id, and lines are compared by their ids.
 */
export class DistinctLines {
  private static current = new DistinctLines();

  private readonly texts = new TextTable();
  private readonly files = new WeakMap<SourceFile, Int32Array>();
  private readonly answers = new Map<string, Uint8Array>();

  /** Ids hold only within one instance. A process that lives long enough to fill it gets a new one. */
  static get shared(): DistinctLines {
    if (this.current.texts.size > MAX_SIZE) this.current = new DistinctLines();
    return this.current;
  }

  /** All ids so far are below this. */
  get count(): number {
    return this.texts.count;
  }

  idOf(line: string): number {
    return this.texts.numberOf(line, 0, line.length);
  }

  /** One id for each of the file's `lineStarts`. Line ends do not count. */
  idsOf(file: SourceFile): Int32Array {
    return cached(this.files, file, () =>
      this.texts.numbersOf(file.text, file.lineStarts, file.lineEnds),
    );
  }

  /** A byte for each id so far, at first 0, in which to keep the answers to one question about lines. */
  answersTo(question: string): Uint8Array {
    const known = this.answers.get(question);
    if (known && known.length >= this.count) return known;
    const grown = new Uint8Array(2 * this.count);
    if (known) grown.set(known);
    this.answers.set(question, grown);
    return grown;
  }
}
