import type { Analysis } from "../../engine/analysis.ts";
import { notationReads } from "../../model/notation-reads.ts";
import { Kind, NONE, type Program } from "../../model/program.ts";
import { cached } from "../../source/collections.ts";
import type { SourceFile } from "../../source/source-file.ts";

/** What holds of a line in every build that reads it. A branch that is not taken has no say. */
export enum LineMark {
  /** Some build assembles it, and none takes its bytes from a dump. */
  Assembled = 1,
  /** It is an instruction, a row of data or no statement, and so can be assembled by itself. */
  Plain = 2,
  /** It makes no text and reads no file, so the names that it is given count only as symbols. */
  TakesSymbols = 4,
  /** Each build reads it once, and its twins stand at the matching place. */
  InStep = 8,
  /** No verdict has asked how its numbers are written. */
  AnyNotation = 16,
}

const PLAIN_KINDS = [Kind.Empty, Kind.Instruction, Kind.Bytes, Kind.Words, Kind.String];
const SPELLED_KINDS = [Kind.String, Kind.Blob, Kind.Opaque];
const ALL = 2 * LineMark.AnyNotation - 1;
/** No build has spoken of the line yet. */
const UNREAD = 0x80;

const MARKS_OF_KIND = Uint8Array.from({ length: 256 }, (_, kind: Kind) => {
  if (kind === Kind.Opaque) return 0;
  return PLAIN_KINDS.includes(kind) ? ALL : ALL & ~LineMark.Plain;
});

/** For each source file, the marks of each of its `lineStarts`. */
export function markLines(analysis: Analysis): Map<SourceFile, Uint8Array> {
  const marks = new Map<SourceFile, Uint8Array>();
  const marksOf = (file: SourceFile): Uint8Array =>
    cached(marks, file, () => new Uint8Array(file.lineStarts.length).fill(UNREAD | ALL));
  for (const { program } of analysis.views) markProgram(program, program.files.map(marksOf));

  for (const pair of analysis.pairs) {
    const [a, b] = [pair.other.program.lines, pair.lead.program.lines];
    const { map } = pair.comparison;
    const agree = (offset: number, twinOffset: number): boolean =>
      offset !== NONE && map.toNew(offset) === twinOffset;
    for (const { old, new: next } of analysis.noiseOf(pair)) {
      if (!old || !next || old.file.text !== next.file.text) continue;
      const both = [marksOf(old.file), marksOf(next.file)];
      const last = old.rows.length - 1;
      for (let index = 0; index < both[0].length; index++) {
        // The empty line after the last line end has no row, and stands where the last one ends.
        const [row, twin] = [old.rows[Math.min(index, last)], next.rows[Math.min(index, last)]];
        const isInStep =
          index <= last
            ? agree(a.offset[row], b.offset[twin])
            : a.kind[row] !== Kind.Include &&
              agree(a.offset[row] + a.size[row], b.offset[twin] + b.size[twin]);
        if (!isInStep) for (const each of both) each[index] &= ~LineMark.InStep;
      }
    }
  }

  for (const [{ text }, lines] of marks) {
    const end = lines.length - 1;
    if (end > 0 && text.endsWith("\n")) lines[end] &= lines[end - 1] & UNREAD ? 0 : lines[end - 1];
    for (let index = 0; index <= end; index++) if (lines[index] & UNREAD) lines[index] = 0;
  }
  return marks;
}

function markProgram(program: Program, byFile: readonly Uint8Array[]): void {
  const { lines, statements } = program;
  const clear = (row: number, mark: LineMark): void => {
    byFile[lines.file[row]][lines.number[row] - 1] &= ~mark;
  };
  const lastNumber = new Int32Array(byFile.length);
  for (let row = 0; row < lines.count; row++) {
    const [file, number] = [lines.file[row], lines.number[row]];
    const marks = byFile[file];
    if (number <= lastNumber[file]) marks[number - 1] &= ~LineMark.InStep;
    else lastNumber[file] = number;
    if (lines.kind[row] !== Kind.Inactive) marks[number - 1] &= MARKS_OF_KIND[lines.kind[row]];
    // The heading of a macro may hold default arguments, of which a call makes text.
    else if (lines.kind[row - 1] === Kind.Directive) clear(row - 1, LineMark.TakesSymbols);
  }
  for (let statement = 0; statement < statements.count; statement++) {
    if (SPELLED_KINDS.includes(statements.kind[statement]))
      clear(statements.line[statement], LineMark.TakesSymbols);
  }
  for (const row of notationReads(program)) clear(row, LineMark.AnyNotation);
}
