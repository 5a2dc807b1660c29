import { dirname } from "node:path";
import { DiffminError } from "../../../source/diagnostic.ts";
import type { SourceFile } from "../../../source/source-file.ts";
import { Lexer } from "../syntax/lexer.ts";
import { type Token, TokenKind } from "../syntax/token.ts";
import { limits } from "../../../model/limits.ts";
import { Kind, NONE } from "../../../model/program.ts";
import type { Assembler } from "./assembler.ts";
import { Fault } from "./fault.ts";
import { UNWRITTEN } from "./workspace.ts";

const RETURN = 13;

interface OpenFile {
  readonly folder: string;
  readonly lexer: Lexer;
  readonly atEnd?: () => void;
}

/** The stack of open files. It records each line as the lexer enters it. */
export class OpenFiles {
  private readonly stack: OpenFile[] = [];
  private readonly seen = new Set<SourceFile>();
  /** The line entered last. */
  currentLine = NONE;

  constructor(private readonly assembler: Assembler) {}

  /** Where ca65 looks first for an included file: beside each open file, innermost first. */
  get folders(): string[] {
    return this.stack.map(({ folder }) => folder).reverse();
  }

  open(file: SourceFile, parent: number, atEnd?: () => void): void {
    const { workspace, dialect } = this.assembler;
    if (this.stack.length > limits.includeDepth) {
      const message = `includes may be nested at most ${limits.includeDepth} deep`;
      throw new Fault(message, undefined, "Look for a file that includes itself.");
    }
    if (this.seen.has(file)) {
      workspace.spend("lines", file.lineStarts.length);
      workspace.spend("characters", file.text.length);
    } else this.checkLineEnds(file);
    this.seen.add(file);

    const lexer = new Lexer(file.text, dialect, this.recording(file, parent));
    this.stack.push({ folder: dirname(file.path), lexer, atEnd });
  }

  /** Undefined at the end of an included file. */
  next(): Token | undefined {
    const { stack } = this;
    const token = stack[stack.length - 1].lexer.next();
    if (token.kind !== TokenKind.EndOfFile || stack.length === 1) return token;
    stack.pop()?.atEnd?.();
    return undefined;
  }

  /** Records a line again, for the rest of an expansion that an include has interrupted. */
  reenter(line: number): number {
    const { lines } = this.assembler.workspace.recorder;
    const { file, number, start, end, parent } = lines;
    const row = this.addLine(file[line], number[line], start[line], end[line], parent[line]);
    lines.kind[row] = lines.kind[line];
    return row;
  }

  /** Moves the lines of a repeat block, read before its bytes were emitted, to after them. */
  moveLinesAfter(opening: number): void {
    const { lines } = this.assembler.workspace.recorder;
    const { chunk, size } = this.assembler.output.section;
    lines.chunk.fill(chunk, opening + 1, lines.count);
    lines.offset.fill(size, opening + 1, lines.count);
  }

  /** Among line feeds, a lone carriage return is white space to 2.19, and ends a line in master. */
  private checkLineEnds(file: SourceFile): void {
    const { spec, warnings } = this.assembler.workspace;
    const at = spec.release === "2.19" ? -1 : file.text.search(/\r[ \t]*[^\s;]/);
    if (at < 0) return;
    const diagnostic = {
      message:
        "this carriage return is read as white space, but ends a line in cc65's master branch",
      location: file.locate(at),
      hint: "Give the file one kind of line end.",
    };
    if (spec.release === "master") throw new DiffminError(diagnostic);
    if (warnings.length < limits.errors) warnings.push(diagnostic);
  }

  private recording(file: SourceFile, parent: number): (start: number, end: number) => number {
    const { workspace } = this.assembler;
    const index = workspace.recorder.fileIndex(file);
    let number = 0;
    return (start, lineFeed) => {
      const hasReturn = lineFeed > start && file.text.charCodeAt(lineFeed - 1) === RETURN;
      const end = hasReturn ? lineFeed - 1 : lineFeed;
      const row = this.addLine(index, ++number, start, end, parent);
      if (end - start <= limits.lineLength) return row;
      const message = `a line may have at most ${limits.lineLength} characters`;
      throw workspace.error(message, { token: UNWRITTEN.token, line: row });
    };
  }

  /** A line is inactive until a statement starts on it. */
  private addLine(
    file: number,
    number: number,
    start: number,
    end: number,
    parent: number,
  ): number {
    const { workspace, output, symbols } = this.assembler;
    const { recorder, scopes, anchors } = workspace;
    const { chunk, size } = output.section;
    const row = recorder.addLine(file, number, start, end, parent, chunk, size);
    recorder.lines.kind[row] = Kind.Inactive;
    scopes.note(row, symbols.scope);
    anchors.note(row, symbols.anchor);
    return (this.currentLine = row);
  }
}
