import { limits } from "../../../model/limits.ts";
import { Kind, NONE } from "../../../model/program.ts";
import { SourceFile } from "../../../source/source-file.ts";
import type { Assembler } from "./assembler.ts";
import { type Caller, Fault, type Origin } from "./fault.ts";
import type { MacroCall } from "./macro-call.ts";
import { type BlockWord, type Body, Script } from "./script.ts";

/** An IF that has not met its ENDC. */
export interface Condition {
  readonly origin: Origin;
  wasTaken: boolean;
  hasElse: boolean;
}

/** A text that is being read: a file, a macro, a loop, or the further lines of something pasted. */
export class Frame {
  /** The line that is being read, and the next one. */
  line: number;
  next: number;
  call: MacroCall | undefined = undefined;
  /** Holds the number for `\@`, which is given out on first use. */
  unique: { id: number } | undefined = undefined;
  conditions: Condition[] = [];
  /** Of a loop: prepares its next round, if there is one. */
  again: (() => boolean) | undefined = undefined;
  onEnd: (() => void) | undefined = undefined;
  /** For a file, whose lines get rows of their own: its index in the Recorder. */
  fileIndex = NONE;
  /** For pasted lines: where they were pasted. */
  pastedAt: Origin | undefined = undefined;

  constructor(
    readonly body: Body,
    readonly parent: Frame | undefined,
    readonly caller: Caller | undefined,
    /** The row of the line that opened it. */
    readonly row: number,
    readonly depth: number,
  ) {
    this.line = this.next = body.first;
  }
}

/** Hands the lexer one statement after another, and gives each line of a file its row. */
export class Input {
  frame: Frame;
  /** The row that bytes and symbols belong to: in an expansion, that of the line which began it. */
  row = NONE;
  /** While this is set, it takes the bytes of further lines too. */
  host = NONE;
  /** Whether the lexer reads the row's own text, straight from its file. */
  isVerbatim = false;
  private lastOrigin: Origin | undefined;

  constructor(
    private readonly assembler: Assembler,
    file: SourceFile,
  ) {
    const script = Script.of(file);
    this.frame = new Frame({ script, first: 0, end: script.count }, undefined, undefined, NONE, 0);
    this.frame.fileIndex = assembler.workspace.recorder.fileIndex(file);
  }

  get origin(): Origin {
    const { body, line, caller, pastedAt } = this.frame;
    const { file } = body.script;
    const last = this.lastOrigin;
    if (pastedAt) return pastedAt;
    if (last?.line === line && last.file === file && last.caller === caller) return last;
    return (this.lastOrigin = { file, line, caller });
  }

  /** `via` is how a message tells of it. It inherits the arguments and `\@`. */
  enter(body: Body, via: string): Frame {
    const { frame: parent, assembler } = this;
    assembler.checkDepth(parent.depth + 1);
    const caller = this.row === NONE ? undefined : { via, origin: this.origin };
    const frame = (this.frame = new Frame(body, parent, caller, this.row, parent.depth + 1));
    frame.call = parent.call;
    frame.unique = parent.unique;
    return frame;
  }

  include(file: SourceFile): Frame {
    const script = Script.of(file);
    const frame = this.enter({ script, first: 0, end: script.count }, "INCLUDE");
    frame.fileIndex = this.assembler.workspace.recorder.fileIndex(file);
    return frame;
  }

  /** Takes up the lines that were pasted after the statement that has just been read. */
  finishLine(): void {
    const { text, at, end } = this.assembler.lexer;
    const isWhole = at === end || (this.isVerbatim && !this.assembler.lexer.isSpliced);
    const newline = isWhole ? -1 : text.indexOf("\n", at);
    if (newline < 0 || newline >= end) return;
    this.assembler.lexer.end = at;
    const { frame: parent, origin } = this;
    const script = new Script(new SourceFile(origin.file.path, text.slice(newline + 1, end)));
    const frame = this.enter({ script, first: 0, end: script.count }, "");
    frame.pastedAt = origin;
    frame.conditions = parent.conditions;
  }

