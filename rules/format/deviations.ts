import { DistinctLines, type SourceFile } from "../../src/rule-api.ts";
import { correctionsOf, type Language, type Nesting } from "./corrections.ts";
import type { Format } from "./format.ts";
import { plainlyFitting, plainlyWrongGap } from "./patterns.ts";

/** A line that has corrections. There may be very many, so those are worked out when needed. */
export interface Deviation {
  /** Counted from 1. */
  readonly line: number;
  /** The offset in the file of the first thing that is wrong. */
  readonly at: number;
  readonly nesting: Nesting;
}

const BLOCK_DIRECTIVE =
  /^\s*(?:[\w.$@]+:\s*)?\.(end)?(if\w*|m|mac|macro|r|rep|rept|repeat|irpc?|proc|scope|struct|union|enum)\b(?!:)/i;
const FIRST_WORD = /(?:[\w.]+:+)?[ \t]*(\w*)/y;
/** Their members only look like statements. */
const TYPE_BLOCKS = ["struct", "union", "enum"];
const STRINGS_AND_COMMENT = /"(?:\\.|[^"\\])*"|'.'|(?:;|\/\/).*/g;

enum Plain {
  Unknown,
  Yes,
  No,
}

export class DeviationFinder {
  /** Equal for two finders that find the same. */
  private readonly key: string;
  private readonly fitting: RegExp;
  private readonly wrongGap: RegExp;

  /** Most files stay the same from one round of fixes to the next. */
  private static readonly found = new WeakMap<
    SourceFile,
    { key: string; deviations: Deviation[] }
  >();

  constructor(
    readonly format: Format,
    readonly language: Language,
  ) {
    this.key = JSON.stringify([format, language.syntax.name, ...language.macros]);
    this.fitting = plainlyFitting(format);
    this.wrongGap = plainlyWrongGap(format);
  }

  find(file: SourceFile): readonly Deviation[] {
    let known = DeviationFinder.found.get(file);
    if (known?.key !== this.key) {
      known = { key: this.key, deviations: this.scan(file) };
      DeviationFinder.found.set(file, known);
    }
    return known.deviations;
  }

  private scan(file: SourceFile): Deviation[] {
    const { text, lineStarts } = file;
    const deviations: Deviation[] = [];
    const blocks: string[] = [];
    const distinct = DistinctLines.shared;
    const ids = distinct.idsOf(file);
    const plain = distinct.answersTo(this.language.syntax.name + this.fitting.source);
    for (let line = 1; line <= ids.length; line++) {
      const start = lineStarts[line - 1];
      if ((plain[ids[line - 1]] ||= this.fitsPlainly(text, start)) === Plain.Yes) continue;
      const source = file.line(line);
      if (opensBlockComment(source)) {
        const close = text.indexOf("*/", start + source.lastIndexOf("/*") + 2);
        while (lineStarts[line] <= (close < 0 ? text.length : close)) line++;
        continue;
      }
      followBlocks(blocks, source, this.keywordAt(source, 0));
      if (TYPE_BLOCKS.includes(blocks.at(-1) ?? "")) continue;
      const nesting = nestingIn(blocks);
      const column = this.firstFault(file, line, source, nesting);
      if (column !== undefined) deviations.push({ line, at: start + column, nesting });
    }
    return deviations;
  }

  private fitsPlainly(text: string, start: number): Plain {
    this.fitting.lastIndex = start;
    return this.fitting.test(text) && this.mayBeInstruction(text, start) ? Plain.Yes : Plain.No;
  }

  /** The patterns take every word without a dot for a mnemonic or a macro. */
  private mayBeInstruction(text: string, start: number): boolean {
    return (this.keywordAt(text, start) ?? "instruction") === "instruction";
  }

  private keywordAt(text: string, start: number): string | undefined {
    const { syntax } = this.language;
    FIRST_WORD.lastIndex = start;
    return syntax.keywordKind?.(FIRST_WORD.exec(text)?.[1] ?? "");
  }

  private firstFault(
    file: SourceFile,
    line: number,
    source: string,
    nesting: Nesting,
  ): number | undefined {
    const { format, language, wrongGap } = this;
    wrongGap.lastIndex = 0;
    if (!language.syntax.keywordKind && wrongGap.test(source)) {
      const word = source.slice(format.instruction.indent?.length, wrongGap.lastIndex);
      return language.macros.has(word.toLowerCase()) ? undefined : wrongGap.lastIndex;
    }
    return correctionsOf(file, line, nesting, format, language)[0]?.start;
  }
}

function opensBlockComment(source: string): boolean {
  return source.includes("/*") && source.replace(STRINGS_AND_COMMENT, "").includes("/*");
}

function followBlocks(blocks: string[], source: string, keyword: string | undefined): void {
  if (keyword === "closes-block") blocks.pop();
  else if (keyword === "opens-macro") blocks.push("macro");
  else if (keyword === "opens-block") blocks.push("block");
  if (keyword !== undefined) return;
  const directive = BLOCK_DIRECTIVE.exec(source);
  if (directive?.[1]) blocks.pop();
  else if (directive) blocks.push(directive[2].toLowerCase());
}

function nestingIn(blocks: readonly string[]): Nesting {
  if (blocks.length === 0) return "none";
  return blocks.some((block) => block.startsWith("mac")) ? "macro" : "block";
}
