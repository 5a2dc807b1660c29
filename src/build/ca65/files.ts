import { dirname } from "node:path";
import type { SourceFile } from "../../source/source-file.ts";
import { Lexer } from "../../syntax/ca65/lexer.ts";
import { type Token, TokenKind } from "../../syntax/ca65/token.ts";
import { limits } from "../limits.ts";
import { Kind, NONE } from "../program.ts";
import type { Assembler } from "./assembler.ts";
import { Fault } from "./fault.ts";
import { UNWRITTEN } from "./workspace.ts";

const RETURN = 13;

/** The stack of open files. It records each line as the lexer enters it. */
export class OpenFiles {
  private readonly stack: { readonly file: SourceFile; readonly lexer: Lexer }[] = [];
  private readonly seen = new Set<SourceFile>();
  /** The line entered last. */
  currentLine = NONE;

  constructor(private readonly assembler: Assembler) {}

  /** Where ca65 looks first for an included file: beside each open file, innermost first. */
  get folders(): string[] {
    return this.stack.map(({ file }) => dirname(file.path)).reverse();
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

    const index = workspace.recorder.fileIndex(file);
    let number = 0;
    const enterLine = (start: number): number => this.record(file, index, ++number, start, parent);
    this.stack.push({ file, lexer: new Lexer(file.text, dialect, enterLine) });
  }

  next(): Token {
    const { stack } = this;
    for (;;) {
      const token = stack[stack.length - 1].lexer.next();
      if (token.kind !== TokenKind.EndOfFile || stack.length === 1) return token;
      stack.pop();
    }
  }

  /** A line is inactive until a statement starts on it. */
  private record(
    { text }: SourceFile,
    file: number,
    number: number,
    start: number,
    parent: number,
  ): number {
    const { workspace, output, symbols } = this.assembler;
    const { recorder } = workspace;
    const { chunk, size } = output.section;
    let end = text.indexOf("\n", start);
    if (end < 0) end = text.length;
    if (end > start && text.charCodeAt(end - 1) === RETURN) end--;

    const row = recorder.addLine(file, number, start, end, parent, chunk, size);
    this.currentLine = row;
    recorder.lines.kind[row] = Kind.Inactive;
    workspace.scopes.push(symbols.scope);
    workspace.anchorsBefore.push(symbols.anchor);
    workspace.anchors.push(symbols.anchor);
    if (end - start > limits.lineLength) {
      const message = `a line may have at most ${limits.lineLength} characters`;
      throw workspace.error(message, { token: UNWRITTEN.token, line: row });
    }
    return row;
  }
}