  /** False at the end of the module. */
  advance(): boolean {
    while (this.frame.next >= this.frame.body.end) if (!this.leave()) return false;
    const { frame, assembler } = this;
    const { script } = frame.body;
    const line = (frame.line = frame.next);
    const special = script.special(line);
    const isOwn = frame.fileIndex !== NONE && this.host === NONE;
    if (isOwn) this.row = this.take(Kind.Empty);
    else {
      this.take(Kind.Inactive);
      assembler.workspace.spend(script.ends[line] - script.starts[line]);
    }
    this.isVerbatim = isOwn && !special;
    assembler.paster.clear();
    if (!special) {
      assembler.lexer.reset(script.text, script.starts[line], script.ends[line]);
      return true;
    }
    while (frame.next <= special.last && frame.next < frame.body.end) this.take(Kind.Inactive);
    // No fix may take a statement of several lines for its first.
    if (isOwn && special.last > line) assembler.mark(Kind.Directive);
    if (special.fault) throw new Fault(special.fault);
    // The condition after a branch that was taken need not make sense.
    const isIdle = script.blockWord(line) === "elif" && frame.conditions.at(-1)?.wasTaken;
    const text = isIdle ? "elif" : assembler.paster.line(special.pieces);
    assembler.lexer.reset(text, 0, text.length);
    return true;
  }

  /** Passes over a branch, up to the line that ends it. With `toEnd`, that is the ENDC. */
  skipBranch(toEnd: boolean): void {
    for (let depth = 0; ;) {
      while (this.frame.pastedAt && this.frame.next >= this.frame.body.end) this.leave();
      const { next, body } = this.frame;
      if (next >= body.end) return;
      const word = body.script.blockWord(next);
      if (depth === 0 && (word === "endc" || (!toEnd && (word === "elif" || word === "else"))))
        return;
      if (word === "if") depth++;
      else if (word === "endc") depth--;
      this.take(Kind.Inactive);
      if (this.frame.fileIndex === NONE) this.assembler.workspace.spend(0);
    }
  }

  /** The lines up to the one that starts with `close`, which is passed over too. */
  capture(close: "endm" | "endr"): Body {
    while (this.frame.pastedAt && this.frame.next >= this.frame.body.end) this.leave();
    const { frame } = this;
    const { script } = frame.body;
    const first = frame.next;
    const opens = (word: BlockWord): boolean =>
      close === "endr" && (word === "rept" || word === "for");
    for (let end = first, depth = 0; end < frame.body.end; end++) {
      const word = script.blockWord(end);
      if (opens(word)) depth++;
      if (word !== close || depth-- > 0) continue;
      while (frame.next <= end) this.take(Kind.Inactive);
      const rest = script.text.slice(script.starts[end], script.ends[end]).trimStart().slice(4);
      if (/^\s*(;|\/\*|$)/.test(rest)) return { script, first, end };
      frame.line = end;
      throw new Fault(`nothing but a comment may follow ${close.toUpperCase()}`);
    }
    throw new Fault(`this block has no ${close.toUpperCase()}`);
  }

  /** Moves past a line, and gives its row if it gets one. */
  private take(kind: Kind): number {
    const { frame } = this;
    const line = frame.next++;
    if (frame.fileIndex === NONE) return NONE;
    const { starts, ends } = frame.body.script;
    const { output, workspace } = this.assembler;
    const { recorder } = workspace;
    const { fileIndex, row: parent } = frame;
    const { chunk, offset } = output;
    const row = recorder.addLine(
      fileIndex,
      line + 1,
      starts[line],
      ends[line],
      parent,
      chunk,
      offset,
    );
    recorder.lines.kind[row] = kind;
    if (row > limits.records) throw new Fault("the includes add up to too many lines");
    return row;
  }

  private leave(): boolean {
    const { frame } = this;
    const open = frame.pastedAt ? undefined : frame.conditions.at(-1);
    if (open) throw this.assembler.workspace.error({ message: "this IF has no ENDC" }, open.origin);
    if (frame.again?.()) {
      frame.next = frame.body.first;
      frame.unique = { id: 0 };
      this.assembler.workspace.spend(0);
      return true;
    }
    frame.onEnd?.();
    if (!frame.parent) return false;
    this.frame = frame.parent;
    this.row = frame.row;
    return true;
  }
}
