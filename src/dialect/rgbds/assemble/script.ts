import { cached } from "../../../source/collections.ts";
import { lastAtOrBefore } from "../../../source/search.ts";
import type { SourceFile } from "../../../source/source-file.ts";
import { readTemplate, SPECIAL, type Template } from "../syntax/template.ts";

/** The keywords that open, divide and close blocks. They count only as a line's first word. */
const BLOCK_WORDS = ["", "if", "elif", "else", "endc", "rept", "for", "endr", "endm"] as const;

export type BlockWord = (typeof BLOCK_WORDS)[number];

const FIRST_WORD = /[ \t]*(if|elif|else|endc|rept|for|endr|endm)(?![\w.#$@])/iy;

/** A statement that cannot be read straight from the file. */
export interface SpecialLine extends Template {
  /** The index of the line on which it ends. */
  readonly last: number;
}

/** The lines from `first` up to `end`, counted from 0. */
export interface Body {
  readonly script: Script;
  readonly first: number;
  readonly end: number;
}

const scripts = new WeakMap<SourceFile, Script>();

/** A text, with what has been learned of its lines. That holds for every module and every build. */
export class Script {
  readonly text: string;
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  readonly count: number;
  private readonly blockWords: Uint8Array;
  /** For each line: 0 if it is plain, -1 if it is special and unread, or else its place in `specials` plus 1. */
  private readonly marks: Int32Array;
  private readonly specials: (SpecialLine | undefined)[] = [];

  constructor(readonly file: SourceFile) {
    const { text, lineStarts: starts } = file;
    this.text = text;
    this.starts = starts;
    this.ends = file.lineEnds;
    this.count = starts.length - +(starts[starts.length - 1] === text.length);
    this.blockWords = new Uint8Array(starts.length);
    this.marks = new Int32Array(starts.length);
    for (SPECIAL.lastIndex = 0; SPECIAL.test(text);) {
      const line = this.lineAt(SPECIAL.lastIndex - 1);
      this.marks[line] = -1;
      SPECIAL.lastIndex = this.ends[line];
    }
  }

  static of(file: SourceFile): Script {
    return cached(scripts, file, () => new Script(file));
  }

  blockWord(line: number): BlockWord {
    if (this.blockWords[line] === 0) {
      FIRST_WORD.lastIndex = this.starts[line];
      const word = FIRST_WORD.exec(this.text)?.[1].toLowerCase() ?? "";
      this.blockWords[line] = 1 + BLOCK_WORDS.indexOf(word as BlockWord);
    }
    return BLOCK_WORDS[this.blockWords[line] - 1];
  }

  special(line: number): SpecialLine | undefined {
    const mark = this.marks[line];
    if (mark >= 0) return mark === 0 ? undefined : this.specials[mark - 1];
    const { pieces, end, fault } = readTemplate(this.text, this.starts[line]);
    const last = this.lineAt(end);
    const isPlain = last === line && !fault && pieces.every((piece) => typeof piece === "string");
    const special = isPlain ? undefined : { pieces, end, fault, last };
    this.marks[line] = special ? this.specials.push(special) : 0;
    return special;
  }

  private lineAt(offset: number): number {
    return lastAtOrBefore(this.starts, this.starts.length, offset);
  }
}
