import { lineText } from "../../model/lookup.ts";
import type { Program } from "../../model/program.ts";
import { DistinctLines } from "../../source/distinct-lines.ts";
import type { Hunk } from "../../source/hunk.ts";
import type { FileRows } from "../../textdiff/file-pairing.ts";
import type { View } from "../view.ts";

/** One version's side of a pair of files. A line is known by its index into `rows`. */
export class FileText {
  readonly rows: Int32Array;
  readonly lines: Program["lines"];
  private readonly ids: Int32Array;

  constructor(
    readonly view: View,
    { file, rows }: FileRows,
    distinct: DistinctLines,
  ) {
    this.rows = rows;
    this.lines = view.program.lines;
    this.ids = distinct.idsOf(file);
  }

  /** Equal for two lines of one text. */
  id(index: number): number {
    return this.ids[this.lines.number[this.rows[index]] - 1];
  }

  text(index: number): string {
    return lineText(this.view.program, this.rows[index]);
  }

  /** A line without its comment. */
  code(index: number): string {
    const text = this.text(index);
    return text.slice(0, this.view.syntax.splitLine(text).comment?.start).trimEnd();
  }

  kind(index: number): number {
    return this.lines.kind[this.rows[index]];
  }

  offset(index: number): number {
    return this.lines.offset[this.rows[index]];
  }

  size(index: number): number {
    return this.lines.size[this.rows[index]];
  }
}

export interface FileTexts {
  readonly old: FileText;
  readonly next: FileText;
}

export function textsOf(old: View, next: View, oldFile: FileRows, newFile: FileRows): FileTexts {
  const distinct = DistinctLines.shared;
  return { old: new FileText(old, oldFile, distinct), next: new FileText(next, newFile, distinct) };
}

export function readAlike({ old, next }: FileTexts, hunk: Hunk): boolean {
  const { oldStart, oldEnd, newStart, newEnd } = hunk;
  if (oldEnd - oldStart !== newEnd - newStart) return false;
  for (let at = 0; at < oldEnd - oldStart; at++)
    if (old.id(oldStart + at) !== next.id(newStart + at)) return false;
  return true;
}
