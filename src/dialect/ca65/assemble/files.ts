import { dirname } from "node:path";
import type { SourceFile } from "../../../source/source-file.ts";
import { Lexer } from "../syntax/lexer.ts";
import { type Token, TokenKind } from "../syntax/token.ts";
import { limits } from "../../../model/limits.ts";
import { Kind, NONE } from "../../../model/program.ts";
import type { Assembler } from "./assembler.ts";
import { Fault } from "./fault.ts";
import { UNWRITTEN } from "./workspace.ts";

const RETURN = 13;

/** The stack of open files. It records each line as the lexer enters it. */
export class OpenFiles {
  private readonly stack: { readonly folder: string; readonly lexer: Lexer }[] = [];
  private readonly seen = new Set<SourceFile>();
  /** The line entered last. */
  currentLine = NONE;

  constructor(private readonly assembler: Assembler) {}

  /** Where ca65 looks first for an included file: beside each open file, innermost first. */
  get folders(): string[] {
    return this.stack.map(({ folder }) => folder).reverse();
  }

  open(file: SourceFile, parent: number): void {
    const { workspace, dialect } = this.assembler;
    if (this.stack.length > limits.includeDepth) {
      const message = `includes may be nested at most ${limits.includeDepth} deep`;
      throw new Fault(message, undefined, "Look for a file that includes itself.");
    }
    if (this.seen.has(file)) {
      workspace.spend("lines", file.lineStarts.length);
      workspace.spend("characters", file.text.length);
    }
    this.seen.add(file);

    const lexer = new Lexer(file.text, dialect, this.recording(file, parent));
    this.stack.push({ folder: dirname(file.path), lexer });
  }

  next(): Token {
    const { stack } = this;
    for (;;) {
      const token = stack[stack.length - 1].lexer.next();
      if (token.kind !== TokenKind.EndOfFile || stack.length === 1) return token;
      stack.pop();
    }
  }

  /** Moves the lines of a repeat block, read before its bytes were emitted, to after them. */
  moveLinesAfter(opening: number): void {
    const { lines } = this.assembler.workspace.recorder;
    const { chunk, size } = this.assembler.output.section;
    lines.chunk.fill(chunk, opening + 1, lines.count);
    lines.offset.fill(size, opening + 1, lines.count);
  }

  /** A line is inactive until a statement starts on it. */
  private recording(file: SourceFile, parent: number): (start: number, end: number) => number {
    const { workspace, output, symbols } = this.assembler;
    const { recorder, scopes, anchors } = workspace;
    const index = recorder.fileIndex(file);
    let number = 0;
    return (start, lineFeed) => {
      const { chunk, size } = output.section;
      const hasReturn = lineFeed > start && file.text.charCodeAt(lineFeed - 1) === RETURN;
      const end = hasReturn ? lineFeed - 1 : lineFeed;
      const row = recorder.addLine(index, ++number, start, end, parent, chunk, size);
      recorder.lines.kind[row] = Kind.Inactive;
      scopes.note(row, symbols.scope);
      anchors.note(row, symbols.anchor);
      if (end - start > limits.lineLength) {
        const message = `a line may have at most ${limits.lineLength} characters`;
        throw workspace.error(message, { token: UNWRITTEN.token, line: row });
      }
      return (this.currentLine = row);
    };
  }
}
